//! The small factors of an integer polynomial, by Zassenhaus's method.

use crate::integer::{multiply, pseudo_remainder, remove_content, sum_bits};
use crate::{Pool, PrimeField, poly, primes};
use dashu_int::IBig;
use dashu_int::ops::RemEuclid;

/// Primes that are tried before a polynomial is taken to have a repeated root.
const MOST_PRIMES: usize = 400;
/// Of this many good primes, the one with the fewest local factors is used.
const COMPARED_PRIMES: usize = 5;

/// The primitive irreducible factors of degree at most `most`, each with a positive leading
/// coefficient. `None` if `a` has a repeated root. The work grows as `2^most`.
pub fn small_factors(a: &[IBig], most: usize) -> Option<Vec<Vec<IBig>>> {
    let rng = &mut fastrand::Rng::with_seed(0);
    let splittings = primes::descending().take(MOST_PRIMES).filter_map(|field| {
        let reduced = poly::trimmed(a.iter().map(|c| field.residue(c)).collect());
        let is_good = reduced.len() == a.len()
            && poly::gcd(&field, &reduced, &poly::derivative(&field, &reduced)).len() == 1;
        is_good.then(|| {
            (field, poly::irreducible_factors(&field, &poly::monic(&field, &reduced), rng))
        })
    });
    let (field, local) = splittings.take(COMPARED_PRIMES).min_by_key(|(_, local)| local.len())?;

    // Mignotte's bound, for a factor that is scaled to the leading coefficient of `a`.
    let digits = (2 * sum_bits(a) + most + 2).div_ceil(PrimeField::BITS - 1);
    let modulus = IBig::from(field.characteristic()).pow(digits);
    let short = local.iter().filter(|factor| factor.len() <= most + 1);
    let local = short.map(|factor| lift(&field, a, factor, digits)).collect::<Option<_>>()?;
    let mut search = Recombination { a, modulus, local, chosen: Vec::new() };
    let mut factors = Vec::new();
    for degree in 1..=most {
        while let Some(factor) = search.find(0, degree, a.last()?) {
            factors.push(factor);
            while let Some(index) = search.chosen.pop() {
                search.local.remove(index);
            }
        }
    }
    Some(factors)
}

/// Hensel's lifting of one monic factor, a digit at a time.
fn lift(field: &PrimeField, a: &[IBig], factor: &[u32], digits: usize) -> Option<Vec<IBig>> {
    let residues = |a: &[IBig]| poly::trimmed(a.iter().map(|c| field.residue(c)).collect());
    let cofactor = poly::remainder(field, &poly::quotient(field, &residues(a), factor), factor);
    let inverse = poly::inverse_modulo(field, &cofactor, factor, Pool::ALONE)?;
    let mut lifted: Vec<IBig> = factor.iter().map(|&c| field.decode(c).into()).collect();
    let mut place = IBig::from(field.characteristic());
    for _ in 1..digits {
        let (next, degree) = (&place * field.characteristic(), factor.len() - 1);
        let mut rest = a.to_vec();
        while rest.len() > degree {
            let (top, start) = (rest.pop()? % &next, rest.len() - degree);
            rest[start..].iter_mut().zip(&lifted).for_each(|(slot, c)| *slot -= &top * c);
        }
        let error = residues(&rest.iter().map(|c| c / &place).collect::<Vec<_>>());
        let step = poly::remainder(field, &poly::mul(field, &error, &inverse), factor);
        lifted.iter_mut().zip(step).for_each(|(c, digit)| *c += &place * field.decode(digit));
        place = next;
    }
    Some(lifted)
}

struct Recombination<'a> {
    a: &'a [IBig],
    modulus: IBig,
    local: Vec<Vec<IBig>>,
    /// Ascending indices into `local`.
    chosen: Vec<usize>,
}

impl Recombination<'_> {
    fn balanced(&self, value: IBig) -> IBig {
        let value = IBig::from(value.rem_euclid(&self.modulus));
        if &value * 2 > self.modulus { value - &self.modulus } else { value }
    }

    /// Completes the choice by `missing` degrees to a true factor. `constant` is its lowest term.
    fn find(&mut self, first: usize, missing: usize, constant: &IBig) -> Option<Vec<IBig>> {
        if missing == 0 {
            return self.chosen_factor(constant);
        }
        for index in first..self.local.len() {
            let Some(missing) = missing.checked_sub(self.local[index].len() - 1) else { continue };
            self.chosen.push(index);
            let constant = self.balanced(constant * &self.local[index][0]);
            if let Some(factor) = self.find(index + 1, missing, &constant) {
                return Some(factor);
            }
            self.chosen.pop();
        }
        None
    }

    fn chosen_factor(&self, constant: &IBig) -> Option<Vec<IBig>> {
        let (leading, lowest) = (self.a.last()?, self.a.iter().find(|c| !c.is_zero())?);
        if !constant.is_zero() && !(leading * lowest % constant).is_zero() {
            return None;
        }
        let mut factor = self.chosen.iter().fold(vec![leading.clone()], |product, &index| {
            multiply(&product, &self.local[index]).into_iter().map(|c| self.balanced(c)).collect()
        });
        remove_content(&mut factor);
        factor.iter_mut().for_each(|c| *c *= leading.sign());
        pseudo_remainder(self.a, &factor).0.iter().all(IBig::is_zero).then_some(factor)
    }
}
