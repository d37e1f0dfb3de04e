//! Starting from surfaces: their views, discriminants and equivalence.

pub mod camera;
pub(crate) mod discriminant;
pub mod equivalence;
