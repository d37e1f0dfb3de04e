//! The remainder sequence of two polynomials.

use super::{Field, Poly, add, degree, div_rem, mul, sub, trimmed};
use crate::Pool;
use std::iter::from_fn;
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

    /// Takes the step that a pair of remainders took.
    fn follow(&mut self, field: &F, step: &Step<F>) {
        match step {
            Step::Usual(factors) => {
                self.advance(field, *factors, self.earlier.len().max(self.later.len() + 1));
            }
            Step::Division(quotient) => {
                self.push(sub(field, &self.earlier, &mul(field, quotient, &self.later)));
            }
        }
    }

    /// Moves on to the next remainder. The later member is not zero.
    fn step(&mut self, field: &F) -> Step<F> {
        let (f, g) = (&self.earlier, &self.later);
        let k = degree(g);
        if k == 0 || f.len() != g.len() + 1 {
            let (quotient, remainder) = div_rem(field, f, g);
            self.push(remainder);
            return Step::Division(quotient);
        }
        let (a, b) = (f[k + 1], g[k]);
        let q0 = field.sub(field.mul(a, g[k - 1]), field.mul(b, f[k]));
        let factors = [field.mul(b, b), field.neg(field.mul(a, b)), q0];
        self.advance(field, factors, k);
        Step::Usual(factors)
    }
}

enum Step<F: Field> {
    /// The degree falls by one. The step is scaled so that it needs no inversion.
    Usual([F::Element; 3]),
    /// Any other, with its quotient.
    Division(Poly<F>),
}

/// Runs the sequence until its later member is zero, and applies the same steps to `cofactors`.
pub(super) fn euclid<F: Field>(
    field: &F,
    remainders: &mut Pair<F>,
    cofactors: &mut [Pair<F>],
    pool: &Pool,
) {
    while let length @ 1.. = remainders.later.len() {
        if length >= BLOCK_CUTOFF
            && (length + 1..length + BLOCK).contains(&remainders.earlier.len())
        {
            block_of_steps(field, remainders, cofactors, pool);
        } else {
            let step = remainders.step(field);
            cofactors.iter_mut().for_each(|pair| pair.follow(field, &step));
        }
    }
}

/// Lehmer's method: the leading `2k + 1` coefficients decide the quotients of the next `k` degrees.
/// Their matrix then acts on the rest by long products, one thread for each of its columns.
fn block_of_steps<F: Field>(
    field: &F,
    remainders: &mut Pair<F>,
    cofactors: &mut [Pair<F>],
    pool: &Pool,
) {
    let cut = remainders.earlier.len() - (2 * BLOCK + 1);
    let mut top = Pair::new(remainders.earlier.split_off(cut), remainders.later.split_off(cut));
    let steps: Vec<_> = from_fn(|| (top.later.len() > BLOCK).then(|| top.step(field))).collect();

    let pairs = || [&*remainders].into_iter().chain(&*cofactors);
    let columns = pool.each([true, false], |is_first| {
        let unit = |is_one: bool| vec![field.one(); usize::from(is_one)];
        let mut column = Pair::new(unit(is_first), unit(!is_first));
        steps.iter().for_each(|step| column.follow(field, step));
        let members = pairs().map(|pair| if is_first { &pair.earlier } else { &pair.later });
        let products = |member| [&column.earlier, &column.later].map(|c| mul(field, c, member));
        members.flat_map(|member| products(member)).collect::<Vec<_>>()
    });
    let pairs = [&mut *remainders].into_iter().chain(cofactors);
    let members = pairs.flat_map(|pair| [&mut pair.earlier, &mut pair.later]);
    for (index, member) in members.enumerate() {
        *member = add(field, &columns[0][index], &columns[1][index]);
    }
    for (low, high) in [(&mut remainders.earlier, top.earlier), (&mut remainders.later, top.later)]
    {
        *low = add(field, low, &[vec![field.zero(); cut], high].concat());
    }
}
