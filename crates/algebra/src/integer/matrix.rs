//! Small matrices of long integers. Vectors are rows.

use super::common_divisor;
use dashu_int::ops::{ExtendedGcd, RemEuclid, UnsignedAbs};
use dashu_int::{IBig, UBig};

pub type Matrix = Vec<Vec<IBig>>;

/// Over the shorter of the two.
pub fn dot(a: &[IBig], b: &[IBig]) -> IBig {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// `Σ vector[i]·rows[i]`.
pub fn apply(vector: &[IBig], rows: &[Vec<IBig>]) -> Vec<IBig> {
    let mut sum = vec![IBig::ZERO; rows.first().map_or(0, Vec::len)];
    accumulate(&mut sum, vector, rows);
    sum
}

/// Adds the same to `sum`.
pub fn accumulate(sum: &mut [IBig], vector: &[IBig], rows: &[Vec<IBig>]) {
    for (factor, row) in vector.iter().zip(rows).filter(|(factor, _)| !factor.is_zero()) {
        sum.iter_mut().zip(row).for_each(|(slot, c)| *slot += factor * c);
    }
}

pub fn product(left: &[Vec<IBig>], right: &[Vec<IBig>]) -> Matrix {
    left.iter().map(|row| apply(row, right)).collect()
}

pub fn transposed(rows: &[Vec<IBig>]) -> Matrix {
    let column = |index: usize| rows.iter().map(|row| row[index].clone()).collect();
    (0..rows.first().map_or(0, Vec::len)).map(column).collect()
}

pub fn identity(size: usize) -> Matrix {
    (0..size).map(|i| (0..size).map(|j| u8::from(i == j).into()).collect()).collect()
}

/// The residues from 0 up.
pub fn reduced(vector: &[IBig], modulus: &IBig) -> Vec<IBig> {
    vector.iter().map(|c| c.rem_euclid(modulus).into()).collect()
}

/// Each row of `left`, followed by that of `right`.
pub fn joined(left: Matrix, right: Matrix) -> Matrix {
    left.into_iter().zip(right).map(|(a, b)| a.into_iter().chain(b).collect()).collect()
}

/// The columns from the `first` on.
pub fn right_part(rows: Matrix, first: usize) -> Matrix {
    rows.into_iter().map(|mut row| row.split_off(first)).collect()
}

/// The rows over their content, and that content.
pub fn primitive(mut rows: Matrix) -> (Matrix, IBig) {
    let content = common_divisor(UBig::ZERO, rows.iter().flatten());
    if content > UBig::ONE {
        rows.iter_mut().flatten().for_each(|c| *c /= &content);
    }
    (rows, content.into())
}

/// The same fractions with the least positive denominator.
pub fn in_lowest_terms(mut rows: Matrix, denominator: IBig) -> (Matrix, IBig) {
    let common = common_divisor((&denominator).unsigned_abs(), rows.iter().flatten());
    let common = common * denominator.sign();
    if !common.is_one() {
        rows.iter_mut().flatten().for_each(|c| *c /= &common);
    }
    (rows, denominator / common)
}

/// Bareiss's elimination, in which every division is exact.
pub fn determinant(mut rows: Matrix) -> IBig {
    let (mut previous, mut negated) = (IBig::ONE, false);
    for column in (0..rows.len()).rev() {
        let Some(index) = rows.iter().rposition(|row| !row[column].is_zero()) else {
            return IBig::ZERO;
        };
        negated ^= index != column;
        let mut pivot = rows.swap_remove(index);
        for row in &mut rows {
            for k in 0..column {
                row[k] = (&row[k] * &pivot[column] - &row[column] * &pivot[k]) / &previous;
            }
        }
        previous = pivot.swap_remove(column);
    }
    if negated { -previous } else { previous }
}

/// The `X` and `s > 0` in lowest terms with `X·rows = s·targets`, unless the square matrix is singular.
pub fn solve(rows: &[Vec<IBig>], targets: &[Vec<IBig>]) -> Option<(Matrix, IBig)> {
    let size = rows.len();
    let (mut equations, mut previous) = (joined(transposed(rows), transposed(targets)), IBig::ONE);
    for column in 0..size {
        let index = (column..size).find(|index| !equations[*index][column].is_zero())?;
        equations.swap(column, index);
        let pivot = std::mem::take(&mut equations[column]);
        for row in &mut equations {
            for k in column + 1..row.len() {
                row[k] = (&row[k] * &pivot[column] - &row[column] * &pivot[k]) / &previous;
            }
        }
        previous = pivot[column].clone();
        equations[column] = pivot;
    }
    Some(in_lowest_terms(transposed(&right_part(equations, size)), previous))
}

/// The numerators and the denominator of the inverse.
pub fn inverse(rows: &[Vec<IBig>]) -> Option<(Matrix, IBig)> {
    solve(rows, &identity(rows.len()))
}

/// `1/value`, if it is a unit.
pub fn reciprocal_modulo(value: &IBig, modulus: &IBig) -> Option<IBig> {
    let (shared, reciprocal, _) = value.gcd_ext(modulus);
    shared.is_one().then_some(reciprocal)
}

/// Gauss and Jordan's elimination on the first `columns`, as far as they hold units. Returns the
/// rows that became pivots, in order, and the others.
fn eliminate_modulo(mut rest: Matrix, columns: usize, modulus: &IBig) -> [Matrix; 2] {
    let mut pivots = Matrix::new();
    for column in 0..columns {
        let unit = |(index, row): (usize, &Vec<IBig>)| {
            Some((index, reciprocal_modulo(&row[column], modulus)?))
        };
        let Some((index, factor)) = rest.iter().enumerate().find_map(unit) else { continue };
        let pivot = reduced(&apply(&[factor], &[rest.remove(index)]), modulus);
        for row in pivots.iter_mut().chain(&mut rest).filter(|row| !row[column].is_zero()) {
            let factor = row[column].clone();
            for (slot, c) in row.iter_mut().zip(&pivot).filter(|(_, c)| !c.is_zero()) {
                *slot = (&*slot - &factor * c) % modulus;
            }
        }
        pivots.push(pivot);
    }
    [pivots, rest]
}

/// The inverse modulo a power of a prime.
pub fn inverse_modulo(rows: &[Vec<IBig>], modulus: &IBig) -> Option<Matrix> {
    let size = rows.len();
    let rows = rows.iter().map(|row| reduced(row, modulus)).collect();
    let [pivots, rest] = eliminate_modulo(joined(rows, identity(size)), size, modulus);
    rest.is_empty().then(|| right_part(pivots, size))
}

/// Independent combinations of the rows that vanish modulo a prime, as many as there are.
/// A composite modulus may give fewer.
pub fn kernel_modulo(rows: &[Vec<IBig>], modulus: &IBig) -> Matrix {
    let (size, width) = (rows.len(), rows.first().map_or(0, Vec::len));
    let rows = rows.iter().map(|row| reduced(row, modulus)).collect();
    let [_, mut rest] = eliminate_modulo(joined(rows, identity(size)), width, modulus);
    rest.retain(|row| row[..width].iter().all(IBig::is_zero));
    right_part(rest, width)
}
