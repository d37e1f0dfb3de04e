//! The integers modulo a prime below 2²⁸, in Montgomery's form: `a` is held as `a·2³² mod p`.
//!
//! The four spare bits let some two hundred products be added before one reduction.

use super::kernel::rows::{self, Strip};
use super::subresultant::CurvePair;
use super::{Extension, Field, Form, Lanes, primes, product};
use dashu_int::IBig;
use fastrand::Rng;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PrimeField {
    p: u32,
    /// `-1/p mod 2³²`.
    negated_inverse: u32,
    /// `2³² mod p`, which stands for 1.
    unit: u32,
    /// `2⁶⁴ mod p`.
    unit_squared: u32,
}

impl PrimeField {
    /// Every prime is below `2^BITS`, and those that are drawn are above half of that.
    pub const BITS: usize = 28;

    /// The field of an odd prime below 2²⁸.
    pub fn new(p: u32) -> Self {
        let unit = (1 << 32) % u64::from(p);
        Self {
            p,
            negated_inverse: (inverse_modulo_word(p) as u32).wrapping_neg(),
            unit: unit as u32,
            unit_squared: (unit * unit % u64::from(p)) as u32,
        }
    }

    /// One of the seven million primes of full size, at random.
    pub fn draw(rng: &mut Rng) -> Self {
        Self::draw_for_products(rng, 0)
    }

    /// One of the far fewer that have fast products with this many coefficients.
    pub fn draw_for_products(rng: &mut Rng, length: usize) -> Self {
        let order = (length / 16).clamp(2, 1 << 13).next_power_of_two() as u32;
        loop {
            let candidate = rng.u32(1 << (Self::BITS - 1)..1 << Self::BITS) / order * order + 1;
            if primes::is_prime(candidate) {
                return Self::new(candidate);
            }
        }
    }

    /// A primitive one, for an order that is a power of 2.
    pub(crate) fn root_of_unity(&self, order: usize) -> Option<u32> {
        let (group, order) = (u64::from(self.p - 1), order as u64);
        let candidates = (2..self.p as usize).take_while(|_| group.is_multiple_of(order));
        let mut roots = candidates.map(|base| self.pow(self.integer(base), group / order));
        roots.find(|root| self.pow(*root, order / 2) != self.unit)
    }

    #[inline]
    pub fn characteristic(&self) -> u32 {
        self.p
    }

    #[inline]
    pub(crate) fn negated_inverse(&self) -> u32 {
        self.negated_inverse
    }

    /// The element that an integer stands for.
    #[inline]
    pub fn encode(&self, value: u32) -> u32 {
        self.mul(value, self.unit_squared)
    }

    /// The integer below `p` that an element stands for.
    #[inline]
    pub fn decode(&self, a: u32) -> u32 {
        self.mul(a, 1)
    }

    pub fn residue(&self, value: &IBig) -> u32 {
        let (sign, words) = value.as_sign_words();
        let shift = self.encode(self.unit_squared);
        // Horner's rule in base 2³², with the halves of each word as two terms of one sum.
        let magnitude = words.iter().rev().fold(0, |sum, word| {
            let wide = u128::from(*word) as u64;
            let base = if dashu_int::Word::BITS == 64 { shift } else { self.unit_squared };
            let high = (wide >> 32) * u64::from(shift);
            let low = (wide & 0xffff_ffff) * u64::from(self.unit_squared);
            self.reduce(u64::from(sum) * u64::from(base) + high + low)
        });
        if sign == dashu_int::Sign::Negative { self.neg(magnitude) } else { magnitude }
    }

    #[inline]
    fn redc(&self, sum: u64) -> u32 {
        let m = (sum as u32).wrapping_mul(self.negated_inverse);
        ((sum + u64::from(m) * u64::from(self.p)) >> 32) as u32
    }

