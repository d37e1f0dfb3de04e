//! The ring of polynomials modulo a fixed one.

use super::division::{leading, remainder_from, series_quotient};
use super::{Field, Poly, degree, inverse_modulo, mul, remainder};

/// `F[x]/m` for a monic `m` of positive degree. Its elements are polynomials of lower degree.
pub(crate) struct Residues<'a, F: Field> {
    field: &'a F,
    modulus: Poly<F>,
    /// The leading coefficients of `1/m` at infinity, highest last: division becomes a product.
    reciprocal: Poly<F>,
}

impl<'a, F: Field> Residues<'a, F> {
    pub fn new(field: &'a F, modulus: &[F::Element]) -> Self {
        let length = degree(modulus);
        let mut reciprocal =
            series_quotient(field, &[field.one()], &leading(modulus, length), length);
        reciprocal.reverse();
        Self { field, modulus: modulus.to_vec(), reciprocal }
    }

    pub fn field(&self) -> &'a F {
        self.field
    }

    pub fn reduce(&self, a: Poly<F>) -> Poly<F> {
        let size = degree(&self.modulus);
        let length = a.len().saturating_sub(size);
        if length == 0 {
            a
        } else if length > size {
            remainder(self.field, &a, &self.modulus)
        } else {
            let product = mul(self.field, &a[size..], &self.reciprocal[size - length..]);
            remainder_from(self.field, &a, &self.modulus, &product[length - 1..])
        }
    }

    pub fn mul(&self, a: &[F::Element], b: &[F::Element]) -> Poly<F> {
        self.reduce(mul(self.field, a, b))
    }

    /// `a/b`, if `b` is a unit.
    pub fn divide(&self, a: &[F::Element], b: &[F::Element]) -> Option<Poly<F>> {
        Some(self.mul(a, &inverse_modulo(self.field, b, &self.modulus)?))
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
