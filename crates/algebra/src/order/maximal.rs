//! Enlarging an order at the primes that are easy to find, by Zassenhaus's Round 2.

use super::{Fraction, Number, Order};
use crate::integer::matrix::{self, Matrix};
use crate::integer::reduce_lattice;
use dashu_int::ops::{BitTest, SquareRoot, UnsignedAbs};
use dashu_int::{IBig, UBig};

/// Square factors are found by trial up to here, and beyond if all that is left is a square.
const TRIAL_BOUND: u32 = 20_000;

/// With a discriminant this short, enlarging the order costs next to nothing.
const SHORT_BITS: usize = 512;

impl Order {
    pub fn trace_form(&self) -> Matrix {
        let traces = self.traces();
        let row = |products: &Matrix| products.iter().map(|a| matrix::dot(a, &traces)).collect();
        self.table.iter().map(row).collect()
    }

    /// Numbers whose squares divide the discriminant. There are none where they make up so little
    /// of it that they would hardly shorten the basis; but a square root always loses its squares.
    pub(super) fn suspects(&self) -> Vec<IBig> {
        let mut rest = matrix::determinant(self.trace_form()).unsigned_abs();
        let (whole, mut suspects) = (rest.bit_len(), Vec::new());
        for divisor in [2].into_iter().chain((3..TRIAL_BOUND).step_by(2)) {
            if rest < UBig::from(divisor * divisor) {
                break;
            } else if &rest % divisor == 0 && rest.remove(&UBig::from(divisor)) > Some(1) {
                suspects.push(divisor.into());
            }
        }
        let root = rest.sqrt();
        if root > UBig::ONE && root.sqr() == rest {
            suspects.push(root.into());
        } else if self.degree() > 2 && 4 * rest.bit_len() > 3 * whole.max(SHORT_BITS) {
            suspects.clear();
        }
        suspects
    }

    /// Integers outside the order, with one of the `primes` for their denominator. The primes
    /// that give none are dropped.
    pub(super) fn further_integers(&self, primes: &mut Vec<IBig>) -> Vec<Fraction> {
        let mut further = Vec::new();
        primes.retain(|prime| {
            let found = self.multipliers_of_radical(prime).unwrap_or_default();
            further.extend(found.iter().map(|above| (above.clone(), prime.clone())));
            !found.is_empty()
        });
        further
    }

    /// The numbers that keep the radical of the prime within itself, times the prime.
    fn multipliers_of_radical(&self, prime: &IBig) -> Option<Matrix> {
        let (size, units) = (self.degree(), matrix::identity(self.degree()));
        let test = match usize::try_from(prime) {
            // There the trace is blind, but a high power of Frobenius's map is not.
            Ok(small) if small <= size => {
                let exponent = small.pow((size - 1).ilog(small) + 1);
                units.iter().map(|a| self.power_modulo(a, exponent, prime)).collect()
            }
            _ => self.trace_form(),
        };
        let multiples = units.iter().map(|a| a.iter().map(|c| c * prime).collect());
        let generators = multiples.chain(matrix::kernel_modulo(&test, prime)).collect();
        let radical = reduce_lattice(generators, size, &|| false)?;
        let (inverse, below) = matrix::inverse(&radical)?;
        let action = |products: &Matrix| {
            let images = matrix::product(&matrix::product(&radical, products), &inverse);
            images
                .into_iter()
                .flatten()
                .map(|c| (&c % &below).is_zero().then(|| c / &below))
                .collect()
        };
        let actions: Matrix = self.table.iter().map(action).collect::<Option<_>>()?;
        Some(matrix::kernel_modulo(&actions, prime))
    }

    fn power_modulo(&self, a: &[IBig], exponent: usize, modulus: &IBig) -> Number {
        let multiples = self.multiples(a);
        let step = |power: Number, _| matrix::reduced(&matrix::apply(&power, &multiples), modulus);
        (0..exponent).fold(self.one.clone(), step)
    }
}
