//! The answer to whether two surfaces are equivalent.

use crate::types::Error;
use chisini_algebra::Polynomial;

pub enum Verdict {
    Equivalent(Map),
    /// They are equivalent for each `λ` with `λ^order = value`, and the base field has none.
    EquivalentByRoot {
        order: usize,
        value: Polynomial,
    },
    /// With the reason.
    Different(String),
}

/// The map and the constant, as polynomials in `λ` unless that is in the base field.
pub struct Map {
    /// `λw + ℓ`.
    pub substitution: Polynomial,
    pub constant: Polynomial,
    pub minimal_polynomial: Option<Polynomial>,
}

pub(super) const NO_SINGLE_SCALE: &str =
    "Their coefficients are proportional, but no single scale of the last variable fits them all.";

pub(super) fn not_proportional(weight: usize) -> String {
    format!(
        "Once each is monic and has no second term, their coefficients of degree {weight} are not proportional."
    )
}

pub(super) fn through_centre(name: &str, degree: usize) -> Error {
    Error::InvalidArgument(format!(
        "The {name} surface passes through the centre (0:0:0:1): it lacks the last variable to the power {degree}."
    ))
}
