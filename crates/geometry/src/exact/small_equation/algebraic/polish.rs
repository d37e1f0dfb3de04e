//! The last digits: the best scale at small primes, and then the best unit and shift.

use super::moves::{Pair, times};
use super::{Shortener, Surface};
use crate::exact::small_equation::slice;
use chisini_algebra::integer::{Matrix, matrix, rounded_quotient};
use chisini_algebra::order::Number;
use dashu_int::IBig;

/// Polishing saves a few bits for each degree of the surface. Above this many, that is too little.
const POLISHED_BITS: usize = 30;

/// The most rounds of shifts. Each gains a little at least, but that could go on for long.
const MAX_ROUNDS: usize = 24;

impl Shortener<'_> {
    /// The equation, polished if that pays.
    pub fn finished(&self, surface: Surface, lost: &IBig) -> Surface {
        let is_short = self.order.bits(surface.coefficients()) <= POLISHED_BITS * surface.degree();
        match is_short.then(|| self.polished(&surface, lost)).flatten() {
            Some(polished) => self.shorter(surface, polished),
            None => surface,
        }
    }

    /// Tries the primes up to the degree, and those of `lost`.
    fn polished(&self, surface: &Surface, lost: &IBig) -> Option<Surface> {
        let d = surface.degree();
        let mut surface = self.rescaled(surface, d / 2).unwrap_or_else(|| surface.clone());
        for prime in self.order.small_primes(|p| p <= d || (lost % IBig::from(p)).is_zero()) {
            let steps = std::iter::successors(Some(surface), |last| self.step_at(last, &prime));
            surface = steps.take(POLISHED_BITS * d).last()?;
        }
        // The steps leave `w` out of balance, and a whole shift is then too coarse in some embedding.
        let even = self.depressed(&surface).and_then(|model| self.balanced(&surface, &model, 2));
        let surface = self.centred(self.cleared(&self.at_mean_root(even.unwrap_or(surface)))?);
        let even = self.balanced(&surface, &surface, d / 2).and_then(|even| self.cleared(&even));
        Some(match even {
            Some(even) if self.size(&even) < self.size(&surface) => self.centred(even),
            _ => surface,
        })
    }

    /// The equation, scaled so that two neighbouring forms of `model` have one ratio in all embeddings.
    fn balanced(&self, surface: &Surface, model: &Surface, weight: usize) -> Option<Surface> {
        let Pair { upper, .. } = self.pair(model, weight)?;
        let unit = self.order.factor_into(&upper, &upper, self.is_stopped)?;
        Some(self.stretched(surface, self.unity(), &unit))
    }

    /// The equation with no `w^(d-1)` term, at the same scale. A quadric has nothing else to balance.
    fn depressed(&self, surface: &Surface) -> Option<Surface> {
        let d = Some(surface.degree()).filter(|d| *d > 2)?;
        let divisor = times(surface.leading(), &d.into());
        let mut whole = self.stretched(surface, self.unity(), &(divisor.clone(), IBig::ONE));
        for variable in 0..3 {
            let amount = times(&slice(surface, variable, [0, 0])[d - 1], &IBig::NEG_ONE);
            whole = self.shifted(whole, variable, &amount);
        }
        Some(self.stretched(&whole, self.unity(), &self.order.divide(self.order.one(), &divisor)?))
    }

    /// One embedding may need a long shift, which `centred` would refuse for a small loss in another.
    fn at_mean_root(&self, mut surface: Surface) -> Surface {
        for variable in 0..3 {
            if let Some(amount) = self.newton(&slice(&surface, variable, [0, 0]), surface.degree())
            {
                surface = self.shifted(surface, variable, &amount);
            }
        }
        surface
    }

    /// Shifts `w` by integers of the order for as long as that makes the equation smaller.
    fn centred(&self, mut surface: Surface) -> Surface {
        let mut size = self.size(&surface);
        for _ in 0..MAX_ROUNDS {
            let before = size.clone();
            for variable in 0..3 {
                for amount in self.shifts(&surface, variable) {
                    let other = self.shifted(surface.clone(), variable, &amount);
                    let smaller = self.size(&other);
                    if smaller < size {
                        (size, surface) = (smaller, other);
                        break;
                    }
                }
            }
            if &size * 17 > before * 16 {
                break;
            }
        }
        surface
    }

    /// The whole shift towards a cluster of `count` roots.
    fn newton(&self, fibre: &[Number], count: usize) -> Option<Number> {
        let (above, below) = self.order.divide(&fibre[count - 1], &fibre[count])?;
        Some(above.iter().map(|c| -rounded_quotient(c, &(&below * count))).collect())
    }

    /// Newton's steps towards a cluster of all roots or of all but one, and then steps of one unit.
    fn shifts(&self, surface: &Surface, variable: usize) -> Matrix {
        let (fibre, d) = (slice(surface, variable, [0, 0]), surface.degree());
        let mut all: Matrix = [d, d - 1].iter().filter_map(|k| self.newton(&fibre, *k)).collect();
        all.retain(|amount| amount.iter().any(|c| !c.is_zero()));
        for unit in matrix::identity(self.order.degree()) {
            all.extend([times(&unit, &IBig::NEG_ONE), unit]);
        }
        all
    }
}
