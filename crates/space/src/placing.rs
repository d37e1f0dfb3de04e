//! Lays a surface on top of another with the same silhouette, by a map `w → λw + ℓ`.
//!
//! `ℓ` gives both the same mean depth on every line of sight, and `|λ|` the same product of the gaps
//! between their depths, which is the discriminant. The sign of `λ` is the one that brings their
//! equations closer.

use crate::matrix::{log_size, scaled_integer, shifted};
use crate::quaternary::composed;
use crate::{Camera, Implicit, Map, Quaternary};
use chisini_algebra::integer::{discriminant, rounded_quotient};
use dashu_int::IBig;
use std::array::from_fn;

/// The bits of `λ`, and those of `ℓ` below the depth of the surface.
const SCALE_BITS: isize = 8;
const SHIFT_BITS: isize = 13;

pub struct Placing {
    /// The variables of the surface that is placed, in terms of the user's.
    pub map: Map<IBig>,
    /// Whether `λ` is negative.
    pub is_reversed: bool,
}

impl Placing {
    /// Places `rival`, which is in the camera's coordinates, on `source`, which is in the user's.
    pub fn new(source: &Quaternary<IBig>, rival: &Quaternary<IBig>, camera: &Camera) -> Self {
        let seen = source.substituted(&camera.center.world_from_camera());
        let (own, other) = spreads(&seen, rival);
        let places = (SCALE_BITS - (other - own) as isize).max(SHIFT_BITS - other as isize).max(0);
        let rough = SCALE_BITS - (other - own).floor() as isize;
        let mantissa = scaled_integer((other - own).rem_euclid(1.0).exp2(), SCALE_BITS);
        let scale = shifted(&mantissa, places - rough);

        let mean = |form: &Quaternary<IBig>, variable: usize, factor: &IBig| {
            let above = &form[from_fn(|k| usize::from(k == variable))] * factor;
            rounded_quotient(&above, &(&form[[0; 3]] * form.degree()))
        };
        let one = IBig::ONE << places as usize;
        let wanted = camera.ball.holding(source);
        let [upright, reversed] = [false, true].map(|is_reversed| {
            let scale = if is_reversed { -&scale } else { scale.clone() };
            let mut depth: Map<IBig> = Default::default();
            for k in 0..3 {
                depth[k][k] = one.clone();
                depth[3][k] = mean(&seen, k, &scale) - mean(rival, k, &one);
            }
            depth[3][3] = scale;
            let map = composed(&depth, &camera.center.camera_from_world());
            let got = Implicit::rounded(&rival.substituted(&composed(&map, &camera.ball.map())));
            (
                got.inner_product(&wanted).powi(2) / got.inner_product(&got),
                Self { map, is_reversed },
            )
        });
        if reversed.0 > (1.0 + 1e-9) * upright.0 { reversed.1 } else { upright.1 }
    }
}

/// For both surfaces, the logarithm of the mean gap between the depths on one line of sight.
fn spreads(first: &Quaternary<IBig>, second: &Quaternary<IBig>) -> (f64, f64) {
    let d = first.degree();
    let spread = |form: &Quaternary<IBig>, at: [usize; 3]| {
        let mut fibre = vec![IBig::ZERO; d + 1];
        for (exponents, c) in form.terms() {
            let monomial: IBig = (0..3).map(|k| IBig::from(at[k]).pow(exponents[k])).product();
            fibre[d - exponents.iter().sum::<usize>()] += c * monomial;
        }
        let monic = log_size(&discriminant(&fibre)) - (2 * d - 2) as f64 * log_size(&fibre[d]);
        monic / (d * (d - 1)) as f64 - (at[2] as f64).log2()
    };
    let points = (0..=3 * d * d).map(|n| [1009 + n * n * n, 757 + n * n, 1231 + n]);
    let mut both = points.map(|at| (spread(first, at), spread(second, at)));
    both.find(|(a, b)| a.is_finite() && b.is_finite()).unwrap_or_default()
}
