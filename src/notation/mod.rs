//! Text to polynomial and back.

mod decode;
mod print;

pub(crate) use decode::decode;
pub(crate) use print::print_plain;

use crate::algebra::{Exponents, Polynomial};
use num_rational::BigRational;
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
    /// The largest intermediate expansion, in bytes.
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

/// How a text was read.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Reading {
    /// Each decision that the reader took, in words.
    pub notes: Vec<String>,
    /// Whether a coefficient looks like a rounded decimal.
    pub rounded_decimals: bool,
}

/// Reads what [`print_plain`] wrote.
pub(crate) fn parse_plain(text: &str, names: &[String]) -> Result<Polynomial, InputError> {
    let text: String = text.split_whitespace().collect();
    let terms = sum(&mut text.as_str(), names);
    terms.map(Polynomial::from_terms).ok_or_else(|| InputError::new("syntax", "not a polynomial"))
}

type Terms = Vec<(Exponents, BigRational)>;

fn eat(text: &mut &str, prefix: &str) -> bool {
    text.strip_prefix(prefix).map(|rest| *text = rest).is_some()
}

fn digits<'a>(text: &mut &'a str) -> &'a str {
    let (digits, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
    *text = rest;
    digits
}

fn sum(text: &mut &str, names: &[String]) -> Option<Terms> {
    let integer = |value: i32| BigRational::from_integer(value.into());
    let mut total = Vec::new();
    while !text.is_empty() && !eat(text, ")") {
        eat(text, "+");
        let mut term = vec![([0; 5], integer(if eat(text, "-") { -1 } else { 1 }))];
        let mut divide = false;
        loop {
            let factor: Terms = if eat(text, "(") {
                sum(text, names)?
            } else if let Some(slot) = names.iter().position(|name| eat(text, name)) {
                vec![(std::array::from_fn(|i| u32::from(i == slot)), integer(1))]
            } else {
                let value: BigRational = digits(text).parse().ok()?;
                vec![([0; 5], if divide { value.recip() } else { value })]
            };
            for _ in 0..if eat(text, "^") { digits(text).parse().ok()? } else { 1 } {
                let pairs = term.iter().flat_map(|a| factor.iter().map(move |b| (a, b)));
                let product = |a: &Exponents, b: &Exponents| std::array::from_fn(|i| a[i] + b[i]);
                term = pairs
                    .map(|(a, b)| {
                        let unit = b.1 == integer(1);
                        (product(&a.0, &b.0), if unit { a.1.clone() } else { &a.1 * &b.1 })
                    })
                    .collect();
            }
            divide = eat(text, "/");
            if !divide && !eat(text, "*") {
                break;
            }
        }
        total.extend(term);
    }
    Some(total)
}
