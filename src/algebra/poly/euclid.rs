//! The remainder sequence of two polynomials.

use super::{Field, Poly, add, degree, div_rem, mul, sub, trimmed};
use crate::algebra::Pool;
use std::mem::{swap, take};

/// The degrees that a block of steps takes off. Its matrix then just fills the product's kernel.
const BLOCK: usize = 319;

/// From this many coefficients on, steps are taken in blocks.
const BLOCK_CUTOFF: usize = 1024;

/// Two consecutive members of a remainder sequence, or their cofactors.
pub(super) struct Pair<F: Field> {
    pub earlier: Poly<F>,
    later: Poly<F>,
    spare: Poly<F>,
}

impl<F: Field> Pair<F> {
    pub fn new(earlier: Poly<F>, later: Poly<F>) -> Self {
        Self { earlier, later, spare: Vec::new() }
    }

    /// Moves on to `s·earlier + (q₁x + q₀)·later`, which has at most `length ≥ 1` coefficients.
    fn advance(&mut self, field: &F, [s, q1, q0]: [F::Element; 3], length: usize) {
        let kept = self.later.len();
        self.earlier.resize(length.max(self.earlier.len()), field.zero());
        self.later.resize(length.max(kept), field.zero());
        self.spare.resize(length, field.zero());
        self.spare[0] = field.add(field.mul(s, self.earlier[0]), field.mul(q0, self.later[0]));
        let terms = [(s, &self.earlier[1..]), (q1, &self.later[..]), (q0, &self.later[1..])];
        field.set_combination(&mut self.spare[1..], &terms);
        self.later.truncate(kept);
        self.spare = trimmed(take(&mut self.spare));
        swap(&mut self.earlier, &mut self.later);
        swap(&mut self.later, &mut self.spare);
    }

    fn push(&mut self, next: Poly<F>) {
        self.earlier = std::mem::replace(&mut self.later, next);
    }
}

/// Runs the sequence until its later member is zero, and applies the same steps to `cofactors`.
pub(super) fn euclid<F: Field>(
    field: &F,
    remainders: &mut Pair<F>,
    cofactors: &mut [Pair<F>],
    pool: &Pool,
) {
    while remainders.later.len() >= BLOCK_CUTOFF {
        let length = remainders.later.len();
        if (length + 1..length + BLOCK).contains(&remainders.earlier.len()) {
            block_of_steps(field, remainders, cofactors, pool);
        } else {
            single_steps(field, remainders, cofactors, length - 1);
        }
    }
    single_steps(field, remainders, cofactors, 0);
}

/// Lehmer's method: the leading `2k + 1` coefficients decide the quotients of the next `k` degrees.
/// Their matrix then acts on the rest by long products, which are quicker and can be shared.
fn block_of_steps<F: Field>(
    field: &F,
    remainders: &mut Pair<F>,
    cofactors: &mut [Pair<F>],
    pool: &Pool,
) {
    let cut = remainders.earlier.len() - (2 * BLOCK + 1);
    let mut top = Pair::new(remainders.earlier.split_off(cut), remainders.later.split_off(cut));
    let one = || vec![field.one()];
    let mut matrix = [Pair::new(one(), Vec::new()), Pair::new(Vec::new(), one())];
    single_steps(field, &mut top, &mut matrix, BLOCK);

    let [first, second] = &matrix;
    let rows = [(&first.earlier, &second.earlier), (&first.later, &second.later)];
    let pairs = || [&*remainders].into_iter().chain(&*cofactors);
    let work = pairs().map(|pair| 4 * BLOCK * pair.later.len()).sum();
    let members = pairs().flat_map(|pair| rows.map(|row| (pair, row)));
    let members = pool.for_work(work).each(members, |(pair, (s, t))| {
        add(field, &mul(field, s, &pair.earlier), &mul(field, t, &pair.later))
    });
    let pairs = [&mut *remainders].into_iter().chain(cofactors);
    let slots = pairs.flat_map(|pair| [&mut pair.earlier, &mut pair.later]);
    slots.zip(members).for_each(|(slot, member)| *slot = member);
    for (low, high) in [(&mut remainders.earlier, top.earlier), (&mut remainders.later, top.later)]
    {
        *low = add(field, low, &[vec![field.zero(); cut], high].concat());
    }
}

/// Goes on until the later member has at most `length` coefficients.
fn single_steps<F: Field>(
    field: &F,
    remainders: &mut Pair<F>,
    cofactors: &mut [Pair<F>],
    length: usize,
) {
    while remainders.later.len() > length {
        let (f, g) = (&remainders.earlier, &remainders.later);
        let k = degree(g);
        if k > 0 && f.len() == g.len() + 1 {
            // The usual step, scaled so that it needs no inversion.
            let (a, b) = (f[k + 1], g[k]);
            let q0 = field.sub(field.mul(a, g[k - 1]), field.mul(b, f[k]));
            let step = [field.mul(b, b), field.neg(field.mul(a, b)), q0];
            remainders.advance(field, step, k);
            for pair in &mut *cofactors {
                pair.advance(field, step, pair.earlier.len().max(pair.later.len() + 1));
            }
        } else {
            let (quotient, remainder) = div_rem(field, f, g);
            remainders.push(remainder);
            for pair in &mut *cofactors {
                pair.push(sub(field, &pair.earlier, &mul(field, &quotient, &pair.later)));
            }
        }
    }
}
