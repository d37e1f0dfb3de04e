//! The ring of polynomials modulo a fixed one.

use super::division::{leading, remainder_from, series_quotient};
use super::{Field, Poly, degree, inverse_modulo, mul, remainder, trimmed};
use crate::Pool;

/// Up to this degree, reduction is one combination of tabulated powers.
const TABLE_CUTOFF: usize = 32;

/// `F[x]/m` for a monic `m` of positive degree. Its elements are polynomials of lower degree.
pub struct Residues<'a, F: Field> {
    field: &'a F,
    modulus: Poly<F>,
    reducer: Reducer<F::Element>,
}

enum Reducer<E> {
    /// The residues of as many powers of `x` as the degree, from the degree on.
    Table(Vec<E>),
    /// The leading coefficients of `1/m` at infinity, highest last: division becomes a product.
    Reciprocal(Vec<E>),
}

impl<'a, F: Field> Residues<'a, F> {
    pub fn new(field: &'a F, modulus: &[F::Element]) -> Self {
        let size = degree(modulus);
        let reducer = if size <= TABLE_CUTOFF {
            let mut table = vec![field.zero(); size * size];
            let mut overflow = field.one();
            for start in (0..size).map(|row| row * size) {
                if start > 0 {
                    table.copy_within(start - size..start - 1, start + 1);
                    overflow = table[start - 1];
                }
                field.add_combination(
                    &mut table[start..start + size],
                    &[(field.neg(overflow), modulus)],
                );
            }
            Reducer::Table(table)
        } else {
            let mut reciprocal =
                series_quotient(field, &[field.one()], &leading(modulus, size), size);
            reciprocal.reverse();
            Reducer::Reciprocal(reciprocal)
        };
        Self { field, modulus: modulus.to_vec(), reducer }
    }

    pub fn field(&self) -> &'a F {
        self.field
    }

    pub fn reduce(&self, mut a: Poly<F>) -> Poly<F> {
        let (field, size) = (self.field, degree(&self.modulus));
        let length = a.len().saturating_sub(size);
        match &self.reducer {
            _ if length == 0 => a,
            Reducer::Table(table) => {
                while a.len() > size {
                    let kept = size.max(a.len() - size);
                    let (low, high) = a.split_at_mut(kept);
                    let mut terms = [(field.zero(), &[][..]); TABLE_CUTOFF];
                    for (term, pair) in
                        terms.iter_mut().zip(high.iter().copied().zip(table.chunks_exact(size)))
                    {
                        *term = pair;
                    }
                    field.add_combination(&mut low[kept - size..], &terms[..high.len()]);
                    a.truncate(kept);
                }
                trimmed(a)
            }
            Reducer::Reciprocal(_) if length > size => remainder(field, &a, &self.modulus),
            Reducer::Reciprocal(reciprocal) => {
                let product = mul(field, &a[size..], &reciprocal[size - length..]);
                remainder_from(field, &a, &self.modulus, &product[length - 1..])
            }
        }
    }

    pub fn mul(&self, a: &[F::Element], b: &[F::Element]) -> Poly<F> {
        self.reduce(mul(self.field, a, b))
    }

    /// `a/b`, if `b` is a unit.
    pub fn divide(&self, a: &[F::Element], b: &[F::Element]) -> Option<Poly<F>> {
        Some(self.mul(a, &inverse_modulo(self.field, b, &self.modulus, Pool::ALONE)?))
    }

    pub fn pow(&self, base: &[F::Element], exponent: u64) -> Poly<F> {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(
            vec![self.field.one()],
            |power, bit| {
                let square = self.mul(&power, &power);
                if exponent >> bit & 1 == 1 { self.mul(&square, base) } else { square }
            },
        )
    }

    /// `1, base, base², …`, `count` in all.
    pub fn powers(&self, base: &[F::Element], count: usize) -> Vec<Poly<F>> {
        let mut powers = vec![vec![self.field.one()]];
        while powers.len() < count {
            powers.push(self.mul(&powers[powers.len() - 1], base));
        }
        powers
    }
}
