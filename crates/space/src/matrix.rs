//! Three by three matrices, exact and rounded.

use chisini_algebra::integer::bits;
use dashu_int::IBig;
use std::array::from_fn;
use std::ops::{Add, Mul, Sub};

pub type Matrix<T> = [[T; 3]; 3];

/// A point of the projective plane, or a line.
pub type Vector = [f64; 3];

/// What the entries of a matrix must offer.
pub trait Entry: Clone + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> {}
impl Entry for f64 {}
impl Entry for IBig {}

pub fn identity<T: From<u8>>() -> Matrix<T> {
    from_fn(|i| from_fn(|j| T::from(u8::from(i == j))))
}

pub fn dot<T: Entry>(a: &[T; 3], b: &[T; 3]) -> T {
    let term = |k: usize| a[k].clone() * b[k].clone();
    term(0) + term(1) + term(2)
}

pub fn cross<T: Entry>(a: &[T; 3], b: &[T; 3]) -> [T; 3] {
    let term = |i: usize, j: usize| a[i % 3].clone() * b[j % 3].clone();
    from_fn(|k| term(k + 1, k + 2) - term(k + 2, k + 1))
}

pub fn apply<T: Entry>(matrix: &Matrix<T>, vector: &[T; 3]) -> [T; 3] {
    from_fn(|i| dot(&matrix[i], vector))
}

pub fn transpose<T: Clone>(matrix: &Matrix<T>) -> Matrix<T> {
    from_fn(|i| from_fn(|j| matrix[j][i].clone()))
}

pub fn product<T: Entry>(left: &Matrix<T>, right: &Matrix<T>) -> Matrix<T> {
    let columns = transpose(right);
    from_fn(|i| apply(&columns, &left[i]))
}

pub fn determinant<T: Entry>(matrix: &Matrix<T>) -> T {
    dot(&matrix[0], &cross(&matrix[1], &matrix[2]))
}

/// The inverse times the determinant.
pub fn adjugate<T: Entry>(matrix: &Matrix<T>) -> Matrix<T> {
    transpose(&from_fn(|i| cross(&matrix[(i + 1) % 3], &matrix[(i + 2) % 3])))
}

pub fn unit(vector: Vector) -> Vector {
    let length = dot(&vector, &vector).sqrt();
    vector.map(|entry| entry / length)
}

pub fn between(a: &Vector, b: &Vector) -> f64 {
    ((a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2) + (a[2] - b[2]).powi(2)).sqrt()
}

/// One of `count` points of the Fibonacci lattice. The first half has the upper hemisphere.
pub fn on_sphere(index: usize, count: usize) -> Vector {
    let height = 1.0 - (2 * index + 1) as f64 / count as f64;
    let (radius, angle) = ((1.0 - height * height).sqrt(), 2.399_963_23 * index as f64);
    [radius * angle.cos(), radius * angle.sin(), height]
}

/// The logarithm to base 2 of the magnitude.
pub fn log_size(value: &IBig) -> f64 {
    scaled_float(value, -(bits(value) as isize)).abs().log2() + bits(value) as f64
}

/// The length in bits of the longest value.
pub fn longest<'a>(values: impl IntoIterator<Item = &'a IBig>) -> usize {
    values.into_iter().map(bits).max().unwrap_or(0)
}

/// `value · 2^exponent`, where `value` alone may be far beyond the range of a float.
pub fn scaled_float(value: &IBig, exponent: isize) -> f64 {
    let dropped = bits(value).saturating_sub(64);
    let leading = (value >> dropped).to_f64().value();
    leading * 2f64.powi((exponent + dropped as isize).clamp(-1100, 1023) as i32)
}

/// `value · 2^exponent`, rounded down.
pub fn shifted(value: &IBig, exponent: isize) -> IBig {
    if exponent < 0 { value >> exponent.unsigned_abs() } else { value << exponent as usize }
}

/// The integer nearest to `value · 2^exponent`.
pub fn scaled_integer(value: f64, exponent: isize) -> IBig {
    if !value.is_normal() {
        return IBig::ZERO;
    }
    let spare = 60 - value.abs().log2().floor() as i32;
    let leading = value * 2f64.powi(spare / 2) * 2f64.powi(spare - spare / 2);
    (shifted(&IBig::from(leading as i64), exponent - spare as isize + 1) + 1u8) >> 1
}

/// A multiple of `matrix` whose largest entry is about 1.
pub fn rounded(matrix: &Matrix<IBig>) -> Matrix<f64> {
    let exponent = -(longest(matrix.as_flattened()) as isize);
    from_fn(|i| from_fn(|j| scaled_float(&matrix[i][j], exponent)))
}
