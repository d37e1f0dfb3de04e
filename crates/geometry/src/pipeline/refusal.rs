//! Why there is no answer, in a geometer's words.
//!
//! `not_a_silhouette` is said only where it follows that no surface at all has the discriminant.

use crate::depth::relations::Relations;
use crate::silhouette::analysis::Analysis;
use crate::surface::reduction::Reduction;
use crate::types::discriminant::Discriminant;
use crate::types::kind::Kind;
use crate::types::setback::Setback;
use crate::types::{Control, Error, Scope, SilhouetteCounts};
use chisini_algebra::poly;

const ADVICE: &str = "If it is a discriminant, the viewpoint is special or the surface has singularities beyond a double \
curve and isolated double points, such as a cuspidal edge or an isolated triple point. Try the silhouette from a general \
viewpoint; `chisini discriminant` chooses one.";

/// `degrees[k]` is the degree of the part of multiplicity `k + 1`.
pub(crate) fn multiple_components(degrees: &[usize]) -> Error {
    let parts = (1..).zip(degrees).skip(2).filter(|(_, degree)| **degree > 0);
    let parts: Vec<String> = parts
        .map(|(multiplicity, degree)| {
            format!("a part of degree {degree} with multiplicity {multiplicity}")
        })
        .collect();
    Error::UnsupportedSingularities(format!(
        "The curve has {}, but the method needs multiplicities 1 and 2. {ADVICE}",
        parts.join(" and ")
    ))
}

pub(crate) fn scope_name(scope: Scope) -> &'static str {
    match scope {
        Scope::Auto => "auto",
        Scope::Ordinary => "ordinary",
        Scope::Nodal => "nodal",
        Scope::DoublePoints => "double_points",
    }
}

pub(crate) fn counted(count: usize, noun: &str) -> String {
    let plural = noun.strip_suffix('y').map_or(format!("{noun}s"), |stem| format!("{stem}ies"));
    format!("{count} {}", if count == 1 { noun } else { &plural })
}

/// The curves and their listed points, as a sentence.
pub(crate) fn inventory(counts: &SilhouetteCounts) -> String {
    let proper = format!(
        "{} and {}",
        counted(counts.proper_nodes, "node"),
        counted(counts.proper_cusps, "cusp")
    );
    if counts.singular_degree == 0 {
        return format!("The curve is reduced, of degree {}, with {proper}.", counts.proper_degree);
    }
    format!(
        "The proper silhouette has degree {}, with {proper}; the singular image has degree {}, with {} and {}; they have {} and {}.",
        counts.proper_degree,
        counts.singular_degree,
        counted(counts.singular_nodes, "node"),
        counted(counts.singular_triple_points, "triple point"),
        counted(counts.tangential, "tangency"),
        counted(counts.transversal, "crossing"),
    )
}

/// The points of none of the listed kinds, as a phrase.
pub(crate) fn unlisted(analysis: &Analysis) -> String {
    let name = |points: &crate::silhouette::special_points::Unlisted| {
        format!("{} with {}", counted(poly::degree(&points.abscissas), "point"), points.description)
    };
    analysis.points.unlisted.iter().map(name).collect::<Vec<_>>().join(", and ")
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
