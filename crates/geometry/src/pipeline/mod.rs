//! Runs the steps, and words what they find.

mod attempt;
mod diagnosis;
mod exact;
mod refusal;
pub mod view;

pub use attempt::{Answer, Request, reconstruct};
