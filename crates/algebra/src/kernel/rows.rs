//! Kernels on rows of residues modulo one prime. All delay their reductions.

use super::{LANES, Lanes, MAX_PRODUCTS, Modulus, Simd, vectorised};
use crate::{Field, PrimeField};

/// The longest operand of [`convolve`].
pub const MAX_CONVOLUTION: usize = 160;

/// Up to this many products, a convolution is quicker without vectors.
const SCALAR_CUTOFF: usize = 12;

/// Vectors that are summed side by side, so that each coefficient is loaded once for all.
const UNROLL: usize = 4;
const BLOCK: usize = UNROLL * LANES;

/// The columns that are summed side by side.
pub type Strip<E> = [E; BLOCK];

/// Sets `out` to `Σ c·row`, or adds that to it. No row is shorter than `out`.
pub fn combine(field: &PrimeField, out: &mut [u32], terms: &[(u32, &[u32])], mut adding: bool) {
    if terms.is_empty() && !adding {
        out.fill(0);
    }
    for terms in terms.chunks(MAX_PRODUCTS) {
        if out.len() >= LANES {
            vectorised!(simd => combine_lanes(Modulus::uniform(simd, field), out, terms, adding));
        } else {
            for (index, slot) in out.iter_mut().enumerate() {
                *slot =
                    field.add(if adding { *slot } else { 0 }, field.combination_at(terms, index));
            }
        }
        adding = true;
    }
}

#[inline(always)]
fn combine_lanes<S: Simd>(
    modulus: Modulus<S>,
    out: &mut [u32],
    terms: &[(u32, &[u32])],
    adding: bool,
) {
    // The last vector overlaps its neighbour, so it is computed before anything is overwritten.
    let last = out.len() - LANES;
    let tail = combine_block::<S, 1>(modulus, out, terms, last, adding);
    let mut start = 0;
    while start + BLOCK <= out.len() {
        let block = combine_block::<S, UNROLL>(modulus, out, terms, start, adding);
        out[start..start + BLOCK].copy_from_slice(block.as_flattened());
        start += BLOCK;
    }
    while start < last {
        let block = combine_block::<S, 1>(modulus, out, terms, start, adding);
        out[start..start + LANES].copy_from_slice(block.as_flattened());
        start += LANES;
    }
    out[last..].copy_from_slice(tail.as_flattened());
}

#[inline(always)]
fn combine_block<S: Simd, const N: usize>(
    modulus: Modulus<S>,
    out: &[u32],
    terms: &[(u32, &[u32])],
    start: usize,
    adding: bool,
) -> [Lanes; N] {
    let simd = modulus.simd;
    let mut sums = [simd.zero(); N];
    for (coefficient, row) in terms {
        add_scaled(simd, &mut sums, *coefficient, &row[start..start + N * LANES]);
    }
    let mut block = [[0; LANES]; N];
    let before = out[start..start + N * LANES].as_chunks().0;
    for index in 0..N {
        let mut value = modulus.reduce_counted(sums[index], terms.len());
        if adding {
            value = modulus.add(value, simd.load(&before[index]));
        }
        block[index] = simd.store(value);
    }
    block
}

#[inline(always)]
pub(super) fn add_scaled<S: Simd, const N: usize>(
    simd: S,
    sums: &mut [S::Wide; N],
    c: u32,
    row: &[u32],
) {
    let c = simd.splat(c);
    for (sum, lanes) in sums.iter_mut().zip(row.as_chunks().0) {
        *sum = simd.mul_add(*sum, c, simd.load(lanes));
    }
}

/// Adds `Σ c·strip` to `out`.
pub fn add_strips(
    field: &PrimeField,
    out: &mut Strip<u32>,
    factors: &[u32],
    strips: &[Strip<u32>],
) {
    vectorised!(simd => {
        let modulus = Modulus::uniform(simd, field);
        for (factors, strips) in factors.chunks(MAX_PRODUCTS).zip(strips.chunks(MAX_PRODUCTS)) {
            let mut sums = [simd.zero(); UNROLL];
            for (c, strip) in factors.iter().zip(strips) {
                add_scaled(simd, &mut sums, *c, strip);
            }
            for (slot, sum) in out.as_chunks_mut().0.iter_mut().zip(sums) {
                *slot = simd.store(modulus.add(simd.load(slot), modulus.reduce(sum)));
            }
        }
    });
}

