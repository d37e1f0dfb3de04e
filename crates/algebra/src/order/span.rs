//! The order that some integers generate.

use super::{Order, exact_remainder};
use crate::algebraic::Complex;
use crate::integer::matrix::{self, Matrix};
use crate::integer::{self, Fractions, IsStopped, bits, derivative, reduce_lattice};
use crate::{PrimeField, primes};
use dashu_int::IBig;
use dashu_int::ops::{RemEuclid, UnsignedAbs};

/// Primes to try for the products. A prime fails if it divides the discriminant of `M`.
const MAX_PRIMES: usize = 12;

impl Order {
    /// The ring of the binary form `minimal`, with the integers of these numerators, and made
    /// maximal at small primes where that pays.
    pub fn new(minimal: &[IBig], numerators: Matrix, is_stopped: IsStopped) -> Option<Self> {
        let (size, slope) = (minimal.len() - 1, derivative(minimal));
        // Besides 1, the coefficients of M(T)/(T - θ) are integers.
        let own = (1..size).map(|power| integer::multiply(&minimal[power..], &slope));
        let own = [slope.clone()].into_iter().chain(own.map(|a| exact_remainder(&a, minimal)));
        let mut basis = reduce_lattice(own.chain(numerators).collect(), size, is_stopped)?;
        let embeddings = embeddings(minimal).unwrap_or_else(|| matrix::identity(size));
        let mut primes = None;
        loop {
            let rows = matrix::joined(matrix::product(&basis, &embeddings), basis);
            let rows = reduce_lattice(rows, size, is_stopped).filter(|rows| rows.len() == size)?;
            let length = |row: &Vec<IBig>| bits(&matrix::dot(&row[..size], row)) / 2;
            let shortest = rows.iter().map(length).min()?;
            let weights: Vec<usize> = rows.iter().map(|row| length(row) - shortest).collect();
            basis = matrix::right_part(rows, size);
            let (mut products, below) = products(minimal, &basis, *weights.iter().max()?)?;
            let mut further = Vec::new();
            if below.is_one() {
                let one = products.pop()?;
                let table = products.chunks(size).map(<[_]>::to_vec).collect();
                let order = Self { numerators: basis, table, one, weights };
                further = order.further_integers(primes.get_or_insert_with(|| order.suspects()));
                if further.is_empty() {
                    return Some(order);
                }
                basis = order.numerators;
            } else {
                further.extend(products.into_iter().map(|above| (above, below.clone())));
            }
            for (above, below) in further {
                let numerator = matrix::apply(&matrix::reduced(&above, &below), &basis[..size]);
                basis.push(numerator.into_iter().map(|c| c / &below).collect());
            }
        }
    }
}

/// The real matrix that takes a numerator to a vector as long as that of the number's values, up
/// to one factor. The sum of the real and imaginary part serves for that, over all conjugates.
fn embeddings(minimal: &[IBig]) -> Option<Matrix> {
    let (leading, lower) = minimal.split_last()?;
    let reversed: Vec<IBig> = minimal.iter().rev().cloned().collect();
    let range = integer::root_bits(minimal) + integer::root_bits(&reversed);
    let places = 128 + 3 * lower.len() * range;
    let monic: Vec<_> = lower.iter().map(|c| Complex::integer(c, places).over(leading)).collect();
    let column = |root: &Complex| {
        let slope = root.value_of(&derivative(minimal)).over(leading);
        let first = Complex::integer(&IBig::ONE, places).quotient(&slope)?;
        let powers = std::iter::successors(Some(first), |power| Some(power.times(root)));
        Some(powers.take(lower.len()).map(|value| value.re + value.im).collect())
    };
    let columns: Matrix = Complex::roots(&monic)?.iter().map(column).collect::<Option<_>>()?;
    Some(matrix::transposed(&columns))
}

/// The coordinates of all products of two members of the basis, and last those of 1, over one
/// denominator. They are short, so they are read off their residues.
fn products(minimal: &[IBig], basis: &Matrix, spread: usize) -> Option<(Matrix, IBig)> {
    let mut primes = (0..MAX_PRIMES).zip(primes::descending());
    primes.find_map(|(attempt, field)| {
        let digits = ((2 * spread + 128) / PrimeField::BITS) << (attempt / 2);
        products_modulo(minimal, basis, &IBig::from(field.characteristic()).pow(digits))
    })
}

fn products_modulo(minimal: &[IBig], basis: &Matrix, modulus: &IBig) -> Option<(Matrix, IBig)> {
    let reduced = |a: &[IBig]| matrix::reduced(a, modulus);
    let reciprocal = matrix::reciprocal_modulo(minimal.last()?, modulus)?;
    let monic = reduced(&matrix::apply(&[reciprocal], &[minimal.to_vec()]));
    // Those of θᵏ·a, for each k below the degree.
    let multiples = |a: &[IBig]| -> Matrix {
        let shifted = |a: &Vec<IBig>| {
            Some(reduced(&integer::pseudo_remainder(&[&[IBig::ZERO], &a[..]].concat(), &monic).0))
        };
        std::iter::successors(Some(reduced(a)), shifted).take(basis.len()).collect()
    };
    let product = |left: &Matrix, right: &Matrix| -> Matrix {
        matrix::product(left, right).iter().map(|row| reduced(row)).collect()
    };
    let (slope, basis): (_, Matrix) =
        (derivative(minimal), basis.iter().map(|row| reduced(row)).collect());
    // A product of numerators has M'(θ) twice.
    let coordinates = matrix::inverse_modulo(&product(&basis, &multiples(&slope)), modulus)?;
    let mut all: Matrix = basis.iter().flat_map(|a| product(&basis, &multiples(a))).collect();
    all.extend(product(&vec![reduced(&slope)], &multiples(&slope)));
    let residues = matrix::product(&all, &coordinates).into_iter().flatten();
    let (above, below) =
        Fractions::of(&modulus.unsigned_abs(), residues.map(|c| c.rem_euclid(modulus)))?;
    Some((above.chunks(basis.len()).map(<[IBig]>::to_vec).collect(), below.into()))
}
