//! Whether two surfaces differ only by a map that fixes every line through the centre.

use super::Surface;
use crate::geometry::{Control, Error};
use serde::{Deserialize, Serialize};

/// The answer to [`equivalence`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Equivalence {
    /// Whether `first(x, y, z, λw + ℓ) = c·second` for some complex `λ`, `c` and linear form `ℓ`.
    pub equivalent: bool,
    /// The four variables; the last is the direction of projection.
    pub variables: Vec<String>,
    /// `λw + ℓ`, if they are equivalent.
    pub map: Option<String>,
    /// The constant `c`, if they are equivalent.
    pub constant: Option<String>,
    /// The field of `λ`, if no rational one will do.
    pub field: Option<super::NumberField>,
    /// The answer in words.
    pub reason: String,
}

/// Decides whether two surfaces are equivalent as seen from `(0:0:0:1)`, and gives the map.
pub fn equivalence(
    _first: &Surface,
    _second: &Surface,
    _control: &Control,
) -> Result<Equivalence, Error> {
    Err(Error::Internal("the pipeline is not built yet".into()))
}
