//! Recognises a display that raises exponents to a line of their own.

use crate::fault::{Fault, Outcome};
use crate::scan::{offset_in, split_while};

/// Such a display is refused: once wrapped, trimmed or set in another font, its columns lie.
pub(super) fn refuse_raised_exponents(source: &str) -> Outcome<()> {
    let mut lines = source.lines().peekable();
    while let (Some(line), Some(below)) = (lines.next(), lines.peek()) {
        let only_numbers = line.chars().all(|c| c.is_ascii_digit() || c.is_whitespace());
        if only_numbers && holds_exponents(line, below) {
            let first = split_while(line, |byte| !byte.is_ascii_digit()).1;
            return Err(Fault::two_line_display().at(offset_in(source, first)));
        }
    }
    Ok(())
}

fn holds_exponents(numbers: &str, below: &str) -> bool {
    let Some(column) = numbers.chars().position(|c| c.is_ascii_digit()) else { return false };
    if numbers.split_whitespace().nth(1).is_some() {
        return below.contains(char::is_alphabetic);
    }
    // A lone exponent stands over a gap, just after its base.
    let mut under = below.chars().skip(column.saturating_sub(1));
    column > 0
        && under.next().is_some_and(|base| base.is_alphanumeric() || matches!(base, ')' | ']'))
        && under.next().is_none_or(char::is_whitespace)
}
