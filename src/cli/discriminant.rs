//! `chisini discriminant`: from a surface to its silhouette.

use super::options::{ComputeFlags, LimitFlags};
use super::{Failure, io, progress};
use crate::Surface;
use clap::Args;
use std::path::PathBuf;

#[derive(Args)]
pub(super) struct Arguments {
    /// The surface, homogeneous or affine; - is the standard input
    file: PathBuf,
    /// The centre of projection, or the affine a,b,c [default: a good one with small coordinates]
    #[arg(long, alias = "centre", value_name = "a:b:c:d", allow_hyphen_values = true)]
    center: Option<String>,
    /// The variables in order [default: those found, in natural order]
    #[arg(long, value_name = "X,Y,Z,W", value_delimiter = ',')]
    variables: Option<Vec<String>>,
    /// Print the whole answer of the API
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    compute: ComputeFlags,
    #[command(flatten)]
    limits: LimitFlags,
}

pub(super) fn run(arguments: Arguments) -> Result<(), Failure> {
    project(&arguments).map_err(|failure| failure.printed_if(arguments.json))
}

fn project(arguments: &Arguments) -> Result<(), Failure> {
    let limits = arguments.limits.limits();
    let text = io::read(&arguments.file, &limits)?;
    let surface = Surface::read(&text, arguments.variables.as_deref(), &limits)?;
    let center = arguments.center.as_ref().map(|text| Surface::read_point(text, &limits));
    let center = center.transpose()?;
    let (view, _) = progress::followed(arguments.compute.control(), |control| {
        crate::discriminant(&surface, center.as_ref(), control)
    });
    let view = view?;
    if arguments.json {
        return io::print_json(&view);
    }
    // Only the polynomial goes to the standard output, so that it can be piped.
    let verdict = if view.good { "a good view" } else { "not a good view" };
    io::remark(&format!("Centre {}, {verdict}: {}", view.center.join(":"), view.reason));
    io::remark(&format!("In the camera's coordinates, F = {}", view.surface));
    io::print(&view.discriminant)
}
