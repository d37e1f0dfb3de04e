//! The pipeline, from a silhouette to its proved surfaces. Synchronous, with no I/O.

mod control;
mod outcome;
mod pool;
mod settings;

pub use control::{Control, Event};
pub use outcome::{Choice, Error, GluedPoints, SilhouetteCounts, Stage};
pub use pool::Pool;
pub use settings::{FieldOfDefinition, Scope, Search};
