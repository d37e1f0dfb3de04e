//! Dividing by ideals. Where an ideal has no generator, a short member stands in for one.

use super::{Fraction, Number, Order};
use crate::integer::matrix::{self, Matrix};
use crate::integer::{IsStopped, bits, reduce_lattice, shortest_vector};
use dashu_int::IBig;
use dashu_int::ops::UnsignedAbs;

/// A pair from residues is believed when each coordinate is this many bits shorter than by chance.
const MARGIN: usize = 12;

impl Order {
    /// The factor that makes the numbers integers and as small as it can.
    pub fn clearing_factor(&self, numbers: &[Number], is_stopped: IsStopped) -> Option<Fraction> {
        self.shortest_factor(numbers, &(matrix::identity(self.degree()), IBig::ONE), is_stopped)
    }

    /// The same into the ideal of the `target` numbers.
    pub fn factor_into(
        &self,
        numbers: &[Number],
        target: &[Number],
        is_stopped: IsStopped,
    ) -> Option<Fraction> {
        self.shortest_factor(
            numbers,
            &matrix::inverse(&self.ideal(target, is_stopped)?)?,
            is_stopped,
        )
    }

    /// The norm of the ideal of the numbers.
    pub fn norm(&self, numbers: &[Number], is_stopped: IsStopped) -> Option<IBig> {
        Some(matrix::determinant(self.ideal(numbers, is_stopped)?).unsigned_abs().into())
    }

    /// The denominator of a small fraction with this residue, if the modulus shows one.
    pub fn denominator_of(
        &self,
        residue: &[IBig],
        modulus: &IBig,
        is_stopped: IsStopped,
    ) -> Option<Number> {
        let (size, units) = (self.degree(), matrix::identity(self.degree()));
        let zero = vec![IBig::ZERO; size];
        let ideal = units.iter().map(|unit| (unit.iter().map(|c| c * modulus).collect(), &zero));
        let multiples = self.multiples(residue);
        let multiples = multiples.iter().map(|a| matrix::reduced(a, modulus)).zip(&units);
        let row =
            |(above, below): (Number, &Number)| [above, below.clone()].map(|a| self.weighted(&a));
        let rows = ideal.chain(multiples).map(|pair| row(pair).concat()).collect();
        let rows = reduce_lattice(rows, 2 * size, is_stopped)?;
        let chance = bits(modulus) / 2 + self.weights.iter().sum::<usize>() / size;
        rows[0].iter().all(|c| bits(c) + MARGIN < chance).then_some(())?;
        Some(self.unweighted(&shortest_vector(&rows, 2 * size)?[size..]))
    }

    fn unweighted(&self, a: &[IBig]) -> Number {
        a.iter().zip(&self.weights).map(|(c, weight)| c >> *weight).collect()
    }

    /// A few sums of the numbers, which nearly always generate the same ideal.
    fn representatives(&self, numbers: &[Number]) -> Matrix {
        let count = (40 / self.degree()).max(5);
        let sum = |first: usize| {
            let terms: Matrix = numbers[first..].iter().step_by(count).cloned().collect();
            matrix::apply(&(0..terms.len()).map(|k| (1 + k * k).into()).collect::<Vec<_>>(), &terms)
        };
        (0..count.min(numbers.len())).map(sum).collect()
    }

    /// A basis of the ideal of the numbers, unless all are zero.
    pub(super) fn ideal(&self, numbers: &[Number], is_stopped: IsStopped) -> Option<Matrix> {
        let multiples = self.representatives(numbers).into_iter().flat_map(|a| self.multiples(&a));
        let rows = multiples.map(|a| self.weighted(&a)).collect();
        let basis = reduce_lattice(rows, self.degree(), is_stopped)?;
        (basis.len() == self.degree()).then(|| basis.iter().map(|a| self.unweighted(a)).collect())
    }

    /// `coordinates` turns a number into its coordinates in the lattice that the products must lie in.
    fn shortest_factor(
        &self,
        numbers: &[Number],
        (coordinates, below): &(Matrix, IBig),
        is_stopped: IsStopped,
    ) -> Option<Fraction> {
        let size = self.degree();
        let actions: Vec<Matrix> =
            self.representatives(numbers).iter().map(|a| self.multiples(a)).collect();
        // Each coordinate of a product is a linear form in the factor. The factors are the dual of their span.
        let balanced = |a: &[IBig]| -> Vec<IBig> {
            a.iter().zip(&self.weights).map(|(c, weight)| c << (self.spread() - weight)).collect()
        };
        let forms =
            actions.iter().flat_map(|a| matrix::transposed(&matrix::product(a, coordinates)));
        let forms = reduce_lattice(forms.map(|form| balanced(&form)).collect(), size, is_stopped)?;
        let (forms, content) = matrix::primitive(Some(forms).filter(|forms| forms.len() == size)?);
        let (dual, denominator) = matrix::inverse(&matrix::transposed(&forms))?;
        let factors: Matrix = dual.iter().map(|factor| balanced(factor)).collect();

        let products = |factor: &Number| {
            actions
                .iter()
                .flat_map(|action| self.weighted(&matrix::apply(factor, action)))
                .collect()
        };
        let (images, _) = matrix::primitive(factors.iter().map(products).collect());
        let measured = actions.len() * size;
        let rows = reduce_lattice(matrix::joined(images, factors), measured, is_stopped)?;
        let factor = shortest_vector(&rows, measured)?.split_off(measured);
        let above = factor.into_iter().map(|c| c * below).collect();
        let (above, below) = matrix::in_lowest_terms(vec![above], denominator * content);
        Some((above.concat(), below))
    }
}
