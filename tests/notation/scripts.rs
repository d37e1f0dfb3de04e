//! Scripts: what they print is read back unchanged, and no name becomes code.

use super::{names, silhouette, with_variables};
use chisini::{Format, Options, Polynomial, Reconstruction, Silhouette, script};
use fastrand::Rng;
use num_bigint::BigInt;
use num_rational::BigRational;

/// A result to print. Its surfaces need not be the silhouette's.
fn result(read: &Silhouette, equation: &str) -> Reconstruction {
    let (options, control) = (Options::default(), Default::default());
    let mut result = chisini::reconstruct(&silhouette("x^2 + y*z"), &options, &control).unwrap();
    result.variables = read.variables().to_vec();
    result.surfaces[0].equation = equation.into();
    result
}

/// The script's declarations and its silhouette, with no later statement.
fn opening(script: &str, format: Format) -> &str {
    if format == Format::Latex {
        let end = "\\end{align*}";
        return &script
            [script.find("\\begin{align*}").unwrap()..script.find(end).unwrap() + end.len()];
    }
    let start = script.find("silhouette =").or(script.find("silhouette :=")).unwrap();
    &script[..start + script[start..].find('\n').unwrap()]
}

fn coefficient(rng: &mut Rng) -> BigRational {
    let long: Vec<u8> = (0..rng.usize(1..40)).map(|_| rng.u8(..)).collect();
    let above =
        if rng.bool() { rng.i8(-2..=2).into() } else { BigInt::from_signed_bytes_le(&long) };
    let below = if rng.bool() { 1 } else { rng.u8(1..=12) };
    BigRational::new(above, below.into())
}

/// One in five is dense.
fn form(rng: &mut Rng) -> Polynomial {
    let d = rng.u32(2..=7);
    let (n, count) = (d * (d - 1), if rng.u8(..5) == 0 { 400 } else { rng.usize(1..40) });
    let terms = (0..count).map(|_| {
        let (a, b) = (rng.u32(..=n), rng.u32(..=n));
        ([a.min(b), a.abs_diff(b), n - a.max(b), 0, 0], coefficient(rng))
    });
    // A term in each variable keeps the three apart in a text that declares none.
    let one = BigRational::new(1.into(), 13.into());
    let corners = [[n, 0, 0, 0, 0], [0, n, 0, 0, 0], [0, 0, n, 0, 0]];
    Polynomial::from_terms(terms.chain(corners.map(|corner| (corner, one.clone()))))
}

fn plain(form: &Polynomial, names: &[String]) -> String {
    let term = |(e, c): ([u32; 5], _)| {
        format!("({c})*{}^{}*{}^{}*{}^{}", names[0], e[0], names[1], e[1], names[2], e[2])
    };
    form.terms().map(term).collect::<Vec<_>>().join("+")
}

const FAMILIES: [&str; 9] = [
    "x y z",
    "A B C",
    "d e f",
    "x1 x2 x12",
    "x_0 x_1 x_2",
    "x[1] x[2] x[3]",
    "x(0) x(1) x(2)",
    "$.1 $.2 $.3",
    "alpha beta gamma",
];

#[test]
fn printing_then_reading_is_the_identity() {
    let rng = &mut Rng::with_seed(5);
    for family in FAMILIES.iter().cycle().take(64) {
        let form = form(rng);
        let read = with_variables(&plain(&form, &names(family)), family).unwrap();
        assert_eq!(read.polynomial(), &form, "{family}");
        let result = result(&read, "1");
        for &format in Format::ALL {
            let script = script(&read, &result, format).unwrap();
            let again = silhouette(opening(&script, format));
            assert_eq!(again.polynomial(), &form, "{family} in {format}");
        }
    }
}

#[test]
fn integers_too_long_for_python_are_read_back() {
    let read = silhouette("7^6000/11^5000*x^2 - y*z");
    let script = script(&read, &result(&read, "1"), Format::Sympy).unwrap();
    assert!(script.contains("Rational(int(\""));
    assert_eq!(silhouette(opening(&script, Format::Sympy)).polynomial(), read.polynomial());
}

#[test]
fn names_that_could_be_commands_appear_only_in_comments() {
    let read = silhouette("system^2 + Quit*unlink");
    for &format in Format::ALL.iter().filter(|&&format| format != Format::Latex) {
        let script = script(&read, &result(&read, "w^2 - system^2"), format).unwrap();
        let lines = script.lines().filter(|line| !line.contains(" stands for "));
        let code = lines.collect::<String>();
        assert!(["system", "Quit", "unlink"].iter().all(|name| !code.contains(name)), "{script}");
        assert!(script.contains("y stands for system"), "{script}");
    }
}

#[test]
fn each_system_keeps_the_names_that_it_can() {
    let cases = [
        ("x(0) x(1) x(2)", Format::Singular, "x(0)^2 + x(1)*x(2)"),
        ("x(0) x(1) x(2)", Format::Pari, "x0^2 + x1*x2"),
        ("x[1] x[2] x[3]", Format::Maple, "x[1]^2 + x[2]*x[3]"),
        ("x[1] x[2] x[3]", Format::Latex, "x_{1}^{2} + x_{2} x_{3}"),
        ("x_0 x_1 x_2", Format::Macaulay2, "x_0^2 + x_1*x_2"),
        ("x_0 x_1 x_2", Format::Mathematica, "x0^2 + x1*x2"),
        ("$.1 $.2 $.3", Format::Magma, "x1^2 + x2*x3"),
        ("C D E", Format::Sympy, "C**2 + D*E"),
        ("C D E", Format::Maple, "x^2 + y*z"),
        ("x1 x_1 y", Format::Sage, "x^2 + y*z"),
    ];
    for (list, format, expected) in cases {
        let [a, b, c] = &names(list)[..] else { panic!() };
        let read = with_variables(&format!("{a}^2 + {b}*{c}"), list).unwrap();
        let script = script(&read, &result(&read, "1"), format).unwrap();
        assert!(script.contains(&format!("= {expected}")), "{script}");
    }
}

#[test]
fn a_tampered_result_gives_no_script() {
    let read = silhouette("x^2 + y*z");
    assert!(script(&read, &result(&read, "w^2; system(\"ls\")"), Format::Singular).is_err());
}

#[test]
fn formats_have_stable_names() {
    for &format in Format::ALL {
        assert_eq!(format.to_string().to_uppercase().parse(), Ok(format));
        assert_eq!(serde_json::to_value(format).unwrap(), format.name());
        assert_eq!(serde_json::from_value::<Format>(format.name().into()).unwrap(), format);
    }
    assert!("word".parse::<Format>().unwrap_err().detail.contains("singular, macaulay2"));
}
