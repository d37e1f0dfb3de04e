//! From a silhouette to its surfaces.

use super::{ChoiceCounts, Reconstruction, Silhouette, solution};
use chisini_algebra::Polynomial;
use chisini_geometry::pipeline::{self, Request};
use chisini_geometry::{Control, Error, FieldOfDefinition, Scope, Search};

/// What to look for. The default is every surface of the first scope that has one.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Every surface, or those over the field of the input.
    pub field: FieldOfDefinition,
    /// Which special points may be glued.
    pub scope: Scope,
    /// Whether to run every choice of the right size.
    pub search: Search,
    /// Forms in `x`, `y` and `z`. The crossings where all vanish are the one choice to run.
    pub pinch_points: Option<Vec<Polynomial>>,
    /// Seeds the primes and charts. The surfaces do not depend on it.
    pub seed: u64,
    /// An exhaustive search of more choices than this is refused.
    pub max_choices: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            field: FieldOfDefinition::default(),
            scope: Scope::default(),
            search: Search::default(),
            pinch_points: None,
            seed: 0,
            max_choices: 10_000,
        }
    }
}

/// Finds the surfaces whose discriminant is `silhouette`, and proves each.
///
/// ```
/// use chisini::{Control, Options, Silhouette, reconstruct};
///
/// let silhouette: Silhouette = "4*(x^2 - y*z)^3 + 27*(x*y*z + y^3 - 2*z^3)^2".parse()?;
/// let answer = reconstruct(&silhouette, &Options::default(), &Control::new())?;
/// assert_eq!(answer.silhouette.proper_cusps, 6);
/// assert_eq!(answer.surfaces[0].equation, "x^2*w - x*y*z - y^3 - y*z*w + 2*z^3 + w^3");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn reconstruct(
    silhouette: &Silhouette,
    options: &Options,
    control: &Control,
) -> Result<Reconstruction, Error> {
    let pinch_points = options.pinch_points.as_deref();
    let is_plane_form = |form: &Polynomial| {
        let is_short = form.degree() <= 4 * silhouette.polynomial().degree().max(64);
        is_short
            && form.is_homogeneous()
            && form.numerators().iter().all(|(exponents, _)| {
                exponents[3] == 0 && (exponents[4] as usize) < silhouette.ground().base.degree()
            })
    };
    if !pinch_points.unwrap_or_default().iter().all(is_plane_form) {
        return Err(Error::InvalidArgument(
            "Pinch points are stated by forms of moderate degree in the plane's three variables."
                .into(),
        ));
    }
    let Options { field, scope, search, seed, max_choices, .. } = *options;
    let request = Request {
        discriminant: silhouette.polynomial(),
        base: &silhouette.ground().base,
        field,
        scope,
        search,
        pinch_points,
        seed,
        max_choices,
    };
    let answer = pipeline::reconstruct(&request, control).map_err(|error| match error {
        Error::NotASilhouette(detail) if silhouette.reading().rounded_decimals => {
            Error::NotASilhouette(format!("{detail} {ROUNDING}"))
        }
        Error::NotASilhouette(detail) if silhouette.degree_is_open() => {
            Error::NotASilhouette(format!(
                "{detail} This holds for surfaces of degree {}. An affine discriminant does not show \
                 its factor at infinity: if the surface has a higher degree, state it as `degree`.",
                silhouette.surface_degree()
            ))
        }
        error => error,
    })?;

    let mut names = silhouette.variables().to_vec();
    names.push(silhouette.generator_name());
    let surfaces = control.stage("writing", || {
        solution::write_all(&answer.surfaces, &names, silhouette.ground(), control)
    })?;
    Ok(Reconstruction {
        degree: silhouette.surface_degree(),
        variables: silhouette.variables().to_vec(),
        base_field: silhouette.base_field(),
        silhouette: answer.counts,
        parts: answer.parts,
        scope: answer.scope,
        complete: answer.gaps.is_empty(),
        solution_count: answer.surfaces.iter().map(|surface| surface.field_degree()).sum(),
        surfaces,
        choices: ChoiceCounts {
            possible: answer.possible_choices.to_string(),
            run: answer.choices_run,
        },
        notes: answer.gaps.iter().map(ToString::to_string).chain(answer.remarks).collect(),
        source: None,
    })
}

const ROUNDING: &str = "The coefficients look like rounded decimals, and rounding destroys a silhouette's singular points: \
exact coefficients are needed.";
