//! The equation of an orbit over its number field `Q(θ)`.
//!
//! With `M` the minimal polynomial, a coefficient `α` times `M'(θ)` is the value at `θ` of
//! `Σ αᵢ·M(T)/(T - θᵢ)` over the conjugates. That polynomial is far shorter than the one for `α`.

use super::candidate::{Candidate, factors};
use super::invariant::Invariant;
use crate::types::gauge::unknowns_of;
use crate::types::surface_form::SurfaceForm;
use crate::types::{Control, Error};
use chisini_algebra::PrimeField;
use chisini_algebra::integer::{self, Fractions};
use chisini_algebra::padic::Padic;
use dashu_int::{IBig, UBig};

/// All conjugates of a surface.
pub(super) struct Orbit {
    pub members: Vec<Candidate>,
    /// It takes a different value at each, and so generates their field.
    pub generator: Invariant,
    pub minimal_polynomial: Vec<IBig>,
}

/// One member's share of the sums over the conjugates.
struct Share {
    /// The coefficients of `A₂, …, A_d`.
    coefficients: Vec<Padic>,
    /// The trace form of each coefficient of `M(T)/(T - θ)`.
    cofactor: Vec<Vec<UBig>>,
}

impl Orbit {
    /// A cheap sign that the digits nearly suffice: the trace of one sum per weight is a short fraction.
    pub fn has_rational_traces(&self, length: usize) -> bool {
        let traces =
            |member: &Candidate| {
                let ring = &member.lift.ring(length);
                let factors = factors(member, ring, length)?;
                let pivots = member.gauge.pivots.iter();
                Some(
                    pivots
                        .map(|pivot| {
                            ring.trace(&ring.mul(
                                &member.lift.value(pivot.unknown, length),
                                &factors[pivot.weight],
                            ))
                        })
                        .collect(),
                )
            };
        let Some(traces) = self.members.iter().map(traces).collect::<Option<Vec<Vec<UBig>>>>()
        else {
            return false;
        };
        let sums =
            (0..traces[0].len()).map(|index| traces.iter().map(|traces| &traces[index]).sum());
        Fractions::of(self.members[0].lift.ring(length).modulus(), sums).is_some()
    }

    /// The digits that the equation needs beyond those of the traces.
    pub fn extra_length(&self) -> usize {
        integer::sum_bits(&self.minimal_polynomial) / (PrimeField::BITS - 1) + 2
    }

    /// The primitive equation with coefficients in `Z[θ]`, if the digits show it.
    pub fn equation(
        &self,
        degree: usize,
        length: usize,
        control: &Control,
    ) -> Result<Option<SurfaceForm<Vec<IBig>>>, Error> {
        let (size, count) = (self.minimal_polynomial.len() - 1, unknowns_of(degree).end);
        let control = control.for_work(count * size * size * length * length);
        let shares = control.map(self.members.len(), |member| {
            Ok::<_, Error>(self.share(&self.members[member], degree, length))
        })?;
        let Some(shares) = shares.into_iter().collect::<Option<Vec<Share>>>() else {
            return Ok(None);
        };
        let base = self.members[0].lift.ring(length).base();
        let residues = control.map(count, |unknown| {
            let sum = |power: usize| {
                let products = shares.iter().flat_map(|share| {
                    share.coefficients[unknown].iter().zip(&share.cofactor[power])
                });
                base.reduce(products.map(|(a, b)| a * b).sum())
            };
            Ok::<Vec<UBig>, Error>((0..size).map(sum).collect())
        })?;
        let Some((numerators, denominator)) =
            Fractions::of(base.modulus(), residues.into_iter().flatten())
        else {
            return Ok(None);
        };

        let derivative = self
            .minimal_polynomial
            .iter()
            .enumerate()
            .skip(1)
            .map(|(power, c)| c * power * &denominator);
        let mut all: Vec<IBig> =
            derivative.chain(vec![IBig::ZERO; 3 * size]).chain(numerators).collect();
        integer::remove_content(&mut all);
        Ok(Some(SurfaceForm::from_coefficients(degree, all.chunks(size).map(<[IBig]>::to_vec))))
    }

    fn share(&self, member: &Candidate, degree: usize, length: usize) -> Option<Share> {
        let ring = &member.lift.ring(length);
        let (factors, zero) = (factors(member, ring, length)?, ring.integer(&IBig::ZERO));
        let unknowns = (2..=degree)
            .flat_map(|weight| unknowns_of(weight).map(move |unknown| (weight, unknown)));
        let coefficient = |(weight, unknown)| {
            ring.mul(
                &member.lift.value(unknown, length),
                factors.get::<usize>(weight).unwrap_or(&zero),
            )
        };
        let cofactor =
            self.generator.root(member, ring, length)?.cofactor(&self.minimal_polynomial);
        Some(Share {
            coefficients: unknowns.map(coefficient).collect(),
            cofactor: cofactor.iter().map(|c| ring.trace_form(c)).collect(),
        })
    }
}
