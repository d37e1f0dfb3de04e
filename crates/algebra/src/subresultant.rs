//! Eliminates `y` from two plane curves, by evaluation at one abscissa per lane and interpolation.

use super::batch::Batch;
use super::kernel::{LANES, Lanes};
use super::{Field, Form, PrimeField};

/// Two curves that are monic in `y`.
pub struct CurvePair {
    field: PrimeField,
    batch: Batch,
    /// The one of lower degree first.
    forms: (Form<Lanes>, Option<Form<Lanes>>),
}

impl CurvePair {
    /// `first` and `second`, or else `first` and its derivative in `y`.
    pub fn new(field: &PrimeField, first: &Form<u32>, second: Option<&Form<u32>>) -> Self {
        let spread = |form: &Form<u32>| form.map(|c| [*c; LANES]);
        let forms = match second {
            Some(second) if second.degree() < first.degree() => {
                (spread(second), Some(spread(first)))
            }
            _ => (spread(first), second.map(spread)),
        };
        Self { field: *field, batch: Batch::new([*field; LANES]), forms }
    }

    /// A bound on the degree in `x` of every subresultant.
    pub fn degree_bound(&self) -> usize {
        let first = self.forms.0.degree();
        first * self.forms.1.as_ref().map_or(first.saturating_sub(1), Form::degree)
    }

    /// The values at `abscissas` of the resultant, and of the two leading coefficients of each
    /// subresultant up to `S_order`: `[S₀, S₁[1], S₁[0], S₂[2], S₂[1], …]`.
    ///
    /// For general coordinates, only a rare abscissa makes a remainder skip a degree and this fail.
    pub fn values(&self, abscissas: &[u32], order: usize) -> Option<Vec<Vec<u32>>> {
        let (batch, (first, second)) = (&self.batch, &self.forms);
        let degree = second.as_ref().unwrap_or(first).degree();
        let exponents: Vec<Lanes> = (1..=degree).map(|k| [self.field.integer(k); LANES]).collect();
        let (mut values, mut excesses) = (Vec::new(), Vec::new());
        for chunk in abscissas.chunks(LANES) {
            let powers =
                batch.powers(std::array::from_fn(|lane| chunk[lane % chunk.len()]), degree + 1);
            let f = batch.on_line(first, &powers);
            let g = second.as_ref().map_or_else(
                || {
                    let mut derivative = f[1..].to_vec();
                    batch.scale(&mut derivative, &exponents);
                    derivative
                },
                |second| batch.on_line(second, &powers),
            );
            for (member, excess) in batch.subresultants(f, g, order + 1) {
                for coefficient in member.iter().rev().take(2) {
                    values.push(*coefficient);
                    excesses.push(excess);
                }
            }
        }
        batch.scale(&mut values, &batch.invert_all(&excesses)?);
        let width = 2 * order + 1;
        let column = |index: usize| {
            values[index..].iter().step_by(width).flatten().copied().take(abscissas.len()).collect()
        };
        Some((0..width).map(column).collect())
    }
}
