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
        // A negative number is its complement plus one.
        let mask = if sign == Sign::Negative { Word::MAX } else { 0 };
        let mut carry = mask & 1;
        let mut step = |word: &mut Word, digit: Word| {
            (*word, carry) = word.carrying_mul_add(x.into(), digit ^ mask, carry);
        };
        let (low, high) = words.split_at_mut(digits.len());
        low.iter_mut().zip(digits).for_each(|(word, digit)| step(word, *digit));
        high.iter_mut().for_each(|word| step(word, 0));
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
