//! Arithmetic of series over an extension.

use crate::poly::{self, Poly};
use crate::{Field, Pool};
use fastrand::Rng;

/// `F[θ]` modulo a monic irreducible polynomial.
#[derive(Clone)]
pub struct Adjoined<'a, F: Field> {
    field: &'a F,
    modulus: Poly<F>,
    /// The coordinates of `θ^degree`, `θ^(degree + 1)`, …
    overflows: Vec<Poly<F>>,
    zero: Poly<F>,
}

impl<'a, F: Field> Adjoined<'a, F> {
    pub fn new(field: &'a F, modulus: &[F::Element]) -> Self {
        let degree = poly::degree(modulus);
        let mut power = vec![field.zero(); degree];
        power[degree - 1] = field.one();
        let next = |_| {
            power.insert(0, field.zero());
            let overflow = field.neg(power.pop().unwrap_or_default());
            field.add_combination(&mut power, &[(overflow, modulus)]);
            power.clone()
        };
        let overflows = (0..degree).map(next).collect();
        Self { field, modulus: modulus.to_vec(), overflows, zero: vec![field.zero(); degree] }
    }

    pub fn field(&self) -> &'a F {
        self.field
    }

    pub fn modulus(&self) -> &[F::Element] {
        &self.modulus
    }

    pub fn degree(&self) -> usize {
        self.zero.len()
    }

    /// A polynomial over the ground field, as one over this field.
    pub fn embed(&self, a: &[F::Element]) -> Poly<F> {
        let mut series = self.zeros(a.len());
        series.iter_mut().step_by(self.degree()).zip(a).for_each(|(slot, c)| *slot = *c);
        series
    }

    pub fn one(&self) -> Poly<F> {
        self.embed(&[self.field.one()])
    }

    /// The value at `θ` of a polynomial over the ground field.
    pub fn element(&self, a: &[F::Element]) -> Poly<F> {
        let mut element = poly::remainder(self.field, a, &self.modulus);
        element.resize(self.degree(), self.field.zero());
        element
    }

    /// `θ`.
    pub fn generator(&self) -> Poly<F> {
        self.element(&[self.field.zero(), self.field.one()])
    }

    pub fn random(&self, terms: usize, rng: &mut Rng) -> Poly<F> {
        (0..terms * self.degree()).map(|_| self.field.random(rng)).collect()
    }

    pub fn zeros(&self, terms: usize) -> Poly<F> {
        vec![self.field.zero(); terms * self.degree()]
    }

    pub fn terms(&self, a: &[F::Element]) -> usize {
        a.len() / self.degree()
    }

    /// A coefficient, which is zero beyond the end.
    pub fn at<'b>(&'b self, a: &'b [F::Element], power: usize) -> &'b [F::Element] {
        a.get(power * self.degree()..(power + 1) * self.degree()).unwrap_or(&self.zero)
    }

    /// The first `terms` terms.
    pub fn head<'b>(&self, a: &'b [F::Element], terms: usize) -> &'b [F::Element] {
        &a[..a.len().min(terms.saturating_mul(self.degree()))]
    }

    /// The series without its first `terms` terms.
    pub fn tail<'b>(&self, a: &'b [F::Element], terms: usize) -> &'b [F::Element] {
        &a[self.head(a, terms).len()..]
    }

    /// The power of the first term that is not zero.
    pub fn valuation(&self, a: &[F::Element]) -> Option<usize> {
        a.iter().position(|c| !self.field.is_zero(*c)).map(|index| index / self.degree())
    }

    /// Adds `factor·t^shift·a` to `sum`, which grows as it must.
    pub fn add(&self, sum: &mut Poly<F>, factor: F::Element, shift: usize, a: &[F::Element]) {
        let start = shift * self.degree();
        sum.resize(sum.len().max(start + a.len()), self.field.zero());
        self.field.add_combination(&mut sum[start..start + a.len()], &[(factor, a)]);
    }

    /// The first `terms` terms of a product.
    pub fn mul(&self, a: &[F::Element], b: &[F::Element], terms: usize) -> Poly<F> {
        let (field, degree) = (self.field, self.degree());
        let (Some(low_a), Some(low_b)) = (self.valuation(a), self.valuation(b)) else {
            return self.zeros(terms.min(1));
        };
        let low = low_a + low_b;
        if low >= terms {
            return self.zeros(terms.min(1));
        }
        let [a, b] =
            [(a, low_a), (b, low_b)].map(|(a, own)| self.head(self.tail(a, own), terms - low));
        let mut product = self.zeros(terms.min(low + self.terms(a) + self.terms(b) - 1));
        let wanted = &mut product[low * degree..];
        if degree == 1 {
            wanted.copy_from_slice(&poly::mul(field, a, b)[..wanted.len()]);
            return product;
        }
        // Kronecker's substitution: with gaps between the terms, one long product holds them all.
        let spread = |a: &[F::Element]| a.chunks(degree).collect::<Vec<_>>().join(&self.zero[1..]);
        let long = poly::mul(field, &spread(a), &spread(b));
        let mut overflows = Vec::with_capacity(degree);
        for (term, wide) in wanted.chunks_mut(degree).zip(long.chunks(2 * degree - 1)) {
            term.copy_from_slice(&wide[..degree]);
            overflows.clear();
            overflows
                .extend(wide[degree..].iter().zip(&self.overflows).map(|(c, row)| (*c, &row[..])));
            field.add_combination(term, &overflows);
        }
        product
    }

    /// The whole product.
    pub fn times(&self, a: &[F::Element], b: &[F::Element]) -> Poly<F> {
        self.mul(a, b, usize::MAX)
    }

    pub fn pow(&self, element: &[F::Element], exponent: usize) -> Poly<F> {
        (0..exponent).fold(self.one(), |power, _| self.times(&power, element))
    }

    /// The first `terms` terms of `1/a`, unless the constant term is zero.
    pub fn inverse(&self, a: &[F::Element], terms: usize) -> Option<Poly<F>> {
        let field = self.field;
        if terms <= 1 {
            let constant = poly::trimmed(self.at(a, 0).to_vec());
            let mut inverse = match constant[..] {
                [rational] => vec![field.inv(rational)?],
                _ => poly::inverse_modulo(field, &constant, &self.modulus, Pool::ALONE)?,
            };
            inverse.resize(self.degree(), field.zero());
            return Some(inverse);
        }
        let half = terms.div_ceil(2);
        let mut inverse = self.inverse(a, half)?;
        let error = self.mul(a, &inverse, terms);
        let correction = self.mul(self.tail(&error, half), &inverse, terms - half);
        self.add(&mut inverse, field.neg(field.one()), half, &correction);
        Some(inverse)
    }

    /// The series `a(factor·t^power)`.
    pub fn ramified(&self, a: &[F::Element], factor: &[F::Element], power: usize) -> Poly<F> {
        let (mut series, mut scale) = (Vec::new(), self.one());
        if power == 1 && factor == scale {
            return a.to_vec();
        }
        for (index, term) in a.chunks(self.degree()).enumerate() {
            self.add(&mut series, self.field.one(), index * power, &self.times(term, &scale));
            scale = self.times(&scale, factor);
        }
        series
    }

    /// The first `terms` terms of `Σ rows[j]·yʲ`.
    pub fn evaluate(&self, rows: &[Poly<F>], y: &[F::Element], terms: usize) -> Poly<F> {
        rows.iter().rev().fold(Vec::new(), |value, row| {
            let mut value = self.mul(&value, y, terms);
            self.add(&mut value, self.field.one(), 0, self.head(row, terms));
            value
        })
    }

    /// Substitutes `y + offset` for `y` in `Σ rows[j]·yʲ`, and keeps the first `count` rows.
    pub fn shift(&self, rows: &mut Vec<Poly<F>>, offset: &[F::Element], count: usize) {
        for first in 0..count.min(rows.len()) {
            for row in (first + 1..rows.len()).rev() {
                let product = self.times(&rows[row], offset);
                self.add(&mut rows[row - 1], self.field.one(), 0, &product);
            }
        }
        rows.truncate(count);
    }
}
