//! The marks with which the systems continue a line. Several are operators too, so the two sides of
//! the break decide.

use super::Cleaner;
use super::comment::is_prose;
use super::signs::Fortran;
use crate::fault::{Fault, Outcome};
use crate::scan::{skip_blanks, split_while, starts_with_digit, window};
use crate::skipped::Skipped;

/// Macaulay2 draws a rule as wide as its screen between the pieces of a long output.
const SHORTEST_RULE: usize = 20;
/// Fortran's fixed form ends a line in this column, even inside a number.
const FORTRAN_WIDTH: usize = 72;

fn after_line_end(text: &str) -> Option<&str> {
    let end = skip_blanks(text);
    end.strip_prefix("\r\n").or_else(|| end.strip_prefix(['\n', '\r']))
}

impl Cleaner<'_> {
    pub(super) fn ends_with_operator(&self) -> bool {
        self.last.is_some_and(|last| b"+-*/^=,([{".contains(&last))
    }

    /// Takes back the line break that was just written.
    pub(super) fn join_lines(&mut self, glue: &str) {
        let solid = self.cleaned.text.trim_ascii_end().len();
        self.cleaned.text.truncate(solid);
        self.cleaned.text += glue;
        self.at_line_start = false;
    }

    /// The last line that was written, without its indentation.
    fn last_line(&self) -> &str {
        let text = self.cleaned.text.trim_ascii_end();
        let tail = &text[text.ceil_char_boundary(text.len().saturating_sub(1000))..];
        tail.rsplit(|c: char| c == '\n' || c < '\t').next().unwrap_or_default().trim_ascii_start()
    }

    /// Joins two lines at a backslash, even inside a number or a name.
    pub(super) fn backslash_continuation(&mut self) -> bool {
        let Some(mut next) = after_line_end(&self.rest[1..]) else { return false };
        let prompts = ["....:", "...:", "... ", "> "];
        let after_prompt = prompts.iter().find_map(|prompt| skip_blanks(next).strip_prefix(prompt));
        next = after_prompt.map_or(next, skip_blanks);
        let in_number = self.cleaned.text.ends_with(|c: char| c.is_ascii_digit())
            && starts_with_digit(skip_blanks(next));
        self.rest = if in_number { skip_blanks(next) } else { next };
        self.cleaned.skipped.add(Skipped::Continuation, "\\");
        true
    }

    /// MATLAB's `...`. With an operator on both sides, or with nothing after it, terms are missing.
    pub(super) fn dots_continuation(&mut self) -> bool {
        let Some(next) = self.rest.strip_prefix("...").and_then(after_line_end) else {
            return false;
        };
        let starts_with_operator = match skip_blanks(next).as_bytes() {
            [] | [b'\r' | b'\n', ..] => return false,
            [b'.', b'*' | b'^' | b'/', ..] => true,
            [first, ..] => b"+-*/^=)];".contains(first),
        };
        let follows_sign = matches!(self.last, Some(b'+' | b'-'));
        let is_cut_number = self.cleaned.text.ends_with(|c: char| c.is_ascii_digit())
            && !self.last_line().contains(['=', '@'])
            && !self.cleaned.skipped.has(Skipped::Continuation);
        if follows_sign && starts_with_operator || is_cut_number {
            return false;
        }
        self.rest = next;
        self.write(" ");
        self.cleaned.skipped.add(Skipped::Continuation, "...");
        true
    }

    /// Macaulay2's rule, which is no fraction bar if an operator borders on it.
    pub(super) fn wrapped_at_dashes(&mut self) -> bool {
        let (rule, after) = split_while(skip_blanks(self.rest), |byte| byte == b'-');
        let Some(next) = after_line_end(after).filter(|_| rule.len() >= SHORTEST_RULE) else {
            return false;
        };
        let (next, width) = (skip_blanks(next), self.last_line().len());
        let is_full = width == rule.len() && self.dialogue.has_macaulay2_output;
        if !(is_full
            || self.ends_with_operator()
            || next.starts_with(['+', '*', '^'])
            || next.starts_with("- ")
            || self.dialogue.has_macaulay2_output
                && width > 0
                && width < rule.len()
                && next.starts_with('-'))
        {
            return false;
        }
        self.join_lines(if width == rule.len() { "" } else { " " });
        self.rest = next;
        self.cleaned.skipped.add(Skipped::Continuation, "-----");
        true
    }

    /// Any character in column 6 continues a line of Fortran's fixed form.
    pub(super) fn fortran_continuation(&mut self) -> Outcome<bool> {
        let Fortran { is_possible, has_power, has_layout } = self.fortran;
        let is_open = !matches!(self.last, None | Some(b';' | b':'));
        let line = self.rest.strip_prefix("     ").filter(|_| is_possible && is_open);
        let Some((mark, after)) = line.and_then(|line| line.split_at_checked(1)) else {
            return Ok(false);
        };
        let next = skip_blanks(after);
        let (gap, has_left) = (after.len() - next.len(), !self.ends_with_operator());
        let has_right = !next.starts_with(['+', '-', '*', '/', ')']) && !next.is_empty();
        let is_likely = has_power || has_layout;
        // A full line may have been cut inside a number or a name.
        let is_cut = has_layout && gap == 0 && self.last_line().len() + 6 >= FORTRAN_WIDTH - 1;
        let is_mark = match mark.as_bytes()[0] {
            b'&' => Some(true),
            b'$' | b'.' | b'>' if is_likely && (mark != "." || !starts_with_digit(after)) => {
                Some(true)
            }
            b'.' if is_cut => None,
            b'#' if is_prose(window(after, 80)) && !is_cut && gap > 0 => Some(false),
            b'#' if has_layout => Some(true),
            b'#' if has_power && gap == 0 => None,
            b'+' | b'-' | b'*' if has_left && has_right => (!is_cut).then_some(false),
            b'*' if has_left && after.starts_with('*') && has_power => {
                (!has_layout).then_some(false)
            }
            b'+' | b'*' => Some(is_likely),
            b'-' if gap >= 2 && is_likely => Some(true),
            b'-' if gap >= 2 || is_likely => None,
            b'1'..=b'9' if !is_likely => Some(false),
            b'1'..=b'9' if has_left && self.last != Some(b'*') => {
                (has_layout || gap > 0).then_some(true)
            }
            b'1'..=b'9' if gap > 0 && has_right && has_power => Some(true),
            b'1'..=b'9' => (!has_layout).then_some(false),
            _ => Some(false),
        };
        let Some(is_mark) = is_mark else {
            return Err(Fault::ambiguous(format!(
                "The `{mark}` in column 6 may be Fortran's mark of a continued line, or a part of \
                 the polynomial. Join the lines, and leave out any such mark."
            )));
        };
        if is_mark {
            self.join_lines(if gap == 0 { "" } else { " " });
            self.rest = next;
            self.cleaned.skipped.add(Skipped::Fortran, mark);
        }
        Ok(is_mark)
    }
}
