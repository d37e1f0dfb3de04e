//! The pipeline, from a silhouette to its proved surfaces. Synchronous, with no I/O.
//!
//! | Step | Modules |
//! |---|---|
//! | 1. Reduce and split | `chart`, `split` |
//! | 2. Special points | `projections`, `special_points` |
//! | 3. Conditions | `jet`, `conductor`, `conditions` |
//! | 4. Choices | `elimination`, `relations`, `choices` |
//! | 5. One choice | `contour` |
//! | 6. Lift | `lift` |
//! | 7. Certificate | `grid`, `certificate` |
//! | 8. A small equation | `small_equation` |
//!
//! `pipeline` runs them, and `docs/algorithm.md` explains them.

mod certificate;
pub(crate) mod chart;
mod choices;
mod conditions;
mod conductor;
mod contour;
mod control;
mod discriminant;
mod elimination;
pub(crate) mod equivalence;
mod forward;
mod grid;
mod jet;
pub(crate) mod kind;
mod lift;
mod outcome;
pub(crate) mod pipeline;
mod projections;
mod reduction;
mod refusal;
mod relations;
mod search;
pub(crate) mod setback;
mod settings;
mod small_equation;
pub(crate) mod special_points;
pub(crate) mod split;
pub(crate) mod surface_form;
pub(crate) mod view;

pub(crate) use certificate::Proved;
pub use control::{Control, Event};
pub use outcome::{Choice, Error, GluedPoints, SilhouetteCounts, Stage};
pub use settings::{FieldOfDefinition, Scope, Search};
