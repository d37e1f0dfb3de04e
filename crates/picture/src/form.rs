//! Exact changes of coordinates for forms over Z.

use super::matrix::{Matrix, adjugate, determinant, identity, longest};
use chisini_geometry::{Control, Error};
use dashu_int::IBig;
use dashu_int::ops::{Gcd, UnsignedAbs};
use std::array::from_fn;

/// The most memory that one form may take in new coordinates.
const MAX_BYTES: usize = 128 << 20;

pub type Form = chisini_algebra::Form<IBig>;

/// Values of a form, and changes of its coordinates.
pub trait Substitution: Sized {
    fn of_zeros(degree: usize) -> Self;

    /// The coefficient of `x^i y^j`, which is zero beyond the degree.
    fn coefficient(&self, i: usize, j: usize) -> &IBig;

    /// The value at a point.
    fn value_at(&self, point: &[IBig; 3]) -> IBig;

    /// The length in bits of the longest coefficient.
    fn longest_coefficient(&self) -> usize;

    /// The form whose variable `k` is this form's variable `order[k]`.
    fn permuted(&self, order: [usize; 3]) -> Self;

    /// The product with `a·x + b·y + c·z`.
    fn times_linear(&self, linear: &[IBig; 3]) -> Self;

    /// The form `v ↦ self(matrix · v)`, for an invertible matrix.
    ///
    /// Replacing one variable at a time takes `n³` operations, and all three at once `n⁴`.
    fn substituted(&self, matrix: &Matrix<IBig>, control: &Control) -> Result<Self, Error>;

    /// `self(linear, denominator·y, denominator·z)`, by Horner's rule in `x`.
    fn with_first_replaced(
        &self,
        linear: &[IBig; 3],
        denominator: &IBig,
        control: &Control,
    ) -> Result<Self, Error>;
}

impl Substitution for Form {
    fn of_zeros(degree: usize) -> Self {
        Self::from_fn(degree, |_| IBig::ZERO)
    }

    fn coefficient(&self, i: usize, j: usize) -> &IBig {
        static ZERO: IBig = IBig::ZERO;
        if i + j <= self.degree() { &self[[i, j, 0]] } else { &ZERO }
    }

    fn value_at(&self, [x, y, z]: &[IBig; 3]) -> IBig {
        self.terms().map(|([i, j, k], c)| c * x.pow(i) * y.pow(j) * z.pow(k)).sum()
    }

    fn longest_coefficient(&self) -> usize {
        longest(self.coefficients())
    }

    fn permuted(&self, order: [usize; 3]) -> Self {
        let mut form = Self::of_zeros(self.degree());
        self.terms().for_each(|(exponents, c)| form[order.map(|k| exponents[k])] = c.clone());
        form
    }

    fn times_linear(&self, linear: &[IBig; 3]) -> Self {
        let mut form = Self::of_zeros(self.degree() + 1);
        for (factor, [di, dj]) in linear.iter().zip([[1, 0], [0, 1], [0, 0]]) {
            if !factor.is_zero() {
                self.terms().for_each(|([i, j, _], c)| form[[i + di, j + dj, 0]] += c * factor);
            }
        }
        form
    }

    fn substituted(&self, matrix: &Matrix<IBig>, control: &Control) -> Result<Self, Error> {
        let n = self.degree();
        if n * n / 16 * (self.longest_coefficient() + 6 * n * longest(matrix.as_flattened()))
            > MAX_BYTES
        {
            let detail = "the curve's coefficients are too long in this chart and window";
            return Err(Error::InvalidArgument(detail.into()));
        }
        let (mut form, mut matrix, mut scale) = (self.clone(), matrix.clone(), IBig::ONE);
        let mut order = [0; 3];
        for old in 0..3 {
            // Solve `det · v[new] = inverse[new] · (old variables)` for the first old variable.
            let inverse = adjugate(&matrix);
            let new = (0..3).find(|&new| !inverse[new][old].is_zero());
            let new = new.ok_or_else(|| Error::InvalidArgument("the chart is singular".into()))?;
            let [pivot, second, third] = from_fn(|k| &inverse[new][(old + k) % 3]);
            let linear = [determinant(&matrix), -second, -third];
            let common = linear.iter().fold(pivot.unsigned_abs(), |common, c| common.gcd(c));
            let (linear, pivot) = (linear.map(|c| c / &common), pivot / &common);
            form = form.with_first_replaced(&linear, &pivot, control)?.permuted([1, 2, 0]);
            scale *= pivot;
            matrix[old] = identity::<IBig>()[new].clone();
            order[new] = old;
        }
        let scale = scale.pow(n);
        for c in form.coefficients_mut() {
            control.check()?;
            *c /= &scale;
        }
        Ok(form.permuted(order))
    }

    fn with_first_replaced(
        &self,
        linear: &[IBig; 3],
        denominator: &IBig,
        control: &Control,
    ) -> Result<Self, Error> {
        let (mut sum, mut power) = (Self::of_zeros(0), IBig::ONE);
        for step in 0..=self.degree() {
            control.check()?;
            if step > 0 {
                sum = sum.times_linear(linear);
                power *= denominator;
            }
            (0..=step).for_each(|j| sum[[0, j, 0]] += &self[[self.degree() - step, j, 0]] * &power);
        }
        Ok(sum)
    }
}

#[cfg(test)]
mod tests {
    use super::super::matrix::apply;
    use super::*;

    #[test]
    fn substitution_agrees_with_evaluation_whatever_entries_are_zero() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..200 {
            let form = Form::from_fn(random.usize(0..6), |_| random.i32(-99..99).into());
            let matrix: Matrix<IBig> = from_fn(|_| from_fn(|_| random.i32(-2..3).into()));
            let point = from_fn(|_| random.i32(-50..50).into());
            if !determinant(&matrix).is_zero() {
                let moved = form.substituted(&matrix, &Control::new()).unwrap();
                assert_eq!(moved.value_at(&point), form.value_at(&apply(&matrix, &point)));
            }
        }
    }
}
