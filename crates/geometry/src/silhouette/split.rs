//! The two curves of a silhouette, `D = U²V`, from their vertical lines.

use crate::types::setback::Setback::{self, Unlucky};
use chisini_algebra::poly::{self, GeometricNodes};
use chisini_algebra::{Field, Form, Pool, PrimeField};
use fastrand::Rng;

/// The curves modulo a prime, each monic in `y`. A missing curve is the constant 1.
pub struct Curves {
    /// `D`.
    pub fat_silhouette: Form<u32>,
    /// `V`.
    pub proper_silhouette: Form<u32>,
    /// `U`.
    pub singular_image: Form<u32>,
}

impl Curves {
    /// Splits a form in general coordinates. A component of higher multiplicity is refused.
    pub fn split(field: &PrimeField, form: &Form<u32>, rng: &mut Rng) -> Result<Self, Setback> {
        let n = form.degree();
        let inverse = field.inv(form.row(n)[0]).ok_or(Unlucky)?;
        let fat_silhouette = form.map(|c| field.mul(*c, inverse));
        let (start, ratio) = (field.random(rng), field.random(rng));
        let on_line =
            |x: u32| poly::by_multiplicity(field, &fat_silhouette.on_line(field, x), Pool::ALONE);
        let first = on_line(start);
        let degrees =
            |parts: &[Vec<u32>]| parts.iter().map(|part| poly::degree(part)).collect::<Vec<_>>();
        match degrees(&first)[..] {
            [_] => {
                let singular_image = Form::new(0, vec![field.one()]);
                Ok(Self {
                    proper_silhouette: fat_silhouette.clone(),
                    fat_silhouette,
                    singular_image,
                })
            }
            [proper, singular] => {
                let nodes = GeometricNodes::new(field, start, ratio, proper.max(singular) + 1)
                    .ok_or(Unlucky)?;
                let lines: Vec<_> = nodes.nodes().iter().map(|x| on_line(*x)).collect();
                if lines.iter().any(|parts| degrees(parts) != [proper, singular]) {
                    return Err(Unlucky);
                }
                let curve = |part: usize, degree| {
                    from_lines(&nodes, degree, |line, y| lines[line][part][y])
                };
                Ok(Self {
                    proper_silhouette: curve(0, proper),
                    singular_image: curve(1, singular),
                    fat_silhouette,
                })
            }
            ref degrees => Err(Setback::HighMultiplicity(degrees.to_vec())),
        }
    }
}

/// The form whose coefficient of `y^k` on the vertical line at each node is `value(line, k)`.
pub(crate) fn from_lines<F: Field>(
    nodes: &GeometricNodes<F>,
    degree: usize,
    value: impl Fn(usize, usize) -> F::Element,
) -> Form<F::Element> {
    let row = |y: usize| {
        nodes.interpolate(&(0..=degree - y).map(|line| value(line, y)).collect::<Vec<_>>())
    };
    let rows: Vec<_> = (0..=degree).map(row).collect();
    Form::from_fn(degree, |[x, y, _]| rows[y].get(x).copied().unwrap_or_default())
}
