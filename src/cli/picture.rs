//! `chisini picture`: a silhouette or one of its surfaces, as SVG or PNG.

use super::options::{ComputeFlags, CurveFlags, LimitFlags, named};
use super::{Failure, io, progress};
use crate::depiction::{marked_scene, real_surface};
use crate::public_api::{Options, Reconstruction, Silhouette};
use chisini_geometry::{Control, Error, FieldOfDefinition, Scope};
use chisini_picture::{ChartChoice, Framing, Layout, Side, Window};
use clap::{Args, ValueEnum};
use std::io::IsTerminal;
use std::path::PathBuf;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Kind {
    /// The real curve with its special points, as SVG
    Silhouette,
    /// A shaded surface with its contour, as PNG
    View,
    /// The hidden-line diagram, as SVG
    Contour,
}

#[derive(Args)]
pub(super) struct Arguments {
    kind: Kind,
    /// The file to write [default: the standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Which surface of `chisini reconstruct`, counted from 0; a silhouette then shows its pinch points [default: 0, and none for a silhouette]
    #[arg(long, value_name = "K")]
    surface: Option<usize>,
    /// Which real root of that surface's minimal polynomial, counted from 0 [default: 0]
    #[arg(long, value_name = "J")]
    embedding: Option<usize>,
    /// front or back
    #[arg(long, value_parser = named::<Side>, default_value = "front")]
    side: Side,
    /// auto; x, y or z for the chart where that variable is 1; or the nine coefficients of X, Y and Z [default: auto, and z with --window]
    #[arg(long, allow_hyphen_values = true)]
    chart: Option<ChartChoice>,
    /// The rectangle to show [default: the interesting part]
    #[arg(long, value_name = "LEFT,RIGHT,BOTTOM,TOP", allow_hyphen_values = true)]
    window: Option<Window>,
    /// The window's longer side [default: 800]
    #[arg(long, value_name = "PIXELS")]
    size: Option<usize>,
    /// Leave out the marks and the legend
    #[arg(long)]
    no_annotations: bool,
    #[command(flatten)]
    subject: Subject,
}

/// The silhouette that a command is about, and how its surfaces are sought.
#[derive(Args)]
pub(super) struct Subject {
    /// The discriminant, in any supported notation; - is the standard input
    file: PathBuf,
    #[command(flatten)]
    curve: CurveFlags,
    /// Which points may be glued: auto, ordinary, nodal or double_points
    #[arg(long, value_parser = named::<Scope>, default_value = "auto")]
    scope: Scope,
    #[command(flatten)]
    compute: ComputeFlags,
    #[command(flatten)]
    limits: LimitFlags,
}

impl Subject {
    /// Reads the silhouette and runs `work` on it, with its progress on the terminal.
    pub(super) fn examine<T>(
        &self,
        work: impl FnOnce(&Silhouette, &Control) -> Result<T, Error>,
    ) -> Result<T, Failure> {
        let limits = self.limits.limits();
        let text = io::read(&self.file, &limits)?;
        let silhouette = Silhouette::read_with(&text, &self.curve.stated(), &limits)?;
        Ok(progress::followed(self.compute.control(), |control| work(&silhouette, control)).0?)
    }

    pub(super) fn reconstruct(
        &self,
        silhouette: &Silhouette,
        field: FieldOfDefinition,
        control: &Control,
    ) -> Result<Reconstruction, Error> {
        crate::reconstruct(
            silhouette,
            &Options { field, scope: self.scope, ..Options::default() },
            control,
        )
    }
}

pub(super) fn run(arguments: Arguments) -> Result<(), Failure> {
    let layout = Layout::new(arguments.size, !arguments.no_annotations).map_err(Failure::usage)?;
    if arguments.kind == Kind::View && arguments.output.is_none() && std::io::stdout().is_terminal()
    {
        return Err(Failure::usage("a view is a PNG file; name it with --output"));
    }
    let file = arguments
        .subject
        .examine(|silhouette, control| draw(&arguments, silhouette, layout, control))?;
    match arguments.output.filter(|path| path.as_os_str() != "-") {
        Some(path) => std::fs::write(&path, file)
            .map_err(|error| Failure::usage(format!("{}: {error}", path.display()))),
        None => io::write(&file),
    }
}

fn draw(
    arguments: &Arguments,
    silhouette: &Silhouette,
    layout: Layout,
    control: &Control,
) -> Result<Vec<u8>, Error> {
    let Arguments { kind, surface, embedding, side, .. } = *arguments;
    let is_curve_alone = kind == Kind::Silhouette && surface.or(embedding).is_none();
    let find = || {
        let result =
            arguments.subject.reconstruct(silhouette, FieldOfDefinition::Algebraic, control)?;
        real_surface(&result, surface.unwrap_or(0), embedding.unwrap_or(0))
            .map_err(Error::InvalidArgument)
    };
    let surface = (!is_curve_alone).then(find).transpose()?;
    control.stage("drawing", || {
        let framing = Framing { chart: arguments.chart.clone(), window: arguments.window };
        let scene = marked_scene(silhouette, &framing, control)?;
        match (kind, &surface) {
            (Kind::View, Some(surface)) => scene.view(surface, side, layout, control),
            (Kind::Contour, Some(surface)) => {
                Ok(scene.contour(surface, side, layout, control)?.into())
            }
            _ => Ok(scene.silhouette(surface.as_ref(), layout, control)?.into()),
        }
    })
}
