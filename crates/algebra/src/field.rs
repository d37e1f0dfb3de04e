//! Finite fields, as values that hold their context.

use super::kernel::rows::Strip;
use super::{Form, LANES, PrimeField, subresultant};
use fastrand::Rng;
use std::fmt::Debug;

/// A finite field of odd characteristic. The prime field overrides the loops with vector kernels.
pub trait Field: Clone + Send + Sync {
    /// Its default value is zero.
    type Element: Copy + Default + Ord + Debug + Send + Sync;

    fn prime(&self) -> u64;
    /// The degree over the prime field.
    fn degree(&self) -> usize;
    fn one(&self) -> Self::Element;
    /// The image of a number below 2³².
    fn integer(&self, value: usize) -> Self::Element;
    fn random(&self, rng: &mut Rng) -> Self::Element;

    fn add(&self, a: Self::Element, b: Self::Element) -> Self::Element;
    fn sub(&self, a: Self::Element, b: Self::Element) -> Self::Element;
    fn mul(&self, a: Self::Element, b: Self::Element) -> Self::Element;
    fn inv(&self, a: Self::Element) -> Option<Self::Element>;

    #[inline]
    fn zero(&self) -> Self::Element {
        Self::Element::default()
    }

    #[inline]
    fn is_zero(&self, a: Self::Element) -> bool {
        a == self.zero()
    }

    #[inline]
    fn neg(&self, a: Self::Element) -> Self::Element {
        self.sub(self.zero(), a)
    }

    fn pow(&self, base: Self::Element, exponent: u64) -> Self::Element {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(self.one(), |power, bit| {
            let square = self.mul(power, power);
            if exponent >> bit & 1 == 1 { self.mul(square, base) } else { square }
        })
    }

    /// `1, base, base², …`, `count` in all.
    fn powers(&self, base: Self::Element, count: usize) -> Vec<Self::Element> {
        let mut powers = Vec::with_capacity(count);
        powers.extend(
            std::iter::successors(Some(self.one()), |a| Some(self.mul(*a, base))).take(count),
        );
        powers
    }

    fn frobenius(&self, a: Self::Element) -> Self::Element {
        self.pow(a, self.prime())
    }

    /// Inverts every entry at the cost of one inversion, unless one is zero.
    fn invert_all(&self, row: &[Self::Element]) -> Option<Vec<Self::Element>> {
        let mut product = self.one();
        let mut inverses = Vec::with_capacity(row.len());
        for a in row {
            inverses.push(product);
            product = self.mul(product, *a);
        }
        let mut inverse = self.inv(product)?;
        for (slot, a) in inverses.iter_mut().zip(row).rev() {
            *slot = self.mul(*slot, inverse);
            inverse = self.mul(inverse, *a);
        }
        Some(inverses)
    }

    /// `Σ aᵢbᵢ` over the shorter of the two.
    fn dot(&self, a: &[Self::Element], b: &[Self::Element]) -> Self::Element {
        a.iter().zip(b).fold(self.zero(), |sum, (a, b)| self.add(sum, self.mul(*a, *b)))
    }

    /// Adds `aᵢbᵢ` to each `sumsᵢ`.
    fn add_products(
        &self,
        sums: &mut [Self::Element; LANES],
        a: &[Self::Element; LANES],
        b: &[Self::Element; LANES],
    ) {
        for (sum, (a, b)) in sums.iter_mut().zip(a.iter().zip(b)) {
            *sum = self.add(*sum, self.mul(*a, *b));
        }
    }

    /// One entry of `Σ c·row`, for a few dozen terms at most.
    #[inline]
    fn combination_at(
        &self,
        terms: &[(Self::Element, &[Self::Element])],
        index: usize,
    ) -> Self::Element {
        terms.iter().fold(self.zero(), |sum, (c, row)| self.add(sum, self.mul(*c, row[index])))
    }

    /// Adds `Σ c·row` to `out`. No row is shorter than `out`.
    fn add_combination(
        &self,
        out: &mut [Self::Element],
        terms: &[(Self::Element, &[Self::Element])],
    ) {
        for (c, row) in terms {
            for (slot, a) in out.iter_mut().zip(*row) {
                *slot = self.add(*slot, self.mul(*c, *a));
            }
        }
    }

    /// Sets `out` to `Σ c·row`. No row is shorter than `out`.
    fn set_combination(
        &self,
        out: &mut [Self::Element],
        terms: &[(Self::Element, &[Self::Element])],
    ) {
        out.fill(self.zero());
        self.add_combination(out, terms);
    }

    /// Adds `Σ c·strip` to `out`.
    fn add_strips(
        &self,
        out: &mut Strip<Self::Element>,
        factors: &[Self::Element],
        strips: &[Strip<Self::Element>],
    ) {
        let terms = factors.iter().zip(strips).map(|(c, strip)| (*c, &strip[..]));
        self.add_combination(out, &terms.collect::<Vec<_>>());
    }

    /// Sets `out`, of length `a.len() + b.len() - 1`, to the product of two non-empty polynomials.
    fn convolve(&self, out: &mut [Self::Element], a: &[Self::Element], b: &[Self::Element]) {
        out.fill(self.zero());
        for (shift, c) in a.iter().enumerate() {
            self.add_combination(&mut out[shift..shift + b.len()], &[(*c, b)]);
        }
    }

    /// The values at `abscissas` of the resultant in `y` of two curves that are monic in `y`, and of
    /// the two leading coefficients of each subresultant up to `S_order`:
    /// `[S₀, S₁[1], S₁[0], S₂[2], S₂[1], …]`. With no `second`, it is the derivative of `first`.
    ///
    /// For general coordinates, only a rare abscissa makes a remainder skip a degree and this fail.
    fn subresultants(
        &self,
        first: &Form<Self::Element>,
        second: Option<&Form<Self::Element>>,
        abscissas: &[Self::Element],
        order: usize,
    ) -> Option<Vec<Vec<Self::Element>>> {
        subresultant::one_by_one(self, first, second, abscissas, order)
    }
}

/// A field over a [`PrimeField`], or that field itself. These have p-adic lifts.
pub trait Extension: Field {
    fn prime_field(&self) -> &PrimeField;
    /// The `b` of the generator's equation `t^degree = t + b`. Meaningless in degree 1.
    fn defining_constant(&self) -> u32;
    /// The element with these coordinates in the powers of the generator.
    fn element(&self, coordinates: &[u32]) -> Self::Element;
    fn coordinates<'a>(&self, a: &'a Self::Element) -> &'a [u32];

    /// The image of an element of the prime field.
    #[inline]
    fn embed(&self, a: u32) -> Self::Element {
        self.element(&[a])
    }

    fn embed_all(&self, row: &[u32]) -> Vec<Self::Element> {
        row.iter().map(|a| self.embed(*a)).collect()
    }
}
