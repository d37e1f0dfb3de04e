//! A surface in floating point, as a polynomial in `u`, `v` and `t`: its form with the last
//! variable set to 1.

use crate::Quaternary;
use crate::lanes::Argument;
use crate::matrix::{Matrix, Vector, adjugate, apply, determinant, longest, scaled_float};
use crate::roots::evaluate;
use dashu_int::IBig;
use std::array::from_fn;

pub type Implicit = Quaternary<f64>;

/// The derivatives up to the second order at a point.
pub struct Jet {
    pub value: f64,
    pub gradient: Vector,
    pub hessian: Matrix<f64>,
}

impl Jet {
    /// The largest second derivative.
    pub fn bend(&self) -> f64 {
        self.hessian.as_flattened().iter().fold(0.0, |largest, c| c.abs().max(largest))
    }
}

impl Implicit {
    /// The multiple of an exact form whose largest coefficient is about 1.
    pub fn rounded(form: &Quaternary<IBig>) -> Self {
        let exponent = -(longest(form.terms().map(|(_, c)| c)) as isize);
        form.map(|c| scaled_float(c, exponent))
    }

    /// The polynomial in `t` over a point.
    pub fn fibre<T: Argument>(&self, [u, v]: [T; 2]) -> Vec<T> {
        let degree = self.degree();
        let mut fibre = vec![T::from(0.0); degree + 1];
        for (k, sum) in fibre.iter_mut().enumerate() {
            for i in (0..=degree - k).rev() {
                let mut term = T::from(0.0);
                for c in self.row(i, k).iter().rev() {
                    term = term * v + T::from(*c);
                }
                *sum = *sum * u + term;
            }
        }
        fibre
    }

    /// The coefficient of `t^k` over a point, and its derivatives by `u` and `v`.
    #[inline]
    pub fn coefficient_jet<T: Argument>(&self, k: usize, [u, v]: [T; 2]) -> [T; 3] {
        let [mut sum, mut du, mut dv] = [T::from(0.0); 3];
        for i in (0..=self.degree() - k).rev() {
            let (term, slope) = evaluate(self.row(i, k), v);
            (sum, du, dv) = (sum * u + term, du * u + sum, dv * u + slope);
        }
        [sum, du, dv]
    }

    /// The value and the gradient.
    pub fn slope<T: Argument>(&self, [u, v, t]: [T; 3]) -> (T, [T; 3]) {
        let (mut value, mut gradient) = (T::from(0.0), [T::from(0.0); 3]);
        for k in (0..=self.degree()).rev() {
            let [term, du, dv] = self.coefficient_jet(k, [u, v]);
            gradient = [gradient[0] * t + du, gradient[1] * t + dv, gradient[2] * t + value];
            value = value * t + term;
        }
        (value, gradient)
    }

    pub fn jet(&self, [u, v, t]: Vector) -> Jet {
        // One step of Horner's rule for a value and its first two derivatives.
        fn step([value, first, second]: Vector, at: f64, term: f64) -> Vector {
            [value * at + term, first * at + value, second * at + 2.0 * first]
        }
        // Indexed by the orders in `v`, `u` and `t`.
        let mut all = [[[0.0; 3]; 3]; 3];
        for k in (0..=self.degree()).rev() {
            let mut layer = [[0.0; 3]; 3];
            for i in (0..=self.degree() - k).rev() {
                let row = self.row(i, k).iter().rev().fold([0.0; 3], |sum, c| step(sum, v, *c));
                (0..3).for_each(|order| layer[order] = step(layer[order], u, row[order]));
            }
            for (a, b) in [(0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (2, 0)] {
                all[a][b] = step(all[a][b], t, layer[a][b]);
            }
        }
        let by = |variables: &[usize]| {
            let order = |variable: usize| variables.iter().filter(|k| **k == variable).count();
            all[order(1)][order(0)][order(2)]
        };
        Jet {
            value: by(&[]),
            gradient: from_fn(|a| by(&[a])),
            hessian: from_fn(|a| from_fn(|b| by(&[a, b]))),
        }
    }

    /// The polynomial in `s` along `start + s · direction`.
    pub fn along(&self, start: Vector, direction: Vector) -> Vec<f64> {
        let degree = self.degree();
        let times = |line: &mut [f64], variable: usize| {
            for power in (0..line.len()).rev() {
                let lower = power.checked_sub(1).map_or(0.0, |lower| line[lower]);
                line[power] = line[power] * start[variable] + lower * direction[variable];
            }
        };
        let [mut sum, mut layer, mut row] = [(); 3].map(|()| vec![0.0; degree + 1]);
        for k in (0..=degree).rev() {
            layer.fill(0.0);
            for i in (0..=degree - k).rev() {
                row.fill(0.0);
                for (done, c) in self.row(i, k).iter().rev().enumerate() {
                    times(&mut row[..=done], 1);
                    row[0] += c;
                }
                times(&mut layer[..=degree - k - i], 0);
                layer.iter_mut().zip(&row).for_each(|(a, b)| *a += b);
            }
            times(&mut sum, 2);
            sum.iter_mut().zip(&layer).for_each(|(a, b)| *a += b);
        }
        sum
    }

    /// The point where the gradient vanishes that Newton's method finds, unless it is degenerate.
    pub fn critical_point(&self, mut at: Vector) -> Option<Vector> {
        for _ in 0..24 {
            let jet = self.jet(at);
            let volume = determinant(&jet.hessian);
            let step = apply(&adjugate(&jet.hessian), &jet.gradient).map(|c| c / volume);
            at = from_fn(|k| at[k] - step[k]);
            if !at.iter().all(|c| c.abs() < 1e3) {
                return None;
            }
            if step.iter().all(|c| c.abs() < 1e-9) {
                return (volume.abs() > 1e-7 * jet.bend().powi(3)).then_some(at);
            }
        }
        None
    }

    /// The inner product that rotations preserve.
    pub fn inner_product(&self, other: &Self) -> f64 {
        let weighted = |(exponents, c): ([usize; 3], &f64)| {
            c * other[exponents] * weight(exponents, self.degree())
        };
        self.terms().map(weighted).sum()
    }
}

/// The product of the factorials of a monomial's four exponents.
pub(super) fn weight([i, j, k]: [usize; 3], degree: usize) -> f64 {
    [i, j, k, degree - i - j - k].into_iter().flat_map(|n| 1..=n).map(|n| n as f64).product()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn jets_fibres_and_lines_agree() {
        // u²vt + 3t³ - v² + 2
        let mut f = Implicit::zero(4);
        (f[[2, 1, 1]], f[[0, 0, 3]], f[[0, 2, 0]], f[[0, 0, 0]]) = (1.0, 3.0, -1.0, 2.0);
        let jet = f.jet([2.0, 3.0, 5.0]);
        assert_eq!((jet.value, jet.gradient), (428.0, [60.0, 14.0, 237.0]));
        assert_eq!(jet.hessian, [[30.0, 20.0, 12.0], [20.0, -2.0, 4.0], [12.0, 4.0, 90.0]]);
        assert_eq!(f.slope([2.0, 3.0, 5.0]), (jet.value, jet.gradient));
        assert_eq!(evaluate(&f.fibre([2.0, 3.0]), 5.0), (428.0, 237.0));
        assert_eq!(evaluate(&f.along([0.0, 5.0, 1.0], [1.0, -1.0, 2.0]), 2.0), (428.0, 520.0));
    }
}
