//! Exact work on short polynomials with long coefficients.

use super::bits;
use super::matrix::{Matrix, determinant, solve};
use dashu_int::{IBig, Sign, UBig, Word};

/// Horner's rule in two's complement, so that no step allocates.
pub fn evaluate(a: &[IBig], x: u32) -> IBig {
    let growth = a.len() * (u32::BITS - x.leading_zeros() + 1) as usize;
    let longest = a.iter().map(bits).max().unwrap_or(0);
    let mut words: Vec<Word> = vec![0; (longest + growth) / Word::BITS as usize + 1];
    for c in a.iter().rev() {
        let (sign, digits) = c.as_sign_words();
        let (sign, mut carry) = (if sign == Sign::Negative { -1 } else { 1 }, 0);
        for (place, word) in words.iter_mut().enumerate() {
            let digit = i128::from(digits.get(place).copied().unwrap_or(0));
            let total = i128::from(*word) * i128::from(x) + sign * digit + carry;
            (*word, carry) = (total as Word, total >> Word::BITS);
        }
    }
    if words[words.len() - 1].leading_zeros() > 0 {
        return UBig::from_words(&words).into();
    }
    words.iter_mut().for_each(|word| *word = !*word);
    -IBig::from(UBig::from_words(&words) + 1u8)
}

pub fn multiply(a: &[IBig], b: &[IBig]) -> Vec<IBig> {
    let mut product = vec![IBig::ZERO; (a.len() + b.len()).saturating_sub(1)];
    for (power, c) in a.iter().enumerate() {
        product[power..].iter_mut().zip(b).for_each(|(slot, b)| *slot += c * b);
    }
    product
}

pub fn derivative(a: &[IBig]) -> Vec<IBig> {
    a.iter().enumerate().skip(1).map(|(power, c)| c * power).collect()
}

/// Substitutes `x + offset` for `x`.
pub fn shift(a: &mut [IBig], offset: &IBig) {
    for first in 0..a.len() {
        for power in (first + 1..a.len()).rev() {
            let (low, high) = a.split_at_mut(power);
            if offset.is_one() {
                low[power - 1] += &high[0];
            } else {
                low[power - 1] += &high[0] * offset;
            }
        }
    }
}

/// The polynomial with these values at 0, 1, 2, …, which must have integer coefficients.
pub fn interpolate(mut values: Vec<IBig>) -> Vec<IBig> {
    let count = values.len();
    for order in 1..count {
        for index in (order..count).rev() {
            let (low, high) = values.split_at_mut(index);
            high[0] -= &low[index - 1];
            high[0] /= order;
        }
    }
    for node in (1..count).rev() {
        for index in node + 1..count {
            let term = &values[index] * node;
            values[index - 1] -= term;
        }
    }
    values
}

/// The `r` and `s` for which `r/s` is `a` modulo `b`.
pub fn pseudo_remainder(a: &[IBig], b: &[IBig]) -> (Vec<IBig>, IBig) {
    let Some((leading, lower)) = b.split_last() else { return (a.to_vec(), IBig::ONE) };
    let (rest, top) = a.split_at(a.len().saturating_sub(lower.len()));
    let (mut remainder, mut scale) = (top.to_vec(), IBig::ONE);
    for next in rest.iter().rev() {
        remainder.insert(0, next * &scale);
        let overflow = remainder.pop().unwrap_or_default();
        for (slot, c) in remainder.iter_mut().zip(lower) {
            *slot = &*slot * leading - &overflow * c;
        }
        scale *= leading;
    }
    (remainder, scale)
}

/// The discriminant in the formal degree `d ≥ 2`, from Bézout's matrix of the two partial
/// derivatives of the binary form, whose determinant is `d^(d-2)` times as large.
pub fn discriminant(a: &[IBig]) -> IBig {
    let d = a.len() - 1;
    let u: Vec<IBig> = (0..d).map(|j| &a[j + 1] * (j + 1)).collect();
    let v: Vec<IBig> = (0..d).map(|j| &a[j] * (d - j)).collect();
    let mut matrix = vec![vec![IBig::ZERO; d - 1]; d - 1];
    for i in 0..d - 1 {
        for j in i..d - 1 {
            let earlier = i.checked_sub(1).and_then(|row| matrix[row].get(j + 1));
            let entry = &v[j + 1] * &u[i] - &v[i] * &u[j + 1] + earlier.unwrap_or(&IBig::ZERO);
            matrix[j][i] = entry.clone();
            matrix[i][j] = entry;
        }
    }
    determinant(matrix) / UBig::from(d).pow(d - 2)
}

/// The `r` and `s` for which `r/s` is `a/b` modulo an irreducible polynomial. `s` is zero if `b` is.
pub fn quotient_modulo(a: &[IBig], b: &[IBig], modulus: &[IBig]) -> (Vec<IBig>, IBig) {
    let size = modulus.len() - 1;
    // Remainders of polynomials of one length share their denominator.
    let remainder = |shift: usize, c: &[IBig]| {
        let mut padded = [&vec![IBig::ZERO; shift], c].concat();
        padded.resize(a.len().max(b.len() + size), IBig::ZERO);
        pseudo_remainder(&padded, modulus).0
    };
    let multiples: Matrix = (0..size).map(|shift| remainder(shift, b)).collect();
    let (above, below) = solve(&multiples, &[remainder(0, a)]).unwrap_or_default();
    (above.concat(), below)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{PrimeField, poly};
    use fastrand::Rng;

    fn random(rng: &mut Rng, length: usize, limit: i64) -> Vec<IBig> {
        (0..length).map(|_| rng.i64(-limit..=limit).into()).collect()
    }

    #[test]
    fn discriminants_reduce_to_the_modular_ones() {
        let rng = &mut Rng::with_seed(13);
        let field = &PrimeField::draw(rng);
        for round in 0..300 {
            let a = random(rng, 3 + round % 8, if round % 3 == 0 { 1 << 60 } else { 1 });
            let reduced: Vec<_> = a.iter().map(|c| field.residue(c)).collect();
            assert_eq!(
                field.residue(&discriminant(&a)),
                poly::discriminant(field, &reduced),
                "{a:?}"
            );
        }
        assert_eq!(discriminant(&[5, 3, 2].map(IBig::from)), IBig::from(9 - 40));
    }

    #[test]
    fn values_carry_across_words_with_either_sign() {
        let rng = &mut Rng::with_seed(16);
        for length in (0..12).cycle().take(600) {
            let near_power = |_| ((IBig::ONE << rng.usize(..200)) - rng.u8(..2)) * rng.i8(-1..=1);
            let a: Vec<IBig> = (0..length).map(near_power).collect();
            for x in [0, 1, 2, 41, u32::MAX] {
                assert_eq!(evaluate(&a, x), a.iter().rev().fold(IBig::ZERO, |sum, c| sum * x + c));
            }
        }
    }

    #[test]
    fn interpolation_shifts_and_remainders_agree_with_evaluation() {
        let rng = &mut Rng::with_seed(14);
        let mut a = random(rng, 9, 1000);
        assert_eq!(interpolate((0..9).map(|x| evaluate(&a, x)).collect()), a);

        // 3(x - 2)(x - 5)
        let (remainder, scale) = pseudo_remainder(&a, &[30, -21, 3].map(IBig::from));
        assert!([2, 5].iter().all(|x| evaluate(&remainder, *x) == evaluate(&a, *x) * &scale));

        let expected = evaluate(&a, 11);
        shift(&mut a, &7.into());
        assert_eq!(evaluate(&a, 4), expected);
    }
}
