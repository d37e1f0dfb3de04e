//! The field in which a user's coefficients lie.

use dashu_int::IBig;

/// How the numerators of a [`Polynomial`](crate::Polynomial) are to be understood.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum BaseField {
    #[default]
    Rational,
    /// The polynomial's fifth variable is a root of this primitive irreducible polynomial, of degree
    /// at least 2 and with its constant term first. Only lower powers of that variable occur.
    Number(Vec<IBig>),
    /// Residues modulo this prime, each from 0 to `p - 1`, with the denominator 1.
    Prime(u64),
}

impl BaseField {
    /// The number of coefficients of an element, as a polynomial in the generator.
    pub fn degree(&self) -> usize {
        self.minimal_polynomial().map_or(1, |minimal| minimal.len() - 1)
    }

    pub fn minimal_polynomial(&self) -> Option<&[IBig]> {
        if let Self::Number(minimal) = self { Some(minimal) } else { None }
    }
}
