//! The forward direction: from a surface and a centre to the discriminant.

use super::Surface;
use crate::geometry::{Control, Error, SilhouetteCounts};
use num_rational::BigRational;
use serde::{Deserialize, Serialize};

/// A surface as seen from a centre of projection.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Projection {
    /// The discriminant of `surface` in its last variable.
    pub discriminant: String,
    /// The surface in the camera's coordinates, in which the centre is `(0:0:0:1)`.
    pub surface: String,
    /// The names of the camera's coordinates.
    pub variables: Vec<String>,
    /// The centre, as four coprime integers.
    pub center: Vec<String>,
    /// Each original coordinate as a linear form in the camera's.
    pub substitution: Vec<String>,
    /// Whether the silhouette has no triple component and only the listed kinds of special point.
    pub good: bool,
    /// Why the view is good, or is not.
    pub reason: String,
    /// The silhouette's curves and special points, where they could be counted.
    pub silhouette: Option<SilhouetteCounts>,
}

/// Projects `surface` from `center`, or from a good centre with small coordinates.
pub fn discriminant(
    _surface: &Surface,
    _center: Option<&[BigRational; 4]>,
    _control: &Control,
) -> Result<Projection, Error> {
    Err(Error::Internal("the pipeline is not built yet".into()))
}
