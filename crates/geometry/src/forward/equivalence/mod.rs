//! Whether `first(x, y, z, λw + ℓ) = c·second`.
//!
//! Made monic and rid of its `w^(d-1)` term, a surface has one freedom left: `Aₖ ↦ Aₖ/λᵏ`.

mod other_fields;
mod rational;
mod scalars;
mod verdict;

pub use verdict::{Map, Verdict};

use crate::types::{Control, Error};
use chisini_algebra::{BaseField, Polynomial};

pub fn decide(
    first: &Polynomial,
    second: &Polynomial,
    base: &BaseField,
    control: &Control,
) -> Result<Verdict, Error> {
    if first.degree() != second.degree() {
        return Ok(Verdict::Different(format!(
            "Their degrees differ: {} and {}.",
            first.degree(),
            second.degree()
        )));
    }
    match base {
        BaseField::Rational => Ok(rational::decide(first, second, control)?
            .map_or_else(Verdict::Different, Verdict::Equivalent)),
        _ => other_fields::decide(first, second, base, control),
    }
}
