//! The simple and the multiple components of any curve, over Z.
//!
//! The pipeline refuses a component of multiplicity 3 or more, but such a curve must be drawn too.

use super::Curves;
use crate::form::Form;
use crate::lift::{Image, lifted};
use chisini_algebra::poly::{self, GeometricNodes};
use chisini_algebra::{self as algebra, Field, Polynomial, Pool, PrimeField};
use chisini_geometry::{Control, Error};
use dashu_int::IBig;
use fastrand::Rng;

impl Curves {
    pub fn new(discriminant: &Polynomial, control: &Control) -> Result<Self, Error> {
        let form = Form::from_polynomial(discriminant);
        let rng = &mut Rng::with_seed(0);
        if split_modulo(&form, &PrimeField::draw(rng), rng).is_some_and(|lists| lists[1].len() == 1)
        {
            return Ok(Self { forms: [form, Form::new(0, vec![IBig::ONE])] });
        }
        let lists = lifted(usize::MAX, control, |field, rng| Ok(split_modulo(&form, field, rng)))?;
        let forms = lists
            .into_iter()
            .flatten()
            .map(|(numerators, _)| Form::new((2 * numerators.len()).isqrt() - 1, numerators));
        let forms = forms.collect::<Vec<_>>().try_into();
        Ok(Self {
            forms: forms.map_err(|_| Error::Internal("the curve could not be split".into()))?,
        })
    }
}

/// The coefficients of both curves, each scaled so that the first that is not zero is 1.
fn split_modulo(form: &Form, field: &PrimeField, rng: &mut Rng) -> Image {
    // After a random shear the form is monic in `y`, and so are its factors.
    let shears = [0, 2].map(|target| (target, field.random(rng)));
    let mut sheared = form.modulo(field);
    shears.iter().for_each(|&(target, factor)| sheared.shear(field, target, 1, factor));
    field.inv(sheared[[0, form.degree(), 0]])?;
    let nodes =
        GeometricNodes::new(field, field.random(rng), field.random(rng), form.degree() + 1)?;
    let on_line = |&x: &u32| {
        let factors = poly::by_multiplicity(field, &sheared.on_line(field, x), Pool::ALONE);
        let multiple =
            factors[1..].iter().fold(vec![field.one()], |all, f| poly::mul(field, &all, f));
        [factors[0].clone(), multiple]
    };
    let lines: Vec<[Vec<u32>; 2]> = nodes.nodes().iter().map(on_line).collect();
    let curve = |curve: usize| {
        let degree = lines[0][curve].len() - 1;
        lines.iter().all(|line| line[curve].len() == degree + 1).then_some(())?;
        let row = |j: usize| {
            let values: Vec<u32> = lines[..=degree - j].iter().map(|line| line[curve][j]).collect();
            nodes.interpolate(&values)
        };
        let rows: Vec<Vec<u32>> = (0..=degree).map(row).collect();
        let mut form =
            algebra::Form::from_fn(degree, |[i, j, _]| rows[j].get(i).copied().unwrap_or_default());
        shears.iter().for_each(|&(target, factor)| form.shear(field, target, 1, field.neg(factor)));
        let scale = form.coefficients().iter().find_map(|c| field.inv(*c))?;
        Some(form.coefficients().iter().map(|c| field.mul(*c, scale)).collect())
    };
    (0..2).map(curve).collect()
}
