//! Files and the standard streams.

use super::Failure;
use chisini_notation::Limits;
use std::io::{ErrorKind, Read, Write};
use std::path::Path;

/// Reads a file, or the standard input for `-`, and stops at the limit.
pub(super) fn read(path: &Path, limits: &Limits) -> Result<Vec<u8>, Failure> {
    let refusal = |cause: String| Failure::usage(format!("{}: {cause}", path.display()));
    let reader: Box<dyn Read> = match path.to_str() {
        Some("-") => Box::new(std::io::stdin()),
        _ => Box::new(std::fs::File::open(path).map_err(|error| refusal(error.to_string()))?),
    };
    let (mut bytes, most) = (Vec::new(), limits.max_text_bytes);
    let mut reader = reader.take((most as u64).saturating_add(1));
    reader.read_to_end(&mut bytes).map_err(|error| refusal(error.to_string()))?;
    if bytes.len() > most {
        return Err(refusal(format!("longer than {most} bytes; raise --max-body")));
    }
    Ok(bytes)
}

/// Writes to the standard output. A reader that has left, as `head` does, is no failure.
pub(super) fn write(bytes: &[u8]) -> Result<(), Failure> {
    let mut output = std::io::stdout().lock();
    match output.write_all(bytes).and_then(|()| output.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(Failure::system(error)),
        _ => Ok(()),
    }
}

/// Writes a text that ends with one newline.
pub(super) fn print(text: &str) -> Result<(), Failure> {
    write(format!("{}\n", text.trim_end()).as_bytes())
}

pub(super) fn print_json(value: &impl serde::Serialize) -> Result<(), Failure> {
    print(&serde_json::to_string_pretty(value).map_err(Failure::system)?)
}

/// Writes a line to the standard error, if there is one.
pub(super) fn remark(text: &str) {
    let _ = writeln!(std::io::stderr(), "{text}");
}
