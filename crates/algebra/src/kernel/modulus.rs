//! Montgomery arithmetic in lanes, with a prime of its own in each.

use super::{Lanes, Simd};
use crate::PrimeField;

/// How many products of residues may be added before a reduction. Sixteen more would still fit.
pub(crate) const MAX_PRODUCTS: usize = 216;

#[derive(Clone, Copy)]
pub(crate) struct Modulus<S: Simd> {
    pub simd: S,
    p: S::Narrow,
    negated_inverse: S::Narrow,
}

impl<S: Simd> Modulus<S> {
    #[inline(always)]
    pub fn new(simd: S, primes: &Lanes, negated_inverses: &Lanes) -> Self {
        Self { simd, p: simd.load(primes), negated_inverse: simd.load(negated_inverses) }
    }

    #[inline(always)]
    pub fn uniform(simd: S, field: &PrimeField) -> Self {
        let (p, negated_inverse) = (field.characteristic(), field.negated_inverse());
        Self { simd, p: simd.splat(p), negated_inverse: simd.splat(negated_inverse) }
    }

    #[inline(always)]
    pub fn below(self, a: S::Narrow, bound: S::Narrow) -> S::Narrow {
        self.simd.min(a, self.simd.sub(a, bound))
    }

    #[inline(always)]
    pub fn twice(self) -> S::Narrow {
        self.simd.add(self.p, self.p)
    }

    /// The residue of a value below `4p`.
    #[inline(always)]
    pub fn settle(self, a: S::Narrow) -> S::Narrow {
        self.below(self.below(a, self.twice()), self.p)
    }

    /// A value below `2p` for the product of any value with a residue.
    #[inline(always)]
    pub fn mul_lazily(self, a: S::Narrow, b: S::Narrow) -> S::Narrow {
        self.simd.redc(self.simd.mul(a, b), self.p, self.negated_inverse)
    }

    /// Divides a sum of at most 16 products by 2³².
    #[inline(always)]
    pub fn reduce_short(self, sum: S::Wide) -> S::Narrow {
        self.below(self.simd.redc(sum, self.p, self.negated_inverse), self.p)
    }

    /// Divides a sum of at most [`MAX_PRODUCTS`] products, and sixteen more, by 2³².
    #[inline(always)]
    pub fn reduce(self, sum: S::Wide) -> S::Narrow {
        let fourfold = self.simd.add(self.twice(), self.twice());
        let value = self.simd.redc(sum, self.p, self.negated_inverse);
        let value = self.below(value, self.simd.add(fourfold, fourfold));
        self.settle(self.below(value, fourfold))
    }

    /// Divides a sum of `count` products by 2³², by the shorter way if that suffices.
    #[inline(always)]
    pub fn reduce_counted(self, sum: S::Wide, count: usize) -> S::Narrow {
        if count <= 16 { self.reduce_short(sum) } else { self.reduce(sum) }
    }

    #[inline(always)]
    pub fn add(self, a: S::Narrow, b: S::Narrow) -> S::Narrow {
        self.below(self.simd.add(a, b), self.p)
    }

    #[inline(always)]
    pub fn neg(self, a: S::Narrow) -> S::Narrow {
        self.below(self.simd.sub(self.p, a), self.p)
    }

    #[inline(always)]
    pub fn mul(self, a: S::Narrow, b: S::Narrow) -> S::Narrow {
        self.reduce_short(self.simd.mul(a, b))
    }

    /// `Σ aᵢbᵢ` over the shorter of the two.
    #[inline(always)]
    pub fn dot(self, a: &[Lanes], b: &[Lanes]) -> S::Narrow {
        let simd = self.simd;
        let length = a.len().min(b.len());
        let mut total = simd.splat(0);
        let mut start = 0;
        while start < length {
            let end = length.min(start + MAX_PRODUCTS);
            let mut sum = simd.zero();
            for (a, b) in a[start..end].iter().zip(&b[start..end]) {
                sum = simd.mul_add(sum, simd.load(a), simd.load(b));
            }
            total = self.add(total, self.reduce_counted(sum, end - start));
            start = end;
        }
        total
    }
}
