//! Casts one ray for each sample of a picture, and shades what it meets.

use super::{Depth, Side, Solid};
use crate::matrix::{Vector, dot, unit};
use crate::polyline::Point;
use crate::raster::{Colour, Raster, mix};
use crate::roots::real_roots;
use chisini_geometry::{Control, Error};

const BACKGROUND: Colour = [1.0; 3];
/// Towards the light, from the viewer's upper left, and halfway between that and the viewer.
const LIGHT: Vector = [-0.42, 0.56, 0.714];
const HALFWAY: Vector = [-0.227, 0.302, 0.926];
/// Where a pixel on an edge takes its samples: no two share a row or a column.
const EDGE_SAMPLES: [Point; 4] = [[0.1, 0.3], [0.7, 0.1], [0.9, 0.7], [0.3, 0.9]];

/// The colours of a surface in the shade, in half light and in full light.
pub type Paint = [Colour; 3];

const PLASTER: Paint = [[0.30, 0.35, 0.43], [0.625, 0.645, 0.665], [0.95, 0.94, 0.90]];
pub const OUTER_PAINT: Paint = [[0.33, 0.10, 0.05], [0.85, 0.45, 0.12], [1.0, 0.82, 0.42]];
pub const INNER_PAINT: Paint = [[0.04, 0.12, 0.27], [0.16, 0.43, 0.68], [0.55, 0.80, 0.95]];

#[derive(Clone, Copy)]
pub struct Hit {
    distance: f32,
    /// From 0 to 1.
    light: f32,
    sheen: f32,
    paint: &'static Paint,
}

impl Hit {
    /// A matt surface with a slight sheen. The light wraps around, so that no slope is left flat.
    /// `normal` is right, up and towards the viewer.
    pub fn new(distance: f64, normal: Vector, paint: &'static Paint) -> Self {
        let normal = if normal[2].is_finite() { normal } else { [0.0, 0.0, 1.0] };
        let wrapped = (0.5 + 0.5 * dot(&normal, &LIGHT)).powi(2);
        let sheen = (0..6).fold(dot(&normal, &HALFWAY).max(0.0), |power, _| power * power);
        let light = (0.8 * wrapped + 0.2 * normal[2]) as f32;
        Self { distance: distance as f32, light, sheen: 0.5 * sheen as f32, paint }
    }

    /// What lies deeper than its surroundings gets less light.
    fn colour(self, surroundings: f32) -> Colour {
        let recess = (self.distance - surroundings).max(0.0);
        let open = 1.0 - 0.6 * recess / (recess + 0.16);
        let (light, [shade, half, full]) = (2.0 * self.light * open, *self.paint);
        let matt = if light < 1.0 { mix(shade, half, light) } else { mix(half, full, light - 1.0) };
        mix(matt, [1.0; 3], self.sheen * open)
    }
}

/// The shaded surface on white. `cast` gives the first point behind a place in `[-1, 1]²`.
pub fn shoot(
    [width, height]: [usize; 2],
    control: &Control,
    cast: impl Fn(Point) -> Option<Hit> + Sync,
) -> Result<Raster, Error> {
    let cast = |x: usize, y: usize, [dx, dy]: Point| {
        cast([
            2.0 * (x as f64 + dx) / width as f64 - 1.0,
            1.0 - 2.0 * (y as f64 + dy) / height as f64,
        ])
    };
    let row = |y: usize| (0..width).map(|x| cast(x, y, [0.5; 2])).collect::<Vec<_>>();
    let hits = control.map(height, |y| Ok::<_, Error>(row(y)))?.concat();
    let surroundings = mean_distances(&hits, width, width.max(height) / 28 + 1);
    let rows = control.map(height, |y| {
        let pixel = |x: usize| {
            let shade = |hit: Option<Hit>| {
                hit.map_or(BACKGROUND, |hit| hit.colour(surroundings[y * width + x]))
            };
            let middle = shade(hits[y * width + x]);
            if !is_on_edge(&hits, width, x, y) {
                return middle;
            }
            (2u8..).zip(EDGE_SAMPLES).fold(middle, |mean, (count, offset)| {
                mix(mean, shade(cast(x, y, offset)), 1.0 / f32::from(count))
            })
        };
        Ok::<_, Error>((0..width).map(pixel).collect::<Vec<_>>())
    })?;
    Ok(Raster { width, pixels: rows.concat() })
}

impl Solid {
    /// The first point of the whole surface behind a place, in a picture of this shape.
    pub fn cast(&self, at: Point, side: Side, shape: Point, depth: Depth) -> Option<Hit> {
        let roots = real_roots(&self.shape.fibre(at));
        let t = *if side == Side::Front { roots.first() } else { roots.last() }?;
        let (_, [du, dv, dt]) = self.shape.slope([at[0], at[1], t]);
        let towards = -side.sign() * depth.unit * dt;
        let normal = unit([du / shape[0], dv / shape[1], towards].map(|c| c * towards.signum()));
        Some(Hit::new(side.sign() * (t - depth.middle) / depth.unit, normal, &PLASTER))
    }
}

fn is_on_edge(hits: &[Option<Hit>], width: usize, x: usize, y: usize) -> bool {
    let here = y * width + x;
    let differs = |there: usize| match (hits[here], hits[there]) {
        (Some(a), Some(b)) => {
            (a.distance - b.distance).abs() > 0.08
                || (a.light - b.light).abs() > 0.12
                || a.paint[0][0] != b.paint[0][0]
        }
        (a, b) => a.is_some() != b.is_some(),
    };
    (x > 0 && differs(here - 1))
        || (x + 1 < width && differs(here + 1))
        || (y > 0 && differs(here - width))
        || (here + width < hits.len() && differs(here + width))
}

/// The mean distance of the surface around each pixel.
fn mean_distances(hits: &[Option<Hit>], width: usize, radius: usize) -> Vec<f32> {
    let weighted = |hit: &Option<Hit>| hit.map_or([0.0; 2], |hit| [f64::from(hit.distance), 1.0]);
    let (mut sums, mut width): (Vec<[f64; 2]>, _) = (hits.iter().map(weighted).collect(), width);
    // Each pass averages along the rows and transposes. Four make a smooth bump.
    for _ in 0..4 {
        let height = sums.len() / width;
        let mut turned = vec![[0.0; 2]; sums.len()];
        for (y, row) in sums.chunks(width).enumerate() {
            let mut totals = vec![[0.0; 2]];
            (0..width).for_each(|x| totals.push([0, 1].map(|k| totals[x][k] + row[x][k])));
            for x in 0..width {
                let (from, to) = (x.saturating_sub(radius), (x + radius + 1).min(width));
                turned[x * height + y] = [0, 1].map(|k| totals[to][k] - totals[from][k]);
            }
        }
        (sums, width) = (turned, height);
    }
    sums.iter().map(|[sum, weight]| (sum / weight.max(1e-9)) as f32).collect()
}
