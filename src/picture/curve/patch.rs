//! A curve's equation near one point, in floating point.
//!
//! A discriminant cancels far too much to be rounded once for the whole picture. Its Taylor
//! expansion on a small square does not, if that expansion is computed with long integers.

use super::taylor::Dyadic;
use crate::picture::form::Form;
use crate::picture::matrix::{scaled_float, scaled_integer};
use crate::picture::polyline::Point;
use crate::picture::roots::evaluate;

/// The relative error that the orders left out of a fresh patch may cause.
const FRESH: f64 = 1e-13;

/// A square of the subdivision.
#[derive(Clone, Copy)]
pub(super) struct Cell {
    pub(super) centre: Point,
    /// The radius is `2^-level`.
    pub(super) level: usize,
}

impl Cell {
    pub(super) fn radius(self) -> f64 {
        0.5f64.powi(self.level as i32)
    }

    pub(super) fn place(self, [x, y]: Point) -> Point {
        [self.centre[0] + self.radius() * x, self.centre[1] + self.radius() * y]
    }
}

/// A positive multiple of a polynomial, on a square that is scaled to `[-1, 1]²`.
#[derive(Clone, Debug)]
pub(super) struct Patch {
    degree: usize,
    /// The coefficient of `x^i y^j` is at `i·(degree + 1) + j`.
    coefficients: Vec<f64>,
    /// An estimate of the largest error on the square.
    error: f64,
}

impl Patch {
    /// Expands `form(x, y, 1)` on a cell, to at least `order` orders and as many as the cell needs.
    pub(super) fn fresh(form: &Form, Cell { centre, level }: Cell, order: usize) -> Self {
        let numerators = centre.map(|t| scaled_integer(t, level as isize));
        let (expansion, size) =
            form.expansion(&Dyadic { numerators, bits: level }, order, level, 53);
        let degree = expansion.degree();
        let mut patch = Self::zero(degree);
        for ([i, j, _], c) in expansion.terms() {
            let exponent = -((size + level * (i + j)) as isize);
            patch.coefficients[i * (degree + 1) + j] = scaled_float(c, exponent);
        }
        patch.error = f64::EPSILON * patch.norm();
        if degree < form.degree() {
            patch.error += patch.order_norm(degree) + patch.order_norm(degree - 1);
            if patch.error > FRESH * patch.norm() {
                return Self::fresh(form, Cell { centre, level }, order * 3 / 2);
            }
        }
        patch.trimmed()
    }

    fn zero(degree: usize) -> Self {
        Self { degree, coefficients: vec![0.0; (degree + 1) * (degree + 1)], error: 0.0 }
    }

    pub(super) fn degree(&self) -> usize {
        self.degree
    }

    pub(super) fn coefficient(&self, i: usize, j: usize) -> f64 {
        if i + j > self.degree { 0.0 } else { self.row(i)[j] }
    }

    fn row(&self, i: usize) -> &[f64] {
        &self.coefficients[i * (self.degree + 1)..][..=self.degree - i]
    }

    fn norm(&self) -> f64 {
        (0..=self.degree).flat_map(|i| self.row(i)).map(|c| c.abs()).sum()
    }

    /// The size of the terms of total degree `order`.
    fn order_norm(&self, order: usize) -> f64 {
        (0..=order).map(|i| self.coefficient(i, order - i).abs()).sum()
    }

    pub(super) fn relative_error(&self) -> f64 {
        self.error / self.norm()
    }

    /// Whether the curve certainly misses the square.
    pub(super) fn has_no_zero(&self) -> bool {
        2.0 * self.coefficients[0].abs() > self.norm() + self.error
    }

    /// Whether the polynomial certainly has no turning point in the direction of `y`.
    pub(super) fn is_monotone_in_y(&self) -> bool {
        let terms = (0..=self.degree).flat_map(|i| self.row(i).iter().enumerate());
        let slopes: f64 = terms.map(|(j, c)| j as f64 * c.abs()).sum();
        2.0 * self.coefficient(0, 1).abs() > slopes + self.error * self.degree as f64
    }

