//! Fixing the scale of `w` in a way that commutes with conjugation.
//!
//! Scaling `w` multiplies `Aₖ` by `μᵏ`. So a product of powers of coefficients whose weights add up
//! to 1, such as one of `A₃` over one of `A₂`, can be made 1 in exactly one way.

use super::surface_form::SurfaceForm;
use chisini_algebra::{Field, monomial_count};
use std::ops::Range;

/// The unknowns that are the coefficients of `-A_weight`.
pub(crate) fn unknowns_of(weight: usize) -> Range<usize> {
    let start = (2..weight).map(monomial_count).sum();
    start..start + monomial_count(weight)
}

/// The first non-zero coefficient of a non-zero `Aₖ`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Pivot {
    pub weight: usize,
    pub unknown: usize,
    /// Its power in the product of weight 1.
    pub exponent: isize,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Gauge {
    pub pivots: Vec<Pivot>,
    /// The greatest common divisor of their weights, which is the weight of the product. It is above 1
    /// for a surface that is symmetric under a root of unity.
    pub step: usize,
}

impl Gauge {
    pub fn new(degree: usize, is_zero: impl Fn(usize) -> bool) -> Self {
        let (mut pivots, mut total) = (Vec::<Pivot>::new(), 0);
        for weight in 2..=degree {
            let Some(unknown) = unknowns_of(weight).find(|unknown| !is_zero(*unknown)) else {
                continue;
            };
            // The least positive a·total + b·weight, with the least b.
            let k = weight as isize;
            let least = (1..total).map(|b| (b * k % total, b)).filter(|(rest, _)| *rest > 0).min();
            let (sum, b) = if total == 0 { (k, 1) } else { least.unwrap_or((total, 0)) };
            pivots.iter_mut().for_each(|pivot| pivot.exponent *= (sum - b * k) / total);
            pivots.push(Pivot { weight, unknown, exponent: b });
            total = sum;
        }
        Self { pivots, step: total.max(1) as usize }
    }
}

impl<E: Copy> SurfaceForm<E> {
    /// The coefficients of `A₂, …, A_d`.
    pub(crate) fn unknowns(&self) -> Vec<E> {
        self.forms[2..].iter().flat_map(|form| form.coefficients()).copied().collect()
    }

    pub(crate) fn gauge<F: Field<Element = E>>(&self, field: &F) -> Gauge {
        let unknowns = self.unknowns();
        Gauge::new(self.degree(), |unknown| field.is_zero(unknowns[unknown]))
    }

    /// The one equation that all equivalent surfaces share. `None` if there is no `w^d` term.
    pub(crate) fn normalised<F: Field<Element = E>>(&self, field: &F) -> Option<Self> {
        let inverse = field.inv(*self.leading())?;
        let mut surface = self.map(|c| field.mul(*c, inverse));
        surface.depress(field)?;
        let (gauge, unknowns, mut scale) = (surface.gauge(field), surface.unknowns(), field.one());
        for Pivot { unknown, exponent, .. } in gauge.pivots {
            let base =
                if exponent < 0 { unknowns[unknown] } else { field.inv(unknowns[unknown])? };
            scale = field.mul(scale, field.pow(base, exponent.unsigned_abs() as u64));
        }
        for (weight, form) in surface.forms.iter_mut().enumerate() {
            let factor = field.pow(scale, (weight / gauge.step) as u64);
            form.coefficients_mut().iter_mut().for_each(|c| *c = field.mul(*c, factor));
        }
        Some(surface)
    }
}
