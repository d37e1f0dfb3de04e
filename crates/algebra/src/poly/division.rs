//! Division with remainder. Divisors are not zero.

use super::{Field, Poly, mul, sub, trimmed};

/// From this many coefficients on, a quotient is found by Newton's method.
const NEWTON_CUTOFF: usize = 1024;

/// The first `length` coefficients of the power series `a/b`, for `b(0) ≠ 0`.
pub(super) fn series_quotient<F: Field>(
    field: &F,
    a: &[F::Element],
    b: &[F::Element],
    length: usize,
) -> Poly<F> {
    let (a, b) = (&a[..a.len().min(length)], &b[..b.len().min(length)]);
    if length >= NEWTON_CUTOFF && b.len() >= NEWTON_CUTOFF {
        let half = length.div_ceil(2);
        let inverse = series_quotient(field, &[field.one()], b, half);
        let mut low = mul(field, &a[..a.len().min(half)], &inverse);
        low.resize(half, field.zero());
        let mut error = sub(field, a, &mul(field, &low, b));
        error.resize(length, field.zero());
        low.extend(&mul(field, &error[half..], &inverse)[..length - half]);
        return low;
    }
    let invert = |c: &F::Element| if *c == field.one() { Some(*c) } else { field.inv(*c) };
    let inverse = b.first().and_then(invert).unwrap_or_default();
    // Filled backwards, so that each coefficient is one dot product.
    let mut reversed = vec![field.zero(); length];
    for index in 0..length {
        let known = field.dot(&reversed[length - index..], &b[1..]);
        let numerator = field.sub(a.get(index).copied().unwrap_or_default(), known);
        reversed[length - 1 - index] = field.mul(numerator, inverse);
    }
    reversed.reverse();
    reversed
}

/// The leading `count` coefficients, from the top down.
pub(super) fn leading<T: Copy>(a: &[T], count: usize) -> Vec<T> {
    a.iter().rev().take(count).copied().collect()
}

pub fn quotient<F: Field>(field: &F, a: &[F::Element], b: &[F::Element]) -> Poly<F> {
    if b == [field.one()] {
        return a.to_vec();
    }
    let length = (a.len() + 1).saturating_sub(b.len());
    let mut quotient = series_quotient(field, &leading(a, length), &leading(b, length), length);
    quotient.reverse();
    quotient
}

/// `a - quotient·b`, known to be shorter than `b`.
pub(super) fn remainder_from<F: Field>(
    field: &F,
    a: &[F::Element],
    b: &[F::Element],
    quotient: &[F::Element],
) -> Poly<F> {
    let length = a.len().min(b.len() - 1);
    let mut product = mul(field, &quotient[..quotient.len().min(length)], &b[..length]);
    product.resize(length, field.zero());
    product.iter_mut().zip(a).for_each(|(slot, a)| *slot = field.sub(*a, *slot));
    trimmed(product)
}

pub fn div_rem<F: Field>(field: &F, a: &[F::Element], b: &[F::Element]) -> (Poly<F>, Poly<F>) {
    let quotient = quotient(field, a, b);
    let remainder = remainder_from(field, a, b, &quotient);
    (quotient, remainder)
}

pub fn remainder<F: Field>(field: &F, a: &[F::Element], b: &[F::Element]) -> Poly<F> {
    div_rem(field, a, b).1
}
