//! Steps 1 to 4 together: everything that is known of a silhouette modulo one prime.

use super::chart::Chart;
use super::contour::Lines;
use super::discriminant::Discriminant;
use super::relations::Relations;
use super::setback::Setback;
use super::special_points::SpecialPoints;
use super::split::Curves;
use super::{Control, SilhouetteCounts};
use crate::algebra::PrimeField;
use fastrand::Rng;

/// The curves and special points modulo a prime, in random coordinates.
pub(super) struct Analysis {
    pub field: PrimeField,
    pub chart: Chart,
    pub curves: Curves,
    pub points: SpecialPoints,
    pub counts: SilhouetteCounts,
}

impl Analysis {
    pub fn new(
        discriminant: &Discriminant,
        rng: &mut Rng,
        control: &Control,
    ) -> Result<Self, Setback> {
        let field = PrimeField::draw(rng);
        let chart = Chart::draw(&field, rng);
        let curves = control.stage("split", || {
            Curves::split(&field, &chart.apply(&field, discriminant.form.modulo(&field)), rng)
        })?;
        let points = control
            .stage("special_points", || SpecialPoints::find(&field, &curves, rng, control))?;
        Ok(Self { field, chart, counts: points.counts(&curves), curves, points })
    }
}

/// An analysis, with the candidates for the coordinate `w`. For degree 3 and up.
pub(super) struct Reduction {
    pub analysis: Analysis,
    pub relations: Relations,
    pub lines: Lines,
    /// The length of the points that must be glued, unless all together are too short.
    pub excess: Option<usize>,
}

impl Reduction {
    pub fn new(
        discriminant: &Discriminant,
        analysis: Analysis,
        rng: &mut Rng,
        control: &Control,
    ) -> Result<Self, Setback> {
        let Analysis { field, curves, points, .. } = &analysis;
        let excess = points.total_length().checked_sub(discriminant.conductor_length());
        let listed = if excess.is_some() { &points.listed[..] } else { &[] };
        let relations = Relations::new(field, curves, listed, discriminant.form.degree(), control)?;
        let lines = control.stage("contour", || {
            Lines::new(field, curves, &relations, discriminant.surface_degree, rng, control)
        })?;
        Ok(Self { analysis, relations, lines, excess })
    }
}
