//! The record of how a text was read.

use super::names::{Mode, Names};
use super::skipped::Spans;
use serde::{Deserialize, Serialize};

/// How a text was read.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Reading {
    /// Each decision that the reader took, and each span that it skipped, in words.
    pub notes: Vec<String>,
    /// Whether a coefficient looks like a rounded decimal.
    pub rounded_decimals: bool,
    /// The form that was read, expanded. A long one is cut short, and ends with `…`.
    #[serde(default)]
    pub polynomial: String,
    /// The number of its terms.
    #[serde(default)]
    pub terms: usize,
}

impl Reading {
    pub(super) fn note(&mut self, applies: bool, note: &str) {
        if applies && !self.notes.iter().any(|known| known == note) {
            self.notes.push(note.into());
        }
    }

    pub(super) fn list(&mut self, spans: &Spans) {
        spans.notes().for_each(|note| self.note(true, &note));
    }

    pub(super) fn describe_variables(
        &mut self,
        names: &Names,
        variables: &[String],
        are_stated: bool,
        are_forms: bool,
    ) {
        let origin = match names.mode {
            Mode::Known(_) if are_stated => "as stated",
            Mode::Known(_) => "as declared in the text",
            _ => "in natural order",
        };
        self.notes.insert(0, format!("The variables are {}, {origin}.", variables.join(", ")));
        if names.saw_short_form {
            self.note(true, "Digits after a letter were read as exponents: `x2y3` is `x^2*y^3`.");
        } else {
            let is_split = names.saw_touching && names.mode != Mode::Whole;
            self.note(is_split, "Names that touch were read as a product: `xy` is `x*y`.");
        }
        let mut absent: Vec<_> =
            variables.iter().filter(|name| !names.found.contains(name)).collect();
        if let Some(last) = variables.last().filter(|_| !are_forms) {
            absent.retain(|name| *name != last);
            self.notes.push(format!("The equation is affine, and was homogenised with {last}."));
        }
        for name in absent {
            self.notes.push(format!("The variable {name} does not occur."));
        }
    }
}
