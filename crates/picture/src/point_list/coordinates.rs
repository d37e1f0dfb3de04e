//! Approximate projective coordinates, and their decimal digits.

use crate::matrix::{Matrix, apply, longest};
use chisini_algebra::integer::{Decimal, bits, rounded_quotient};
use dashu_int::IBig;
use std::cmp::Ordering;

/// The significant digits that are printed.
const DIGITS: usize = 15;

/// A real point in the user's coordinates, the last one that is not zero being positive.
pub(super) struct Coordinates(pub(super) [IBig; 3]);

impl Coordinates {
    /// The image of `point`, whose leading `accuracy` bits are right. What is lost in the error is zero.
    pub(super) fn new(matrix: &Matrix<IBig>, point: &[IBig; 3], accuracy: usize) -> Self {
        let mut image = apply(matrix, point);
        let excess = [0, 1, 2].map(|k| {
            (bits(&image[k]) + accuracy).saturating_sub(longest(&matrix[k]) + longest(point))
        });
        if excess != [0; 3] {
            (0..3).filter(|&k| excess[k] == 0).for_each(|k| image[k] = IBig::ZERO);
        }
        let sign = Self::last(&image).sign();
        Self(image.map(|entry| entry * sign))
    }

    fn last(coordinates: &[IBig; 3]) -> &IBig {
        coordinates.iter().rfind(|entry| !entry.is_zero()).unwrap_or(&coordinates[2])
    }

    /// By `x`, then `y`, then `z`. Values that agree far beyond the printed digits are equal.
    pub(super) fn compare(&self, other: &Self) -> Ordering {
        let key = |point: &Self| {
            point.0.each_ref().map(|entry| rounded_quotient(&(entry << 64), Self::last(&point.0)))
        };
        key(self).cmp(&key(other))
    }

    pub(super) fn decimals(&self) -> [String; 3] {
        self.0.each_ref().map(|entry| decimal(entry, Self::last(&self.0)))
    }
}

/// A quotient with a positive denominator, rounded.
fn decimal(above: &IBig, below: &IBig) -> String {
    if above.is_zero() {
        return "0".into();
    }
    let rounded = Decimal::new(above, below, DIGITS);
    let is_moderate = (-5..12).contains(&rounded.exponent);
    let magnitude = if is_moderate { rounded.positional() } else { rounded.scientific() };
    format!("{}{magnitude}", if *above < IBig::ZERO { "-" } else { "" })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quotients_are_rounded_to_fifteen_digits_at_any_size() {
        let ten = |power: usize| IBig::from(10).pow(power);
        for (above, below, expected) in [
            (IBig::from(-2), IBig::from(3), "-0.666666666666667"),
            (IBig::from(500), IBig::ONE, "500"),
            (IBig::ONE, IBig::from(800), "0.00125"),
            (ten(30) - 1, ten(30), "1"),
            (ten(400), IBig::from(8), "1.25e399"),
            (IBig::from(-1), ten(400) * 3, "-3.33333333333333e-401"),
        ] {
            assert_eq!(decimal(&above, &below), expected);
        }
    }
}
