//! The curves of a silhouette and their special points, modulo a prime.

pub(crate) mod analysis;
pub(crate) mod branches;
pub mod chart;
pub(crate) mod components;
pub(crate) mod germ;
pub(crate) mod projections;
pub mod special_points;
pub mod split;
