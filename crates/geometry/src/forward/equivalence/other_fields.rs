//! Equivalence over a number field or a prime field.

use super::scalars::{Scalar, Scalars};
use super::verdict::{Map, NO_SINGLE_SCALE, Verdict, not_proportional, through_centre};
use crate::types::surface_form::SurfaceForm;
use crate::types::{Control, Error};
use chisini_algebra::{BaseField, Polynomial};

/// A surface as `T(w + offset)`, for a `T` with no `w^(d-1)` term.
struct Depressed {
    form: SurfaceForm<Scalar>,
    offset: [Scalar; 3],
}

impl Depressed {
    fn new(
        field: &Scalars,
        polynomial: &Polynomial,
        name: &str,
        control: &Control,
    ) -> Result<Self, Error> {
        let numerators = SurfaceForm::from_polynomial_over(polynomial, field.0.degree());
        let mut form =
            numerators.map(|c| field.fraction(c.clone(), polynomial.denominator().clone().into()));
        let divisor = field.mul(form.leading(), &field.integer(form.degree() as isize));
        if form.leading().is_zero() {
            return Err(through_centre(name, form.degree()));
        } else if divisor.is_zero() {
            return Err(Error::InvalidArgument(
                "The characteristic must not divide the degree of the surfaces.".into(),
            ));
        }
        let offset = [[1, 0, 0], [0, 1, 0], [0, 0, 1]]
            .map(|exponents| field.div(&form.forms[1][exponents], &divisor));
        for (variable, amount) in offset.iter().enumerate() {
            control.check()?;
            let amount = field.mul(amount, &field.integer(-1));
            form.shift(variable, |sum, c| *sum = field.add(sum, &field.mul(&amount, c)));
        }
        Ok(Self { form, offset })
    }
}

pub(super) fn decide(
    first: &Polynomial,
    second: &Polynomial,
    base: &BaseField,
    control: &Control,
) -> Result<Verdict, Error> {
    let field = &Scalars(base);
    let (first, second) = (
        Depressed::new(field, first, "first", control)?,
        Depressed::new(field, second, "second", control)?,
    );
    let leading = field.div(first.form.leading(), second.form.leading());
    // Exactly the λ with λ^order = value will do.
    let (mut order, mut value) = (0, field.integer(1));
    for (weight, (a, b)) in first.form.forms.iter().zip(&second.form.forms).enumerate().skip(2) {
        control.check()?;
        let pairs = || a.coefficients().iter().zip(b.coefficients());
        let Some((p, q)) = pairs().find(|(a, b)| !a.is_zero() || !b.is_zero()) else { continue };
        if p.is_zero() || q.is_zero() || pairs().any(|(a, b)| field.mul(a, q) != field.mul(b, p)) {
            return Ok(Verdict::Different(not_proportional(weight)));
        }
        let mut next = (weight, field.div(p, &field.mul(q, &leading)));
        while next.0 > 0 {
            let rest = (order % next.0, field.div(&value, &field.pow(&next.1, order / next.0)));
            (order, value) = std::mem::replace(&mut next, rest);
        }
        if next.1 != field.integer(1) {
            return Ok(Verdict::Different(NO_SINGLE_SCALE.into()));
        }
    }
    let root = field.root(&value, order.max(1), control);
    control.check()?;
    let Some(lambda) = root else {
        return Ok(Verdict::EquivalentByRoot {
            order,
            value: Scalars::polynomial(&[(None, value)]),
        });
    };
    let shift = |variable: usize| {
        let subtracted = field.mul(&first.offset[variable], &field.integer(-1));
        (Some(variable), field.add(&field.mul(&lambda, &second.offset[variable]), &subtracted))
    };
    let terms: Vec<_> = (0..3).map(shift).chain([(Some(3), lambda.clone())]).collect();
    let constant = field.mul(&leading, &field.pow(&lambda, first.form.degree()));
    Ok(Verdict::Equivalent(Map {
        substitution: Scalars::polynomial(&terms),
        constant: Scalars::polynomial(&[(None, constant)]),
        minimal_polynomial: None,
    }))
}
