//! The first stage: drops comments and line continuations, and respells Unicode and LaTeX.

mod comment;
mod display;
mod latex;
mod unicode;

pub use latex::GREEK_LETTERS;

use super::fault::{Fault, Outcome};
use super::scan::{is_number, skip_blanks, split_digits, split_group, split_while};
use super::scan::{starts_with_digit, window};

/// Stands for `\frac`. Its two arguments follow.
pub(super) const FRACTION: &str = "\u{1}";
/// White space that no product crosses: the end of a LaTeX row or formula.
pub(super) const BREAK: &str = "\u{C}";
/// The longest subscript, argument or start of a comment that is looked at.
const LOOKAHEAD: usize = 160;

/// A text in ASCII, but for the letters of its names.
pub(super) struct Cleaned {
    pub text: String,
    pub is_latex: bool,
    pub had_comments: bool,
}

/// A fault's offset counts bytes of `source`.
pub(super) fn clean(source: &str) -> Outcome<Cleaned> {
    display::refuse_raised_exponents(source)?;
    let mut cleaner = Cleaner::new(source);
    while !cleaner.rest.is_empty() {
        cleaner.copy_plain(usize::MAX);
        let offset = source.len() - cleaner.rest.len();
        cleaner.rewrite().map_err(|fault| fault.at(offset))?;
    }
    Ok(cleaner.cleaned)
}

/// Where a byte of the cleaned text came from. Only a refusal asks, so no map is kept.
pub(super) fn source_offset(source: &str, cleaned_offset: usize) -> usize {
    let mut cleaner = Cleaner::new(source);
    loop {
        cleaner.copy_plain(cleaned_offset - cleaner.cleaned.text.len());
        let offset = source.len() - cleaner.rest.len();
        if cleaner.rest.is_empty()
            || cleaner.rewrite().is_err()
            || cleaner.cleaned.text.len() > cleaned_offset
        {
            return offset;
        }
    }
}

struct Cleaner<'a> {
    rest: &'a str,
    cleaned: Cleaned,
    /// The last byte written that is not white space.
    last: Option<u8>,
    /// Whether only white space was written on this line.
    at_line_start: bool,
    /// Whether `//` has been read as a division.
    divides_with_slashes: bool,
    /// The cleaned text's length after the last group of three digits that was joined.
    group_end: usize,
}

/// Whether the byte at `index` is copied as it is, whatever surrounds it.
fn is_plain(bytes: &[u8], index: usize) -> bool {
    const PLAIN: [bool; 256] = {
        let (mut table, mut index) = ([false; 256], 0);
        while index < 128 {
            let byte = index as u8;
            table[index] = byte.is_ascii_alphanumeric()
                || matches!(byte, b' ' | b'\t' | b'\n' | b'+' | b'*' | b'^' | b')' | b'.' | b',');
            index += 1;
        }
        table
    };
    PLAIN[usize::from(bytes[index])]
        || matches!(bytes[index], b'-' | b'/' | b'(')
            && !matches!(bytes.get(index + 1), Some(b'-' | b'/' | b'*'))
}

impl<'a> Cleaner<'a> {
    fn new(source: &'a str) -> Self {
        let text = String::with_capacity(source.len());
        let cleaned = Cleaned { text, is_latex: false, had_comments: false };
        Self {
            rest: source,
            cleaned,
            last: None,
            at_line_start: true,
            divides_with_slashes: false,
            group_end: 0,
        }
    }

    fn write(&mut self, text: &str) {
        let solid = text.trim_ascii_end();
        if let Some(last) = solid.bytes().last() {
            (self.last, self.at_line_start) = (Some(last), false);
        }
        self.at_line_start |= text.as_bytes()[solid.len()..].contains(&b'\n');
        self.cleaned.text += text;
    }

    /// Writes `text` in place of the next `length` bytes.
    fn replace(&mut self, length: usize, text: &str) {
        self.rest = &self.rest[length..];
        self.write(text);
    }

    fn copy(&mut self, length: usize) {
        self.replace(length, &self.rest[..length]);
    }

    fn copy_plain(&mut self, most: usize) {
        let bytes = self.rest.as_bytes();
        let most = most.min(bytes.len());
        self.copy((0..most).find(|&index| !is_plain(bytes, index)).unwrap_or(most));
    }

