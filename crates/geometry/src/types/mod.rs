//! What every step shares: settings, outcomes, control and forms.

mod control;
pub(crate) mod discriminant;
pub(crate) mod features;
pub(crate) mod gauge;
pub mod kind;
mod outcome;
pub mod setback;
mod settings;
pub mod surface_form;
#[cfg(test)]
pub(crate) mod testing;

pub use control::{Control, Event};
pub use outcome::{Choice, Error, GluedPoints, OverPart, Part, SilhouetteCounts, Stage};
pub use settings::{FieldOfDefinition, Scope, Search};
