//! The candidates for the depth: the coordinate `w`, as a function on the silhouette.

mod conditions;
mod conductor;
mod elimination;
pub(crate) mod jet;
pub(crate) mod relations;
