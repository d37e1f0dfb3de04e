//! Cuts a cleaned text into its statements, and tells commands from outputs.

use super::label::{Label, split_function};
use crate::clean::{GREEK_LETTERS, Mark};
use crate::declaration::{Declared, LONGEST_DECLARATION};
use crate::fault::{Fault, Outcome};
use crate::field::{Claim, claims_in};
use crate::scan::{
    find_outside_brackets, lists, offset_in, split_group, split_identifier, split_while, window,
    words,
};
use crate::skipped::{Skipped, Spans};

/// More statements than this are a program, which is not read.
const MOST_STATEMENTS: usize = 2000;
/// Fields that the phrase before `defined by` may name without a claim.
const CHARACTERISTIC_ZERO: &str = "Rational Rationals rational Integer Real Complex Algebraic Q QQ";

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Origin {
    Plain,
    Typed(Mark),
    /// It follows a command that gives an output, or it has an output's label.
    Printed,
    /// It follows a command that may or may not give one, such as a definition.
    Following,
}

pub(super) struct Piece<'a> {
    /// With its label.
    pub whole: &'a str,
    pub label: Option<Label>,
    pub value: &'a str,
    pub origin: Origin,
    /// Whether only a line break parts it from the next statement.
    pub is_open: bool,
    /// The number of commands up to it.
    pub turn: usize,
}

pub(super) struct Cutter<'a> {
    text: &'a str,
    is_latex: bool,
    pub pieces: Vec<Piece<'a>>,
    pub declared: Declared,
    pub claims: Vec<Claim<'a>>,
    pub spans: Spans,
    origin: Origin,
    turn: usize,
    follows_declaration: bool,
}

impl<'a> Cutter<'a> {
    pub fn cut(text: &'a str, is_latex: bool) -> Outcome<Self> {
        let (pieces, declared, claims, spans) = Default::default();
        let origin = Origin::Plain;
        let mut cutter = Self {
            text,
            is_latex,
            pieces,
            declared,
            claims,
            spans,
            origin,
            turn: 0,
            follows_declaration: false,
        };
        let mut rest = text.trim_ascii_start();
        if let Some(after) = cutter.declared.absorb_msolve(rest, &mut cutter.claims) {
            cutter.spans.add(Skipped::Declaration, &rest[..offset_in(rest, after)]);
            rest = after;
        }
        for _ in 0..MOST_STATEMENTS {
            let (gap, after) =
                split_while(rest, |byte| byte.is_ascii_whitespace() || b";:".contains(&byte));
            if gap.contains('\n') {
                cutter.end_command();
            }
            let Some(&first) = after.as_bytes().first() else { return Ok(cutter) };
            rest = match Mark::of(first) {
                Some(mark) => cutter.start(mark, &after[1..]),
                None => {
                    cutter.statement(after).map_err(|fault| fault.at(offset_in(text, after)))?
                }
            };
        }
        let message = format!(
            "The text has more than {MOST_STATEMENTS} statements. Send the polynomial alone, \
             expanded in your own system."
        );
        Err(Fault::limit(message).at(offset_in(text, rest)))
    }

