//! Factors of squarefree polynomials, by Cantor and Zassenhaus.

use super::{Field, Poly, Residues, add, degree, gcd, quotient, remainder, sub, trimmed};
use crate::PrimeField;
use fastrand::Rng;

/// The `p`-th power map of `F_p[x]/m`, as a matrix.
struct Frobenius<'a> {
    ring: Residues<'a, PrimeField>,
    rows: Vec<Vec<u32>>,
}

impl<'a> Frobenius<'a> {
    fn new(field: &'a PrimeField, modulus: &[u32]) -> Self {
        let ring = Residues::new(field, modulus);
        let image = ring.pow(&[0, field.one()], field.characteristic().into());
        let mut rows = ring.powers(&image, degree(modulus));
        rows.iter_mut().for_each(|row| row.resize(degree(modulus), 0));
        Self { ring, rows }
    }

    fn apply(&self, a: &[u32]) -> Vec<u32> {
        let terms: Vec<_> = a.iter().zip(&self.rows).map(|(c, row)| (*c, &row[..])).collect();
        let mut image = vec![0; self.rows.len()];
        self.ring.field().set_combination(&mut image, &terms);
        trimmed(image)
    }

    /// A random element plus its images under the `step`-th power of the map, `count` terms in all.
    fn random_trace(&self, step: usize, count: usize, rng: &mut Rng) -> Vec<u32> {
        let field = self.ring.field();
        let mut term = trimmed((0..self.rows.len()).map(|_| field.random(rng)).collect());
        (1..count).fold(term.clone(), |sum, _| {
            (0..step).for_each(|_| term = self.apply(&term));
            add(field, &sum, &term)
        })
    }

    /// For each degree, the product of the irreducible factors of that degree.
    fn by_degree(&self, modulus: &[u32]) -> Vec<(usize, Vec<u32>)> {
        let field = self.ring.field();
        let x = vec![0, field.one()];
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
pub fn is_irreducible(field: &PrimeField, a: &[u32]) -> bool {
    Frobenius::new(field, a).by_degree(a).iter().all(|(size, _)| *size == degree(a))
}

/// The irreducible factors of a monic squarefree polynomial, by ascending degree.
pub fn irreducible_factors(field: &PrimeField, a: &[u32], rng: &mut Rng) -> Vec<Vec<u32>> {
    if a.len() < 2 {
        return Vec::new();
    }
    let frobenius = Frobenius::new(field, a);
    let mut factors = Vec::new();
    for (size, product) in frobenius.by_degree(a) {
        factors.extend(separate(field, product, size, || frobenius.random_trace(1, size, rng)));
    }
    factors
}

/// The irreducible factors over `field` of a monic polynomial that is irreducible over `F_p`.
pub fn split_over<F: Field>(field: &F, a: &[u32], rng: &mut Rng) -> Vec<Poly<F>> {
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
    let p = u64::from(field.prime_field().characteristic());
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