    /// Whether the gradient certainly has no zero.
    pub(super) fn is_smooth(&self) -> bool {
        self.is_monotone_in_y() || self.transposed().is_monotone_in_y()
    }

    /// Whether the sign at some corner is in doubt.
    pub(super) fn touches_a_corner(&self) -> bool {
        let sides = [-1.0, 1.0].map(|x| self.at_x(x));
        let mut values = sides.iter().flat_map(|side| [-1.0, 1.0].map(|y| evaluate(side, y).0));
        values.any(|value| value.abs() <= 4.0 * self.error)
    }

    pub(super) fn transposed(&self) -> Self {
        let mut patch = Self { error: self.error, ..Self::zero(self.degree) };
        for i in 0..=self.degree {
            for (j, &c) in self.row(i).iter().enumerate() {
                patch.coefficients[j * (self.degree + 1) + i] = c;
            }
        }
        patch
    }

    /// The half of the square on the side `x < 0` or `x > 0`, as `side` is -1 or 1, transposed.
    /// Two such steps give a quarter.
    pub(super) fn half_transposed(&self, side: f64) -> Self {
        let (degree, stride) = (self.degree, self.degree + 1);
        let mut half = self.clone();
        half.error += 2.0 * f64::EPSILON * self.norm();
        let mut scale = 1.0;
        for row in half.coefficients.chunks_mut(stride) {
            row.iter_mut().for_each(|c| *c *= scale);
            scale *= 0.5;
        }
        for done in 0..degree {
            for i in (done..degree).rev() {
                let (lower, upper) = half.coefficients[i * stride..].split_at_mut(stride);
                lower.iter_mut().zip(&upper[..degree - i]).for_each(|(a, b)| *a += side * b);
            }
        }
        half.transposed()
    }

    /// Drops the orders that are lost in the error, and scales the rest to norm 1.
    pub(super) fn trimmed(&self) -> Self {
        let (mut degree, mut error) = (self.degree, self.error);
        while degree > 1 && self.order_norm(degree) < self.error / 4.0 {
            error += self.order_norm(degree);
            degree -= 1;
        }
        let scale = 1.0 / self.norm().max(error).max(f64::MIN_POSITIVE);
        let mut patch = Self { error: error * scale, ..Self::zero(degree) };
        for (i, row) in patch.coefficients.chunks_mut(degree + 1).enumerate() {
            row.iter_mut().zip(&self.row(i)[..=degree - i]).for_each(|(a, b)| *a = b * scale);
        }
        patch
    }

    /// The polynomial in `y` on a vertical line.
    pub(super) fn at_x(&self, x: f64) -> Vec<f64> {
        let mut line = vec![0.0; self.degree + 1];
        for i in (0..=self.degree).rev() {
            line.iter_mut().zip(self.row(i)).for_each(|(sum, c)| *sum = *sum * x + c);
        }
        line
    }

    /// The polynomial in `x` on a horizontal line.
    pub(super) fn at_y(&self, y: f64) -> Vec<f64> {
        (0..=self.degree).map(|i| evaluate(self.row(i), y).0).collect()
    }

    /// The value and the gradient.
    pub(super) fn jet(&self, [x, y]: Point) -> (f64, Point) {
        (0..=self.degree).rev().fold((0.0, [0.0; 2]), |(value, [dx, dy]), i| {
            let (term, slope) = evaluate(self.row(i), y);
            (value * x + term, [dx * x + value, dy * x + slope])
        })
    }

    /// The derivatives by `x` and by `y`.
    pub(super) fn gradient(&self) -> [Self; 2] {
        let by_x = |patch: &Self| {
            let mut derived = Self::zero(patch.degree.max(1) - 1);
            for (i, row) in derived.coefficients.chunks_mut(derived.degree + 1).enumerate() {
                let factor = (i + 1) as f64;
                (0..row.len()).for_each(|j| row[j] = factor * patch.coefficient(i + 1, j));
            }
            derived
        };
        [by_x(self), by_x(&self.transposed()).transposed()]
    }
}
