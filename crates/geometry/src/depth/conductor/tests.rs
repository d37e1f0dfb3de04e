//! Each conductor against the paper's normal form, in random analytic coordinates at the origin.

use super::*;
use crate::silhouette::special_points::Points;
use chisini_algebra::{Echelon, Form, PrimeField, monomials};
use fastrand::Rng;

/// Every conductor contains the monomials of degree 4, and no formula looks beyond them.
const ORDER: usize = 4;

struct Germs(PrimeField);

type Germ = Form<u32>;

impl Germs {
    fn random(&self, lowest: usize, rng: &mut Rng) -> Germ {
        Form::from_fn(ORDER, |[a, b, _]| if a + b < lowest { 0 } else { self.0.random(rng) })
    }

    /// `Σ k·Π factors`.
    fn sum(&self, terms: &[(i32, &[&Germ])]) -> Germ {
        let field = &self.0;
        let mul = |f: Germ, g: &&Germ| {
            Form::from_fn(ORDER, |[a, b, _]| {
                let parts = f.terms().filter(|([i, j, _], _)| *i <= a && *j <= b);
                parts.fold(0, |sum, ([i, j, _], c)| {
                    field.add(sum, field.mul(*c, g[[a - i, b - j, 0]]))
                })
            })
        };
        let constant = |k: i32| {
            Form::from_fn(ORDER, |[a, b, _]| if a + b == 0 { field.residue(&k.into()) } else { 0 })
        };
        let products: Vec<Germ> =
            terms.iter().map(|(k, factors)| factors.iter().fold(constant(*k), mul)).collect();
        Form::from_fn(ORDER, |place| products.iter().fold(0, |sum, f| field.add(sum, f[place])))
    }
}

/// `normal_form` gives `V`, `U` and the conductor's generators in the coordinates `x` and `y`.
fn check(kind: Kind, normal_form: impl Fn(&Germs, &Germ, &Germ) -> [Germ; 4]) {
    for seed in 0..10 {
        let rng = &mut Rng::with_seed(seed);
        let germs = Germs(PrimeField::draw(rng));
        let field = &germs.0;
        let [proper, singular, generators @ ..] =
            normal_form(&germs, &germs.random(1, rng), &germs.random(1, rng));
        let mut times_unit = |f: &Germ| germs.sum(&[(1, &[f, &germs.random(0, rng)])]);
        let curves = Curves {
            proper_silhouette: times_unit(&proper),
            singular_image: times_unit(&singular),
            fat_silhouette: proper,
            parts: Vec::new(),
        };
        let origin = Points { kind, abscissas: vec![0, field.one()], ordinate: Vec::new() };

        let mut functionals = Vec::new();
        for chain in chains(kind, &Local::new(field, &origin), &curves).unwrap() {
            let weight = |a: usize, b: usize| {
                chain.get(a).and_then(|row| row.get(b)?.first().copied()).unwrap_or(0)
            };
            functionals.extend((0..chain.len()).map(|member| {
                monomials(ORDER).map(|[a, b, _]| weight(a + member, b)).collect::<Vec<_>>()
            }));
        }
        for member in generators.iter().map(times_unit) {
            assert!(
                functionals
                    .iter()
                    .all(|functional| field.dot(functional, member.coefficients()) == 0),
                "seed {seed}"
            );
        }
        assert_eq!(functionals.len(), kind.length());
        assert_eq!(
            Echelon::spanned(field, monomials(ORDER).count(), functionals).rank(),
            kind.length()
        );
    }
}

#[test]
fn at_a_node_or_a_cusp_of_the_proper_silhouette_it_is_the_maximal_ideal() {
    check(Kind::ProperNode, |g, x, y| {
        [g.sum(&[(1, &[x, y])]), g.sum(&[(1, &[])]), x.clone(), y.clone()]
    });
    check(Kind::ProperCusp, |g, x, y| {
        [g.sum(&[(1, &[x, x, x]), (-1, &[y, y])]), g.sum(&[(1, &[])]), x.clone(), y.clone()]
    });
}

#[test]
fn at_a_node_of_the_singular_image_it_has_the_squares_of_the_branches() {
    check(Kind::SingularNode, |g, x, y| {
        [&[][..], &[x, y], &[x, x], &[y, y]].map(|factors| g.sum(&[(1, factors)]))
    });
}

#[test]
fn at_a_triple_point_it_has_a_quadric_and_a_cubic() {
    check(Kind::TriplePoint, |g, x, y| {
        [
            g.sum(&[(1, &[])]),
            g.sum(&[(1, &[x, x, y]), (-1, &[x, y, y])]),
            g.sum(&[(1, &[x, x]), (-1, &[x, y]), (1, &[y, y])]),
            g.sum(&[(1, &[x, x, y]), (1, &[x, y, y])]),
        ]
    });
}

#[test]
fn at_a_crossing_it_has_the_proper_silhouette_and_the_square_of_the_singular_image() {
    check(Kind::Crossing, |g, x, y| [x.clone(), y.clone(), x.clone(), g.sum(&[(1, &[y, y])])]);
}

#[test]
fn at_a_tangency_it_follows_a_third_parabola() {
    check(Kind::Tangency, |g, x, y| {
        [
            y.clone(),
            g.sum(&[(1, &[x, x]), (-1, &[y])]),
            g.sum(&[(1, &[x, y])]),
            g.sum(&[(3, &[y]), (1, &[x, x])]),
        ]
    });
}
