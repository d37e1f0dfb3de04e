//! Elements of Q or of a number field, from their residues.
//!
//! In a number field, the residues are those modulo an ideal that sends the generator to a number.
//! An element is the short vector of its class modulo that lattice.

use super::matrix::solve;
use super::{Fractions, IsStopped, bits, reduce_lattice, rounded_quotient};
use dashu_int::ops::{BitTest, RemEuclid, UnsignedAbs};
use dashu_int::{IBig, UBig};
use std::iter::successors;

/// A vector is believed when it is this many bits shorter, in all, than chance would make it.
const MARGIN: usize = 24;

/// An element of the field, as a polynomial in the generator.
type Element = Vec<IBig>;

pub struct Recogniser<'a> {
    modulus: UBig,
    /// The residues of the powers of the generator, below the degree of the field.
    powers: Vec<IBig>,
    /// A reduced basis of the ideal, and the coordinates of the modulus in it.
    ideal: (Vec<Element>, Vec<IBig>),
    /// Once this is true, nothing more is recognised.
    is_stopped: IsStopped<'a>,
}

impl<'a> Recogniser<'a> {
    /// For a field of this degree, whose generator has this residue.
    pub fn new(
        modulus: &UBig,
        degree: usize,
        generator: &UBig,
        is_stopped: IsStopped<'a>,
    ) -> Option<Self> {
        let powers = successors(Some(IBig::ONE), |power| Some(power * generator % modulus))
            .take(degree)
            .collect();
        let mut own =
            Self { modulus: modulus.clone(), powers, ideal: Default::default(), is_stopped };
        if degree > 1 {
            let row = |i: usize| {
                let mut row = unit(degree, i, IBig::ONE);
                row[0] = if i == 0 { modulus.clone().into() } else { -&own.powers[i] };
                row
            };
            let basis = own.reduced((0..degree).map(row).collect())?;
            let (coordinates, _) = solve(&basis, &[unit(degree, 0, modulus.clone().into())])?;
            own.ideal = (basis, coordinates.concat());
        }
        Some(own)
    }

    pub fn residue(&self, element: &[IBig]) -> UBig {
        element
            .iter()
            .zip(&self.powers)
            .map(|(c, power)| c * power)
            .sum::<IBig>()
            .rem_euclid(self.modulus.as_ibig())
    }

    /// The numerators of all the residues, and one whole number for their denominator.
    pub fn fractions(
        &self,
        residues: impl IntoIterator<Item = UBig>,
    ) -> Option<(Vec<Element>, UBig)> {
        if self.powers.len() == 1 {
            let (numerators, denominator) = Fractions::of(&self.modulus, residues)?;
            return Some((numerators.into_iter().map(|c| vec![c]).collect(), denominator));
        }
        let (mut numerators, mut denominator) = (Vec::<Element>::new(), UBig::ONE);
        for residue in residues {
            let mut numerator = self.nearest(&(residue * &denominator).into());
            if !self.is_short(&numerator) {
                numerator = self.shortest(vec![numerator])?;
                let factor = numerator.pop()?;
                numerator.iter_mut().for_each(|c| *c *= factor.signum());
                let factor = factor.unsigned_abs();
                numerators.iter_mut().flatten().for_each(|c| *c *= &factor);
                denominator *= factor;
            }
            numerators.push(numerator);
        }
        Some((numerators, denominator))
    }

    /// The residue of a short element whose products with all the residues are short too.
    pub fn denominator(&self, residues: &[UBig]) -> Option<UBig> {
        let mut factor = UBig::ONE;
        if self.powers.len() > 1 {
            let mixed: UBig =
                residues.iter().enumerate().map(|(index, residue)| residue * (index % 5 + 1)).sum();
            let multiples = self.powers.iter().map(|power| self.nearest(&(power * &mixed)));
            factor = self.residue(&self.shortest(multiples.collect())?[self.powers.len()..]);
        }
        let (_, rest) =
            self.fractions(residues.iter().map(|residue| residue * &factor % &self.modulus))?;
        Some(factor * rest % &self.modulus)
    }

    /// Babai's rounding.
    fn nearest(&self, residue: &IBig) -> Element {
        let mut element = unit(self.powers.len(), 0, residue.clone());
        for (vector, coordinate) in self.ideal.0.iter().zip(&self.ideal.1) {
            let multiple = rounded_quotient(&(residue * coordinate), self.modulus.as_ibig());
            element.iter_mut().zip(vector).for_each(|(slot, c)| *slot -= c * &multiple);
        }
        element
    }

    /// A short combination of the `elements` modulo the ideal, followed by its weights.
    fn shortest(&self, elements: Vec<Element>) -> Option<Vec<IBig>> {
        let count = elements.len();
        let ideal =
            self.ideal.0.iter().map(|vector| [vector.clone(), vec![IBig::ZERO; count]].concat());
        let weighted = elements
            .into_iter()
            .enumerate()
            .map(|(index, element)| [element, unit(count, index, IBig::ONE)].concat());
        let first = self.reduced(ideal.chain(weighted).collect())?.swap_remove(0);
        (self.is_short(&first) && first[self.powers.len()..].iter().any(|c| !c.is_zero()))
            .then_some(first)
    }

    fn is_short(&self, vector: &[IBig]) -> bool {
        vector.len() * (vector.iter().map(bits).max().unwrap_or(0) + 1) + MARGIN
            < self.modulus.bit_len()
    }

    fn reduced(&self, basis: Vec<Vec<IBig>>) -> Option<Vec<Vec<IBig>>> {
        let width = basis.first()?.len();
        reduce_lattice(basis, width, self.is_stopped)
    }
}

fn unit(length: usize, index: usize, value: IBig) -> Vec<IBig> {
    let mut vector = vec![IBig::ZERO; length];
    vector[index] = value;
    vector
}

/// A simple root of `a` modulo `modulus`, a power of a prime, from one modulo that prime.
pub fn lifted_root(a: &[UBig], mut root: UBig, modulus: &UBig) -> Option<UBig> {
    let ring = dashu_int::fast_div::ConstDivisor::new(modulus.clone());
    for _ in 0..=modulus.bit_len().ilog2() {
        let step = |(value, slope): (UBig, UBig), c: &UBig| {
            ((&value * &root + c) % &ring, (slope * &root + value) % &ring)
        };
        let (value, slope) = a.iter().rev().fold((UBig::ZERO, UBig::ZERO), step);
        root = (ring.reduce(root) - ring.reduce(value) * ring.reduce(slope).inv()?).residue();
    }
    Some(root)
}
