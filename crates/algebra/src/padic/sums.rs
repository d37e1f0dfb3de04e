//! Exact sums of products of digits, in lanes and in an unramified extension.

use crate::kernel::{Lanes, MAX_PRODUCTS, Modulus, Simd, WideLanes};
use crate::prime_field::inverse_modulo_word;
use crate::{Field, PrimeField};

/// The number `low + p·high`.
#[derive(Clone, Copy)]
struct Sum<S: Simd> {
    low: S::Wide,
    high: S::Wide,
    products: usize,
}

/// One sum for each power of the generator `t`, which satisfies `t^degree = t + constant`.
///
/// With `PRIME`, the degree is 1 and the compiler drops the loops over the powers.
pub(super) struct Sums<S: Simd, const PRIME: bool> {
    pub modulus: Modulus<S>,
    degree: usize,
    constant: u32,
    unit_squared: S::Narrow,
    /// `1/p mod 2⁶⁴`: multiplying by it divides a multiple of `p`.
    reciprocal: u64,
    first: Sum<S>,
    others: Vec<Sum<S>>,
}

impl<S: Simd, const PRIME: bool> Sums<S, PRIME> {
    #[inline(always)]
    pub fn new(simd: S, field: &PrimeField, degree: usize, constant: u32) -> Self {
        let first = Sum { low: simd.zero(), high: simd.zero(), products: 0 };
        Self {
            modulus: Modulus::uniform(simd, field),
            degree,
            constant,
            unit_squared: simd.splat(field.encode(field.one())),
            reciprocal: inverse_modulo_word(field.characteristic()),
            first,
            others: vec![first; 2 * degree - 2],
        }
    }

    #[inline(always)]
    pub fn degree(&self) -> usize {
        if PRIME { 1 } else { self.degree }
    }

    #[inline(always)]
    fn at(&mut self, power: usize) -> &mut Sum<S> {
        if PRIME || power == 0 { &mut self.first } else { &mut self.others[power - 1] }
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        let zero = self.modulus.simd.zero();
        for power in 0..2 * self.degree() - 1 {
            *self.at(power) = Sum { low: zero, high: zero, products: 0 };
        }
    }

    #[inline(always)]
    pub fn add(&mut self, power: usize, value: S::Wide) {
        let simd = self.modulus.simd;
        let sum = self.at(power);
        sum.low = simd.add_wide(sum.low, value);
    }

    #[inline(always)]
    pub fn add_product(&mut self, power: usize, x: &Lanes, y: &Lanes) {
        let simd = self.modulus.simd;
        if self.at(power).products == MAX_PRODUCTS {
            self.normalise(power);
        }
        self.add(power, simd.mul(simd.load(x), simd.load(y)));
        self.at(power).products += 1;
    }

    /// Adds `Σ xᵢ·y_(place - i)` over the digits that are there.
    #[inline(always)]
    pub fn add_convolution(&mut self, power: usize, x: &[Lanes], y: &[Lanes], place: usize) {
        let simd = self.modulus.simd;
        let (mut start, end) = ((place + 1).saturating_sub(y.len()), x.len().min(place + 1));
        while start < end {
            let stop = end.min(start + MAX_PRODUCTS);
            if self.at(power).products + stop - start > MAX_PRODUCTS {
                self.normalise(power);
            }
            let mut sum = simd.zero();
            for (x, y) in
                x[start..stop].iter().zip(y[place + 1 - stop..place + 1 - start].iter().rev())
            {
                sum = simd.mul_add(sum, simd.load(x), simd.load(y));
            }
            self.add(power, sum);
            self.at(power).products += stop - start;
            start = stop;
        }
    }

    /// Rewrites the high powers of the generator by its equation.
    #[inline(always)]
    pub fn fold(&mut self) {
        let (simd, degree) = (self.modulus.simd, self.degree());
        for power in degree..2 * degree - 1 {
            self.normalise(power);
            let (overflow, constant) = (*self.at(power), u64::from(self.constant));
            *self.at(power) = Sum { low: simd.zero(), high: simd.zero(), products: 0 };
            for (target, factor) in [(power - degree, constant), (power - degree + 1, 1)] {
                self.add(target, simd.scale_wide(overflow.low, factor));
                let sum = self.at(target);
                sum.high = simd.add_wide(sum.high, simd.scale_wide(overflow.high, factor));
            }
        }
    }

    /// The sum modulo `p`, where one factor of each product was in Montgomery's form.
    #[inline(always)]
    pub fn reduced(&mut self, power: usize) -> S::Narrow {
        let low = self.at(power).low;
        self.modulus.reduce(low)
    }

    /// The sum modulo `p`.
    #[inline(always)]
    pub fn digit(&mut self, power: usize) -> S::Narrow {
        let reduced = self.reduced(power);
        self.modulus.mul(reduced, self.unit_squared)
    }

    /// Moves all but the last digit of a sum to its high part, and returns that digit.
    #[inline(always)]
    pub fn normalise(&mut self, power: usize) -> S::Narrow {
        let (simd, digit, reciprocal) = (self.modulus.simd, self.digit(power), self.reciprocal);
        let (sum, low) = (self.at(power), simd.widen(digit));
        let moved = simd.scale_wide(simd.sub_wide(sum.low, low), reciprocal);
        *sum = Sum { low, high: simd.add_wide(sum.high, moved), products: 0 };
        digit
    }

    /// The high part of a sum.
    #[inline(always)]
    pub fn high(&mut self, power: usize) -> WideLanes {
        let high = self.at(power).high;
        self.modulus.simd.store_wide(high)
    }

    /// `carry` plus the `p`-th part of a sum that is a multiple of `p`.
    #[inline(always)]
    pub fn carry(&mut self, power: usize, carry: &WideLanes) -> WideLanes {
        let (simd, sum) = (self.modulus.simd, *self.at(power));
        let quotient = simd.add_wide(sum.high, simd.scale_wide(sum.low, self.reciprocal));
        simd.store_wide(simd.add_wide(simd.load_wide(carry), quotient))
    }
}
