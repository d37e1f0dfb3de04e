//! Writing a quadratic field as `Q(√N)`.

use crate::types::surface_form::SurfaceForm;
use chisini_algebra::integer;
use dashu_int::ops::{SquareRoot, UnsignedAbs};
use dashu_int::{IBig, UBig};

/// Square factors are found by trial up to here, and beyond if all that is left is a square.
const TRIAL_BOUND: u32 = 20_000;

/// The same surface with a square root as the generator and a rational leading coefficient.
/// Fields of other degrees stay as they are.
pub(super) fn simplify(
    equation: SurfaceForm<Vec<IBig>>,
    minimal: Vec<IBig>,
) -> (SurfaceForm<Vec<IBig>>, Vec<IBig>) {
    let [c, b, a] = &minimal[..] else { return (equation, minimal) };
    let discriminant: IBig = b * b - a * c * 4;
    let root = square_part((&discriminant).unsigned_abs());
    let radicand = discriminant / root.sqr();
    // θ = (root·√N - b)/2a. The leading coefficient is a multiple of √N, so all are multiplied by √N.
    let rewrite = |element: &Vec<IBig>| {
        [&element[1] * &root * &radicand, &element[0] * a * 2 - &element[1] * b]
    };
    let mut all: Vec<IBig> = equation.coefficients().flat_map(rewrite).collect();
    integer::remove_content(&mut all);
    if all[0] < IBig::ZERO {
        all.iter_mut().for_each(|c| *c = -&*c);
    }
    (
        SurfaceForm::from_coefficients(equation.degree(), all.chunks(2).map(<[IBig]>::to_vec)),
        vec![-radicand, IBig::ZERO, IBig::ONE],
    )
}

/// A number whose square divides `value`.
fn square_part(mut value: UBig) -> UBig {
    let mut root = UBig::ONE;
    for divisor in [2].into_iter().chain((3..TRIAL_BOUND).step_by(2)) {
        let mut is_odd = false;
        while &value % divisor == 0 {
            value /= divisor;
            if is_odd {
                root *= divisor;
            }
            is_odd = !is_odd;
        }
    }
    let rest = value.sqrt();
    if rest.sqr() == value { root * rest } else { root }
}
