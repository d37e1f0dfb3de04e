//! Which points are glued: the choices, and the surfaces that they give modulo a prime.

pub(crate) mod any;
mod atom;
mod exhaustive;
mod flats;
mod plan;
mod pruned;
mod run;
pub(crate) mod search;
#[cfg(test)]
mod tests;

pub(crate) use plan::Plan;
pub(crate) use run::{Found, ModularSurface};