    /// Divides a sum below `15·2³²·p` by 2³².
    #[inline]
    pub(crate) fn reduce(&self, sum: u64) -> u32 {
        let value = below(below(self.redc(sum), 8 * self.p), 4 * self.p);
        below(below(value, 2 * self.p), self.p)
    }
}

#[inline]
fn below(value: u32, bound: u32) -> u32 {
    value.min(value.wrapping_sub(bound))
}

/// `1/odd mod 2⁶⁴`, by Newton's method.
pub(crate) fn inverse_modulo_word(odd: impl Into<u64>) -> u64 {
    let odd = odd.into();
    (0..5).fold(odd, |x, _| x.wrapping_mul(2u64.wrapping_sub(odd.wrapping_mul(x))))
}

impl Field for PrimeField {
    type Element = u32;

    #[inline]
    fn prime(&self) -> u64 {
        self.p.into()
    }

    #[inline]
    fn degree(&self) -> usize {
        1
    }

    #[inline]
    fn one(&self) -> u32 {
        self.unit
    }

    #[inline]
    fn integer(&self, value: usize) -> u32 {
        self.encode(value as u32)
    }

    #[inline]
    fn random(&self, rng: &mut Rng) -> u32 {
        rng.u32(..self.p)
    }

    #[inline]
    fn add(&self, a: u32, b: u32) -> u32 {
        below(a + b, self.p)
    }

    #[inline]
    fn sub(&self, a: u32, b: u32) -> u32 {
        below(a + self.p - b, self.p)
    }

    #[inline]
    fn mul(&self, a: u32, b: u32) -> u32 {
        below(self.redc(u64::from(a) * u64::from(b)), self.p)
    }

    fn inv(&self, a: u32) -> Option<u32> {
        let (mut remainders, mut cofactors) = ((self.p, self.decode(a)), (0i32, 1i32));
        while remainders.1 > 1 {
            let quotient = remainders.0 / remainders.1;
            remainders = (remainders.1, remainders.0 % remainders.1);
            cofactors = (cofactors.1, cofactors.0 - quotient as i32 * cofactors.1);
        }
        (remainders.1 == 1).then(|| self.encode(self.p.wrapping_add_signed(cofactors.1)))
    }

    fn dot(&self, a: &[u32], b: &[u32]) -> u32 {
        rows::dot(self, a, b)
    }

    fn add_products(&self, sums: &mut Lanes, a: &Lanes, b: &Lanes) {
        rows::add_products(self, sums, a, b);
    }

    #[inline]
    fn combination_at(&self, terms: &[(u32, &[u32])], index: usize) -> u32 {
        self.reduce(terms.iter().map(|(c, row)| u64::from(*c) * u64::from(row[index])).sum())
    }

    fn add_combination(&self, out: &mut [u32], terms: &[(u32, &[u32])]) {
        rows::combine(self, out, terms, true);
    }

    fn set_combination(&self, out: &mut [u32], terms: &[(u32, &[u32])]) {
        rows::combine(self, out, terms, false);
    }

    fn add_strips(&self, out: &mut Strip<u32>, factors: &[u32], strips: &[Strip<u32>]) {
        rows::add_strips(self, out, factors, strips);
    }

    fn convolve(&self, out: &mut [u32], a: &[u32], b: &[u32]) {
        product::multiply(self, out, a, b);
    }

    fn subresultants(
        &self,
        first: &Form<u32>,
        second: Option<&Form<u32>>,
        abscissas: &[u32],
        order: usize,
    ) -> Option<Vec<Vec<u32>>> {
        CurvePair::new(self, first, second).values(abscissas, order)
    }
}

impl Extension for PrimeField {
    #[inline]
    fn prime_field(&self) -> &Self {
        self
    }

    fn defining_constant(&self) -> u32 {
        0
    }

    #[inline]
    fn element(&self, coordinates: &[u32]) -> u32 {
        coordinates.first().copied().unwrap_or(0)
    }

    #[inline]
    fn coordinates<'a>(&self, a: &'a u32) -> &'a [u32] {
        std::slice::from_ref(a)
    }
}
