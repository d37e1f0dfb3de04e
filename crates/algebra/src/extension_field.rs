//! Small extensions of a prime field: `F_p[t]` modulo an irreducible `t^f - t - b`.
//!
//! With a small `b`, the same equation serves over the p-adic integers at almost no cost.

use super::{Extension, Field, Pool, PrimeField, poly};
use fastrand::Rng;

const MAX_DEGREE: usize = 16;

/// About one trinomial in `f` is irreducible, so this many fail only for a freak prime.
const MAX_CONSTANT: u32 = 1000;

#[derive(Clone, Copy, Debug)]
pub struct ExtensionField {
    prime: PrimeField,
    degree: usize,
    constant: u32,
    modulus: [u32; MAX_DEGREE + 1],
}

impl ExtensionField {
    pub const MAX_DEGREE: usize = MAX_DEGREE;

    /// The extension of a degree from 2 to [`Self::MAX_DEGREE`].
    pub fn new(prime: PrimeField, degree: usize) -> Option<Self> {
        (1..MAX_CONSTANT).filter(|_| (2..=MAX_DEGREE).contains(&degree)).find_map(|constant| {
            let mut modulus = [0; MAX_DEGREE + 1];
            modulus[0] = prime.neg(prime.encode(constant));
            modulus[1] = prime.neg(prime.one());
            modulus[degree] = prime.one();
            poly::is_irreducible(&prime, &modulus[..=degree]).then_some(Self {
                prime,
                degree,
                constant,
                modulus,
            })
        })
    }

    /// The product in a degree known at compile time, or in any degree if `DEGREE` is 0.
    #[inline(always)]
    fn product<const DEGREE: usize>(
        &self,
        a: &[u32; MAX_DEGREE],
        b: &[u32; MAX_DEGREE],
    ) -> [u32; MAX_DEGREE] {
        let (prime, degree) = (&self.prime, if DEGREE == 0 { self.degree } else { DEGREE });
        let sum = |power: usize| -> u64 {
            let terms = (power + 1).saturating_sub(degree)..degree.min(power + 1);
            terms.map(|i| u64::from(a[i]) * u64::from(b[power - i])).sum()
        };
        let constant = u64::from(prime.neg(self.modulus[0]));
        let (mut product, mut previous) = ([0; MAX_DEGREE], 0);
        for (power, slot) in product[..degree].iter_mut().enumerate() {
            let overflow = prime.reduce(sum(power + degree));
            *slot = prime.add(prime.reduce(sum(power) + constant * u64::from(overflow)), previous);
            previous = overflow;
        }
        product
    }
}

impl Field for ExtensionField {
    type Element = [u32; MAX_DEGREE];

    fn degree(&self) -> usize {
        self.degree
    }

    fn prime(&self) -> u64 {
        self.prime.prime()
    }

    #[inline]
    fn one(&self) -> Self::Element {
        self.embed(self.prime.one())
    }

    #[inline]
    fn integer(&self, value: usize) -> Self::Element {
        self.embed(self.prime.integer(value))
    }

    fn random(&self, rng: &mut Rng) -> Self::Element {
        std::array::from_fn(|i| if i < self.degree { self.prime.random(rng) } else { 0 })
    }

    fn add(&self, a: Self::Element, b: Self::Element) -> Self::Element {
        std::array::from_fn(|i| self.prime.add(a[i], b[i]))
    }

    fn sub(&self, a: Self::Element, b: Self::Element) -> Self::Element {
        std::array::from_fn(|i| self.prime.sub(a[i], b[i]))
    }

    fn mul(&self, a: Self::Element, b: Self::Element) -> Self::Element {
        match self.degree {
            2 => self.product::<2>(&a, &b),
            3 => self.product::<3>(&a, &b),
            4 => self.product::<4>(&a, &b),
            _ => self.product::<0>(&a, &b),
        }
    }

    fn inv(&self, a: Self::Element) -> Option<Self::Element> {
        let a = poly::trimmed(self.coordinates(&a).to_vec());
        poly::inverse_modulo(&self.prime, &a, &self.modulus[..=self.degree], Pool::ALONE)
            .map(|inverse| self.element(&inverse))
    }
}

impl Extension for ExtensionField {
    fn prime_field(&self) -> &PrimeField {
        &self.prime
    }

    fn defining_constant(&self) -> u32 {
        self.constant
    }

    #[inline]
    fn element(&self, coordinates: &[u32]) -> Self::Element {
        let mut element = self.zero();
        element[..coordinates.len()].copy_from_slice(coordinates);
        element
    }

    fn coordinates<'a>(&self, a: &'a Self::Element) -> &'a [u32] {
        &a[..self.degree]
    }
}
