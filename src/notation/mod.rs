//! Text to polynomial and back.
//!
//! Reading has five stages: [`decode`] turns bytes into text, [`clean`] drops comments and respells
//! Unicode and LaTeX, [`statement`] finds the polynomial among declarations, [`evaluate`] expands
//! it, and [`forms`] orders the variables and homogenises. [`read`] runs the last two once for each
//! meaning that the words can have.

mod budget;
mod clean;
mod declaration;
mod decode;
mod evaluate;
mod expansion;
mod fault;
mod forms;
mod lexer;
mod names;
mod number;
mod plain;
mod print;
mod read;
mod reading;
mod scan;
mod source;
mod statement;
mod variables;

pub(crate) use clean::GREEK_LETTERS;
pub(crate) use decode::decode;
pub(crate) use forms::Ambient;
pub(crate) use plain::{parse_plain, read_point, square_times};
pub(crate) use print::{Style, print, print_plain};
pub(crate) use read::{Form, Forms, Request, read_forms};
pub use reading::Reading;
pub(crate) use source::Text;
pub(crate) use variables::{generator_name, next_variable, split_index};

use serde::{Deserialize, Serialize};

/// Bounds on what is read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Limits {
    /// The longest text, in bytes.
    pub max_text_bytes: usize,
    /// The highest degree of a surface.
    pub max_degree: usize,
    /// The deepest nesting of brackets.
    pub max_nesting: usize,
    /// The largest intermediate expansion, in bytes. It also scales the work allowed.
    pub max_expansion_bytes: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            max_text_bytes: 32 << 20,
            max_degree: 12,
            max_nesting: 1000,
            max_expansion_bytes: 64 << 20,
        }
    }
}

/// A place in a text.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Position {
    /// Counted from 1.
    pub line: usize,
    /// Counted from 1, in characters.
    pub column: usize,
    /// The text around the place.
    pub excerpt: String,
}

/// Why an input was refused.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{detail}")]
#[non_exhaustive]
pub struct InputError {
    /// A stable name for the cause, such as `syntax` or `limit_exceeded`.
    pub code: &'static str,
    /// The cause, its place, and what to do.
    pub detail: String,
    /// The place, if the cause has one.
    pub position: Option<Position>,
}

impl InputError {
    pub(crate) fn new(code: &'static str, detail: impl Into<String>) -> Self {
        Self { code, detail: detail.into(), position: None }
    }
}
