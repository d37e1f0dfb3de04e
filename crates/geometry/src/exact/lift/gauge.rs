//! Fixing the scale of `w` in a way that commutes with conjugation.
//!
//! Scaling `w` multiplies `Aₖ` by `μᵏ`. So a product of powers of coefficients whose weights add up
//! to 1, such as one of `A₃` over one of `A₂`, can be made 1 in exactly one way.

use super::equations::unknowns_of;
use chisini_algebra::padic::{Lift, Padic, Ring};
use dashu_int::IBig;

/// The first non-zero coefficient of a non-zero `Aₖ`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Pivot {
    pub weight: usize,
    pub unknown: usize,
    /// Its power in the product of weight 1.
    pub exponent: isize,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Gauge {
    pub pivots: Vec<Pivot>,
}

impl Gauge {
    /// `None` if the weights have a common divisor. Such a surface is symmetric under a root of
    /// unity, so its contour does not project one to one.
    pub fn new(lift: &Lift, degree: usize) -> Option<Self> {
        let (mut pivots, mut total) = (Vec::<Pivot>::new(), 0);
        for weight in 2..=degree {
            let Some(unknown) = unknowns_of(weight).find(|unknown| lift.valuation(*unknown) == 0)
            else {
                continue;
            };
            // The least positive a·total + b·weight, with the least b.
            let k = weight as isize;
            let least = (1..total).map(|b| (b * k % total, b)).filter(|(rest, _)| *rest > 0).min();
            let (sum, b) = if total == 0 { (k, 1) } else { least.unwrap_or((total, 0)) };
            pivots.iter_mut().for_each(|pivot| pivot.exponent *= (sum - b * k) / total);
            pivots.push(Pivot { weight, unknown, exponent: b });
            total = sum;
        }
        (total == 1).then_some(Self { pivots })
    }

    /// Whether the coefficients that were zero modulo the prime, and so are no pivots, still are.
    pub fn holds_for(&self, lift: &Lift, degree: usize) -> bool {
        let pivot = |weight| {
            self.pivots.iter().find(|pivot| pivot.weight == weight).map(|pivot| pivot.unknown)
        };
        let mut skipped = (2..=degree).flat_map(|weight| {
            unknowns_of(weight).take_while(move |unknown| Some(*unknown) != pivot(weight))
        });
        skipped.all(|unknown| lift.valuation(unknown) == lift.length())
    }

    /// The factors `-μᵏ` that turn the unknowns of each weight up to `degree` into coefficients, for
    /// the `μ` that makes the product 1, with each pivot read as the fraction `value(pivot)`.
    pub fn factors(
        &self,
        ring: &Ring,
        degree: usize,
        mut value: impl FnMut(&Pivot) -> Option<(Padic, Padic)>,
    ) -> Option<Vec<Padic>> {
        let (mut above, mut below) = (ring.integer(&IBig::ONE), ring.integer(&IBig::ONE));
        // The highest weight first, since it is the likeliest to need more digits.
        for pivot in self.pivots.iter().rev().filter(|pivot| pivot.exponent != 0) {
            let (numerator, denominator) = value(pivot)?;
            let (up, down) = if pivot.exponent < 0 {
                (numerator, denominator)
            } else {
                (denominator, numerator)
            };
            for _ in 0..pivot.exponent.unsigned_abs() {
                (above, below) = (ring.mul(&above, &up), ring.mul(&below, &down));
            }
        }
        let scale = ring.mul(&above, &ring.inverse(&below)?);
        let powers = std::iter::successors(Some(ring.integer(&IBig::NEG_ONE)), |power| {
            Some(ring.mul(power, &scale))
        });
        Some(powers.take(degree + 1).collect())
    }
}
