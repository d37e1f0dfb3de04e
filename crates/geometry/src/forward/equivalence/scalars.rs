//! Exact arithmetic in a number field or a prime field.

use crate::types::Control;
use chisini_algebra::integer::{self, Recogniser, lifted_root};
use chisini_algebra::{BaseField, Field, Polynomial, PrimeField, WordField, poly};
use dashu_int::ops::{RemEuclid, UnsignedAbs};
use dashu_int::{IBig, UBig};
use fastrand::Rng;

/// A polynomial in the generator over a positive denominator, in lowest terms.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Scalar {
    above: Vec<IBig>,
    below: IBig,
}

impl Scalar {
    pub fn is_zero(&self) -> bool {
        self.above.is_empty()
    }
}

pub(super) struct Scalars<'a>(pub &'a BaseField);

impl Scalars<'_> {
    /// The denominator is not zero in the field.
    pub fn fraction(&self, mut above: Vec<IBig>, mut below: IBig) -> Scalar {
        match self.0 {
            BaseField::Prime(p) => {
                let (field, modulus) = (WordField::new(*p, 0), IBig::from(*p));
                let residue =
                    |c: &IBig| field.encode(u64::try_from(c.rem_euclid(&modulus)).unwrap_or(0));
                let value = field
                    .mul(above.first().map_or(0, residue), field.inv(residue(&below)).unwrap_or(0));
                (above, below) = (vec![field.decode(value).unwrap_or(0).into()], IBig::ONE);
            }
            BaseField::Number(minimal) => {
                let (remainder, scale) = integer::pseudo_remainder(&above, minimal);
                (above, below) = (remainder, below * scale);
            }
            BaseField::Rational => {}
        }
        let divisor =
            IBig::from(integer::common_divisor((&below).unsigned_abs(), &above)) * below.sign();
        Scalar {
            above: poly::trimmed(above.iter().map(|c| c / &divisor).collect()),
            below: below / divisor,
        }
    }

    pub fn integer(&self, value: isize) -> Scalar {
        self.fraction(vec![value.into()], IBig::ONE)
    }

    pub fn add(&self, a: &Scalar, b: &Scalar) -> Scalar {
        let term = |own: &Scalar, other: &Scalar, k: usize| {
            own.above.get(k).map_or(IBig::ZERO, |c| c * &other.below)
        };
        self.fraction(
            (0..self.0.degree()).map(|k| term(a, b, k) + term(b, a, k)).collect(),
            &a.below * &b.below,
        )
    }

    pub fn mul(&self, a: &Scalar, b: &Scalar) -> Scalar {
        self.fraction(integer::multiply(&a.above, &b.above), &a.below * &b.below)
    }

    /// The divisor is not zero.
    pub fn div(&self, a: &Scalar, b: &Scalar) -> Scalar {
        let (above, below) = match self.0.minimal_polynomial() {
            Some(minimal) => integer::quotient_modulo(&a.above, &b.above, minimal),
            None => (a.above.clone(), b.above[0].clone()),
        };
        self.fraction(above.into_iter().map(|c| c * &b.below).collect(), below * &a.below)
    }

    pub fn pow(&self, a: &Scalar, exponent: usize) -> Scalar {
        (0..exponent).fold(self.integer(1), |power, _| self.mul(&power, a))
    }

    /// A root of a value that is not zero, if the field has one that is no longer than the value.
    pub fn root(&self, value: &Scalar, order: usize, control: &Control) -> Option<Scalar> {
        if order == 1 || *value == self.integer(1) {
            return Some(value.clone());
        }
        let rng = &mut Rng::with_seed(0);
        if let BaseField::Prime(p) = self.0 {
            let field = &WordField::new(*p, 0);
            let constant = field.neg(field.encode(u64::try_from(&value.above[0]).ok()?));
            let roots = poly::roots(
                field,
                &[vec![constant], vec![0; order - 1], vec![field.one()]].concat(),
                rng,
            );
            return Some(self.fraction(
                vec![roots.into_iter().filter_map(|root| field.decode(root)).min()?.into()],
                IBig::ONE,
            ));
        }
        let minimal = self.0.minimal_polynomial()?;
        let roots = |field: &PrimeField, a: &[IBig], rng: &mut Rng| {
            poly::roots(field, &poly::trimmed(a.iter().map(|c| field.residue(c)).collect()), rng)
        };
        let (field, generator) = std::iter::repeat_with(|| {
            let field = PrimeField::draw(rng);
            Some((field, roots(&field, minimal, rng).pop()?))
        })
        .find_map(|found| found)?;
        let bits = integer::sum_bits(value.above.iter().chain([&value.below]))
            + minimal.len() * integer::sum_bits(minimal);
        let modulus = UBig::from(field.characteristic())
            .pow(minimal.len() * bits / (PrimeField::BITS - 1) + 3);
        let lifted = |a: &[IBig], root: u32| {
            lifted_root(
                &a.iter().map(|c| c.rem_euclid(modulus.as_ibig())).collect::<Vec<_>>(),
                field.decode(root).into(),
                &modulus,
            )
        };
        let is_stopped = || control.check().is_err();
        let recogniser =
            Recogniser::new(&modulus, self.0.degree(), &lifted(minimal, generator)?, &is_stopped)?;
        let equation = [
            vec![-recogniser.residue(&value.above).as_ibig()],
            vec![IBig::ZERO; order - 1],
            vec![value.below.clone()],
        ]
        .concat();
        roots(&field, &equation, rng).into_iter().find_map(|root| {
            let (mut above, below) = recogniser.fractions([lifted(&equation, root)?])?;
            Some(self.fraction(above.pop()?, below.into()))
                .filter(|root| self.pow(root, order) == *value)
        })
    }

    /// The sum of some scalars, each times one of the four variables or none.
    pub fn polynomial(terms: &[(Option<usize>, Scalar)]) -> Polynomial {
        let common: IBig = terms.iter().map(|(_, scalar)| &scalar.below).product();
        let mut numerators = Vec::new();
        for (variable, Scalar { above, below }) in terms {
            let exponents = |power: usize| {
                std::array::from_fn(|slot| {
                    if slot == 4 { power as u32 } else { u32::from(Some(slot) == *variable) }
                })
            };
            numerators.extend(
                above.iter().enumerate().map(|(power, c)| (exponents(power), c * &common / below)),
            );
        }
        Polynomial::new(numerators, common.unsigned_abs())
    }
}
