//! Feeds any bytes to each way of reading. Nothing may panic, and what is read must be well formed.

#![no_main]

use chisini::{InputError, Limits, Polynomial, Silhouette, Surface};

fn check_refusal(error: InputError) {
    assert!(!matches!(error.code, "implausible" | "grown"), "an internal code escaped");
    assert!(!error.detail.is_empty() && error.detail.len() < 2000, "{error}");
    assert!(!error.detail.contains(char::is_control), "{error:?}");
}

fn written_out(form: &Polynomial, names: &[String]) -> String {
    let terms = form.terms().map(|(exponents, coefficient)| {
        let powers = names.iter().zip(exponents).map(|(name, power)| format!("*{name}^{power}"));
        format!("({coefficient}){}", powers.collect::<String>())
    });
    terms.collect::<Vec<_>>().join(" + ")
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut limits = Limits::default();
    limits.max_expansion_bytes = 1 << 16;
    match Silhouette::read(bytes, None, &limits) {
        Ok(read) if read.base_field().is_some() => assert!(read.polynomial().terms().count() > 0),
        Ok(read) => {
            // The names of an answer must read back as those names.
            let text = written_out(read.polynomial(), &read.variables()[..3]);
            let again = Silhouette::read(text.as_bytes(), Some(read.variables()), &Limits::default());
            let again = again.expect("its own output is refused");
            assert_eq!((again.polynomial(), again.variables()), (read.polynomial(), read.variables()));
        }
        Err(error) => check_refusal(error),
    }
    let refusal = match bytes.iter().position(|&byte| byte == b'|') {
        Some(bar) => Silhouette::read_curves(&bytes[..bar], &bytes[bar + 1..], None, &limits).err(),
        None => Surface::read(bytes, None, &limits).err(),
    };
    let point = Surface::read_point(&String::from_utf8_lossy(bytes), &limits);
    refusal.into_iter().chain(point.err()).for_each(check_refusal);
});
