//! What lies over a point of the silhouette, and whether it can be seen.

use super::{Side, Solid};
use crate::curve::{SINGULAR, Tracing};
use crate::polyline::{Point, Polyline, length};
use crate::roots::{derivative, evaluate, real_roots};
use chisini_geometry::{Control, Error};

/// Shorter runs, as a share of the square's radius, are rounding noise around a special point.
const SHORTEST_RUN: f64 = 1.5e-3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Visibility {
    Visible,
    /// Another point of the surface lies before it.
    Hidden,
    /// A part of the double curve where the two sheets are not real.
    Isolated,
}

/// A stretch of one curve over which nothing changes.
pub struct Stretch {
    pub curve: usize,
    pub visibility: Visibility,
    pub line: Polyline,
}

impl Solid {
    /// The turning point of a fibre that is closest to being a root, after how far it is from that.
    fn double_root(&self, fibre: &[f64]) -> Option<(f64, f64)> {
        let miss = |t: f64| evaluate(fibre, t).0.abs() / evaluate(&self.sizes, t.abs()).0;
        let turning_points = real_roots(&derivative(fibre)).into_iter();
        turning_points.map(|t| (miss(t), t)).min_by(|a, b| a.0.total_cmp(&b.0))
    }

    /// Cuts the branches where their visibility changes.
    pub fn stretches(
        &self,
        tracing: &Tracing,
        side: Side,
        control: &Control,
    ) -> Result<Vec<Stretch>, Error> {
        let mut stretches = Vec::new();
        for (curve, branches) in tracing.branches.iter().enumerate() {
            for branch in branches {
                control.check()?;
                let states: Vec<_> =
                    branch.iter().map(|&at| self.visibility(curve, at, side)).collect();
                let stretch = |(visibility, line): (Visibility, &[Point])| Stretch {
                    curve,
                    visibility,
                    line: line.to_vec(),
                };
                stretches.extend(runs(branch, &states).into_iter().map(stretch));
            }
        }
        Ok(stretches)
    }

    fn visibility(&self, curve: usize, at: Point, side: Side) -> Visibility {
        let mut fibre = self.fibre(at);
        // Over a special view's singular image, the double roots may be a complex pair.
        let double = self.double_root(&fibre);
        let Some((_, t)) = double.filter(|(miss, _)| curve != SINGULAR || *miss < 1e-5) else {
            return if curve == SINGULAR { Visibility::Isolated } else { Visibility::Hidden };
        };
        if curve == SINGULAR && self.has_complex_sheets([at[0], at[1], t]) {
            return Visibility::Isolated;
        }
        // The fibre divided by its double root holds the other points on this line of sight.
        for _ in 0..2 {
            (1..fibre.len()).rev().for_each(|k| fibre[k - 1] += t * fibre[k]);
            fibre.remove(0);
        }
        let before = |other: &f64| side.sign() * (other - t) < 0.0;
        if real_roots(&fibre).iter().any(before) { Visibility::Hidden } else { Visibility::Visible }
    }

    /// Along the double curve the Hessian has rank 2. Its other eigenvalues have one sign exactly
    /// where the sheets are complex.
    fn has_complex_sheets(&self, at: [f64; 3]) -> bool {
        let second = |a: usize, b: usize| {
            self.derivative([0, 1, 2].map(|k| usize::from(k == a) + usize::from(k == b)), at)
        };
        let minor = |(a, b)| second(a, a) * second(b, b) - second(a, b).powi(2);
        [(0, 1), (0, 2), (1, 2)].into_iter().map(minor).sum::<f64>() > 0.0
    }
}

/// The longest parts of a branch whose vertices share a state. Very short ones join their neighbours.
fn runs<'a>(branch: &'a [Point], states: &[Visibility]) -> Vec<(Visibility, &'a [Point])> {
    let mut starts: Vec<(Visibility, usize)> = Vec::new();
    let mut start = 0;
    for run in states.chunk_by(|a, b| a == b) {
        let is_noise = length(&branch[start..start + run.len()]) < SHORTEST_RUN;
        if !is_noise && starts.last().is_none_or(|(state, _)| *state != run[0]) {
            starts.push((run[0], if starts.is_empty() { 0 } else { start }));
        }
        start += run.len();
    }
    if starts.is_empty() {
        starts.push((states[states.len() / 2], 0));
    }
    let ends = starts.iter().skip(1).map(|(_, start)| *start).chain([branch.len() - 1]);
    starts.iter().zip(ends).map(|(&(state, start), end)| (state, &branch[start..=end])).collect()
}
