//! Gram and Schmidt's orthogonal frame of long integer vectors, in floating point.

use crate::integer::{approximate, bits, power_of_two};
use dashu_int::IBig;

/// A coordinate below this share of its vector is taken for rounding error.
const NOISE: f64 = 1.0 / (1u64 << 40) as f64;

/// Lovász's constant. The window's is higher, so that it always finds a step to take.
const ORDER: f64 = 0.8;

/// Vectors whose own parts are below this share of the newest one's stay out of the window.
const DEPTH: f64 = 1.0 / (1 << 20) as f64;

/// A vector, divided by `2^exponent`.
pub(super) struct Projection {
    pub exponent: usize,
    /// Along the earlier axes, and last along its own.
    coordinates: Vec<f64>,
    axis: Vec<f64>,
}

impl Projection {
    /// The coordinates from the `first` on, in the unit `2^exponent`.
    pub fn rescaled(&self, first: usize, exponent: usize) -> Vec<f64> {
        let factor = power_of_two(self.exponent as isize - exponent as isize);
        self.coordinates[first..].iter().map(|c| c * factor).collect()
    }

    /// The length of the part that is orthogonal to the earlier vectors, in the unit `2^exponent`.
    pub fn height(&self, exponent: usize) -> f64 {
        self.rescaled(self.coordinates.len() - 1, exponent)[0]
    }
}

#[derive(Default)]
pub(super) struct Frame(pub Vec<Projection>);

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

impl Frame {
    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn push(&mut self, projection: Projection) {
        self.0.push(projection);
    }

    pub fn truncate(&mut self, length: usize) {
        self.0.truncate(length);
    }

    /// `None` for the zero vector.
    pub fn project(&self, vector: &[IBig]) -> Option<Projection> {
        let exponent = vector.iter().map(bits).max().filter(|longest| *longest > 0)?;
        let mut axis: Vec<f64> = vector.iter().map(|c| approximate(c, exponent)).collect();
        let mut coordinates = vec![0.0; self.len()];
        // The second pass removes what rounding left of the first.
        for _ in 0..2 {
            for (slot, earlier) in coordinates.iter_mut().zip(&self.0) {
                let along = dot(&axis, &earlier.axis);
                axis.iter_mut().zip(&earlier.axis).for_each(|(a, b)| *a -= along * b);
                *slot += along;
            }
        }
        let height = dot(&axis, &axis).sqrt();
        axis.iter_mut().for_each(|c| *c /= height.max(f64::MIN_POSITIVE));
        coordinates.push(height);
        Some(Projection { exponent, coordinates, axis })
    }

    /// Babai's nearest plane: each `(index, factor, shift)` stands for `factor·2^shift` times a vector.
    pub fn nearest(&self, projection: &Projection) -> Vec<(usize, i64, usize)> {
        let (mut rest, mut multiples) = (projection.coordinates.clone(), Vec::new());
        for (index, earlier) in self.0.iter().enumerate().rev() {
            let ratio = rest[index] / earlier.coordinates[index];
            let gap = projection.exponent as isize - earlier.exponent as isize;
            if rest[index].abs() < NOISE || (ratio * power_of_two(gap)).abs() < 0.51 {
                continue;
            }
            let magnitude = (ratio.abs().to_bits() >> 52) as isize - 1023;
            let shift = (gap + magnitude - 52).max(0);
            let factor = (ratio * power_of_two(gap - shift)).round();
            let taken = factor * power_of_two(shift - gap);
            rest.iter_mut().zip(&earlier.coordinates).for_each(|(a, b)| *a -= taken * b);
            multiples.push((index, factor as i64, shift as usize));
        }
        multiples
    }

    /// Whether a size-reduced vector may follow the last one.
    pub fn is_in_order_with(&self, next: &Projection) -> bool {
        self.0.last().is_none_or(|last| {
            let own = next.rescaled(self.len() - 1, last.exponent);
            dot(&own, &own) >= ORDER * last.height(last.exponent).powi(2)
        })
    }

    /// The triangular matrix of `next` and the vectors of like size before it, where the last of
    /// those has the height 1.
    pub fn window(&self, next: &Projection) -> Vec<Vec<f64>> {
        let last = &self.0[self.len() - 1];
        let (exponent, unit) = (last.exponent, last.height(last.exponent));
        let is_low = |earlier: &Projection| earlier.height(exponent) < DEPTH * unit;
        let first = self.0.iter().rposition(is_low).map_or(0, |low| low + 1);
        let row = |projection: &Projection| {
            projection.rescaled(first, exponent).iter().map(|c| c / unit).collect()
        };
        self.0[first..].iter().chain([next]).map(row).collect()
    }
}
