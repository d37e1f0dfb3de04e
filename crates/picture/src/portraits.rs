//! The shaded pictures of a scene: a surface over its silhouette, and its model.

use super::curve::{PROPER, SINGULAR, SpecialPoint};
use super::frame::Frame;
use super::matrix::Vector;
use super::model::{Description, Fit, Model};
use super::polyline::{Point, Polyline, thinned};
use super::raster::Raster;
use super::scene::{Layout, Origin, Scene};
use super::surface::glued::singular_point_over;
use super::surface::shading::shoot;
use super::surface::{Side, Solid, Subject, Visibility, parts, stretches};
use super::svg::CURVE_COLOURS;
use chisini_geometry::{Control, Error};
use chisini_space::Angles;

/// From the side, and a little from above.
const TURNED: Angles = Angles { azimuth: 70.0, elevation: 15.0 };

/// The contour on a coloured model, where orange would not show.
const INK: [[u8; 3]; 2] = [[0x2b, 0x1a, 0x10], [0x10, 0x2c, 0x66]];

impl Scene {
    /// The shaded surface with its visible contour, as a PNG file. It is cut to a ball if it is
    /// unbounded or was seen by a known camera, unless the user chose the window.
    pub fn view(
        &self,
        subject: &Subject,
        side: Side,
        layout: Layout,
        control: &Control,
    ) -> Result<Vec<u8>, Error> {
        let (solid, shape) = (&self.solid(subject, control)?, self.frame.shape());
        let pixels = shape.map(|length| (length * layout.size as f64).round() as usize);
        let own = subject.own(side);
        let cut = match (self.origin, &subject.model) {
            (Origin::Camera(half), Some(model)) => Some(model.home_view([half; 2], side.sign())),
            (Origin::Curve, _) if solid.reaches_the_border() => {
                let fit = self.fit(solid, &self.glued(subject, solid, control)?);
                let model = Model::over_frame(&solid.shape, &fit);
                if self.hides_the_shape() {
                    let angles = Angles { azimuth: TURNED.azimuth * own.sign(), ..TURNED };
                    let shares = shape.map(|length| length / shape[0].min(shape[1]));
                    return self.png(&model.view(angles, shares).shoot(pixels, control)?);
                }
                Some(model.home_view(shape.map(|length| length / fit.radius), own.sign()))
            }
            _ => None,
        };
        let (mut raster, stretches, colours) = if let Some(view) = cut {
            let chord = |at| view.chord(at);
            let lines = stretches(&view.shape, &self.tracing, Side::Front, Some(&chord), control)?;
            (view.shoot(pixels, control)?, lines, INK)
        } else {
            let depth = solid.depth(&solid.sample(), shape);
            let lines = stretches(&solid.shape, &self.tracing, own, None, control)?;
            (shoot(pixels, control, &|at| solid.cast(at, own, shape, depth))?, lines, CURVE_COLOURS)
        };
        let place = |&[u, v]: &Point| {
            [0.5 * (1.0 + u) * pixels[0] as f64, 0.5 * (1.0 - v) * pixels[1] as f64]
        };
        for (curve, thickness) in [(SINGULAR, 4.0), (PROPER, 2.4)] {
            let placed = parts(&stretches, curve, Visibility::Visible)
                .map(|line| thinned(&line.iter().map(place).collect::<Polyline>(), 0.05));
            let thickness = thickness * (layout.size as f64 / 800.0).max(0.55);
            raster.stroke(&placed.collect::<Vec<_>>(), thickness, colours[curve], 1.0);
        }
        self.png(&raster)
    }

    /// With no real contour, an unbounded surface is a wall to whoever looks along the lines of sight.
    fn hides_the_shape(&self) -> bool {
        self.tracing.branches[PROPER].is_empty()
    }

    fn png(&self, raster: &Raster) -> Result<Vec<u8>, Error> {
        let Frame { chart, window } = &self.frame;
        raster.png(&[("chart", chart.to_string()), ("window", window.to_string())])
    }

    /// The surface's model, with its glued points if `marked`.
    pub fn model(
        &self,
        subject: &Subject,
        marked: bool,
        control: &Control,
    ) -> Result<Model, Error> {
        Ok(self.described_model(subject, marked, control)?.0)
    }

    pub fn description(
        &self,
        subject: &Subject,
        marked: bool,
        control: &Control,
    ) -> Result<Description, Error> {
        Ok(match self.described_model(subject, marked, control)? {
            (model, Some((solid, fit))) => model.described(&solid.shape, fit),
            (model, None) => model.description(),
        })
    }

    /// The model and, unless it is in the user's space, how it was fitted to the frame.
    fn described_model(
        &self,
        subject: &Subject,
        marked: bool,
        control: &Control,
    ) -> Result<(Model, Option<(Solid, Fit)>), Error> {
        let solid = self.solid(subject, control)?;
        let glued = self.glued(subject, &solid, control)?;
        let (mut model, half_sides, fit) = match (&subject.model, self.origin) {
            (Some(model), Origin::Camera(half)) => (model.clone(), [half; 2], None),
            (Some(model), _) => return Ok((model.clone(), None)),
            (None, _) => {
                let fit = self.fit(&solid, &glued);
                let half_sides = self.frame.shape().map(|length| length / fit.radius);
                (Model::over_frame(&solid.shape, &fit), half_sides, Some(fit))
            }
        };
        if fit.is_some() && self.hides_the_shape() {
            model.first_look = TURNED;
        }
        if marked {
            let view = model.home_view(half_sides, 1.0);
            model.marks =
                glued.iter().filter_map(|point| view.singular_point(point.at())).collect();
        }
        Ok((model, fit.map(|fit| (solid, fit))))
    }

    /// The ball that holds a bounded surface, or else the contour in the window and the glued points.
    fn fit(&self, solid: &Solid, glued: &[&SpecialPoint]) -> Fit {
        let lift = |at: Point| Some([at[0], at[1], singular_point_over(&solid.shape, at)?.0]);
        let (shape, is_unbounded) = (self.frame.shape(), solid.reaches_the_border());
        let marks: Vec<Vector> = glued.iter().filter_map(|point| lift(point.at())).collect();
        let contour = if is_unbounded { solid.contour_sample(&self.tracing) } else { Vec::new() };
        let sample = if contour.len() >= 8 { contour } else { solid.sample() };
        let depth =
            solid.depth(if is_unbounded && marks.len() >= 4 { &marks } else { &sample }, shape);
        let origin = [0.0, 0.0, depth.middle];
        let scale = [1.0 / shape[0], 1.0 / shape[1], depth.unit];
        let reach = |points: &[Vector]| {
            let square =
                |at: &Vector| (0..3).map(|k| ((at[k] - origin[k]) / scale[k]).powi(2)).sum();
            points.iter().map(square).fold(0.0, f64::max).sqrt()
        };
        let radius =
            if is_unbounded { (1.2 * reach(&marks)).max(1.0) } else { 1.06 * reach(&sample) };
        Fit { origin, scale, radius: radius.clamp(0.5, 1.6) }
    }
}
