//! Benchmarks of the kernels. The sizes lie on both sides of each named cutoff.

use super::kernel::on_each_backend;
use super::poly::{self, GeometricNodes, Residues};
use super::subresultant::CurvePair;
use super::{Batch, Echelon, Field, Form, LANES, Lanes, PrimeField};
use criterion::{BenchmarkId, Criterion};
use fastrand::Rng;

/// Times each kernel on the best backend of this processor, and on the portable one.
pub fn kernels(criterion: &mut Criterion) {
    let mut backends = ["best", "portable"].into_iter();
    on_each_backend(|| {
        let mut group = criterion.benchmark_group(backends.next().unwrap_or_default());
        let mut time = |name: &str, size: usize, work: &mut dyn FnMut() -> usize| {
            group.bench_function(BenchmarkId::new(name, size), |bencher| bencher.iter(&mut *work));
        };
        let field = &PrimeField::draw_for_products(&mut Rng::with_seed(0), 1 << 15);
        polynomials(field, &mut time);
        matrices(field, &mut time);
        curves(field, &mut time);
    });
}

type Timer<'a> = dyn FnMut(&str, usize, &mut dyn FnMut() -> usize) + 'a;

fn monic(field: &PrimeField, length: usize, seed: usize) -> Vec<u32> {
    let mut rng = Rng::with_seed(seed as u64);
    (1..length).map(|_| field.random(&mut rng)).chain([field.one()]).collect()
}

fn polynomials(field: &PrimeField, time: &mut Timer) {
    for size in [3, 4, 32, 33, 160, 161, 1023, 1024, 6000] {
        let [a, b, modulus] =
            [(size, 1), (size, 2), (size + 1, 3)].map(|(length, seed)| monic(field, length, seed));
        let (ring, product) = (Residues::new(field, &modulus), poly::mul(field, &a, &b));
        time("product", size, &mut || poly::mul(field, &a, &b).len());
        time("quotient", size, &mut || poly::quotient(field, &product, &b).len());
        time("product_modulo", size, &mut || ring.mul(&a, &b).len());
    }
    for size in [133, 1023, 1024, 8011] {
        let [a, b] = [1, 2].map(|seed| monic(field, size, seed));
        time("gcd", size, &mut || poly::gcd(field, &a, &b).len());
        if let Some(nodes) = GeometricNodes::new(field, a[0], a[1], size) {
            time("interpolation", size, &mut || nodes.interpolate(&b).len());
        }
    }
}

fn matrices(field: &PrimeField, time: &mut Timer) {
    for size in [36, 300] {
        let rows: Vec<Vec<u32>> = (0..size).map(|seed| monic(field, size, seed)).collect();
        let terms: Vec<(u32, &[u32])> = rows[..16].iter().map(|row| (row[0], &row[..])).collect();
        let mut out = vec![0; size];
        time("combination_of_16", size, &mut || {
            field.add_combination(&mut out, &terms);
            out[0] as usize
        });
        time("echelon", size, &mut || Echelon::spanned(field, size, rows.clone()).rank());
    }
}

fn curves(field: &PrimeField, time: &mut Timer) {
    for d in [4, 10] {
        let n = d * (d - 1);
        let pair =
            CurvePair::new(field, &Form::new(n, monic(field, super::monomial_count(n), 1)), None);
        let abscissas = monic(field, 256, 2);
        time("resultants_of_256", n, &mut || {
            pair.values(&abscissas, 1).map_or(0, |values| values.len())
        });
        let batch = Batch::new([*field; LANES]);
        let columns: Vec<Vec<Lanes>> =
            (0..=d).map(|seed| monic(field, 1024, seed).as_chunks().0.to_vec()).collect();
        time("discriminants_of_1024", d, &mut || batch.discriminants(&columns).len());
    }
}
