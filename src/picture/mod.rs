//! Pictures of a silhouette and of its real surfaces.
//!
//! The curve is traced once, from the discriminant alone, into a [`Scene`]. A surface then only has
//! to say what lies over each point.

pub(crate) mod curve;
pub(crate) mod form;
mod frame;
mod framing;
pub(crate) mod lift;
pub(crate) mod matrix;
mod polyline;
mod raster;
mod roots;
mod scene;
pub(crate) mod surface;
mod svg;

pub(crate) use curve::Curves;
pub(crate) use frame::{ChartChoice, Framing, Window};
pub(crate) use scene::{Layout, Model, Scene};
pub(crate) use surface::{RealSurface, Side};
