//! Step 6. From surfaces modulo the prime to surfaces over Q and over number fields.

mod equations;
mod gauge;
mod number_field;
mod orbits;
mod quadratic;
mod rational;

use super::certificate::Proved;
use super::choices::{ModularSurface, over_extension};
use super::discriminant::Discriminant;
use super::setback::Setback::{self, Unlucky};
use super::{Control, GluedPoints};
use crate::algebra::PrimeField;
use crate::algebra::padic::Lift;
use equations::Equations;
use fastrand::Rng;
use gauge::Gauge;
use std::sync::{Mutex, PoisonError};

/// Sets of sample points to try. All but the first two also move the point at infinity of each ray.
const SAMPLE_DRAWS: u32 = 6;

/// A surface over the p-adic numbers, whose field over Q is not known yet.
struct Candidate {
    lift: Lift,
    gauge: Gauge,
    glued: GluedPoints,
}

/// The surfaces of one prime, on their way to exact equations.
pub(super) struct Lifts<'a> {
    discriminant: &'a Discriminant,
    field: PrimeField,
    control: &'a Control,
    pending: Vec<Candidate>,
    /// The number of digits to which rational equations were last looked for.
    length: usize,
    pub proved: Vec<Proved>,
}

impl<'a> Lifts<'a> {
    /// Lifts the surfaces as far as the discriminant's size suggests, and proves those that turn out rational.
    pub fn new(
        discriminant: &'a Discriminant,
        field: &PrimeField,
        surfaces: &[ModularSurface],
        rng: &mut Rng,
        control: &'a Control,
    ) -> Result<Self, Setback> {
        let pending =
            control.stage("lift", || start(discriminant, field, surfaces, rng, control))?;
        let length = rational::expected_length(discriminant, field);
        let mut lifts =
            Self { discriminant, field: *field, control, pending, length, proved: Vec::new() };
        lifts.find_rational()?;
        while lifts.pending.iter().any(|candidate| candidate.lift.degree() == 1)
            && lifts.length < length + length / 8 + 2
        {
            lifts.lengthen(lifts.length + lifts.length / 16 + 1)?;
        }
        Ok(lifts)
    }

    /// Whether every surface has its exact equation.
    pub fn is_finished(&self) -> bool {
        self.pending.is_empty()
    }

    /// Looks for rational equations again, with half as many digits more.
    pub fn look_further(&mut self) -> Result<(), Setback> {
        self.lengthen(self.length + self.length / 2 + 1)
    }

    fn lengthen(&mut self, length: usize) -> Result<(), Setback> {
        self.length = length;
        self.find_rational()
    }

    fn find_rational(&mut self) -> Result<(), Setback> {
        let (mut candidates, others) = std::mem::take(&mut self.pending)
            .into_iter()
            .partition::<Vec<_>, _>(|candidate| candidate.lift.degree() == 1);
        self.pending = others;
        advance(&mut candidates, self.length, self.control)?;
        for candidate in candidates {
            match rational::prove(self.discriminant, &candidate, self.control)? {
                Some(proved) => self.proved.push(proved),
                None => self.pending.push(candidate),
            }
        }
        Ok(())
    }
}

fn start(
    discriminant: &Discriminant,
    field: &PrimeField,
    surfaces: &[ModularSurface],
    rng: &mut Rng,
    control: &Control,
) -> Result<Vec<Candidate>, Setback> {
    let size: usize = surfaces
        .iter()
        .map(|surface| (surface.equation.coefficients().count() * surface.field_degree).pow(3))
        .sum();
    for draw in 0..SAMPLE_DRAWS {
        let equations =
            Equations::new(discriminant, field, (draw > 1).then_some(draw), rng, control)?;
        let candidates = control.for_work(size).map(surfaces.len(), |index| {
            let surface = &surfaces[index];
            let lift = over_extension!(field, surface.field_degree, residues => equations.start(residues, &surface.equation));
            Ok::<_, Setback>(lift.and_then(|lift| Some(Candidate { gauge: Gauge::new(&lift, discriminant.surface_degree)?, lift, glued: surface.glued })))
        })?;
        if let Some(candidates) = candidates.into_iter().collect() {
            return Ok(candidates);
        }
    }
    Err(Unlucky)
}

/// Lifts each candidate to `length` digits. One that does not lift was an accident of the prime.
fn advance(candidates: &mut [Candidate], length: usize, control: &Control) -> Result<(), Setback> {
    let work = |lift: &Lift| {
        length.saturating_sub(lift.length()) * (length + 40) * lift.degree().pow(2) * 500
    };
    let control = control.for_work(candidates.iter().map(|candidate| work(&candidate.lift)).sum());
    // The slowest first, so that the threads end together.
    let mut lifts: Vec<&mut Lift> =
        candidates.iter_mut().map(|candidate| &mut candidate.lift).collect();
    lifts.sort_by_key(|lift| std::cmp::Reverse(lift.degree()));
    let lifts: Vec<_> = lifts.into_iter().map(Mutex::new).collect();
    let lengthen = |index: usize| {
        let mut lift = lifts[index].lock().unwrap_or_else(PoisonError::into_inner);
        while lift.length() < length {
            control.check()?;
            lift.step().then_some(()).ok_or(Unlucky)?;
        }
        Ok::<_, Setback>(())
    };
    control.stage("lift", || control.map(lifts.len(), lengthen).map(drop))
}
