//! Quartics that are even in `w`, which have two depths over a whole part of their silhouette.
//!
//! The discriminant of `w⁴ + A·w² + B` is `16·B·U²` with `U = A² - 4B`.

use crate::silhouette::split::Factor;
use crate::types::surface_form::SurfaceForm;
use chisini_algebra::poly::{self, Poly};
use chisini_algebra::{Field, Form};
use fastrand::Rng;

/// Each way to write the product of the `components` as `B·U²` with quartics, monic in `y`.
pub(crate) fn splittings<F: Field>(
    field: &F,
    components: &[Factor<F::Element>],
) -> Vec<[Form<F::Element>; 2]> {
    let one = Form::new(0, vec![field.one()]);
    let mut ways = vec![[one.clone(), one]];
    for Factor { form, multiplicity } in components {
        let times = |start: &Form<F::Element>, power: usize| {
            (0..power).fold(start.clone(), |product, _| product.times(field, form))
        };
        let extended = |[b, u]: &[Form<F::Element>; 2]| {
            let fits = |k: &usize| {
                u.degree() + k * form.degree() <= 4
                    && b.degree() + (multiplicity - 2 * k) * form.degree() <= 4
            };
            (0..=multiplicity / 2)
                .filter(fits)
                .map(|k| [times(b, multiplicity - 2 * k), times(u, k)])
                .collect::<Vec<_>>()
        };
        ways = ways.iter().flat_map(extended).collect();
    }
    ways
}

/// Candidates for the quartics of one splitting: `U + s·B` must be a constant times a square.
pub(crate) fn quartics<F: Field>(
    field: &F,
    [b, u]: &[Form<F::Element>; 2],
    rng: &mut Rng,
) -> Vec<SurfaceForm<F::Element>> {
    let surface = |a: Form<F::Element>, factor: F::Element| {
        let mut surface = SurfaceForm::from_coefficients(4, [field.one()]);
        (surface.forms[2], surface.forms[4]) = (a, b.map(|c| field.mul(*c, factor)));
        surface
    };
    if b == u {
        return vec![surface(Form::from_fn(2, |_| field.zero()), field.one())];
    }
    let conditions = (0..3).flat_map(|_| {
        let x = field.random(rng);
        let (b, u) = (b.on_line(field, x), u.on_line(field, x));
        squareness(field, std::array::from_fn(|k| poly::trimmed(vec![u[k], b[k]])))
    });
    let common =
        conditions.fold(Vec::new(), |common, condition| poly::gcd(field, &common, &condition));
    let quartic = |s: F::Element| {
        let inverse = field.inv(field.add(field.one(), s))?;
        let square = Form::from_fn(4, |place| {
            field.mul(field.add(u[place], field.mul(s, b[place])), inverse)
        });
        Some(surface(
            square_root(field, &square)?,
            field.mul(field.mul(s, inverse), field.inv(field.integer(4))?),
        ))
    };
    if common.is_empty() {
        Vec::new()
    } else {
        poly::roots(field, &common, rng).into_iter().filter_map(quartic).collect()
    }
}

/// Two polynomials in the coefficients of `Σ a[k]·yᵏ` that vanish if it is a constant times a square.
fn squareness<F: Field>(field: &F, a: [Poly<F>; 5]) -> [Poly<F>; 2] {
    let term = |c: usize, factors: &[usize]| {
        factors.iter().fold(vec![field.integer(c)], |product, k| poly::mul(field, &product, &a[*k]))
    };
    let middle = poly::sub(field, &term(4, &[4, 2]), &term(1, &[3, 3]));
    [
        poly::sub(field, &term(8, &[4, 4, 1]), &poly::mul(field, &middle, &a[3])),
        poly::sub(field, &term(64, &[4, 4, 4, 0]), &poly::mul(field, &middle, &middle)),
    ]
}

/// The quadric that is monic in `y` and whose square starts like a quartic that is.
fn square_root<F: Field>(field: &F, square: &Form<F::Element>) -> Option<Form<F::Element>> {
    let half = field.inv(field.integer(2))?;
    let middle = poly::scale(field, square.row(3), half);
    let last = poly::scale(
        field,
        &poly::sub(field, square.row(2), &poly::mul(field, &middle, &middle)),
        half,
    );
    let rows = [last, middle, vec![field.one()]];
    Some(Form::from_fn(2, |[x, y, _]| rows[y].get(x).copied().unwrap_or_default()))
}
