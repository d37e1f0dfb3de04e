//! A silhouette traced in a frame, and every picture that is made from it.

use super::curve::{Curves, Dyadic, Kind, PROPER, SINGULAR, SpecialPoint, Survey, Tracing, trace};
use super::frame::{Frame, Framing};
use super::framing;
use super::matrix::{adjugate, apply};
use super::polyline::{Point, Polyline, thinned};
use super::surface::{Camera, RealSurface, Side, Solid, Stretch, Visibility};
use super::svg::{CURVE_COLOURS, Figure, Mark};
use chisini_geometry::{Control, Error};
use dashu_int::IBig;
use dashu_int::ops::UnsignedAbs;
use serde::Serialize;

/// The finest cells are 8192 to the window's side: a third of a pixel of the largest picture.
const DEPTH: usize = 13;
/// The survey only has to find where the curve is.
const SURVEY_DEPTH: usize = 9;

/// How a picture is laid out.
#[derive(Clone, Copy, Debug)]
pub struct Layout {
    /// Pixels along the window's longer side.
    size: usize,
    /// Whether a diagram has marks and a legend.
    annotated: bool,
}

impl Layout {
    pub fn new(size: Option<usize>, annotated: bool) -> Result<Self, &'static str> {
        match size.unwrap_or(800) {
            size @ 64..=3000 => Ok(Self { size, annotated }),
            _ => Err("size must be from 64 to 3000 pixels"),
        }
    }
}

/// The real silhouette in a frame. All surfaces with that silhouette share it.
#[derive(Debug)]
pub struct Scene {
    frame: Frame,
    tracing: Tracing,
    names: Vec<String>,
    /// Whether the curve has a real point anywhere, in the window or not.
    has_real_points: bool,
}

/// A surface in floating point, for a client that draws it.
#[derive(Debug, Serialize)]
pub struct Model {
    /// The exponents of `u`, `v` and `t`, and the coefficient.
    terms: Vec<(usize, usize, usize, f64)>,
    /// `(u, v, t)` is `origin + scale · (right, up, away from the front)`, entry by entry.
    origin: [f64; 3],
    scale: [f64; 3],
    /// The radius of a ball about the origin that holds what the pictures show.
    radius: f64,
}

impl Scene {
    /// `names` are the plane's three variables.
    pub fn new(
        curves: &Curves,
        names: &[String],
        framing: &Framing,
        control: &Control,
    ) -> Result<Self, Error> {
        let survey = || Survey::new(curves, SURVEY_DEPTH, control);
        let (frame, surveyed) = match (framing.given_chart(), framing.window) {
            (Some(chart), Some(window)) => (Frame { chart, window }, None),
            _ => {
                let survey = survey()?;
                (framing::frame(&survey, framing, control)?, Some(survey))
            }
        };
        let tracing = trace(&curves.substituted(&frame.matrix(), control)?, DEPTH, control)?;
        let has_real_points = !tracing.is_empty() || !surveyed.map_or_else(survey, Ok)?.is_empty();
        Ok(Self { frame, tracing, names: names[..3].to_vec(), has_real_points })
    }

    /// Whether the tracing may have missed or mistaken special points, since they crowd together.
    pub fn is_crowded(&self) -> bool {
        self.tracing.crowded || self.points(Kind::Unlisted).next().is_some()
    }

    /// Replaces the special points of these kinds by better known ones, in the user's coordinates.
    pub fn replace_points<'a>(
        &mut self,
        kinds: &[Kind],
        points: impl Iterator<Item = (Kind, &'a [IBig; 3])>,
    ) {
        const BITS: usize = 128;
        let to_frame = adjugate(&self.frame.matrix());
        self.tracing.points.retain(|point| !kinds.contains(&point.kind));
        for (kind, coordinates) in points {
            let [u, v, below] = apply(&to_frame, coordinates);
            let is_within = |t: &IBig| t.unsigned_abs() <= (&below).unsigned_abs();
            if is_within(&u) && is_within(&v) && !below.is_zero() {
                let place = Dyadic { numerators: [u, v].map(|t| (t << BITS) / &below), bits: BITS };
                self.tracing.points.push(SpecialPoint { kind, place });
            }
        }
    }

    /// The silhouette with its special points, and the pinch points of `surface`.
    pub fn silhouette(
        &self,
        surface: Option<&RealSurface>,
        layout: Layout,
        control: &Control,
    ) -> Result<String, Error> {
        let mut figure = Figure::new(&self.frame);
        figure.lines(SINGULAR, None, "singular image", &self.tracing.branches[SINGULAR]);
        figure.lines(PROPER, None, "proper silhouette", &self.tracing.branches[PROPER]);
        let solid = surface.map(|surface| self.solid(surface, control)).transpose()?;
        if layout.annotated {
            let pinch_points =
                solid.map_or(Ok(Vec::new()), |solid| self.pinch_points(&solid, control))?;
            // Hundreds of marks at full size would bury the curve.
            let scale = (50.0 / self.tracing.points.len() as f64).sqrt().clamp(0.45, 1.0);
            for kind in Kind::ALL {
                let others =
                    self.points(kind).map(SpecialPoint::at).filter(|at| !pinch_points.contains(at));
                figure.marks(Mark::Special(kind), &others.collect::<Vec<_>>(), scale);
            }
            figure.marks(Mark::PinchPoint, &pinch_points, scale);
        }
        Ok(self.finish(figure, "The real silhouette", layout))
    }

