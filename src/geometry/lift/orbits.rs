//! Sorting p-adic surfaces into their orbits under the Galois group of Q.

use super::equations::unknowns_of;
use super::gauge::Gauge;
use super::{Candidate, Lifts, advance, number_field, quadratic, rational};
use crate::algebra::padic::{self, Padic, Ring, Root};
use crate::geometry::certificate::{self, Proved};
use crate::geometry::setback::Setback::{self, Unlucky};
use dashu_int::IBig;
use fastrand::Rng;

/// Invariants to try. From about the tenth on, nearly every one separates.
const MAX_INVARIANTS: u32 = 100;

/// A function of the equivalence class of a surface, with rational coefficients: a combination of
/// ratios within the forms `Aₖ`, and of the pivots in the fixed gauge.
///
/// They are numbered alike for every prime, the shortest first, so answers do not depend on the seed.
#[derive(Clone, Copy)]
pub(super) struct Invariant(u32);

impl Invariant {
    pub fn root<'a>(
        self,
        candidate: &Candidate,
        ring: &'a Ring,
        length: usize,
    ) -> Option<Root<'a>> {
        let Candidate { lift, gauge, .. } = candidate;
        let (mut rng, forms) = (Rng::with_seed(self.0.into()), self.0 as usize / 3 + 1);
        let mut add_multiple = |sum: Padic, term: &Padic| {
            ring.add(&sum, &ring.mul(term, &vec![rng.u32(..=self.0 + 1).into()]))
        };
        let mut value = ring.integer(&IBig::ZERO);
        for pivot in gauge.pivots.iter().take(forms) {
            let later = pivot.unknown + 1..unknowns_of(pivot.weight).end;
            let sum = later.fold(ring.integer(&IBig::ZERO), |sum, unknown| {
                add_multiple(sum, &lift.value(unknown, length))
            });
            value = ring
                .add(&value, &ring.mul(&sum, &ring.inverse(&lift.value(pivot.unknown, length))?));
        }
        if forms > gauge.pivots.len() {
            let factors = number_field::factors(candidate, ring, length)?;
            for pivot in &gauge.pivots {
                value = add_multiple(
                    value,
                    &ring.mul(&lift.value(pivot.unknown, length), &factors[pivot.weight]),
                );
            }
        }
        Some(Root { ring, value })
    }

    /// Calls `work` with the invariant's value at each candidate.
    fn with_roots<T>(
        self,
        candidates: &[Candidate],
        length: usize,
        work: impl FnOnce(&[Root]) -> Option<T>,
    ) -> Option<T> {
        let rings: Vec<Ring> =
            candidates.iter().map(|candidate| candidate.lift.ring(length)).collect();
        let roots = candidates
            .iter()
            .zip(&rings)
            .map(|(candidate, ring)| self.root(candidate, ring, length));
        work(&roots.collect::<Option<Vec<_>>>()?)
    }
}

/// All conjugates of a surface.
pub(super) struct Orbit {
    pub members: Vec<Candidate>,
    /// It takes a different value at each, and so generates their field.
    pub generator: Invariant,
    pub minimal_polynomial: Vec<IBig>,
}

impl Lifts<'_> {
    /// Proves all remaining surfaces, or only the rational ones. No conjugate may be missing.
    pub fn finish(&mut self, rational_only: bool) -> Result<(), Setback> {
        // Conjugates have their pivots in the same places.
        while let Some(gauge) = self.pending.first().map(|candidate| candidate.gauge.clone()) {
            let (alike, rest) = std::mem::take(&mut self.pending)
                .into_iter()
                .partition(|candidate| candidate.gauge == gauge);
            self.pending = rest;
            for orbit in self.orbits(alike, &gauge)? {
                if orbit.minimal_polynomial.len() == 2 || !rational_only {
                    let proved = self.prove_orbit(orbit, &gauge)?;
                    self.proved.push(proved);
                }
            }
        }
        Ok(())
    }

    /// Lifts further, and checks that the gauge was no accident of the prime.
    fn advance(
        &self,
        candidates: &mut [Candidate],
        gauge: &Gauge,
        length: usize,
    ) -> Result<(), Setback> {
        advance(candidates, length, self.control)?;
        let holds = |candidate: &Candidate| {
            gauge.holds_for(&candidate.lift, self.discriminant.surface_degree)
        };
        candidates.iter().all(holds).then_some(()).ok_or(Unlucky)
    }

    fn orbits(&self, mut candidates: Vec<Candidate>, gauge: &Gauge) -> Result<Vec<Orbit>, Setback> {
        let separates = |invariant: &Invariant| {
            invariant
                .with_roots(&candidates, 1, |roots| Some(padic::are_distinct(&self.field, roots)))
                == Some(true)
        };
        let generator = (0..MAX_INVARIANTS).map(Invariant).find(separates).ok_or(Unlucky)?;
        let count: usize = candidates.iter().map(|candidate| candidate.lift.degree()).sum();
        let mut length = self.length.max(self.length * count / 4);
        let factors = loop {
            self.advance(&mut candidates, gauge, length)?;
            if let Some(factors) = self.control.stage("fields", || {
                generator.with_roots(&candidates, length, padic::rational_factors)
            }) {
                break factors;
            }
            length += length / 4 + 1;
            self.check_plausible(length, count)?;
        };
        let mut candidates: Vec<Option<Candidate>> = candidates.into_iter().map(Some).collect();
        let orbit = |(minimal_polynomial, indices): (_, Vec<usize>)| {
            let members =
                indices.into_iter().filter_map(|index| candidates[index].take()).collect();
            Orbit { members, generator, minimal_polynomial }
        };
        Ok(factors.into_iter().map(orbit).collect())
    }

    /// If the prime hid a conjugate, no number of digits would do. Far past any size that the
    /// discriminant explains, another prime gets its turn.
    fn check_plausible(&self, length: usize, conjugates: usize) -> Result<(), Setback> {
        let expected = rational::expected_length(self.discriminant, &self.field);
        (length <= 32 * self.discriminant.surface_degree * conjugates * expected)
            .then_some(())
            .ok_or(Unlucky)
    }

    fn prove_orbit(&self, mut orbit: Orbit, gauge: &Gauge) -> Result<Proved, Setback> {
        let (discriminant, control) = (self.discriminant, self.control);
        let (degree, glued) = (orbit.minimal_polynomial.len() - 1, orbit.members[0].glued);
        let mut length = orbit.members.iter().map(|member| member.lift.length()).max().unwrap_or(1);
        loop {
            self.advance(&mut orbit.members, gauge, length)?;
            let mut proved = None;
            if degree == 1 {
                proved = rational::prove(discriminant, &orbit.members[0], control)?;
            } else if control.stage("fields", || orbit.has_rational_traces(length)) {
                length += orbit.extra_length();
                self.advance(&mut orbit.members, gauge, length)?;
                if let Some(equation) = control.stage("fields", || {
                    orbit.equation(discriminant.surface_degree, length, control)
                })? {
                    let (equation, field) =
                        quadratic::simplify(equation, orbit.minimal_polynomial.clone());
                    proved =
                        certificate::prove(discriminant, equation, Some(field), glued, control)?;
                }
            }
            if let Some(proved) = proved {
                return Ok(proved);
            }
            length += length / 8 + 1;
            self.check_plausible(length, degree)?;
        }
    }
}
