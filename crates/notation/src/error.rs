//! A refusal, as the caller sees it.

use serde::{Deserialize, Serialize};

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
    #[doc(hidden)]
    pub fn new(code: &'static str, detail: impl Into<String>) -> Self {
        Self { code, detail: detail.into(), position: None }
    }
}
