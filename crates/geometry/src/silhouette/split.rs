//! The parts of a silhouette, one for each multiplicity, from their vertical lines.

use crate::types::setback::Setback::{self, Unlucky};
use chisini_algebra::poly::{self, GeometricNodes};
use chisini_algebra::{Field, Form, Pool};
use fastrand::Rng;

/// A reduced curve that is monic in `y`, and the power of it that divides the silhouette.
#[derive(Clone)]
pub struct Factor<E = u32> {
    pub form: Form<E>,
    pub multiplicity: usize,
}

impl<E: Copy> Factor<E> {
    pub(crate) fn map<T>(&self, convert: impl Fn(E) -> T) -> Factor<T> {
        Factor { form: self.form.map(|c| convert(*c)), multiplicity: self.multiplicity }
    }
}

/// The curves modulo a prime, each monic in `y`. A missing curve is the constant 1.
#[derive(Clone)]
pub struct Curves<E = u32> {
    /// `D`.
    pub fat_silhouette: Form<E>,
    /// `V`, the part of multiplicity 1.
    pub proper_silhouette: Form<E>,
    /// `U`, all other parts together.
    pub singular_image: Form<E>,
    /// By ascending multiplicity.
    pub parts: Vec<Factor<E>>,
}

impl<E: Copy + Default + PartialEq> Curves<E> {
    /// Splits a form in general coordinates.
    pub fn split<F: Field<Element = E>>(
        field: &F,
        form: &Form<E>,
        rng: &mut Rng,
    ) -> Result<Self, Setback> {
        let n = form.degree();
        let inverse = field.inv(form.row(n)[0]).ok_or(Unlucky)?;
        let fat_silhouette = form.map(|c| field.mul(*c, inverse));
        let (start, ratio) = (field.random(rng), field.random(rng));
        let on_line =
            |x: E| poly::by_multiplicity(field, &fat_silhouette.on_line(field, x), Pool::ALONE);
        let degrees =
            |parts: &[Vec<E>]| parts.iter().map(|part| poly::degree(part)).collect::<Vec<_>>();
        let first = degrees(&on_line(start));
        let parts = if first.len() == 1 {
            vec![Factor { form: fat_silhouette.clone(), multiplicity: 1 }]
        } else {
            let count = first.iter().max().map_or(0, |longest| longest + 1);
            let nodes = GeometricNodes::new(field, start, ratio, count).ok_or(Unlucky)?;
            let lines: Vec<_> = nodes.nodes().iter().map(|x| on_line(*x)).collect();
            if lines.iter().any(|parts| degrees(parts) != first) {
                return Err(Unlucky);
            }
            let part = |(index, degree): (usize, &usize)| Factor {
                form: from_lines(&nodes, *degree, |line, y| lines[line][index][y]),
                multiplicity: index + 1,
            };
            first.iter().enumerate().filter(|(_, degree)| **degree > 0).map(part).collect()
        };
        let (simple, repeated) =
            parts.split_at(parts.partition_point(|part| part.multiplicity == 1));
        let [proper_silhouette, singular_image] =
            [simple, repeated].map(|parts| union(field, parts));
        Ok(Self { fat_silhouette, proper_silhouette, singular_image, parts })
    }

    /// Whether `D = U²V`, as the paper has it.
    pub fn is_at_most_double(&self) -> bool {
        self.parts.iter().all(|part| part.multiplicity <= 2)
    }
}

/// The product of some curves, each taken once.
pub(crate) fn union<F: Field>(field: &F, curves: &[Factor<F::Element>]) -> Form<F::Element> {
    curves
        .iter()
        .fold(Form::new(0, vec![field.one()]), |product, curve| product.times(field, &curve.form))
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
