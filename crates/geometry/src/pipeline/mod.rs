//! Runs the steps, and words what they find.

mod any;
mod attempt;
mod description;
mod diagnosis;
mod exact;
mod finite;
mod gap;
mod refusal;
mod state;
pub mod view;

pub use attempt::reconstruct;
pub use description::over_parts;
pub use state::{Answer, Request};
