//! Long integers, and polynomials over them: coefficients from the constant up.

mod decimal;
mod fractions;
mod knapsack;
mod lattice;
pub mod matrix;
mod polynomials;
mod real_roots;
mod recognition;

pub use decimal::Decimal;
pub use fractions::{ChineseRemainders, Fractions, balanced};
pub use knapsack::Knapsack;
pub use lattice::{IsStopped, reduce_lattice, shortest_vector};
pub use matrix::Matrix;
pub use polynomials::{
    derivative, discriminant, evaluate, interpolate, multiply, pseudo_remainder, quotient_modulo,
    shift,
};
pub use real_roots::{RealRoot, real_roots, root_bits};
pub use recognition::{Recogniser, lifted_root};

use dashu_int::ops::{Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};

/// The length of the magnitude.
pub fn bits(value: &IBig) -> usize {
    let words = value.as_sign_words().1;
    let width = dashu_int::Word::BITS as usize;
    words.last().map_or(0, |top| words.len() * width - top.leading_zeros() as usize)
}

/// `2^exponent`, held within the range of a float.
pub(crate) fn power_of_two(exponent: isize) -> f64 {
    f64::from_bits(((1023 + exponent.clamp(-900, 900)) as u64) << 52)
}

/// `value / 2^exponent`, for a value that is not far above that power.
pub fn approximate(value: &IBig, exponent: usize) -> f64 {
    let ((sign, words), width) = (value.as_sign_words(), dashu_int::Word::BITS as isize);
    let term = |(index, word): (usize, &dashu_int::Word)| {
        *word as f64 * power_of_two(index as isize * width - exponent as isize)
    };
    let magnitude: f64 = words.iter().enumerate().rev().take(3).map(term).sum();
    if sign == dashu_int::Sign::Negative { -magnitude } else { magnitude }
}

/// A bound on the bits of the sum of the magnitudes.
pub fn sum_bits<'a>(values: impl IntoIterator<Item = &'a IBig>) -> usize {
    let (count, longest) = values.into_iter().fold((0usize, 0), |(count, longest), value| {
        (count + usize::from(!value.is_zero()), longest.max(bits(value)))
    });
    longest + count.next_power_of_two().ilog2() as usize
}

/// The greatest common divisor of `start` and all the values.
pub fn common_divisor<'a>(start: UBig, values: impl IntoIterator<Item = &'a IBig>) -> UBig {
    let mut divisor = start;
    for value in values.into_iter().filter(|value| !value.is_zero()) {
        if divisor.is_one() {
            break;
        }
        divisor = if divisor.is_zero() { value.unsigned_abs() } else { divisor.gcd(value) };
    }
    divisor
}

/// Divides the values by their greatest common divisor, and returns it.
pub fn remove_content(values: &mut [IBig]) -> UBig {
    let content = common_divisor(UBig::ZERO, &*values);
    if content > UBig::ONE {
        values.iter_mut().for_each(|value| *value /= &content);
    }
    content
}

/// The integer nearest to a quotient.
pub fn rounded_quotient(above: &IBig, below: &IBig) -> IBig {
    let magnitude =
        (above.unsigned_abs() * 2u8 + below.unsigned_abs()) / (below.unsigned_abs() * 2u8);
    IBig::from_parts(above.sign() * below.sign(), magnitude)
}
