//! Fixing the scale of `w` on p-adic numbers and other residues.

use crate::types::gauge::{Gauge, Pivot, unknowns_of};
use chisini_algebra::padic::{Lift, Padic, Ring};
use dashu_int::IBig;

impl Gauge {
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
        Some(powers.flat_map(|power| vec![power; self.step]).take(degree + 1).collect())
    }
}
