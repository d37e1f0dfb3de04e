//! Long products of polynomials over a prime field: by transforms if it has roots of unity, or
//! else by Karatsuba's method.

use super::PrimeField;
use super::kernel::Transform;
use super::kernel::rows::{MAX_CONVOLUTION, add_row, convolve};

/// From this many coefficients in the shorter factor on, a transform is quicker.
const TRANSFORM_CUTOFF: usize = 128;

/// Sets `out` to the product of two non-empty polynomials.
pub(crate) fn multiply(field: &PrimeField, out: &mut [u32], a: &[u32], b: &[u32]) {
    let longer = a.len().max(b.len());
    if by_transform(field, out, a, b).is_some() {
        return;
    }
    let scratch = if longer > MAX_CONVOLUTION { 4 * longer + 256 } else { 0 };
    recurse(field, out, a, b, &mut vec![0; scratch]);
}

fn by_transform(field: &PrimeField, out: &mut [u32], a: &[u32], b: &[u32]) -> Option<()> {
    let (long, short) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    (short.len() >= TRANSFORM_CUTOFF && long.len() > MAX_CONVOLUTION).then_some(())?;
    let transform = Transform::new(field, out.len().min(4 * short.len()))?;
    let (factor, step) = (transform.of_factor(short), transform.size() + 1 - short.len());
    out.fill(0);
    for (index, piece) in long.chunks(step).enumerate() {
        add_row(field, &mut out[index * step..], &transform.product(&factor, piece), false);
    }
    Some(())
}

fn recurse(field: &PrimeField, out: &mut [u32], a: &[u32], b: &[u32], scratch: &mut [u32]) {
    let (a, b) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    if a.len() <= MAX_CONVOLUTION {
        return convolve(field, out, a, b);
    }
    if by_transform(field, out, a, b).is_some() {
        return;
    }
    let half = a.len().div_ceil(2);
    if b.len() <= half {
        // Pieces as long as `b` leave the kernel's operands full.
        let piece = b.len().max(MAX_CONVOLUTION);
        let (a_low, a_high) = a.split_at(piece * a.len().div_ceil(2 * piece));
        let (low, rest) = out.split_at_mut(a_low.len() + b.len() - 1);
        recurse(field, low, a_low, b, scratch);
        rest.fill(0);
        let (high, scratch) = scratch.split_at_mut(a_high.len() + b.len() - 1);
        recurse(field, high, a_high, b, scratch);
        return add_row(field, &mut out[a_low.len()..], high, false);
    }
    let (a_low, a_high) = a.split_at(half);
    let (b_low, b_high) = b.split_at(half);
    let (sums, scratch) = scratch.split_at_mut(2 * half);
    let (middle, scratch) = scratch.split_at_mut(2 * half - 1);
    let (a_sum, b_sum) = sums.split_at_mut(half);
    a_sum.copy_from_slice(a_low);
    add_row(field, a_sum, a_high, false);
    b_sum.copy_from_slice(b_low);
    add_row(field, b_sum, b_high, false);
    recurse(field, middle, a_sum, b_sum, scratch);

    let (low, high) = out.split_at_mut(2 * half);
    low[2 * half - 1] = 0;
    recurse(field, &mut low[..2 * half - 1], a_low, b_low, scratch);
    recurse(field, high, a_high, b_high, scratch);
    add_row(field, middle, low, true);
    add_row(field, middle, high, true);
    add_row(field, &mut out[half..], middle, false);
}
