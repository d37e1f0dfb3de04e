//! Why there is no answer, in a geometer's words.
//!
//! `not_a_silhouette` is said only where it follows that no surface at all has the discriminant.

use super::description::{counted, inventory, parts_of, unlisted};
use super::state::Request;
use crate::depth::relations::Relations;
use crate::silhouette::analysis::Analysis;
use crate::surface::reduction::Reduction;
use crate::types::discriminant::Discriminant;
use crate::types::kind::Kind;
use crate::types::setback::Setback;
use crate::types::{Control, Error, Scope};
use crate::types::{Part, Search};
use chisini_algebra::{BaseField, Polynomial};

const ADVICE: &str = "The scope any has no such limit, if no pinch points are stated.";

/// Refuses a prime that is too small for a silhouette of this degree.
pub(super) fn check_characteristic(base: &BaseField, degree: usize) -> Result<(), Error> {
    match base {
        BaseField::Prime(p) if *p <= degree.max(2) as u64 => Err(Error::InvalidArgument(format!(
            "The characteristic must be above the silhouette's degree, which is {degree}."
        ))),
        _ => Ok(()),
    }
}

/// Refuses options that mean nothing together.
pub(super) fn check_options(request: &Request) -> Result<(), Error> {
    check_characteristic(request.base, request.discriminant.degree())?;
    let has_pinch_points = request.pinch_points.is_some();
    let detail = match request.base {
        BaseField::Prime(_)
            if has_pinch_points
                || request.search == Search::Exhaustive
                || !matches!(request.scope, Scope::Auto | Scope::Any) =>
        {
            "In positive characteristic there is only the scope any, with its pruned search and no stated pinch points."
        }
        BaseField::Number(_)
            if request
                .pinch_points
                .unwrap_or_default()
                .iter()
                .flat_map(Polynomial::numerators)
                .any(|(exponents, _)| exponents[4] > 0) =>
        {
            "Pinch points are stated by forms over Q."
        }
        _ if has_pinch_points && request.scope == Scope::Any => {
            "The scope any takes no pinch points. Leave them out, or leave out the scope."
        }
        _ => return Ok(()),
    };
    Err(Error::InvalidArgument(detail.into()))
}

pub(super) fn multiple_components(parts: &[Part]) -> Error {
    Error::UnsupportedSingularities(format!(
        "{} The scopes below any need multiplicities 1 and 2. {ADVICE}",
        parts_of(parts)
    ))
}

/// What kept the scope `any` from finding a surface.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Obstacle {
    /// The search ran to its end.
    None,
    /// It did, and the curve looks like a view from a point of the surface.
    Centre,
    /// It found surfaces only over extensions of the base field, and could not list those.
    Field,
    Budget,
    Branches,
    Cone,
}

pub(super) fn out_of_reach(parts: &[Part], obstacle: Obstacle) -> Error {
    let cause = match obstacle {
        Obstacle::None => {
            "No surface was found, from a general centre or a special one, so the curve may be no discriminant. \
            If it is one, the centre lies on the surface, or it is special in a way that the search does not cover, \
            such as across a plane of symmetry of a surface of degree 5 or more."
        }
        Obstacle::Centre => {
            "No surface was found. Apart from its double line, the curve has the degree of a silhouette from a \
            centre that lies on the surface, which is out of reach. If so, project from a point off the surface."
        }
        Obstacle::Field => {
            "Surfaces were found modulo a prime, but none lies over the field of the coefficients, \
            and their own fields were not asked for or are out of reach."
        }
        Obstacle::Budget => {
            "There are so many ways to glue its singular points that the search ran out of its budget before it found a surface."
        }
        Obstacle::Branches => {
            "One of its singular points has so many conjugate branches that their field is too large to compute in."
        }
        Obstacle::Cone => {
            "It consists of lines through one point, as the silhouette of a cone does from every viewpoint. \
            Finding the cones over given lines is a Hurwitz problem, which is out of reach."
        }
    };
    let detail = format!("{} {cause}", parts_of(parts));
    if obstacle == Obstacle::Field {
        Error::NoSurfaceInScope(detail)
    } else {
        Error::UnsupportedSingularities(detail)
    }
}

/// The search was cut short before it found anything.
pub(crate) fn search_too_large(analysis: &Analysis) -> Error {
    Error::UnsupportedSingularities(format!(
        "{} So many of these points may be images of singular points that the search could not try them all, and it found no \
surface. A narrower scope, or stating the pinch points, may help.",
        inventory(&analysis.counts)
    ))
}

/// A complete search of the widest scope found nothing.
pub(crate) fn no_surface(
    discriminant: &Discriminant,
    reduction: &Reduction,
    control: &Control,
) -> Result<Error, Setback> {
    let (analysis, d) = (&reduction.analysis, discriminant.surface_degree);
    let found = inventory(&analysis.counts);
    if analysis.counts.unlisted > 0 {
        return Ok(Error::UnsupportedSingularities(format!(
            "The curve has singular points outside the seven kinds of a general view: {}. Taking each for the image of a double \
point gives no surface. {found} {ADVICE}",
            unlisted(analysis)
        )));
    }
    let cause = match reduction.excess {
        None => format!(
            "These points impose {}, but those of a surface of degree {d} impose at least {}; a smooth one has {} and {}.",
            counted(analysis.points.total_length(), "condition"),
            discriminant.conductor_length(),
            counted(d * (d - 1) * (d - 2) * (d - 3) / 2, "node"),
            counted(d * (d - 1) * (d - 2), "cusp"),
        ),
        Some(_) if reduction.relations.dimension() == 0 => format!(
            "They impose independent conditions on curves of degree {}, so the curve is no projection of a contour in space.",
            d * (d - 1) - 4
        ),
        Some(_) => {
            format!("However they are glued, they give no contour of a surface of degree {d}.")
        }
    };
    Ok(if excludes_special_views(analysis, d, control)? {
        Error::NotASilhouette(format!("{found} {cause}"))
    } else {
        Error::UnsupportedSingularities(format!(
            "{found} {cause} So it is no general view of a surface with a double curve. It may be no discriminant at all, or its \
repeated part may be traced by bitangent or inflectional rays. {ADVICE}"
        ))
    })
}

/// Whether a surface with this discriminant would have been found. Over a node or a cusp of a
/// reduced curve it is smooth or has a double point, but a repeated component has other causes too.
fn excludes_special_views(
    analysis: &Analysis,
    d: usize,
    control: &Control,
) -> Result<bool, Setback> {
    let counts = &analysis.counts;
    // Each cause of a repeated component needs rays that meet the surface thrice in one point,
    // u(d - 2) of them for a double curve. From degree 5 on, the others need unlisted points too.
    let thrice = counts.singular_degree * (d - 2);
    let is_cyclic_cubic = d == 3 && counts.proper_degree == 0;
    let has_too_few = counts.tangential < thrice + usize::from(d >= 5);
    if counts.singular_degree == 0
        || (counts.singular_triple_points == 0 && has_too_few && !is_cyclic_cubic)
    {
        return Ok(true);
    }
    // In any view, a proper silhouette of degree above d is the projection of a curve that spans space.
    if counts.proper_degree <= d {
        return Ok(false);
    }
    let own: Vec<_> = [Kind::ProperNode, Kind::ProperCusp]
        .into_iter()
        .filter_map(|kind| analysis.points.of_kind(kind).cloned())
        .collect();
    Ok(Relations::new(&analysis.field, &analysis.curves, &own, counts.proper_degree, control)?
        .dimension()
        == 0)
}
