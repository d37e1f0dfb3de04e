//! One step towards the least discriminant at one small prime.

use super::{Shortener, Surface, numbers};
use crate::exact::small_equation::slices;
use chisini_algebra::integer::{Matrix, matrix};
use chisini_algebra::order::{Number, SmallPrime};
use dashu_int::IBig;

impl Shortener<'_> {
    /// The equation after `w ↦ w/π` or `w ↦ π·w + L`, if that takes the prime out of its discriminant.
    pub fn step_at(&self, surface: &Surface, prime: &SmallPrime) -> Option<Surface> {
        (!(self.is_stopped)()).then_some(())?;
        let d = surface.degree() as isize;
        let helps = |surface: &Surface, power: isize| {
            let orders: Vec<_> =
                surface.forms.iter().map(|form| prime.divide_out(form.coefficients())).collect();
            let content = |power: isize| {
                let order = |(weight, own): (isize, &Option<(usize, Matrix)>)| {
                    Some(own.as_ref()?.0 as isize + (d - weight) * power)
                };
                (0..).zip(&orders).filter_map(order).min().unwrap_or(0)
            };
            2 * (content(power) - content(0)) > d * power
        };
        let generator = (prime.generator.clone(), IBig::ONE);
        if helps(surface, -1) {
            return Some(self.stretched(surface, self.unity(), &generator));
        }
        let (_, primitive) = prime.divide_out(&numbers(surface))?;
        let primitive = Surface::from_coefficients(surface.degree(), primitive);
        let mut moved = surface.clone();
        for variable in 0..3 {
            let is_alive = |slice: &Matrix| !slice.iter().all(|c| prime.divides(c));
            let fibre = slices(&primitive, variable).find(is_alive)?;
            let is_root =
                |amount: &Number| self.is_multiple_root(&fibre, amount, d as usize / 2, prime);
            moved = self.shifted(moved, variable, &prime.residues().find(is_root)?);
        }
        let reciprocal = self.order.divide(self.order.one(), &generator.0)?;
        helps(&moved, 1).then(|| self.stretched(&moved, self.unity(), &reciprocal))
    }

    /// Whether its multiplicity modulo the prime is above `order`.
    fn is_multiple_root(
        &self,
        fibre: &Matrix,
        root: &Number,
        order: usize,
        prime: &SmallPrime,
    ) -> bool {
        let (mut rest, multiples) = (fibre.clone(), self.order.multiples(root));
        (0..=order).all(|lowest| {
            for power in (lowest + 1..rest.len()).rev() {
                let (low, high) = rest.split_at_mut(power);
                matrix::accumulate(&mut low[power - 1], &high[0], &multiples);
            }
            rest.get(lowest).is_some_and(|c| prime.divides(c))
        })
    }
}
