//! The irreducible components of a curve over its finite field, from the factors of one vertical line.

use super::split::Factor;
use crate::types::setback::Setback::{self, Unlucky};
use chisini_algebra::poly::{self, Poly, Residues};
use chisini_algebra::{Field, Form, Pool};
use fastrand::Rng;

/// Up to this many factors of a line are combined in all ways. Any more stay together.
const MAX_FACTORS: usize = 14;

/// Splits a curve in general coordinates.
pub(crate) fn components<F: Field>(
    field: &F,
    curve: &Factor<F::Element>,
    rng: &mut Rng,
) -> Result<Vec<Factor<F::Element>>, Setback> {
    let (mut form, offset) = (curve.form.clone(), field.random(rng));
    form.shear(field, 0, 2, offset);
    let n = form.degree();
    let columns: Vec<Poly<F>> =
        (0..=n).map(|x| poly::trimmed((0..=n - x).map(|y| form[[x, y, 0]]).collect())).collect();
    if poly::gcd(field, &columns[0], &poly::derivative(field, &columns[0])).len() > 1 {
        return Err(Unlucky);
    }
    // The roots of a component add up to a linear function of x, so their bends cancel.
    let (mut groups, mut bent) = (Vec::new(), Vec::new());
    for factor in poly::irreducible_factors(field, &columns[0], rng) {
        let lifted = lifted(field, &columns, &factor, 2).ok_or(Unlucky)?;
        match lifted[2].get(factor.len() - 2) {
            Some(bend) => bent.push((factor, *bend)),
            None => groups.push(factor),
        }
    }
    while !bent.is_empty() {
        let has = |subset: usize, index: usize| subset >> index & 1 == 1;
        let cancels = |subset: &usize| {
            let members = (0..bent.len()).filter(|index| has(*subset, *index));
            field.is_zero(members.fold(field.zero(), |sum, index| field.add(sum, bent[index].1)))
        };
        let subset =
            (bent.len() <= MAX_FACTORS).then(|| (1..1 << bent.len()).find(cancels)).flatten();
        let mut index = 0..;
        let members = bent
            .extract_if(.., |_| subset.is_none_or(|subset| has(subset, index.next().unwrap_or(0))));
        groups.push(
            members.fold(vec![field.one()], |product, (factor, _)| {
                poly::mul(field, &product, &factor)
            }),
        );
    }
    if groups.len() == 1 {
        return Ok(vec![curve.clone()]);
    }
    let component = |group: &Poly<F>| {
        let degree = poly::degree(group);
        let lifted = lifted(field, &columns, group, degree + 1)?;
        (0..=degree + 1).all(|x| lifted[x].len() + x <= degree + 1).then_some(())?;
        let mut form =
            Form::from_fn(degree, |[x, y, _]| lifted[x].get(y).copied().unwrap_or_default());
        form.shear(field, 0, 2, field.neg(offset));
        Some(Factor { form, multiplicity: curve.multiplicity })
    };
    groups.iter().map(component).collect::<Option<_>>().ok_or(Unlucky)
}

/// Hensel's lift of a factor of `columns[0]` to one of `Σ columns[k]·xᵏ`, up to `x^order`.
fn lifted<F: Field>(
    field: &F,
    columns: &[Poly<F>],
    factor: &[F::Element],
    order: usize,
) -> Option<Vec<Poly<F>>> {
    let (mut own, mut other) =
        (vec![factor.to_vec()], vec![poly::quotient(field, &columns[0], factor)]);
    let ring = Residues::new(field, factor);
    let inverse = poly::inverse_modulo(field, &ring.reduce(other[0].clone()), factor, Pool::ALONE)?;
    for k in 1..=order {
        let column = columns.get(k).cloned().unwrap_or_default();
        let error = (1..k).fold(column, |error, i| {
            poly::sub(field, &error, &poly::mul(field, &own[i], &other[k - i]))
        });
        own.push(poly::trimmed(ring.mul(&error, &inverse)));
        other.push(poly::quotient(
            field,
            &poly::sub(field, &error, &poly::mul(field, &own[k], &other[0])),
            factor,
        ));
    }
    Some(own)
}
