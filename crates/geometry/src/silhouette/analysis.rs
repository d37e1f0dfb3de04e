//! The curves and special points of a silhouette, modulo one prime.

use super::chart::Chart;
use super::special_points::SpecialPoints;
use super::split::Curves;
use crate::types::discriminant::Discriminant;
use crate::types::setback::Setback;
use crate::types::{Control, SilhouetteCounts};
use chisini_algebra::PrimeField;
use fastrand::Rng;

/// The curves and special points modulo a prime, in random coordinates.
pub(crate) struct Analysis {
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