    /// Deals with whatever stands next.
    fn rewrite(&mut self) -> Outcome<()> {
        let Some(character) = self.rest.chars().next() else { return Ok(()) };
        let after = &self.rest[character.len_utf8()..];
        if self.join_digit_group() {
            return Ok(());
        }
        if !character.is_ascii() {
            return self.unicode(character);
        }
        if self.skip_comment()? {
            return Ok(());
        }
        match character {
            '\\' if self.skip_continuation() => {}
            '\\' => self.latex_command()?,
            '\r' => self.replace(1, if after.starts_with('\n') { "" } else { "\n" }),
            '$' if after.strip_prefix('.').is_some_and(starts_with_digit) => self.copy(1),
            '$' => self.replace(1, BREAK),
            '&' if after.starts_with('&') => self.copy(2),
            '&' | '~' | '\u{B}' => self.replace(1, " "),
            // A prompt, or the mark of a quoted mail.
            '>' if self.at_line_start => self.replace(1, " "),
            '`' if self.at_line_start && after.starts_with("``") => {
                let fence = split_while(self.rest, |byte| byte == b'`').1;
                let (_language, rest) = split_while(fence, |byte| byte.is_ascii_alphanumeric());
                self.rest = if rest.starts_with(['\r', '\n']) { rest } else { fence };
            }
            '{' => self.open_brace(),
            '_' => self.subscript(),
            // DOS ends a file with Ctrl-Z, and C ends a string with NUL.
            '\0' | '\u{1A}' if after.is_empty() => self.replace(1, ""),
            '\0'..='\u{8}' | '\u{E}'..='\u{1F}' => {
                let message = "This control character is not text. Save the file as plain UTF-8.";
                return Err(Fault::new("encoding", message));
            }
            _ => self.copy(1),
        }
        Ok(())
    }

    /// Joins two lines at a backslash, even inside a number or a name.
    fn skip_continuation(&mut self) -> bool {
        let end = skip_blanks(&self.rest[1..]);
        let Some(next) = end.strip_prefix("\r\n").or_else(|| end.strip_prefix(['\n', '\r'])) else {
            return false;
        };
        let in_number = self.cleaned.text.ends_with(|c: char| c.is_ascii_digit())
            && starts_with_digit(skip_blanks(next));
        self.rest = if in_number { skip_blanks(next) } else { next };
        true
    }

    /// Joins the typeset `1\,234\,567`, but not an exponent or index to a number after it.
    fn join_digit_group(&mut self) -> bool {
        let separators = ["\\,", "{,}", "\u{2009}", "\u{202F}"];
        let after = separators.iter().find_map(|separator| self.rest.strip_prefix(separator));
        let Some(after) = after.filter(|after| split_digits(window(after, 4)).0.len() == 3) else {
            return false;
        };
        let text = &self.cleaned.text;
        let digits = text.bytes().rev().take(4).take_while(u8::is_ascii_digit).count();
        let before = &text[..text.len() - digits];
        let starts_number = !before.ends_with(|c: char| c.is_alphabetic() || "^_.".contains(c));
        if digits == 0 || text.len() != self.group_end && !(digits <= 3 && starts_number) {
            return false;
        }
        self.rest = after;
        self.copy(3);
        self.group_end = self.cleaned.text.len();
        true
    }

    /// Drops LaTeX's empty group `{}`, and the braces of `{x}_1`.
    fn open_brace(&mut self) {
        let (name, after) = split_while(&self.rest[1..], |byte| byte.is_ascii_alphabetic());
        let is_argument = self.cleaned.text.ends_with(['^', '\u{1}']);
        if after.starts_with("}_") || (name.is_empty() && after.starts_with('}') && !is_argument) {
            self.write(" ");
            self.replace(name.len() + 2, name);
        } else {
            self.copy(1);
        }
    }

    /// Respells `_{1}`, `_{{1}}` and `_(1,2)` as `_1` and `_1_2`, and `x^2_1` as `x_1^2`.
    fn subscript(&mut self) {
        let after = &self.rest[1..];
        let is_inside = |byte: u8| byte.is_ascii_alphanumeric() || b"{}(), ".contains(&byte);
        let near = split_while(window(after, LOOKAHEAD), is_inside).0;
        let (index, length) = match split_group(near) {
            Some((inside, rest)) => (inside, near.len() - rest.len()),
            None => (split_digits(after).0, split_digits(after).0.len()),
        };
        let index = index.replace(['{', '}', ' '], "").replace(',', "_");
        if index.is_empty() || !index.chars().all(|c| c.is_ascii_alphanumeric() || c == '_') {
            return self.copy(1);
        }
        let text = &mut self.cleaned.text;
        let tail = text.ceil_char_boundary(text.len().saturating_sub(8));
        let power = text[tail..].rfind('^').map(|caret| tail + caret).filter(|&caret| {
            is_number(text[caret + 1..].trim_matches(['{', '}']))
                && text[..caret].ends_with(char::is_alphabetic)
        });
        let power = power.map(|caret| text.split_off(caret)).unwrap_or_default();
        let closed = !starts_with_digit(after) || !power.is_empty();
        self.replace(1 + length, "_");
        self.write(&index);
        self.write(&power);
        if closed {
            self.write(" ");
        }
    }
}