/// The schoolbook product of two non-empty polynomials of at most [`MAX_CONVOLUTION`] terms.
pub fn convolve(field: &PrimeField, out: &mut [u32], a: &[u32], b: &[u32]) {
    let (a, b) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    if a.len() * b.len() <= SCALAR_CUTOFF {
        for (power, slot) in out.iter_mut().enumerate() {
            let terms = (power + 1).saturating_sub(b.len())..a.len().min(power + 1);
            *slot = field.reduce(terms.map(|i| u64::from(a[i]) * u64::from(b[power - i])).sum());
        }
        return;
    }
    let mut padded = [0; MAX_CONVOLUTION + 2 * BLOCK];
    padded[BLOCK..BLOCK + b.len()].copy_from_slice(b);
    vectorised!(simd => {
        let modulus = Modulus::uniform(simd, field);
        let mut start = 0;
        while start + BLOCK - LANES < out.len() {
            convolve_block::<_, UNROLL>(modulus, out, a, &padded, b.len(), start);
            start += BLOCK;
        }
        while start < out.len() {
            convolve_block::<_, 1>(modulus, out, a, &padded, b.len(), start);
            start += LANES;
        }
    });
}

#[inline(always)]
fn convolve_block<S: Simd, const N: usize>(
    modulus: Modulus<S>,
    out: &mut [u32],
    a: &[u32],
    padded: &[u32],
    b_length: usize,
    start: usize,
) {
    let simd = modulus.simd;
    let (first, end) = ((start + 1).saturating_sub(b_length), a.len().min(start + N * LANES));
    let mut sums = [simd.zero(); N];
    let reach = &padded[BLOCK + start + 1 - end..BLOCK + start - first + N * LANES];
    for (coefficient, window) in a[first..end].iter().rev().zip(reach.windows(N * LANES)) {
        add_scaled(simd, &mut sums, *coefficient, window);
    }
    let mut block = [[0; LANES]; N];
    for index in 0..N {
        block[index] = simd.store(modulus.reduce_counted(sums[index], end - first));
    }
    match out.get_mut(start..start + N * LANES) {
        Some(whole) => whole.copy_from_slice(block.as_flattened()),
        None => {
            let rest = &mut out[start..];
            rest.copy_from_slice(&block.as_flattened()[..rest.len()]);
        }
    }
}

/// `Σ aᵢbᵢ` over the shorter of the two.
pub fn dot(field: &PrimeField, a: &[u32], b: &[u32]) -> u32 {
    let length = a.len().min(b.len());
    let ((a, a_rest), (b, b_rest)) = (a[..length].as_chunks(), b[..length].as_chunks());
    let rest = a_rest.iter().zip(b_rest).map(|(a, b)| u64::from(*a) * u64::from(*b));
    let mut sum: u64 = rest.sum();
    if !a.is_empty() {
        let lanes = vectorised!(simd => simd.store(Modulus::uniform(simd, field).dot(a, b)));
        sum += u64::from(lanes.iter().sum::<u32>()) * u64::from(field.one());
    }
    field.reduce(sum)
}

/// Adds `aᵢbᵢ` to each `sumsᵢ`.
pub fn add_products(field: &PrimeField, sums: &mut Lanes, a: &Lanes, b: &Lanes) {
    vectorised!(simd => {
        let modulus = Modulus::uniform(simd, field);
        *sums = simd.store(modulus.add(simd.load(sums), modulus.mul(simd.load(a), simd.load(b))));
    });
}

/// Adds `row` to the start of `out`, or subtracts it.
pub fn add_row(field: &PrimeField, out: &mut [u32], row: &[u32], negated: bool) {
    let p = field.characteristic();
    // Plain loops, which the compiler vectorises for the backend.
    vectorised!(_simd => {
        if negated {
            for (slot, value) in out.iter_mut().zip(row) {
                let difference = slot.wrapping_sub(*value);
                *slot = difference.min(difference.wrapping_add(p));
            }
        } else {
            for (slot, value) in out.iter_mut().zip(row) {
                let sum = slot.wrapping_add(*value);
                *slot = sum.min(sum.wrapping_sub(p));
            }
        }
    });
}
