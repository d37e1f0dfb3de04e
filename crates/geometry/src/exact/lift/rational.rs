//! Reading a surface over Q off its p-adic digits.

use super::candidate::Candidate;
use super::equations::unknowns_of;
use crate::exact::certificate::{self, Proved};
use crate::exact::small_equation;
use crate::types::discriminant::Discriminant;
use crate::types::surface_form::SurfaceForm;
use crate::types::{Control, Error};
use chisini_algebra::Form;
use chisini_algebra::integer::Fractions;
use chisini_algebra::padic::Padic;
use dashu_int::ops::Gcd;
use dashu_int::{IBig, UBig};

/// The proved small equation of a candidate, if its digits show one.
pub(super) fn prove(
    discriminant: &Discriminant,
    candidate: &Candidate,
    control: &Control,
) -> Result<Option<Proved>, Error> {
    let degree = discriminant.surface_degree;
    let Some(monic) = control.stage("fractions", || monic_equation(candidate, degree)) else {
        return Ok(None);
    };
    let Some(small) = control
        .stage("small_equation", || small_equation::shorten(discriminant, monic, control))?
    else {
        return Ok(None);
    };
    certificate::prove(discriminant, small.over_field(), None, candidate.glued, control)
}

/// A monic integer equation with no `w^(d-1)` term.
fn monic_equation(
    Candidate { lift, gauge, .. }: &Candidate,
    degree: usize,
) -> Option<SurfaceForm<IBig>> {
    let ring = &lift.ring(lift.length());
    let fractions = |weight: usize, factor: &Padic| {
        Fractions::of(
            ring.modulus(),
            unknowns_of(weight)
                .flat_map(|unknown| ring.mul(&lift.value(unknown, lift.length()), factor)),
        )
    };
    // Each pivot stands for the factor by which its form exceeds a primitive integer one.
    let factors = gauge.factors(ring, degree, |pivot| {
        let value = lift.value(pivot.unknown, lift.length());
        let (_, denominator) = fractions(pivot.weight, &ring.inverse(&value)?)?;
        Some((value, vec![denominator]))
    })?;
    let forms: Vec<_> = (2..=degree)
        .rev()
        .map(|weight| fractions(weight, &factors[weight]))
        .collect::<Option<_>>()?;

    let scale =
        forms.iter().fold(UBig::ONE, |scale, (_, below)| below / (&scale).gcd(below) * scale);
    let mut surface = SurfaceForm::from_coefficients(1, [IBig::ONE]);
    for (weight, (numerators, below)) in (2..).zip(forms.into_iter().rev()) {
        let factor = scale.pow(weight) / below;
        surface
            .forms
            .push(Form::new(weight, numerators.into_iter().map(|c| c * &factor).collect()));
    }
    Some(surface)
}
