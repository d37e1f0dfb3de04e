//! The forward direction: from a surface and a centre to the discriminant.

use super::{CoefficientField, Surface};
use chisini_algebra::{Polynomial, from_public};
use chisini_geometry::pipeline::view;
use chisini_geometry::{Control, Error, SilhouetteCounts};
use chisini_notation::Reading;
use num_bigint::BigInt;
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
    /// The field of the input's coefficients, unless it is Q.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub base_field: Option<CoefficientField>,
    /// The centre, as four coprime integers.
    pub center: Vec<String>,
    /// Each original coordinate as a linear form in the camera's.
    pub substitution: Vec<String>,
    /// Whether [`reconstruct`](crate::reconstruct) recovers the surface from this view, in the scope that `reason` names.
    pub good: bool,
    /// Why the view is good, or is not.
    pub reason: String,
    /// The silhouette's curves and special points, where they could be counted.
    pub silhouette: Option<SilhouetteCounts>,
    /// How the surface's text was read.
    #[serde(default)]
    pub reading: Reading,
}

/// Projects `surface` from `center`, or from a good centre with small coordinates.
pub fn discriminant(
    surface: &Surface,
    center: Option<&[BigRational; 4]>,
    control: &Control,
) -> Result<Projection, Error> {
    let base = &surface.ground().base;
    let view = match center {
        Some(center) => {
            let common: BigInt = center.iter().map(BigRational::denom).product();
            let integers =
                center.each_ref().map(|c| from_public(&(c.numer() * (&common / c.denom()))));
            view::from_center(surface.polynomial(), base, integers, control)?
        }
        // The origin of affine space is rarely a viewpoint that anyone wants.
        None => view::choose(surface.polynomial(), base, !surface.is_affine(), control)?,
    };
    let print = |polynomial: &Polynomial| surface.ground().print(polynomial, surface.variables());
    let factor = surface.ground().tidying_factor(&view.surface);
    Ok(Projection {
        discriminant: print(&view.discriminant.scaled(&factor, 2 * view.surface.degree() - 2)),
        surface: print(&view.surface.scaled(&factor, 1)),
        variables: surface.variables().to_vec(),
        center: view.center.iter().map(ToString::to_string).collect(),
        substitution: chisini_geometry::forward::camera::substitution(&view.center)
            .iter()
            .map(print)
            .collect(),
        good: view.scope.is_some(),
        base_field: surface.base_field(),
        reason: view.reason,
        reading: surface.reading().clone(),
        silhouette: Some(view.counts),
    })
}
