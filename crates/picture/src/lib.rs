//! Pictures of a silhouette and of its real surfaces.
//!
//! The curve is traced once, from the discriminant alone, into a [`Scene`]. A surface then only has
//! to say what lies over each point.
//!
//! This is a part of the crate `chisini`. Only what that re-exports is stable.

#![deny(unsafe_code)]

pub mod curve;
pub mod form;
mod frame;
mod framing;
pub mod lift;
pub mod matrix;
pub mod point_list;
mod polyline;
mod raster;
mod roots;
mod scene;
pub mod surface;
mod svg;

pub use curve::Curves;
pub use frame::{ChartChoice, Framing, Window};
pub use scene::{Layout, Model, Scene};
pub use surface::{RealSurface, Side};
