//! A real surface over a frame, shifted and scaled exactly and then rounded.

use super::RealSurface;
use crate::form::Form;
use crate::form::Substitution;
use crate::matrix::{Matrix, identity, scaled_float};
use crate::polyline::{Point, quantile};
use crate::roots::{evaluate, real_roots};
use chisini_geometry::{Control, Error};
use dashu_int::IBig;
use dashu_int::ops::UnsignedAbs;

/// The equation `G(u, v, t)`, monic in `t`, with roots of moderate size over the square `[-1, 1]²`.
///
/// `t` is `λw + ℓ` with `λ > 0`, chosen so that the roots over each point add up to zero. Equivalent
/// surfaces therefore give the same solid, up to the exchange of front and back.
#[derive(Clone, Debug)]
pub struct Solid {
    /// `coefficients[k][i][j]` belongs to `t^k u^i v^j`.
    coefficients: Vec<Vec<Vec<f64>>>,
    /// Bounds on the coefficients of a fibre, to which their rounding errors are proportional.
    pub(super) sizes: Vec<f64>,
    /// Before rounding: `monic[k]` is the coefficient of `t^(d-k)`, for another unit of `t`.
    pub(super) monic: Vec<Form>,
}

/// Where the real points of a solid lie along the lines of sight.
#[derive(Clone, Copy, Debug)]
pub struct Depth {
    pub middle: f64,
    /// The change of `t` that looks as long as half the picture's longer side.
    pub unit: f64,
}

impl Solid {
    /// `matrix` takes `(u, v, 1)` to the user's coordinates.
    pub fn new(
        surface: &RealSurface,
        matrix: &Matrix<IBig>,
        control: &Control,
    ) -> Result<Self, Error> {
        let at = |bits| Self::from_forms(&surface.coefficients(bits, control)?, matrix, control);
        let mut bits = 256;
        let mut solid = at(bits)?;
        // Both the value at a root and the change of frame cancel, by an amount that only trying shows.
        while !surface.is_rational() {
            bits *= 2;
            let finer = at(bits)?;
            let settled = solid.terms().zip(finer.terms()).all(|(a, b)| (a.1 - b.1).abs() < 1e-18);
            solid = finer;
            if settled {
                break;
            }
        }
        Ok(solid)
    }

    /// `forms[k]` is the coefficient of `w^(d-k)`.
    fn from_forms(forms: &[Form], matrix: &Matrix<IBig>, control: &Control) -> Result<Self, Error> {
        let degree = forms.len() - 1;
        let leading = &forms[0][[0; 3]];
        // Monic in `d·|leading|·w`, whose shift has integer coefficients.
        let (mut monic, mut scale) =
            (vec![Form::new(0, vec![IBig::ONE])], IBig::from(degree) * leading.sign());
        for form in &forms[1..] {
            let mut form = form.substituted(matrix, control)?;
            form.coefficients_mut().iter_mut().for_each(|c| *c *= &scale);
            monic.push(form);
            scale *= leading.unsigned_abs() * degree;
        }
        let shift = identity().map(|variable| -&monic[1][variable] / degree);
        for done in 0..degree {
            control.check()?;
            for k in 1..=degree - done {
                let carried = monic[k - 1].times_linear(&shift);
                monic[k]
                    .coefficients_mut()
                    .iter_mut()
                    .zip(carried.coefficients())
                    .for_each(|(a, b)| *a += b);
            }
        }
        let exponent =
            (1..=degree).map(|k| monic[k].longest_coefficient().div_ceil(k)).max().unwrap_or(0);
        let rounded = monic.iter().enumerate().rev().map(|(k, form)| {
            let float = |i, j| scaled_float(&form[[i, j, 0]], -((k * exponent) as isize));
            (0..=k).map(|i| (0..=k - i).map(|j| float(i, j)).collect()).collect()
        });
        let coefficients: Vec<Vec<Vec<f64>>> = rounded.collect();
        let sizes = coefficients.iter().map(|rows| rows.iter().flatten().map(|c| c.abs()).sum());
        Ok(Self { sizes: sizes.collect(), coefficients, monic })
    }

    /// The exponents of `u`, `v` and `t`, with their coefficient.
    pub fn terms(&self) -> impl Iterator<Item = ([usize; 3], f64)> {
        self.coefficients.iter().enumerate().flat_map(|(k, rows)| {
            let row = move |(i, row): (usize, &Vec<f64>)| {
                row.clone().into_iter().enumerate().map(move |(j, c)| ([i, j, k], c))
            };
            rows.iter().enumerate().flat_map(row)
        })
    }

    /// The polynomial in `t` over a point.
    pub(super) fn fibre(&self, [u, v]: Point) -> Vec<f64> {
        let value = |rows: &Vec<Vec<f64>>| {
            rows.iter().rev().fold(0.0, |sum, row| sum * u + evaluate(row, v).0)
        };
        self.coefficients.iter().map(value).collect()
    }

    pub(super) fn gradient(&self, [u, v]: Point, t: f64) -> [f64; 3] {
        let (mut value, mut gradient) = (0.0, [0.0; 3]);
        for rows in self.coefficients.iter().rev() {
            let (term, du, dv) = rows.iter().rev().fold((0.0, 0.0, 0.0), |(sum, du, dv), row| {
                let (term, slope) = evaluate(row, v);
                (sum * u + term, du * u + sum, dv * u + slope)
            });
            gradient = [gradient[0] * t + du, gradient[1] * t + dv, gradient[2] * t + value];
            value = value * t + term;
        }
        gradient
    }

    /// The derivative of the given orders in `u`, `v` and `t`.
    pub(super) fn derivative(&self, orders: [usize; 3], at: [f64; 3]) -> f64 {
        let factor = |exponent: usize, k: usize| match exponent.checked_sub(orders[k]) {
            Some(left) => (left + 1..=exponent).product::<usize>() as f64 * at[k].powi(left as i32),
            None => 0.0,
        };
        self.terms().map(|([i, j, k], c)| c * factor(i, 0) * factor(j, 1) * factor(k, 2)).sum()
    }

    /// The real points over a grid on the square.
    pub fn sample(&self) -> Vec<[f64; 3]> {
        const SIDE: usize = 48;
        let over = |index: usize| {
            let [u, v] =
                [index % SIDE, index / SIDE].map(|k| (2 * k + 1) as f64 / SIDE as f64 - 1.0);
            real_roots(&self.fibre([u, v])).into_iter().map(move |t| [u, v, t])
        };
        (0..SIDE * SIDE).flat_map(over).collect()
    }

    /// The scale at which the surface is about as deep as it is wide, in a picture of this shape.
    pub fn depth(&self, shape: Point) -> Depth {
        let points = self.sample();
        if points.len() < 8 {
            return Depth { middle: 0.0, unit: 1.0 };
        }
        let range =
            |k: usize| [0.05, 0.95].map(|share| quantile(points.iter().map(|p| p[k]), share));
        let [[left, right], [bottom, top], [near, far]] = [0, 1, 2].map(range);
        let width = 0.5 * (shape[0] * (right - left) + shape[1] * (top - bottom));
        Depth { middle: 0.5 * (near + far), unit: ((far - near) / width.max(0.05)).max(1e-9) }
    }
}
