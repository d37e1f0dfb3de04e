//! Products modulo `x^size - 1` by the number-theoretic transform.
//!
//! The transform stops at blocks of two or three vectors, which are multiplied by the schoolbook
//! method. So no value ever changes its lane, and `p - 1` needs fewer factors of 2.

use super::{LANES, Lanes, Modulus, Simd, vectorised};
use crate::{Field, PrimeField};

pub(crate) struct Transform<'a> {
    field: &'a PrimeField,
    /// The vectors in a block.
    block: usize,
    /// The powers of a root of unity and of its inverse, in the order of their reversed bits.
    roots: [Vec<u32>; 2],
}

impl<'a> Transform<'a> {
    /// The least with room for this many coefficients, if the field has its roots of unity.
    pub fn new(field: &'a PrimeField, length: usize) -> Option<Self> {
        let count = |block: usize| length.div_ceil(block * LANES).next_power_of_two().max(2);
        let block = if 3 * count(3) < 2 * count(2) { 3 } else { 2 };
        let root = field.root_of_unity(count(block))?;
        let table = |root: u32| {
            let mut table = vec![field.one(); count(block) / 2];
            for known in (0..table.len().ilog2()).map(|level| 1 << level) {
                let factor = field.pow(root, (table.len() / (2 * known)) as u64);
                let (low, high) = table.split_at_mut(known);
                field.set_combination(&mut high[..known], &[(factor, low)]);
            }
            table
        };
        Some(Self { field, block, roots: [root, field.inv(root)?].map(table) })
    }

    fn blocks(&self) -> usize {
        2 * self.roots[0].len()
    }

    pub fn size(&self) -> usize {
        self.blocks() * self.block * LANES
    }

    /// The transform of one factor of a product. It makes up for the growth in the way back.
    pub fn of_factor(&self, a: &[u32]) -> Vec<Lanes> {
        let field = self.field;
        let share = field.inv(field.integer(self.blocks())).unwrap_or_default();
        let mut values = vec![[0; LANES]; self.size() / LANES];
        field.set_combination(&mut values.as_flattened_mut()[..a.len()], &[(share, a)]);
        self.forward(&mut values);
        values
    }

    /// The product of `b` with a transformed factor.
    pub fn product(&self, factor: &[Lanes], b: &[u32]) -> Vec<u32> {
        let mut values = vec![[0; LANES]; self.size() / LANES];
        values.as_flattened_mut()[..b.len()].copy_from_slice(b);
        self.forward(&mut values);
        vectorised!(simd => {
            let modulus = Modulus::uniform(simd, self.field);
            match self.block {
                2 => self.multiply_blocks::<_, 2>(modulus, &mut values, factor),
                _ => self.multiply_blocks::<_, 3>(modulus, &mut values, factor),
            }
        });
        self.backward(&mut values);
        values.into_flattened()
    }

    /// Leaves the values below `4p`.
    fn forward(&self, values: &mut [Lanes]) {
        vectorised!(simd => {
            let modulus = Modulus::uniform(simd, self.field);
            let (twice, mut half) = (modulus.twice(), values.len() / 2);
            while half >= self.block {
                for (part, root) in values.chunks_exact_mut(2 * half).zip(&self.roots[0]) {
                    let ((lows, highs), root) = (part.split_at_mut(half), simd.splat(*root));
                    for (low, high) in lows.iter_mut().zip(highs) {
                        let a = modulus.below(simd.load(low), twice);
                        let b = modulus.mul_lazily(simd.load(high), root);
                        *low = simd.store(simd.add(a, b));
                        *high = simd.store(simd.sub(simd.add(a, twice), b));
                    }
                }
                half /= 2;
            }
        });
    }

    fn backward(&self, values: &mut [Lanes]) {
        vectorised!(simd => {
            let modulus = Modulus::uniform(simd, self.field);
            let (twice, mut half) = (modulus.twice(), self.block);
            while half < values.len() {
                for (part, root) in values.chunks_exact_mut(2 * half).zip(&self.roots[1]) {
                    let ((lows, highs), root) = (part.split_at_mut(half), simd.splat(*root));
                    for (low, high) in lows.iter_mut().zip(highs) {
                        let (a, b) = (simd.load(low), simd.load(high));
                        *low = simd.store(modulus.below(simd.add(a, b), twice));
                        *high = simd.store(modulus.mul_lazily(simd.sub(simd.add(a, twice), b), root));
                    }
                }
                half *= 2;
            }
            for value in values.iter_mut() {
                *value = simd.store(modulus.settle(simd.load(value)));
            }
        });
    }

    /// In each block, the power of `x` that overflows it is a root of unity.
    #[inline(always)]
    fn multiply_blocks<S: Simd, const N: usize>(
        &self,
        modulus: Modulus<S>,
        values: &mut [Lanes],
        factor: &[Lanes],
    ) {
        let simd = modulus.simd;
        let blocks = values.as_chunks_mut::<N>().0.iter_mut().zip(factor.as_chunks::<N>().0);
        for (index, (own, other)) in blocks.enumerate() {
            let root = self.roots[0][index / 2];
            let root = simd.splat(if index % 2 == 0 { root } else { self.field.neg(root) });
            let mut wrapped = [*own; 2];
            for k in 0..N {
                let value = simd.load(&own[k]);
                wrapped[0][k] = simd.store(modulus.mul(value, root));
                wrapped[1][k] = simd.store(modulus.settle(value));
            }
            let (wrapped, mut sums) = (wrapped.as_flattened().as_flattened(), [simd.zero(); N]);
            for (power, c) in other.as_flattened().iter().enumerate() {
                super::rows::add_scaled(simd, &mut sums, *c, &wrapped[N * LANES - power..]);
            }
            for k in 0..N {
                own[k] = simd.store(modulus.reduce(sums[k]));
            }
        }
    }
}
