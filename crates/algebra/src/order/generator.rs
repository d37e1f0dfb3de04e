//! Writing the numbers of an order as polynomials in one generator of the field.

use super::{Number, Order, exact_remainder};
use crate::integer::matrix::{self, Matrix};
use crate::integer::{self, bits, derivative};
use crate::{poly, primes};
use dashu_int::IBig;

/// A generator `a` of the field. Both conversions are right only up to one rational factor.
pub struct PowerBasis {
    /// The minimal polynomial `M` of `a`.
    pub minimal: Vec<IBig>,
    /// `1, a, a², …`.
    powers: Matrix,
    /// The user's own numbers are short in a given generator, or are written in radicals.
    is_given: bool,
}

impl PowerBasis {
    pub fn numbers(&self, polynomials: &[Vec<IBig>]) -> Matrix {
        matrix::product(polynomials, &self.powers)
    }

    /// Short polynomials in the same ratios as the numbers.
    pub fn polynomials(&self, order: &Order, numbers: &[Number]) -> Option<Matrix> {
        let (plain, _) = matrix::inverse(&self.powers)?;
        let primitive = |rows: Matrix| matrix::primitive(rows).0;
        // Where the powers span little of the order, M'(a) clears denominators more cheaply.
        let cleared = (!self.is_given).then(|| {
            let slope = matrix::apply(&derivative(&self.minimal), &self.powers);
            matrix::product(&order.multiples(&slope), &plain)
        });
        let conversions = [plain].into_iter().chain(cleared).map(primitive);
        let written =
            conversions.map(|conversion| primitive(matrix::product(numbers, &conversion)));
        written.min_by_key(|rows| rows.iter().flatten().map(bits).sum::<usize>())
    }
}

impl Order {
    /// That of the `θ` whose minimal polynomial the order was made from.
    pub fn given_generator(&self, minimal: &[IBig]) -> Option<PowerBasis> {
        let (size, leading) = (self.degree(), minimal.last()?);
        let integral = integer::multiply(&[IBig::ZERO, leading.clone()], &derivative(minimal));
        let (integral, _) =
            matrix::solve(&self.numerators, &[exact_remainder(&integral, minimal)])?;
        let scaled =
            |(k, power): (usize, Number)| matrix::apply(&[leading.pow(size - k)], &[power]);
        let powers = self.powers(&integral[0], size).into_iter().enumerate().map(scaled).collect();
        Some(PowerBasis { minimal: minimal.to_vec(), powers, is_given: true })
    }

    /// An integer with a short minimal polynomial. In a quadratic field it is a square root.
    pub fn short_generator(&self) -> Option<PowerBasis> {
        let (size, units) = (self.degree(), matrix::identity(self.degree()));
        let pairs = (0..size).flat_map(|i| (0..i).flat_map(move |j| [(i, j, 1), (i, j, -1)]));
        let pairs = pairs.map(|(i, j, sign)| {
            matrix::apply(&[IBig::ONE, sign.into()], &[units[i].clone(), units[j].clone()])
        });
        // Each subfield holds fewer than `size` of these.
        let curve = (1..size.pow(3)).map(|t| (0..size).map(|k| IBig::from(t).pow(k)).collect());
        let mut rng = fastrand::Rng::with_seed(0);
        let mixed = (0..4 * size).map(|_| (0..size).map(|_| rng.i8(-1..=1).into()).collect());
        let candidates = units.iter().cloned().chain(pairs).chain(mixed).chain(curve);
        let found = candidates.filter_map(|candidate| self.power_basis(candidate)).take(size + 2);
        found.min_by_key(|basis| basis.minimal.iter().map(bits).sum::<usize>())
    }

    /// That of `a`, moved to the least trace, if it generates the field.
    fn power_basis(&self, a: Number) -> Option<PowerBasis> {
        let (size, traces) = (self.degree(), self.traces());
        let trace = matrix::dot(&a, &traces);
        let factors = match size {
            2 if &trace % 2i8 != 0 => [2.into(), -trace],
            _ => [IBig::ONE, -integer::rounded_quotient(&trace, &size.into())],
        };
        let mut powers = self.powers(&matrix::apply(&factors, &[a, self.one.clone()]), size + 1);
        // Newton's identities, from the highest term down.
        let sums: Vec<IBig> = powers[1..].iter().map(|power| matrix::dot(power, &traces)).collect();
        let mut minimal = vec![IBig::ONE];
        for k in 1..=size {
            minimal.insert(0, -matrix::dot(&minimal, &sums) / k);
        }
        powers.pop();
        let field = &primes::descending().next()?;
        let image: Vec<u32> = minimal.iter().map(|c| field.residue(c)).collect();
        let is_squarefree = poly::gcd(field, &image, &poly::derivative(field, &image)).len() == 1;
        is_squarefree.then_some(PowerBasis { minimal, powers, is_given: false })
    }
}
