//! Coordinates that put a centre of projection at `(0:0:0:1)`.

use crate::types::surface_form::SurfaceForm;
use chisini_algebra::{BaseField, Polynomial, integer};
use dashu_int::ops::RemEuclid;
use dashu_int::{IBig, UBig};

/// The original coordinates as linear forms in the camera's.
pub fn substitution(center: &[IBig; 4]) -> [Polynomial; 4] {
    let (order, variable) =
        (camera_order(center), |index: usize| std::array::from_fn(|slot| u32::from(slot == index)));
    std::array::from_fn(|original| {
        let own = order[..3]
            .iter()
            .position(|kept| *kept == original)
            .map(|index| (variable(index), IBig::ONE));
        Polynomial::from_integers(
            own.into_iter().chain([(variable(3), center[original].clone())]).collect(),
        )
    })
}

/// The original coordinates in the camera's order: the centre's last non-zero one becomes `w`.
pub(crate) fn camera_order(center: &[IBig; 4]) -> [usize; 4] {
    let mut order = [0, 1, 2, 3];
    order[center.iter().rposition(|c| !c.is_zero()).unwrap_or(3)..].rotate_left(1);
    order
}

/// Renames the variables, so that the `i`-th is what was the `order[i]`-th.
fn permuted(polynomial: &Polynomial, order: [usize; 4]) -> SurfaceForm<IBig> {
    let term = |(exponents, c): &([u32; 5], IBig)| {
        (std::array::from_fn(|slot| order.get(slot).map_or(0, |old| exponents[*old])), c.clone())
    };
    SurfaceForm::from_polynomial(&Polynomial::from_integers(
        polynomial.numerators().iter().map(term).collect(),
    ))
}

/// The surface in the camera's coordinates: primitive, or reduced modulo the characteristic.
pub(crate) fn in_camera(surface: &Polynomial, center: &[IBig; 4], base: &BaseField) -> Polynomial {
    let mut terms = Vec::new();
    for power in 0..base.degree() as u32 {
        let own = surface.numerators().iter().filter(|(exponents, _)| exponents[4] == power);
        let moved = moved(&Polynomial::from_integers(own.cloned().collect()), center)
            .over_field()
            .to_polynomial();
        terms.extend(
            moved
                .numerators()
                .iter()
                .map(|([x, y, z, w, _], c)| ([*x, *y, *z, *w, power], c.clone())),
        );
    }
    let content = integer::common_divisor(UBig::ZERO, terms.iter().map(|(_, c)| c));
    for (_, c) in &mut terms {
        *c = if let BaseField::Prime(p) = base {
            (&*c).rem_euclid(IBig::from(*p)).into()
        } else {
            &*c / &content
        };
    }
    Polynomial::from_integers(terms)
}

fn moved(surface: &Polynomial, center: &[IBig; 4]) -> SurfaceForm<IBig> {
    let order = camera_order(center);
    let mut camera = permuted(surface, order);
    camera.stretch(&center[order[3]]);
    for variable in 0..3 {
        let mut swap = [0, 1, 2, 3];
        swap.swap(variable, 3);
        let mut swapped = permuted(&camera.over_field().to_polynomial(), swap);
        swapped.shift_by(variable, &center[order[variable]]);
        camera = permuted(&swapped.over_field().to_polynomial(), swap);
    }
    camera
}