    fn start(&mut self, mark: Mark, rest: &'a str) -> &'a str {
        if mark == Mark::Output {
            self.origin = Origin::Printed;
        } else {
            (self.origin, self.turn, self.follows_declaration) =
                (Origin::Typed(mark), self.turn + 1, false);
        }
        // An empty prompt may stand on the line before its command.
        rest.trim_ascii_start()
    }

    fn end_command(&mut self) {
        if let Origin::Typed(_) = self.origin {
            let last = self.pieces.last().filter(|piece| piece.turn == self.turn);
            let prints = last.is_some_and(|piece| piece.label.is_none());
            self.origin = if prints { Origin::Printed } else { Origin::Following };
        }
    }

    /// Takes the statement that starts the text, and returns what follows it.
    fn statement(&mut self, text: &'a str) -> Outcome<&'a str> {
        if let Some(rest) = self.declaration(text)? {
            return Ok(rest);
        }
        if let Some(rest) = self.words_before(text)? {
            return Ok(rest);
        }
        let (mut label, mut value) =
            Label::split(text).map_or((None, text), |(label, value)| (Some(label), value));
        if let Some((parameters, after)) = split_function(value) {
            self.spans.add(Skipped::Wrapper, &value[..offset_in(value, after)]);
            label = Some(Label { parameters, is_doubtful: false, ..label.unwrap_or_default() });
            value = after;
        }
        let (value, rest) = value.split_at(self.end(text, value, label.as_ref())?);
        let whole = text[..offset_in(text, rest)].trim_ascii_end();
        let is_open = rest.starts_with(['\n', '\u{C}']);
        let (origin, turn) = (self.origin, self.turn);
        self.pieces.push(Piece { whole, label, value: value.trim_ascii(), origin, is_open, turn });
        Ok(rest.strip_prefix(',').unwrap_or(rest))
    }

    fn declaration(&mut self, text: &'a str) -> Outcome<Option<&'a str>> {
        let near = window(text, LONGEST_DECLARATION);
        // Singular's ring may span lines, and always has its semicolon.
        let ends = if near.starts_with("ring ") { &b";"[..] } else { b";\n\x0C" };
        let end = find_outside_brackets(near, |byte| ends.contains(&byte));
        let Some(mut end) = end.or((near.len() == text.len()).then_some(text.len())) else {
            return Ok(None);
        };
        // Maple ends a statement with a colon too.
        let colon = find_outside_brackets(&near[..end], |byte| byte == b':');
        let is_call = |colon: &usize| near[..*colon].ends_with(')') || &near[..*colon] == "restart";
        end = colon
            .filter(|colon| is_call(colon) && near[colon + 1..].starts_with(' '))
            .unwrap_or(end);
        let statement = text[..end].trim().trim_end_matches(':');
        let is_answer =
            matches!(self.origin, Origin::Printed | Origin::Following) && self.follows_declaration;
        if is_answer && (!statement.contains(['+', '-', '*', '^', '=']) || is_sentence(statement)) {
            self.spans.add(Skipped::Output, statement);
        } else if self.declared.absorb(statement, &mut self.claims)? {
            self.spans.add(Skipped::Declaration, statement);
            self.follows_declaration = true;
        } else {
            self.follows_declaration = false;
            return Ok(None);
        }
        Ok(Some(&text[end..]))
    }

    /// Skips a title, or the phrase that Magma and Sage print before an equation.
    fn words_before(&mut self, text: &'a str) -> Outcome<Option<&'a str>> {
        let near = window(text, 400);
        let line = near.lines().next().unwrap_or_default();
        let is_first = self.pieces.is_empty() && self.origin == Origin::Plain;
        let is_phrase = |before: &str| {
            let formula =
                before.split_once("defining polynomial").map_or(before, |(words, _)| words);
            starts_as_title(before) && !formula.contains(|c: char| ";=+^".contains(c) || c < '\t')
        };
        let rest = text[line.len()..].trim_ascii_start();
        let phrase = match near.split_once("defined by") {
            Some((before, _)) if is_phrase(before) => &near[..before.len() + "defined by".len()],
            _ if !is_first => return Ok(None),
            _ => match line.split_once(':').filter(|(_, after)| !after.starts_with('=')) {
                Some((before, _)) if before.trim().contains(' ') && is_title(before, "") => before,
                None if !rest.is_empty() && line.len() < near.len() && is_title(line, rest) => line,
                _ => return Ok(None),
            },
        };
        let claims = claims_in(phrase)?;
        let names_field = phrase.contains(" over ")
            || words(phrase).any(|(word, _)| lists("finite Finite mod modulo", word));
        if names_field
            && claims.is_empty()
            && !words(phrase).any(|(word, _)| lists(CHARACTERISTIC_ZERO, word))
        {
            return Err(Fault::ambiguous(
                "These words may name a field that cannot be told from them. Remove them, and state \
                 `characteristic` or `number_field` if the field is not Q.",
            ));
        }
        self.claims.extend(claims);
        self.spans.add(Skipped::Title, phrase);
        Ok(Some(&text[phrase.len()..]))
    }

    /// Where the statement `whole` ends, counted in its `value`.
    fn end(&self, whole: &str, value: &str, label: Option<&Label>) -> Outcome<usize> {
        let (bytes, mut depth, mut index) = (value.as_bytes(), 0_usize, 0);
        let line = self.text[..offset_in(self.text, whole)].rsplit('\n').next().unwrap_or_default();
        let indentation = line.len() - line.trim_ascii_start().len();
        while let Some(&byte) = bytes.get(index) {
            match byte {
                b'(' | b'[' | b'{' => depth += 1,
                b')' | b']' | b'}' => depth = depth.saturating_sub(1),
                b';' | 2..=5 => return Ok(index),
                b':' if depth == 0 && bytes.get(index + 1).is_none_or(u8::is_ascii_whitespace) => {
                    return Ok(index);
                }
                b',' if depth == 0
                    && Label::split(value[index + 1..].trim_ascii_start()).is_some() =>
                {
                    return Ok(index);
                }
                b' ' if depth == 0 && bytes[index + 1..].starts_with(b"where ") => {
                    return Ok(index);
                }
                b'\n' | 0xC if depth == 0 => {
                    let (gap, next) =
                        split_while(&value[index..], |byte| byte.is_ascii_whitespace());
                    let last_line = gap.rsplit('\n').next().unwrap_or_default();
                    let is_indented = !gap.contains('\u{C}') && last_line.len() > indentation;
                    let line_end =
                        LineEnd { before: value[..index].trim_ascii_end(), gap, next, is_indented };
                    if self
                        .ends_at(&line_end, label)
                        .map_err(|fault| fault.at(offset_in(self.text, next)))?
                    {
                        return Ok(index);
                    }
                    index += gap.len() - 1;
                }
                _ => {}
            }
            index += 1;
        }
        Ok(index)
    }

    fn ends_at(&self, end: &LineEnd, label: Option<&Label>) -> Outcome<bool> {
        let LineEnd { before, gap, next, is_indented } = *end;
        let Some(&first) = next.as_bytes().first().filter(|byte| Mark::of(**byte).is_none()) else {
            return Ok(true);
        };
        let is_unfinished =
            before.is_empty() || before.ends_with(['+', '-', '*', '/', '^', '=', ',']);
        let is_continued = b"+*/^=)]},;".contains(&first) || next.starts_with(".*");
        if is_unfinished || is_continued {
            return Ok(false);
        }
        if Label::split(next).is_some_and(|(next, _)| !(next.is_doubtful && is_indented)) {
            return Ok(true);
        }
        let doubt = |other: &str| {
            Err(Fault::ambiguous(format!(
                "This line may continue the last one, or may be {other}. Join the two lines, or \
                 end the last one with `;`."
            )))
        };
        if let Origin::Typed(mark) = self.origin {
            let is_call = before.len() < LONGEST_DECLARATION && label.is_none() && is_call(before);
            let is_terminated = || ends_with_semicolon(next);
            return match mark {
                _ if is_call => Ok(true),
                Mark::NumberedPrompt => Ok(first != b'-' && !is_indented),
                Mark::Chevron if first == b'-' && is_terminated() => Ok(false),
                Mark::Chevron if is_indented && is_terminated() => Ok(false),
                Mark::Chevron if first == b'-' => doubt("its output"),
                _ if first == b'-' && (is_indented || next.starts_with("- ")) => {
                    doubt("its output")
                }
                _ => Ok(true),
            };
        }
        let Some(label) = label.filter(|_| !is_indented && self.origin != Origin::Printed) else {
            return Ok(false);
        };
        if first != b'-' {
            return Ok(!self.is_latex || gap.contains('\u{C}'));
        }
        // A sign starts a term of the definition, or the polynomial that uses it.
        let is_coordinate = lists("x y z w X Y Z W", &label.name);
        let is_constant = before.len() < 100 && !before.contains(char::is_alphabetic);
        let is_named = |(word, _): (&str, &str)| {
            word == label.name
                || is_constant
                    && label.name.len() == 1
                    && word.len() < 5
                    && word.contains(&label.name)
        };
        let line = window(next, LONGEST_DECLARATION).lines().next().unwrap_or_default();
        if !is_coordinate
            && before.len() < LONGEST_DECLARATION
            && words(line).any(is_named)
            && !words(before).any(is_named)
        {
            return if is_constant || !label.is_doubtful || !self.pieces.is_empty() {
                Ok(true)
            } else {
                doubt("a polynomial that uses it")
            };
        }
        let follows_open =
            self.pieces.last().is_some_and(|piece| piece.is_open && piece.label.is_some());
        if follows_open && !next.starts_with("- ") { doubt("the polynomial") } else { Ok(false) }
    }
}

/// A line break outside brackets.
#[derive(Clone, Copy)]
struct LineEnd<'a> {
    before: &'a str,
    gap: &'a str,
    next: &'a str,
    /// Whether the next line starts further right than the statement's first.
    is_indented: bool,
}

/// Whether a terminator comes soon, and before the next prompt.
fn ends_with_semicolon(text: &str) -> bool {
    let near = window(text, 10 * LONGEST_DECLARATION);
    near.bytes()
        .find(|byte| b";:".contains(byte) || Mark::of(*byte).is_some())
        .is_some_and(|byte| byte > b' ')
}

/// Whether the text is a name or a call, such as `f` or `F.discriminant(w)`.
fn is_call(mut text: &str) -> bool {
    loop {
        let (name, after) = split_identifier(text);
        let after = split_group(after).map_or(after, |(_, rest)| rest);
        match after.strip_prefix('.') {
            Some(member) if !name.is_empty() => text = member,
            _ => return !name.is_empty() && after.is_empty(),
        }
    }
}

/// Whether it reads as a word, and not as variables that touch.
fn is_long_word(word: &str) -> bool {
    word.chars().count() >= 3
        && word.chars().all(char::is_alphabetic)
        && word.chars().skip(1).any(|letter| "aeiouäöüéè".contains(letter))
        && !GREEK_LETTERS.iter().any(|greek| greek.eq_ignore_ascii_case(word))
}

fn is_sentence(text: &str) -> bool {
    words(text).filter(|(word, after)| is_long_word(word) && after.starts_with(' ')).count() >= 2
}

fn starts_as_title(text: &str) -> bool {
    words(text).take(3).any(|(word, after)| is_long_word(word) && !after.starts_with(['(', '[']))
        && Label::split(text).is_none_or(|(label, _)| !label.is_doubtful)
}

/// Whether a line holds words and no formula, and the `next` line does not continue it.
fn is_title(line: &str, next: &str) -> bool {
    let is_hyphen = |(index, _): (usize, &str)| {
        line[..index].ends_with(char::is_alphabetic)
            && line[index + 1..].starts_with(char::is_alphabetic)
    };
    let is_clear = is_sentence(line) || line.starts_with(char::is_uppercase);
    let is_variable = words(line).any(|(word, _)| {
        is_long_word(word) && words(window(next, 2000)).any(|(other, _)| other == word)
    });
    starts_as_title(line)
        && !line.contains(['+', '*', '^', '=', '/', ';', '\u{1}'])
        && line.match_indices('-').all(is_hyphen)
        && line.matches(['(', '[', '{']).count() == line.matches([')', ']', '}']).count()
        && !next.starts_with(['+', '*', '/', '^', '='])
        && (is_clear || !next.starts_with('-'))
        && (is_sentence(line) || !is_variable)
}
