//! Pictures of a silhouette and of its real surfaces.
//!
//! The curve is traced once into a [`Scene`]. A surface then only has to say what lies over each
//! point. A [`Model`] is a surface cut to a ball, and needs no scene if its space is known.
//!
//! This is a part of the crate `chisini`. Only what that re-exports is stable.

#![deny(unsafe_code)]

mod contour;
pub mod curve;
mod diagrams;
pub mod form;
mod frame;
mod framing;
pub mod lift;
mod model;
mod outline;
pub mod point_list;
mod polyline;
mod portraits;
mod raster;
mod scene;
pub mod surface;
mod svg;

use chisini_space::{matrix, roots};

pub use curve::{Curves, RealCurve};
pub use frame::{ChartChoice, Framing, Window};
pub use model::{Cut, Description, Mesh, MeshFormat, Model, Pose};
pub use outline::Outline;
pub use scene::{Layout, Scene, Setting};
pub use surface::{RealSurface, Side, Subject};
