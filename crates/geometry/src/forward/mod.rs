//! Starting from surfaces: their views, discriminants and equivalence.

pub mod camera;
pub mod discriminant;
pub mod equivalence;
