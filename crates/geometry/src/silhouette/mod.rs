//! The curves of a silhouette and their special points, modulo a prime.

pub(crate) mod analysis;
pub mod chart;
pub(crate) mod projections;
pub mod special_points;
pub mod split;
