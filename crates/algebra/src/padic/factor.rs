//! From the p-adic roots of an unknown rational polynomial to its irreducible factors.

use super::{Padic, Ring};
use crate::integer::{self, Fractions, Knapsack};
use crate::{Field, PrimeField, poly};
use dashu_int::ops::BitTest;
use dashu_int::{IBig, UBig};

/// Refinements of one constraint. The next coefficient may tell what this one cannot.
const MAX_WINDOWS: usize = 8;

/// A root that generates its ring, standing for all its conjugates there.
pub struct Root<'a> {
    pub ring: &'a Ring,
    pub value: Padic,
}

impl Root<'_> {
    /// The coefficients of `a(T) / (T - root)`.
    pub fn cofactor(&self, a: &[IBig]) -> Vec<Padic> {
        let mut running = self.ring.integer(&IBig::ZERO);
        let mut next = |c: &IBig| {
            running = self.ring.add(&self.ring.mul(&running, &self.value), &self.ring.integer(c));
            running.clone()
        };
        let mut cofactor: Vec<Padic> = a[1..].iter().rev().map(&mut next).collect();
        cofactor.reverse();
        cofactor
    }

    /// The minimal polynomial over the p-adic integers, highest term first, by Newton's identities.
    fn local_factor(&self, base: &Ring) -> Option<Vec<UBig>> {
        let (mut power, mut sums, mut factor) = (self.value.clone(), Vec::new(), vec![UBig::ONE]);
        for k in 1..=self.ring.degree() {
            sums.push(self.ring.trace(&power));
            let sum: UBig = sums.iter().zip(factor.iter().rev()).map(|(a, b)| a * b).sum();
            factor.extend(base.mul(&vec![sum], &base.inverse(&base.integer(&-IBig::from(k)))?));
            power = self.ring.mul(&power, &self.value);
        }
        Some(factor)
    }
}

/// Whether the roots and their conjugates all differ modulo the prime.
pub fn are_distinct(field: &PrimeField, roots: &[Root]) -> bool {
    let product = roots.iter().try_fold(vec![field.one()], |product, root| {
        let factor = root.local_factor(&root.ring.base())?;
        let factor: Vec<u32> = factor.iter().rev().map(|c| field.residue(c.as_ibig())).collect();
        Some(poly::mul(field, &product, &factor))
    });
    product.is_some_and(|a| poly::gcd(field, &a, &poly::derivative(field, &a)).len() == 1)
}

/// The product of local factors, as a primitive integer polynomial, if it looks like one.
fn rational_product<'a>(
    base: &Ring,
    factors: impl Iterator<Item = &'a Vec<UBig>>,
) -> Option<Vec<IBig>> {
    let product = factors.fold(vec![IBig::ONE], |product, factor| {
        let factor: Vec<IBig> = factor.iter().cloned().map(IBig::from).collect();
        integer::multiply(&product, &factor)
            .iter()
            .flat_map(|c| base.integer(c))
            .map(IBig::from)
            .collect()
    });
    let (mut numerators, _) =
        Fractions::of(base.modulus(), product.iter().flat_map(|c| base.integer(c)))?;
    numerators.reverse();
    Some(numerators)
}

/// The primitive integer polynomial with these roots, if the digits show one.
pub fn characteristic_polynomial(roots: &[Root]) -> Option<Vec<IBig>> {
    let base = &roots.first()?.ring.base();
    let local: Vec<Vec<UBig>> =
        roots.iter().map(|root| root.local_factor(base)).collect::<Option<_>>()?;
    rational_product(base, local.iter())
}

/// The irreducible factors over Q of the polynomial with these distinct roots, each with the
/// indices of its own. `None` asks for more digits.
pub fn rational_factors(roots: &[Root]) -> Option<Vec<(Vec<IBig>, Vec<usize>)>> {
    let base = &roots.first()?.ring.base();
    let local: Vec<Vec<UBig>> =
        roots.iter().map(|root| root.local_factor(base)).collect::<Option<_>>()?;
    let whole = rational_product(base, local.iter())?;

    // Over the roots of a true factor g, the cofactors add up to whole·g'/g, which is short.
    let traces = |root: &Root| root.cofactor(&whole).iter().map(|c| root.ring.trace(c)).collect();
    let sums: Vec<Vec<UBig>> = roots.iter().map(traces).collect();
    let degree = whole.len() - 1;
    let short = integer::sum_bits(&whole) + degree + degree.ilog2() as usize + 2;
    let windows = base.modulus().bit_len().saturating_sub(short) / Knapsack::BITS;
    let mut constraints = (0..degree)
        .flat_map(|power| (1..=windows.min(MAX_WINDOWS)).map(move |window| (window, power)));

    let mut knapsack = Knapsack::new(roots.len());
    loop {
        let factor = |class: Vec<usize>| {
            Some((rational_product(base, class.iter().map(|index| &local[*index]))?, class))
        };
        let factors = knapsack
            .classes()
            .and_then(|classes| classes.into_iter().map(factor).collect::<Option<Vec<_>>>());
        let product = |factors: &Vec<(Vec<IBig>, _)>| {
            factors.iter().fold(vec![IBig::ONE], |a, (b, _)| integer::multiply(&a, b))
        };
        if let Some(factors) = factors.filter(|factors| product(factors) == whole) {
            return Some(factors);
        }
        let (window, power) = constraints.next()?;
        let digits = |sums: &Vec<UBig>| {
            (&sums[power] << (window * Knapsack::BITS)) / base.modulus() % (1u32 << Knapsack::BITS)
        };
        if window == 1 {
            knapsack.add_constraint();
        }
        knapsack.refine(&sums.iter().map(|sums| i64::from(digits(sums))).collect::<Vec<_>>());
    }
}
