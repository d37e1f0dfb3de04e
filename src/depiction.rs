//! Hands silhouettes and results to the crate that draws them.

use crate::public_api::{Reconstruction, Silhouette};
use chisini_geometry::{Control, Error};
use chisini_picture::point_list::{self, Points, Recovered};
use chisini_picture::{Framing, RealSurface, Scene};

/// The surface `index` of a result at its real root `embedding`, or why there is none.
pub(crate) fn real_surface(
    result: &Reconstruction,
    index: usize,
    embedding: usize,
) -> Result<RealSurface, String> {
    let Some(equation) = result.equation(index) else {
        let count = result.surfaces.len();
        return Err(format!(
            "there is no surface {index}: the result lists {count}, counted from 0"
        ));
    };
    RealSurface::new(&equation, result.minimal_polynomial(index).as_ref(), embedding).map_err(
        |count| match count {
            0 => format!("surface {index} is not real: its field has no real embedding"),
            _ => format!(
                "surface {index} has no real embedding {embedding}: it has {count}, counted from 0"
            ),
        },
    )
}

/// The special points, with the pinch points of the rational surfaces in `result`.
pub(crate) fn points(
    silhouette: &Silhouette,
    result: Option<&Reconstruction>,
    exact: bool,
    control: &Control,
) -> Result<Points, Error> {
    let mut recovered = Recovered::default();
    if let Some(result) = result {
        recovered.counts = Some(result.silhouette);
        for (index, solution) in
            result.surfaces.iter().enumerate().filter(|(_, solution)| solution.field.is_none())
        {
            recovered.surfaces.push(real_surface(result, index, 0).map_err(Error::Internal)?);
            recovered.entries.push((index, solution.pinch_points));
        }
    }
    point_list::points(silhouette.polynomial(), silhouette.variables(), recovered, exact, control)
}

/// The silhouette in a frame, with its special points marked.
pub(crate) fn marked_scene(
    silhouette: &Silhouette,
    framing: &Framing,
    control: &Control,
) -> Result<Scene, Error> {
    point_list::marked_scene(silhouette.polynomial(), silhouette.variables(), framing, control)
}
