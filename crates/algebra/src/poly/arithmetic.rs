//! Sums, products and values.

use super::{Field, Poly};

/// Drops leading zeros.
pub fn trimmed<T: Default + PartialEq>(mut a: Vec<T>) -> Vec<T> {
    while a.last() == Some(&T::default()) {
        a.pop();
    }
    a
}

/// The degree, taken as 0 for the zero polynomial.
pub fn degree<T>(a: &[T]) -> usize {
    a.len().saturating_sub(1)
}

pub fn add<F: Field>(field: &F, a: &[F::Element], b: &[F::Element]) -> Poly<F> {
    termwise(a, b, |a, b| field.add(a, b))
}

pub fn sub<F: Field>(field: &F, a: &[F::Element], b: &[F::Element]) -> Poly<F> {
    termwise(a, b, |a, b| field.sub(a, b))
}

fn termwise<T: Copy + Default + PartialEq>(a: &[T], b: &[T], join: impl Fn(T, T) -> T) -> Vec<T> {
    let mut out = Vec::with_capacity(a.len().max(b.len()));
    out.extend_from_slice(a);
    out.resize(a.len().max(b.len()), T::default());
    out.iter_mut().zip(b).for_each(|(slot, b)| *slot = join(*slot, *b));
    trimmed(out)
}

pub fn scale<F: Field>(field: &F, a: &[F::Element], factor: F::Element) -> Poly<F> {
    let mut out = vec![field.zero(); a.len()];
    field.set_combination(&mut out, &[(factor, a)]);
    trimmed(out)
}

/// The product, with as many coefficients as the operands' lengths imply.
pub fn mul<F: Field>(field: &F, a: &[F::Element], b: &[F::Element]) -> Poly<F> {
    if a.is_empty() || b.is_empty() {
        return Vec::new();
    }
    let mut out = vec![field.zero(); a.len() + b.len() - 1];
    field.convolve(&mut out, a, b);
    out
}

pub fn monic<F: Field>(field: &F, a: &[F::Element]) -> Poly<F> {
    let inverse = a.last().and_then(|leading| field.inv(*leading));
    inverse.map_or_else(Vec::new, |inverse| scale(field, a, inverse))
}

pub fn derivative<F: Field>(field: &F, a: &[F::Element]) -> Poly<F> {
    let terms = a.iter().enumerate().skip(1);
    trimmed(terms.map(|(power, c)| field.mul(*c, field.integer(power))).collect())
}

pub fn evaluate<F: Field>(field: &F, a: &[F::Element], x: F::Element) -> F::Element {
    a.iter().rev().fold(field.zero(), |value, c| field.add(field.mul(value, x), *c))
}
