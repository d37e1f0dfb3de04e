//! A model from one direction, in coordinates that make the lines of sight parallel.

use super::Model;
use crate::matrix::{Matrix, Vector, apply, between, dot, transpose, unit};
use crate::polyline::{Point, Polyline};
use crate::raster::{MARK_COLOUR, Raster};
use crate::roots::first_root;
use crate::surface::glued::singular_point_over;
use crate::surface::shading::{Hit, INNER_PAINT, OUTER_PAINT, shoot};
use chisini_geometry::{Control, Error};
use chisini_space::Implicit;
use std::array::from_fn;

pub struct View {
    /// The equation in `(u, v, t)`, where the picture is `[-1, 1]²`. That point lies at
    /// `(u·width, v·height, t) / (1 - perspective·t)` along the axes.
    pub shape: Implicit,
    /// Right, up and away.
    axes: Matrix<f64>,
    perspective: f64,
    /// The half width and the half height.
    half_sides: Point,
}

impl View {
    pub(super) fn new(
        model: &Model,
        axes: Matrix<f64>,
        perspective: f64,
        half_sides: Point,
    ) -> Self {
        let mut map = [[0.0, 0.0, -perspective, 1.0]; 4];
        for (k, row) in map[..3].iter_mut().enumerate() {
            *row = [axes[0][k] * half_sides[0], axes[1][k] * half_sides[1], axes[2][k], 0.0];
        }
        Self { shape: model.shape.substituted(&map), axes, perspective, half_sides }
    }

    /// The depths between which a line of sight is in the ball.
    pub fn chord(&self, [u, v]: Point) -> Option<[f64; 2]> {
        let (k, [width, height]) = (self.perspective, self.half_sides);
        let square = 1.0 - (1.0 - k * k) * ((u * width).powi(2) + (v * height).powi(2));
        (square > 0.0).then(|| [-square.sqrt(), square.sqrt()].map(|s| (s - k) / (1.0 - k * k)))
    }

    fn first_depth(&self, at: Point) -> Option<f64> {
        let [near, far] = self.chord(at)?;
        first_root(&self.shape.fibre(at), near, far)
    }

    pub fn shoot(&self, pixels: [usize; 2], control: &Control) -> Result<Raster, Error> {
        shoot(pixels, control, |[u, v]| {
            let t = self.first_depth([u, v])?;
            let (_, slope) = self.shape.slope([u, v, t]);
            let away = slope[2] - self.perspective * dot(&slope, &[u, v, t]);
            let outwards = [slope[0] / self.half_sides[0], slope[1] / self.half_sides[1], -away];
            let (paint, sign) =
                if slope[2] < 0.0 { (&OUTER_PAINT, 1.0) } else { (&INNER_PAINT, -1.0) };
            Some(Hit::new(t, unit(outwards.map(|c| c * sign)), paint))
        })
    }

    /// The singular point of the model on a line of sight that is known to hold one.
    pub fn singular_point(&self, [u, v]: Point) -> Option<Vector> {
        let (t, _) = singular_point_over(&self.shape, [u, v])?;
        let along = [u * self.half_sides[0], v * self.half_sides[1], t];
        Some(apply(&transpose(&self.axes), &along.map(|c| c / (1.0 - self.perspective * t))))
    }

    /// Draws the points that lie in the ball. Those behind the surface shine through it.
    pub(super) fn draw_marks(&self, marks: &[Vector], raster: &mut Raster) {
        let (side, mut dots) = (raster.width as f64, [Vec::<Polyline>::new(), Vec::new()]);
        for mark in marks.iter().filter(|mark| between(mark, &[0.0; 3]) <= 1.0) {
            let seen = apply(&self.axes, mark);
            let [x, y, t]: Vector = from_fn(|k| seen[k] / (1.0 + self.perspective * seen[2]));
            let at = [x / self.half_sides[0], y / self.half_sides[1]];
            let is_visible = self.first_depth(at).is_none_or(|first| first > t - 0.04);
            let pixel = [0.5 * (1.0 + at[0]) * side, 0.5 * (1.0 - at[1]) * side];
            dots[usize::from(is_visible)].push(vec![pixel; 2]);
        }
        let size = 4.0 + side / if marks.len() > 24 { 110.0 } else { 64.0 };
        raster.stroke(&dots[0], 0.8 * size, MARK_COLOUR, 0.45);
        raster.stroke(&dots[1], 1.3 * size, [255; 3], 1.0);
        raster.stroke(&dots[1], size, MARK_COLOUR, 1.0);
    }
}
