//! Casts one ray for each sample of a view, and shades what it meets.

use super::{Depth, Side, Solid};
use crate::matrix::{dot, unit};
use crate::polyline::Point;
use crate::raster::{Colour, Raster, mix};
use crate::roots::real_roots;
use chisini_geometry::{Control, Error};

const BACKGROUND: Colour = [1.0; 3];
const SHADE: Colour = [0.30, 0.35, 0.43];
const LIT: Colour = [0.95, 0.94, 0.90];
/// Towards the light: from the viewer's upper left.
const LIGHT: [f64; 3] = [-0.42, 0.56, 0.714];
/// Pixels on an edge take this many samples a side.
const EDGE_SAMPLES: usize = 3;

/// A solid seen from one side, in a picture of a given shape and size.
pub struct Camera<'a> {
    pub solid: &'a Solid,
    pub side: Side,
    pub shape: Point,
    pub depth: Depth,
    pub pixels: [usize; 2],
}

#[derive(Clone, Copy)]
struct Hit {
    distance: f32,
    colour: Colour,
}

impl Camera<'_> {
    /// The shaded surface on white.
    pub fn shoot(&self, control: &Control) -> Result<Raster, Error> {
        let [width, height] = self.pixels;
        let row = |y: usize| (0..width).map(move |x| self.cast(x as f64 + 0.5, y as f64 + 0.5));
        let hits = control.map(height, |y| Ok::<_, Error>(row(y).collect::<Vec<_>>()))?.concat();
        let surroundings = mean_distances(&hits, width, width.max(height) / 28 + 1);
        let rows = control.map(height, |y| {
            let pixel = |x: usize| {
                let shade = |hit: Option<Hit>| {
                    // What lies deeper than its surroundings gets less light.
                    hit.map_or(BACKGROUND, |hit| {
                        let recess = (hit.distance - surroundings[y * width + x]).max(0.0);
                        mix(hit.colour, SHADE.map(|c| 0.8 * c), 0.5 * recess / (recess + 0.16))
                    })
                };
                if !is_on_edge(&hits, width, x, y) {
                    return shade(hits[y * width + x]);
                }
                (0..EDGE_SAMPLES * EDGE_SAMPLES).fold(BACKGROUND, |mean, k| {
                    let [dx, dy] = [k % EDGE_SAMPLES, k / EDGE_SAMPLES]
                        .map(|step| (step as f64 + 0.5) / EDGE_SAMPLES as f64);
                    mix(mean, shade(self.cast(x as f64 + dx, y as f64 + dy)), 1.0 / (k + 1) as f32)
                })
            };
            Ok::<_, Error>((0..width).map(pixel).collect::<Vec<_>>())
        })?;
        Ok(Raster { width, pixels: rows.concat() })
    }

    /// The first point of the surface behind a place in the picture.
    fn cast(&self, x: f64, y: f64) -> Option<Hit> {
        let at = [2.0 * x / self.pixels[0] as f64 - 1.0, 1.0 - 2.0 * y / self.pixels[1] as f64];
        let roots = real_roots(&self.solid.fibre(at));
        let t = *if self.side == Side::Front { roots.first() } else { roots.last() }?;
        let [du, dv, dt] = self.solid.gradient(at, t);
        let towards = -self.side.sign() * self.depth.unit * dt;
        let normal =
            unit([du / self.shape[0], dv / self.shape[1], towards].map(|c| c * towards.signum()));
        let distance = self.side.sign() * (t - self.depth.middle) / self.depth.unit;
        let normal = if normal[2].is_finite() { normal } else { [0.0, 0.0, 1.0] };
        Some(Hit { distance: distance as f32, colour: lit(normal) })
    }
}

/// A matt surface with a slight sheen. The light wraps around, so that no slope is left flat.
fn lit(normal: [f64; 3]) -> Colour {
    let wrapped = (0.5 + 0.5 * dot(&normal, &LIGHT)).powi(2);
    let halfway = unit([LIGHT[0], LIGHT[1], LIGHT[2] + 1.0]);
    let sheen = 0.5 * dot(&normal, &halfway).max(0.0).powi(60);
    mix(mix(SHADE, LIT, (0.8 * wrapped + 0.2 * normal[2]) as f32), [1.0; 3], sheen as f32)
}

fn is_on_edge(hits: &[Option<Hit>], width: usize, x: usize, y: usize) -> bool {
    let here = y * width + x;
    let differs = |there: usize| match (hits[here], hits[there]) {
        (Some(a), Some(b)) => {
            (a.distance - b.distance).abs() > 0.05 || (a.colour[0] - b.colour[0]).abs() > 0.05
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
