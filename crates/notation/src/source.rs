//! One of the user's texts, from its bytes to its expansion under one meaning of its words.

use super::budget::Budget;
use super::clean::{Cleaned, clean, source_offset};
use super::evaluate::{Evaluator, Findings};
use super::expansion::Value;
use super::fault::{Fault, Outcome, quote};
use super::lexer::{Lexer, canonical};
use super::names::{Mode, Names, are_coordinates};
use super::statement::{Statement, find_polynomial};
use super::variables::{are_neighbours, same_family};
use super::{InputError, Limits, decode};
use std::borrow::Cow;
use std::ops::Range;

/// A text to read, and what messages call it when there are several.
#[derive(Clone, Copy)]
pub struct Text<'a> {
    pub bytes: &'a [u8],
    pub subject: Option<&'a str>,
}

/// A decoded and cleaned text.
pub(super) struct Source<'a> {
    original: Cow<'a, str>,
    subject: Option<&'a str>,
    pub cleaned: Cleaned,
    max_nesting: usize,
}

/// A statement's value.
pub(super) struct Evaluated {
    pub value: Value,
    pub findings: Findings,
    /// The name before `=`, if it was taken for the polynomial's own.
    pub label: Option<String>,
}

impl<'a> Source<'a> {
    pub fn new(Text { bytes, subject }: Text<'a>, limits: &Limits) -> Result<Self, InputError> {
        if bytes.len() > limits.max_text_bytes {
            let (length, most) = (bytes.len(), limits.max_text_bytes);
            let message = format!(
                "The text has {length} bytes, and may have at most {most}. Shorten it, or raise \
                 the limit."
            );
            return Err(Fault::limit(message).located("", subject));
        }
        let original = decode(bytes);
        let cleaned = clean(&original).map_err(|fault| fault.located(&original, subject))?;
        Ok(Self { original, subject, cleaned, max_nesting: limits.max_nesting })
    }

    pub fn statement(&self) -> Result<Statement<'_>, InputError> {
        find_polynomial(&self.cleaned.text).map_err(|fault| self.error(*fault))
    }

    /// The public error for a fault in the cleaned text.
    pub fn error(&self, mut fault: Fault) -> InputError {
        fault.offset = fault.offset.map(|offset| source_offset(&self.original, offset));
        fault.located(&self.original, self.subject)
    }

    /// Evaluates a part of the cleaned text. `scientific` is whether `2e3` is a number.
    pub fn expression(
        &self,
        range: Range<usize>,
        names: &mut Names,
        scientific: bool,
        budget: &mut Budget,
    ) -> Outcome<Evaluated> {
        let text = &self.cleaned.text[..range.end];
        let line = text[..range.start].rsplit('\n').next().unwrap_or_default();
        let indentation = line.len() - line.trim_ascii_start().len();
        let lexer = Lexer::new(text, range.start, scientific);
        let mut evaluator = Evaluator::new(lexer, names, budget, self.max_nesting);
        evaluator.continuation_indent = if self.cleaned.is_latex { 0 } else { indentation + 1 };
        let value = evaluator.evaluate();
        let Evaluator { findings, lexer, .. } = evaluator;
        let first_scientific = lexer.first_scientific;
        names.first_scientific = names.first_scientific.or(first_scientific);
        budget.held = 0;
        Ok(Evaluated { value: value?, findings, label: None })
    }

    /// Evaluates the polynomial of a text that may have up to `coordinates` variables.
    pub fn polynomial(
        &self,
        statement: &Statement,
        coordinates: usize,
        names: &mut Names,
        scientific: bool,
        budget: &mut Budget,
    ) -> Outcome<Evaluated> {
        let mut evaluated = self.expression(statement.body.clone(), names, scientific, budget)?;
        let Some((label, equation)) = &statement.doubtful_label else { return Ok(evaluated) };
        let label = canonical(label);
        if !evaluated.findings.is_equation
            && is_left_side(&label, names, coordinates).map_err(|fault| fault.at(equation.start))?
        {
            return self.expression(equation.clone(), names, scientific, budget);
        }
        evaluated.label = Some(label);
        Ok(evaluated)
    }
}

/// Whether the word before `=` is made of variables, given those on the right.
fn is_left_side(label: &str, names: &Names, coordinates: usize) -> Outcome<bool> {
    if let Mode::Known(_) = names.mode {
        return Ok(Names::new(names.mode).resolve(label, 0).is_ok());
    }
    let found = &names.found;
    let letters: Vec<String> =
        label.chars().filter(|c| c.is_alphabetic()).map(String::from).collect();
    let is_touching = |name: &String| {
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
        stem != name && label.matches(stem).count() > 1
    };
    if found.iter().any(|name| name == label || same_family(name, label) || is_touching(name))
        || letters.iter().all(|letter| found.contains(letter))
        || !label.eq_ignore_ascii_case("t")
            && are_coordinates(&(letters.concat() + &found.concat()))
    {
        return Ok(true);
    }
    // `v = u^2` is a parabola, or a double line called `v`.
    let has_room = found.len() + 1 < coordinates || label.len() > 1 && found.len() < coordinates;
    let is_near = |letter: &String| {
        found.iter().any(|name| name == letter || are_neighbours(letter, name, 2))
    };
    if has_room && letters.iter().all(is_near) {
        return Err(Fault::ambiguous(format!(
            "{} may be the polynomial's name, or the left side of an equation. Write `:=` for \
             a name, or `==` for an equation.",
            quote(label)
        )));
    }
    Ok(false)
}
