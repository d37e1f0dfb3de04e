//! The last digits: the best scale at small primes, and then the best unit and shift.

use super::moves::{Pair, times};
use super::{POLISHED_BITS, Shortener, Surface};
use crate::exact::small_equation::slice;
use chisini_algebra::integer::{Matrix, matrix, rounded_quotient};
use chisini_algebra::order::Number;
use dashu_int::IBig;

/// The most rounds of shifts. Each gains a little at least, but that could go on for long.
const MAX_ROUNDS: usize = 24;

impl Shortener<'_> {
    /// Tries the primes up to the degree, and those of `lost`.
    pub fn polished(&self, surface: &Surface, lost: &IBig) -> Option<Surface> {
        let d = surface.degree();
        let mut surface = self.rescaled(surface, d / 2).unwrap_or_else(|| surface.clone());
        for prime in self.order.small_primes(|p| p <= d || (lost % IBig::from(p)).is_zero()) {
            let steps = std::iter::successors(Some(surface), |last| self.step_at(last, &prime));
            surface = steps.take(POLISHED_BITS * d).last()?;
        }
        let surface = self.centred(self.cleared(&surface)?);
        let Some(Pair { upper, .. }) = self.pair(&surface, d / 2) else { return Some(surface) };
        let balanced = match self.order.factor_into(&upper, &upper, self.is_stopped) {
            Some(unit) => self.cleared(&self.stretched(&surface, self.unity(), &unit))?,
            None => return Some(surface),
        };
        Some(if self.size(&balanced) < self.size(&surface) {
            self.centred(balanced)
        } else {
            surface
        })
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

    /// Newton's steps towards a cluster of all roots or of all but one, and then steps of one unit.
    fn shifts(&self, surface: &Surface, variable: usize) -> Matrix {
        let (fibre, d) = (slice(surface, variable, [0, 0]), surface.degree());
        let newton = |k: usize| -> Option<Number> {
            let (above, below) = self.order.divide(&fibre[k - 1], &fibre[k])?;
            Some(above.iter().map(|c| -rounded_quotient(c, &(&below * k))).collect())
        };
        let mut all: Matrix = [d, d - 1].into_iter().filter_map(newton).collect();
        all.retain(|amount| amount.iter().any(|c| !c.is_zero()));
        for unit in matrix::identity(self.order.degree()) {
            all.extend([times(&unit, &IBig::NEG_ONE), unit]);
        }
        all
    }
}
