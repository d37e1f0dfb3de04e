//! The unramified extensions of the p-adic integers, to a fixed number of digits.

use crate::{Field, Pool, PrimeField, poly};
use dashu_int::fast_div::ConstDivisor;
use dashu_int::ops::UnsignedAbs;
use dashu_int::{IBig, Sign, UBig};

/// The coordinates of an element in the powers of the generator.
pub type Padic = Vec<UBig>;

/// `(Z/pᵏ)[t]` modulo `t^degree - t - constant`, or `Z/pᵏ` itself in degree 1.
pub struct Ring {
    field: PrimeField,
    degree: usize,
    constant: u32,
    length: usize,
    modulus: UBig,
    divisor: ConstDivisor,
}

impl Ring {
    pub fn new(field: PrimeField, degree: usize, constant: u32, length: usize) -> Self {
        let modulus = UBig::from(field.characteristic()).pow(length);
        Self {
            field,
            degree,
            constant,
            length,
            divisor: ConstDivisor::new(modulus.clone()),
            modulus,
        }
    }

    /// The integers modulo a product of primes, of which `field` has one.
    pub fn with_modulus(field: PrimeField, modulus: UBig) -> Self {
        Self {
            field,
            degree: 1,
            constant: 0,
            length: 1,
            divisor: ConstDivisor::new(modulus.clone()),
            modulus,
        }
    }

    /// `Z/pᵏ`.
    pub fn base(&self) -> Self {
        Self::new(self.field, 1, 0, self.length)
    }

    pub fn degree(&self) -> usize {
        self.degree
    }

    pub fn modulus(&self) -> &UBig {
        &self.modulus
    }

    pub fn reduce(&self, value: UBig) -> UBig {
        value % &self.divisor
    }

    fn negate(&self, value: &UBig) -> UBig {
        if value.is_zero() { UBig::ZERO } else { &self.modulus - value }
    }

    pub fn integer(&self, value: &IBig) -> Padic {
        let magnitude = self.reduce(value.unsigned_abs());
        let mut element =
            vec![if value.sign() == Sign::Negative { self.negate(&magnitude) } else { magnitude }];
        element.resize(self.degree, UBig::ZERO);
        element
    }

    pub fn neg(&self, a: &Padic) -> Padic {
        a.iter().map(|c| self.negate(c)).collect()
    }

    pub fn add(&self, a: &Padic, b: &Padic) -> Padic {
        a.iter().zip(b).map(|(a, b)| self.reduce(a + b)).collect()
    }

    pub fn mul(&self, a: &Padic, b: &Padic) -> Padic {
        let mut product = vec![UBig::ZERO; a.len() + b.len() - 1];
        for (power, a) in a.iter().enumerate() {
            product[power..].iter_mut().zip(b).for_each(|(slot, b)| *slot += a * b);
        }
        self.fold(product)
    }

    fn fold(&self, mut product: Vec<UBig>) -> Padic {
        for (power, overflow) in product.split_off(self.degree).into_iter().enumerate() {
            product[power] += &overflow * self.constant;
            product[power + 1] += overflow;
        }
        product.into_iter().map(|c| self.reduce(c)).collect()
    }

    /// The inverse of a unit. In an extension, Newton's method lifts it from the residue field.
    pub fn inverse(&self, a: &Padic) -> Option<Padic> {
        if self.degree == 1 {
            let inverse = self.divisor.reduce(a[0].clone()).inv()?;
            return Some(vec![inverse.residue()]);
        } else if self.length == 1 {
            return self.inverse_modulo_prime(a);
        }
        let coarse = Self::new(self.field, self.degree, self.constant, self.length.div_ceil(2));
        let x = coarse.inverse(&a.iter().map(|c| c % &coarse.divisor).collect())?;
        let correction = self.add(&self.integer(&2.into()), &self.neg(&self.mul(a, &x)));
        Some(self.mul(&x, &correction))
    }

    fn inverse_modulo_prime(&self, a: &Padic) -> Option<Padic> {
        let field = &self.field;
        let mut equation = vec![0; self.degree + 1];
        (equation[0], equation[1]) =
            (field.neg(field.encode(self.constant)), field.neg(field.one()));
        equation[self.degree] = field.one();
        let residue = poly::trimmed(a.iter().map(|c| field.residue(c.as_ibig())).collect());
        let mut inverse = poly::inverse_modulo(field, &residue, &equation, Pool::ALONE)?;
        inverse.resize(self.degree, 0);
        Some(inverse.into_iter().map(|c| field.decode(c).into()).collect())
    }

    /// The sum of the conjugates. Of the generator's powers, only the first and the last have a trace.
    pub fn trace(&self, a: &Padic) -> UBig {
        self.reduce(&a[0] * self.degree + &a[self.degree - 1] * (self.degree - 1))
    }

    /// The traces of `a`, `t·a`, `t²·a`, …: their dot product with `b` is the trace of `a·b`.
    pub fn trace_form(&self, a: &Padic) -> Vec<UBig> {
        let shifted = |power: usize| self.fold([&vec![UBig::ZERO; power], &a[..]].concat());
        (0..self.degree).map(|power| self.trace(&shifted(power))).collect()
    }
}