    /// The hidden-line diagram.
    pub fn contour(
        &self,
        surface: &RealSurface,
        side: Side,
        layout: Layout,
        control: &Control,
    ) -> Result<String, Error> {
        let solid = self.solid(surface, control)?;
        let stretches = solid.stretches(&self.tracing, side, control)?;
        let mut figure = Figure::new(&self.frame);
        for (curve, visibility, label) in [
            (SINGULAR, Visibility::Isolated, "isolated double curve"),
            (SINGULAR, Visibility::Hidden, "hidden double curve"),
            (PROPER, Visibility::Hidden, "hidden contour"),
            (SINGULAR, Visibility::Visible, "double curve"),
            (PROPER, Visibility::Visible, "contour"),
        ] {
            figure.lines(curve, Some(visibility), label, parts(&stretches, curve, visibility));
        }
        if layout.annotated {
            figure.marks(Mark::PinchPoint, &self.pinch_points(&solid, control)?, 0.8);
        }
        Ok(self.finish(figure, &format!("The contour, {} view", side.name()), layout))
    }

    /// The shaded surface with its visible contour, as a PNG file.
    pub fn view(
        &self,
        surface: &RealSurface,
        side: Side,
        layout: Layout,
        control: &Control,
    ) -> Result<Vec<u8>, Error> {
        let (solid, shape) = (&self.solid(surface, control)?, self.frame.shape());
        let pixels = shape.map(|length| (length * layout.size as f64).round() as usize);
        let camera = Camera { solid, side, shape, depth: solid.depth(shape), pixels };
        let mut raster = camera.shoot(control)?;
        let stretches = solid.stretches(&self.tracing, side, control)?;
        let place = |&[u, v]: &Point| {
            [0.5 * (1.0 + u) * pixels[0] as f64, 0.5 * (1.0 - v) * pixels[1] as f64]
        };
        for (curve, thickness) in [(SINGULAR, 4.0), (PROPER, 2.4)] {
            let placed = parts(&stretches, curve, Visibility::Visible)
                .map(|line| thinned(&line.iter().map(place).collect::<Polyline>(), 0.05));
            let thickness = thickness * (layout.size as f64 / 800.0).max(0.55);
            raster.stroke(&placed.collect::<Vec<_>>(), thickness, CURVE_COLOURS[curve]);
        }
        let Frame { chart, window } = &self.frame;
        raster.png(&[("chart", chart.to_string()), ("window", window.to_string())])
    }

    pub fn model(&self, surface: &RealSurface, control: &Control) -> Result<Model, Error> {
        let (solid, shape) = (self.solid(surface, control)?, self.frame.shape());
        let depth = solid.depth(shape);
        let (origin, scale) =
            ([0.0, 0.0, depth.middle], [1.0 / shape[0], 1.0 / shape[1], depth.unit]);
        let reach = |point: &[f64; 3]| {
            (0..3).map(|k| ((point[k] - origin[k]) / scale[k]).powi(2)).sum::<f64>().sqrt()
        };
        let radius = (1.06 * solid.sample().iter().map(reach).fold(0.0, f64::max)).clamp(0.5, 1.5);
        let terms = solid.terms().map(|([i, j, k], c)| (i, j, k, c)).collect();
        Ok(Model { terms, origin, scale, radius })
    }

    fn solid(&self, surface: &RealSurface, control: &Control) -> Result<Solid, Error> {
        Solid::new(surface, &self.frame.matrix(), control)
    }

    fn points(&self, kind: Kind) -> impl Iterator<Item = &SpecialPoint> {
        self.tracing.points.iter().filter(move |point| point.kind == kind)
    }

    fn pinch_points(&self, solid: &Solid, control: &Control) -> Result<Vec<Point>, Error> {
        let mut found = Vec::new();
        for crossing in self.points(Kind::Transversal) {
            control.check()?;
            if solid.has_pinch_point_over(&crossing.coordinates()) {
                found.push(crossing.at());
            }
        }
        Ok(found)
    }

    fn finish(&self, mut figure: Figure, title: &str, layout: Layout) -> String {
        if !self.has_real_points {
            figure.notice("The curve has no real points.");
        } else if self.tracing.is_empty() {
            figure.notice("No real point lies in this window.");
        } else if self.tracing.branches.iter().all(Vec::is_empty) {
            figure.notice("The real points here are isolated.");
        }
        figure.finish(title, layout.annotated.then_some(&self.names), layout.size)
    }
}

fn parts(all: &[Stretch], curve: usize, state: Visibility) -> impl Iterator<Item = &Polyline> {
    let chosen = all.iter().filter(move |part| part.curve == curve && part.visibility == state);
    chosen.map(|part| &part.line)
}
