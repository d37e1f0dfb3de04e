//! Eliminates `y` from two plane curves, by evaluation at one abscissa per lane and interpolation.

use super::batch::Batch;
use super::kernel::{LANES, Lanes};
use super::{Field, Form, PrimeField, poly};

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

    /// See [`Field::subresultants`].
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

/// [`Field::subresultants`] for a field that has no vector kernels.
pub fn one_by_one<F: Field>(
    field: &F,
    first: &Form<F::Element>,
    second: Option<&Form<F::Element>>,
    abscissas: &[F::Element],
    order: usize,
) -> Option<Vec<Vec<F::Element>>> {
    let mut columns = vec![Vec::new(); 2 * order + 1];
    for x in abscissas {
        let mut f = first.on_line(field, *x);
        let mut g =
            second.map_or_else(|| poly::derivative(field, &f), |form| form.on_line(field, *x));
        if second.is_some() && g.len() < f.len() {
            std::mem::swap(&mut f, &mut g);
        }
        let mut members = vec![f.clone()];
        g = poly::remainder(field, &g, &f);
        // While no degree is skipped, a subresultant is a remainder times the square of a leading coefficient.
        let mut previous = field.one();
        while g.len() > 1 && g.len() + 1 == f.len() {
            let leading = g[g.len() - 1];
            let ratio = field.mul(leading, field.inv(previous)?);
            let next = poly::scale(field, &poly::remainder(field, &f, &g), field.mul(ratio, ratio));
            members.push(g.clone());
            (f, g, previous) = (g, next, leading);
        }
        (f.len() == 2).then_some(())?;
        members.push(vec![g.first().copied().unwrap_or_default()]);
        let leading = members.iter().rev().flat_map(|member| member.iter().rev().take(2));
        columns.iter_mut().zip(leading).for_each(|(column, c)| column.push(*c));
    }
    Some(columns)
}
