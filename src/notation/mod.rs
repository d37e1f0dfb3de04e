//! Text to polynomial and back.

use crate::algebra::Polynomial;
use dashu_int::ops::UnsignedAbs;
use dashu_int::{IBig, Sign, UBig};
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

/// Writes a polynomial with `+ - * / ^` alone. `names` are those of the variables that occur.
pub(crate) fn print_plain(polynomial: &Polynomial, names: &[String]) -> String {
    let mut text = String::new();
    for (exponents, numerator) in polynomial.numerators() {
        text += if numerator.sign() == Sign::Negative { " - " } else { " + " };
        text += &numerator.unsigned_abs().to_string();
        if !polynomial.denominator().is_one() {
            text += &format!("/{}", polynomial.denominator());
        }
        for (name, exponent) in names.iter().zip(exponents).filter(|(_, e)| **e > 0) {
            text += &format!("*{name}^{exponent}");
        }
    }
    text.trim_start_matches([' ', '+']).into()
}

/// Reads what [`print_plain`] wrote.
pub(crate) fn parse_plain(text: &str, names: &[String]) -> Result<Polynomial, InputError> {
    let bad = || InputError::new("syntax", "not a sum of integer terms");
    let text: String = text.split_whitespace().collect::<String>().replace('-', "+-1*");
    let mut terms = Vec::new();
    for term in text.split('+').filter(|term| !term.is_empty()) {
        let (mut exponents, mut coefficient) = ([0; 5], IBig::ONE);
        for factor in term.split('*') {
            let (base, power) = factor.split_once('^').unwrap_or((factor, "1"));
            match names.iter().position(|name| name == base) {
                Some(index) => exponents[index] += power.parse::<u32>().map_err(|_| bad())?,
                None => coefficient *= factor.parse::<IBig>().map_err(|_| bad())?,
            }
        }
        terms.push((exponents, coefficient));
    }
    Ok(Polynomial::new(terms, UBig::ONE))
}
