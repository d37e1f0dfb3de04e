//! Numbers that tell conjugate surfaces apart.

use super::candidate::{Candidate, factors};
use crate::types::gauge::unknowns_of;
use chisini_algebra::padic::{Padic, Ring, Root};
use dashu_int::IBig;
use fastrand::Rng;

/// A function of the equivalence class of a surface, with rational coefficients: a combination of
/// ratios within the forms `Aₖ`, and of the pivots in the fixed gauge.
///
/// They are numbered alike for every prime, the shortest first, so answers do not depend on the seed.
#[derive(Clone, Copy)]
pub(super) struct Invariant(pub u32);

impl Invariant {
    /// The others that draw on the same forms, and so are about as long.
    pub fn siblings(self) -> impl Iterator<Item = Self> {
        (0..3).map(move |index| self.0 / 3 * 3 + index).filter(move |n| *n != self.0).map(Self)
    }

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
            let factors = factors(candidate, ring, length)?;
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
    pub fn with_roots<T>(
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
