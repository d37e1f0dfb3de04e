//! Recovers an algebraic surface from its silhouette.

mod algebra;
#[cfg(feature = "service")]
#[doc(hidden)]
pub mod cli;
mod geometry;
#[cfg(feature = "service")]
mod http;
mod library;
mod notation;
#[cfg(feature = "service")]
mod picture;
#[cfg(feature = "service")]
mod points;
#[cfg(feature = "service")]
mod store;
#[cfg(feature = "service")]
mod worker;

pub use algebra::Polynomial;
#[cfg(feature = "benchmarks")]
#[doc(hidden)]
pub use algebra::benchmarks::kernels;
pub use geometry::{
    Choice, Control, Error, Event, FieldOfDefinition, GluedPoints, Pool, Scope, Search,
    SilhouetteCounts, Stage,
};
pub use library::{
    ChoiceCounts, Equivalence, Format, NumberField, Options, Projection, RealEmbedding,
    Reconstruction, Silhouette, Solution, Surface, discriminant, equivalence, reconstruct, script,
};
pub use notation::{InputError, Limits, Position, Reading};
