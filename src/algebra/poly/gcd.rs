//! Euclid's algorithm and what follows from it.

use super::{
    Field, Poly, degree, derivative, div_rem, monic, mul, quotient, remainder, scale, sub, trimmed,
};
use std::mem::{swap, take};

/// Two consecutive members of a remainder sequence, or their cofactors.
struct Pair<F: Field> {
    earlier: Poly<F>,
    later: Poly<F>,
    spare: Poly<F>,
}

impl<F: Field> Pair<F> {
    fn new(earlier: Poly<F>, later: Poly<F>) -> Self {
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
fn euclid<F: Field>(field: &F, remainders: &mut Pair<F>, mut cofactors: Option<&mut Pair<F>>) {
    while !remainders.later.is_empty() {
        let (f, g) = (&remainders.earlier, &remainders.later);
        let k = degree(g);
        if k > 0 && f.len() == g.len() + 1 {
            // The usual step, scaled so that it needs no inversion.
            let (a, b) = (f[k + 1], g[k]);
            let q0 = field.sub(field.mul(a, g[k - 1]), field.mul(b, f[k]));
            let step = [field.mul(b, b), field.neg(field.mul(a, b)), q0];
            remainders.advance(field, step, k);
            if let Some(pair) = &mut cofactors {
                pair.advance(field, step, pair.earlier.len().max(pair.later.len() + 1));
            }
        } else {
            let (quotient, remainder) = div_rem(field, f, g);
            remainders.push(remainder);
            if let Some(pair) = &mut cofactors {
                pair.push(sub(field, &pair.earlier, &mul(field, &quotient, &pair.later)));
            }
        }
    }
}

/// The monic greatest common divisor.
pub(crate) fn gcd<F: Field>(field: &F, a: &[F::Element], b: &[F::Element]) -> Poly<F> {
    if a.len() == 1 || b.len() == 1 {
        return vec![field.one()];
    }
    let mut remainders = Pair::new(a.to_vec(), b.to_vec());
    euclid(field, &mut remainders, None);
    monic(field, &remainders.earlier)
}

/// The inverse of `a`, of lower degree than `modulus`, if the two are coprime.
pub(crate) fn inverse_modulo<F: Field>(
    field: &F,
    a: &[F::Element],
    modulus: &[F::Element],
) -> Option<Poly<F>> {
    let mut remainders = Pair::new(modulus.to_vec(), a.to_vec());
    let mut cofactors = Pair::new(Vec::new(), vec![field.one()]);
    euclid(field, &mut remainders, Some(&mut cofactors));
    let [constant] = remainders.earlier[..] else { return None };
    Some(scale(field, &cofactors.earlier, field.inv(constant)?))
}

/// The monic squarefree `s₁, s₂, …` with `a = c·s₁·s₂²·…`, for a degree below the characteristic.
pub(crate) fn by_multiplicity<F: Field>(field: &F, a: &[F::Element]) -> Vec<Poly<F>> {
    let mut rest = monic(field, a);
    let mut at_least = Vec::new();
    while rest.len() > 1 {
        let repeated = gcd(field, &rest, &derivative(field, &rest));
        at_least.push(quotient(field, &rest, &repeated));
        rest = repeated;
    }
    at_least.push(vec![field.one()]);
    at_least.windows(2).map(|pair| quotient(field, &pair[0], &pair[1])).collect()
}

/// The discriminant of a polynomial of formal degree `a.len() - 1`, whose leading terms may be zero.
pub(crate) fn discriminant<F: Field>(field: &F, a: &[F::Element]) -> F::Element {
    let d = degree(a);
    if d < 2 {
        return field.one();
    }
    let Some(inverse) = field.inv(a[d]) else {
        return field.mul(field.mul(a[d - 1], a[d - 1]), discriminant(field, &a[..d]));
    };
    let (mut f, mut g) = (a.to_vec(), derivative(field, a));
    let (mut value, mut signs) = (inverse, d * (d - 1) / 2);
    while g.len() > 1 {
        let r = remainder(field, &f, &g);
        signs += degree(&f) * degree(&g);
        value = field.mul(value, field.pow(g[degree(&g)], (degree(&f) - degree(&r)) as u64));
        (f, g) = (g, r);
    }
    value = field.mul(value, field.pow(g.first().copied().unwrap_or_default(), degree(&f) as u64));
    if signs % 2 == 1 { field.neg(value) } else { value }
}
