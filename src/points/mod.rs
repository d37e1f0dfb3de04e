//! The special points of a silhouette: exactly over Q where that is affordable, and the real ones
//! in decimals.

mod decimal;
mod exact;
mod modular;
mod numerical;

use crate::geometry::{Control, Error};
use crate::picture::curve::Kind;
use crate::picture::form::Form;
use crate::picture::{Curves, Framing, RealSurface, Scene};
use crate::{Reconstruction, Silhouette};
use serde::Serialize;
use std::collections::BTreeMap;

#[derive(Debug, Serialize)]
pub(crate) struct Points {
    pub(crate) variables: Vec<String>,
    /// The variable of the exact descriptions.
    pub(crate) parameter: String,
    pub(crate) points: BTreeMap<Kind, PointSet>,
    /// One entry for each surface over Q.
    pub(crate) surfaces: Vec<PinchPoints>,
    pub(crate) notes: Vec<String>,
}

/// The special points of one kind.
#[derive(Debug, Default, Serialize)]
pub(crate) struct PointSet {
    /// Over the complex numbers, if that is known.
    pub(crate) count: Option<usize>,
    pub(crate) real_count: usize,
    /// Projective coordinates, the last one that is not zero being 1, in ascending order.
    pub(crate) real: Vec<[String; 3]>,
    pub(crate) exact: Option<Description>,
}

/// One point for each root of `polynomial`. All four are polynomials over Z in the parameter.
#[derive(Debug, Serialize)]
pub(crate) struct Description {
    pub(crate) polynomial: String,
    pub(crate) coordinates: [String; 3],
}

/// Which crossings are the pinch points of a surface.
#[derive(Debug, Serialize)]
pub(crate) struct PinchPoints {
    /// The surface's place in the result.
    pub(crate) index: usize,
    pub(crate) pinch_points: usize,
    pub(crate) real_pinch_points: usize,
    /// Their places among the real crossings.
    pub(crate) real_crossings: Vec<usize>,
    /// The factor of the crossings' polynomial whose roots they are.
    pub(crate) polynomial: Option<String>,
}

/// What either method finds, before it is put in order.
#[derive(Default)]
struct Found {
    real: Vec<(Kind, decimal::Coordinates)>,
    /// For each surface: its real pinch points, as places in `real`, and their polynomial.
    pinch_points: Vec<(Vec<usize>, Option<String>)>,
    descriptions: Vec<(Kind, Description)>,
    counts: Option<crate::SilhouetteCounts>,
}

/// The special points, with the pinch points of the rational surfaces in `result`.
/// Unless `exact`, only the real ones are sought.
pub(crate) fn points(
    silhouette: &Silhouette,
    result: Option<&Reconstruction>,
    exact: bool,
    control: &Control,
) -> Result<Points, Error> {
    let curves = Curves::new(silhouette.polynomial(), control)?;
    let solutions = result.iter().flat_map(|result| result.surfaces.iter().enumerate());
    let rational: Vec<_> = solutions.filter(|(_, solution)| solution.field.is_none()).collect();
    let surfaces =
        rational.iter().filter_map(|(index, _)| Some(RealSurface::of(result?, *index, 0)));
    let surfaces = surfaces.collect::<Result<Vec<_>, _>>().map_err(Error::Internal)?;
    let variables = silhouette.variables()[..3].to_vec();
    let unused = ["t", "s", "r", "q"].into_iter().find(|name| !variables.iter().any(|v| v == name));
    let parameter = unused.unwrap_or_default().to_string();

    let (mut found, mut notes) = (Found::default(), Vec::new());
    if exact {
        let form = Form::from_polynomial(silhouette.polynomial());
        notes.extend(exact::describe(
            &form,
            &curves,
            &surfaces,
            &parameter,
            exact::MAX_DIGITS,
            &mut found,
            control,
        )?);
    }
    if !exact || !notes.is_empty() {
        numerical::complete(&curves, &surfaces, &mut found, control)?;
        notes.push(numerical::CAVEAT.into());
    }

    let counts = found.counts.or(result.map(|result| result.silhouette));
    let empty = |kind: Kind| PointSet {
        count: counts.map(|counts| kind.among(&counts)),
        ..Default::default()
    };
    let mut points: BTreeMap<_, _> =
        Kind::ALL.into_iter().map(|kind| (kind, empty(kind))).collect();
    let mut order: Vec<usize> = (0..found.real.len()).collect();
    order.sort_by(|&a, &b| found.real[a].1.compare(&found.real[b].1));
    let mut places = vec![0; order.len()];
    for index in order {
        let (kind, coordinates) = &found.real[index];
        let set = points.entry(*kind).or_default();
        places[index] = set.real_count;
        set.real.push(coordinates.decimals());
        set.real_count += 1;
    }
    for (kind, description) in found.descriptions {
        points.entry(kind).or_default().exact = Some(description);
    }
    let surfaces =
        rational.iter().zip(found.pinch_points).map(|((index, solution), (real, polynomial))| {
            let mut real_crossings: Vec<usize> =
                real.into_iter().map(|index| places[index]).collect();
            real_crossings.sort_unstable();
            let (pinch_points, real_pinch_points) = (solution.pinch_points, real_crossings.len());
            PinchPoints {
                index: *index,
                pinch_points,
                real_pinch_points,
                real_crossings,
                polynomial,
            }
        });
    Ok(Points { variables, parameter, points, surfaces: surfaces.collect(), notes })
}

/// The silhouette in a frame. Its marks come from the exact description if that is short, or if the
/// tracing cannot tell the points apart.
pub(crate) fn marked_scene(
    silhouette: &Silhouette,
    framing: &Framing,
    control: &Control,
) -> Result<Scene, Error> {
    const QUICK_DIGITS: usize = 200_000;
    let curves = Curves::new(silhouette.polynomial(), control)?;
    let mut scene = Scene::new(&curves, silhouette.variables(), framing, control)?;
    let max_digits = if scene.is_crowded() { exact::MAX_DIGITS } else { QUICK_DIGITS };
    let (form, mut found) = (Form::from_polynomial(silhouette.polynomial()), Found::default());
    exact::describe(&form, &curves, &[], "t", max_digits, &mut found, control)?;
    let mut known: Vec<Kind> = found.descriptions.iter().map(|(kind, _)| *kind).collect();
    known.extend(found.counts.filter(|counts| counts.unlisted == 0).map(|_| Kind::Unlisted));
    scene.replace_points(&known, found.real.iter().map(|(kind, point)| (*kind, &point.0)));
    Ok(scene)
}
