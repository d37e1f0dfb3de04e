//! Factors of squarefree polynomials, by Cantor and Zassenhaus.

use super::{Field, Poly, Residues, add, degree, gcd, monic, quotient, remainder, sub, trimmed};
use crate::Extension;
use fastrand::Rng;

/// The `q`-th power map of `F_q[x]/m`, as a matrix.
pub(crate) struct Frobenius<'a, F: Field> {
    ring: Residues<'a, F>,
    rows: Vec<Poly<F>>,
}

impl<'a, F: Field> Frobenius<'a, F> {
    pub fn new(field: &'a F, modulus: &[F::Element]) -> Self {
        let ring = Residues::new(field, modulus);
        let image = power_of_order(&ring, &[field.zero(), field.one()]);
        let mut rows = ring.powers(&image, degree(modulus));
        rows.iter_mut().for_each(|row| row.resize(degree(modulus), field.zero()));
        Self { ring, rows }
    }

    pub fn apply(&self, a: &[F::Element]) -> Poly<F> {
        let terms: Vec<_> = a.iter().zip(&self.rows).map(|(c, row)| (*c, &row[..])).collect();
        let mut image = vec![self.ring.field().zero(); self.rows.len()];
        self.ring.field().set_combination(&mut image, &terms);
        trimmed(image)
    }

    /// A random element plus its images under the `step`-th power of the map, `count` terms in all.
    fn random_trace(&self, step: usize, count: usize, rng: &mut Rng) -> Poly<F> {
        let field = self.ring.field();
        let mut term = trimmed((0..self.rows.len()).map(|_| field.random(rng)).collect());
        (1..count).fold(term.clone(), |sum, _| {
            (0..step).for_each(|_| term = self.apply(&term));
            add(field, &sum, &term)
        })
    }

    /// For each degree, the product of the irreducible factors of that degree.
    fn by_degree(&self, modulus: &[F::Element]) -> Vec<(usize, Poly<F>)> {
        let field = self.ring.field();
        let x = vec![field.zero(), field.one()];
        let (mut rest, mut power, mut products) = (modulus.to_vec(), x.clone(), Vec::new());
        for size in 1.. {
            if degree(&rest) < 2 * size {
                break;
            }
            power = self.apply(&power);
            let product = gcd(field, &rest, &sub(field, &power, &x));
            if product.len() > 1 {
                rest = quotient(field, &rest, &product);
                products.push((size, product));
            }
        }
        products.extend((rest.len() > 1).then(|| (degree(&rest), rest)));
        products
    }
}

/// Whether a monic polynomial of degree at least 2 is irreducible.
pub fn is_irreducible<F: Field>(field: &F, a: &[F::Element]) -> bool {
    Frobenius::new(field, a).by_degree(a).iter().all(|(size, _)| *size == degree(a))
}

/// The irreducible factors of a monic squarefree polynomial, by ascending degree.
pub fn irreducible_factors<F: Field>(field: &F, a: &[F::Element], rng: &mut Rng) -> Vec<Poly<F>> {
    if a.len() <= 2 {
        return vec![a.to_vec(); degree(a)];
    }
    let frobenius = Frobenius::new(field, a);
    let mut factors = Vec::new();
    for (size, product) in frobenius.by_degree(a) {
        factors.extend(separate(field, product, size, || frobenius.random_trace(1, size, rng)));
    }
    factors
}

/// `a` to the power of the number of elements of the field.
fn power_of_order<F: Field>(ring: &Residues<F>, a: &[F::Element]) -> Poly<F> {
    (0..ring.field().degree()).fold(a.to_vec(), |power, _| ring.pow(&power, ring.field().prime()))
}

/// A random monic irreducible polynomial of a degree from 2 on.
pub fn irreducible<F: Field>(field: &F, size: usize, rng: &mut Rng) -> Poly<F> {
    loop {
        let a: Poly<F> = (0..size).map(|_| field.random(rng)).chain([field.one()]).collect();
        if is_irreducible(field, &a) {
            return a;
        }
    }
}

/// The irreducible factors up to the degree `most` of a monic squarefree polynomial, and the
/// product of the others. It needs no matrix, and so suits polynomials of any length.
pub fn short_factors<F: Field>(
    field: &F,
    a: &[F::Element],
    most: usize,
    rng: &mut Rng,
) -> (Vec<Poly<F>>, Poly<F>) {
    let x = vec![field.zero(), field.one()];
    let (mut rest, mut power, mut factors) = (a.to_vec(), x.clone(), Vec::new());
    for _ in 0..most {
        if rest.len() > 1 {
            power = power_of_order(&Residues::new(field, &rest), &remainder(field, &power, &rest));
            let product = gcd(field, &rest, &sub(field, &power, &x));
            factors.extend(irreducible_factors(field, &product, rng));
            rest = quotient(field, &rest, &product);
        }
    }
    (factors, rest)
}

/// The distinct roots in the field of a polynomial that is not zero.
pub fn roots<F: Field>(field: &F, a: &[F::Element], rng: &mut Rng) -> Vec<F::Element> {
    let (linear, _) = short_factors(field, &monic(field, a), 1, rng);
    linear.iter().map(|factor| field.neg(factor[0])).collect()
}

/// The irreducible factors over `field` of a monic polynomial that is irreducible over `F_p`.
pub fn split_over<F: Extension>(field: &F, a: &[u32], rng: &mut Rng) -> Vec<Poly<F>> {
    let shared = (1..=field.degree())
        .rfind(|k| degree(a).is_multiple_of(*k) && field.degree().is_multiple_of(*k));
    let Some(count) = shared.filter(|count| *count > 1) else {
        return vec![field.embed_all(a)];
    };
    let (frobenius, size) = (Frobenius::new(field.prime_field(), a), degree(a) / count);
    separate(field, field.embed_all(a), size, || {
        let trace = field.embed_all(&frobenius.random_trace(count, size, rng));
        add(field, &trace, &[field.random(rng)])
    })
}

/// Splits `product` into factors of degree `size`. Each probe is constant on the roots of a factor.
fn separate<F: Field>(
    field: &F,
    product: Poly<F>,
    size: usize,
    mut probe: impl FnMut() -> Poly<F>,
) -> Vec<Poly<F>> {
    let p = field.prime();
    let (mut pending, mut factors) = (vec![product], Vec::new());
    while let Some(product) = pending.pop() {
        if degree(&product) == size {
            factors.push(product);
            continue;
        }
        // The exponent (q - 1)/2 is (p - 1)/2 times 1 + p + p² + …
        let ring = Residues::new(field, &product);
        let base = ring.pow(&remainder(field, &probe(), &product), p / 2);
        let sign = (1..field.degree())
            .fold(base.clone(), |power, _| ring.mul(&ring.pow(&power, p), &base));
        let squares = gcd(field, &product, &sub(field, &sign, &[field.one()]));
        let parts = [quotient(field, &product, &squares), squares];
        pending.extend(parts.into_iter().filter(|part| part.len() > 1));
    }
    factors
}
