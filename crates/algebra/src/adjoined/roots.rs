//! Divisors and roots of polynomials over an extension.

use super::Adjoined;
use crate::poly::{self, Frobenius, Poly};
use crate::{Echelon, Field};
use fastrand::Rng;

/// Roots are not sought in an extension of higher degree.
const MAX_SPLITTING_DEGREE: usize = 1000;

impl<F: Field> Adjoined<'_, F> {
    /// Drops leading zeros.
    pub fn trimmed(&self, a: Poly<F>) -> Poly<F> {
        let mut a = poly::trimmed(a);
        a.resize(a.len().next_multiple_of(self.degree()), self.field().zero());
        a
    }

    fn monic(&self, a: &[F::Element]) -> Poly<F> {
        let leading = self.at(a, self.terms(a).saturating_sub(1));
        self.inverse(leading, 1).map_or_else(Vec::new, |inverse| self.times(a, &inverse))
    }

    /// The quotient and remainder by a monic polynomial.
    pub fn div_rem(&self, a: &[F::Element], b: &[F::Element]) -> (Poly<F>, Poly<F>) {
        let (size, minus) = (self.terms(b) - 1, self.field().neg(self.field().one()));
        let mut rest = a.to_vec();
        for top in (size..self.terms(a)).rev() {
            let product = self.mul(self.at(&rest, top), b, size);
            self.add(&mut rest, minus, top - size, &product);
        }
        (self.tail(&rest, size).to_vec(), self.trimmed(self.head(&rest, size).to_vec()))
    }

    /// The monic greatest common divisor.
    pub fn gcd(&self, a: &[F::Element], b: &[F::Element]) -> Poly<F> {
        let (mut a, mut b) = (self.trimmed(a.to_vec()), self.trimmed(b.to_vec()));
        while !b.is_empty() {
            let monic = self.monic(&b);
            b = self.div_rem(&a, &monic).1;
            a = monic;
        }
        self.monic(&a)
    }

    pub fn derivative(&self, a: &[F::Element]) -> Poly<F> {
        let mut derivative = Vec::new();
        for power in 1..self.terms(a) {
            self.add(&mut derivative, self.field().integer(power), power - 1, self.at(a, power));
        }
        derivative
    }

    /// The monic polynomial with the same roots, each once. No multiplicity reaches the characteristic.
    pub fn radical(&self, a: &[F::Element]) -> Poly<F> {
        self.monic(&self.div_rem(a, &self.gcd(a, &self.derivative(a))).0)
    }

    /// The root of a power of a monic linear polynomial.
    pub fn lone_root(&self, a: &[F::Element]) -> Option<Poly<F>> {
        let radical = self.radical(a);
        (self.terms(&radical) == 2)
            .then(|| self.at(&radical, 0).iter().map(|c| self.field().neg(*c)).collect())
    }

    /// The distinct roots of a polynomial of positive degree, or else the degree of the extension of
    /// this field that has them all.
    pub fn roots(&self, a: &[F::Element], rng: &mut Rng) -> Result<Vec<Poly<F>>, usize> {
        if let Some(root) = self.lone_root(a) {
            return Ok(vec![root]);
        }
        let (field, a) = (self.field(), self.radical(a));
        if self.degree() == 1 {
            let factors = poly::irreducible_factors(field, &a, rng);
            let splits = |degree: &usize| {
                factors.iter().all(|factor| degree.is_multiple_of(factor.len() - 1))
            };
            return match (1..MAX_SPLITTING_DEGREE).find(splits).unwrap_or(MAX_SPLITTING_DEGREE) {
                1 => Ok(factors.iter().map(|factor| vec![field.neg(factor[0])]).collect()),
                degree => Err(degree),
            };
        }
        let conjugate = self.conjugation(&a);
        let x = self.embed(&[field.zero(), field.one()]);
        let mut power = x.clone();
        let returns = |_: &usize| {
            (0..self.degree()).for_each(|_| power = conjugate(&power));
            power == x
        };
        match (1..MAX_SPLITTING_DEGREE).find(returns).unwrap_or(MAX_SPLITTING_DEGREE) {
            1 => loop {
                let mut term = self.random(self.terms(&a) - 1, rng);
                let mut trace = term.clone();
                for _ in 1..self.degree() {
                    term = conjugate(&term);
                    self.add(&mut trace, field.one(), 0, &term);
                }
                if let Some(roots) = self.told_apart(&a, &trace, rng) {
                    return Ok(roots);
                }
            },
            degree => Err(degree),
        }
    }

    fn mul_modulo(&self, a: &[F::Element], b: &[F::Element], modulus: &[F::Element]) -> Poly<F> {
        self.div_rem(&self.times(a, b), modulus).1
    }

    /// Raising polynomials modulo `a` to the power of the size of the ground field.
    fn conjugation(&self, a: &[F::Element]) -> impl Fn(&[F::Element]) -> Poly<F> {
        let (field, p) = (self.field(), self.field().prime());
        let mut image = self.embed(&[field.zero(), field.one()]);
        for _ in 0..field.degree() {
            image = (0..p.ilog2()).rev().fold(image.clone(), |power, bit| {
                let square = self.mul_modulo(&power, &power, a);
                if p >> bit & 1 == 1 { self.mul_modulo(&square, &image, a) } else { square }
            });
        }
        let powers: Vec<_> = std::iter::successors(Some(self.one()), |power| {
            Some(self.mul_modulo(power, &image, a))
        })
        .take(self.terms(a) - 1)
        .collect();
        let frobenius = Frobenius::new(field, self.modulus());
        move |b| {
            let mut sum = Vec::new();
            for (c, power) in b.chunks(self.degree()).zip(&powers) {
                self.add(
                    &mut sum,
                    field.one(),
                    0,
                    &self.times(&self.trimmed(frobenius.apply(c)), power),
                );
            }
            self.trimmed(sum)
        }
    }

    /// The roots of `a`, if `probe` takes a different value in the ground field at each.
    fn told_apart(
        &self,
        a: &[F::Element],
        probe: &[F::Element],
        rng: &mut Rng,
    ) -> Option<Vec<Poly<F>>> {
        let (field, count) = (self.field(), self.terms(a) - 1);
        let powers: Vec<_> =
            std::iter::successors(Some(self.one()), |power| Some(self.mul_modulo(power, probe, a)))
                .take(count + 1)
                .collect();
        let row = |index| {
            powers.iter().map(|power| power.get(index).copied().unwrap_or_default()).collect()
        };
        let [minimal] =
            &Echelon::spanned(field, count + 1, (0..count * self.degree()).map(row)).kernel()[..]
        else {
            return None;
        };
        let root = |value: F::Element| {
            let mut difference = probe.to_vec();
            difference[0] = field.sub(difference[0], value);
            self.lone_root(&self.gcd(a, &difference))
        };
        poly::roots(field, minimal, rng).into_iter().map(root).collect()
    }
}
