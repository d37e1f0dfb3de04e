//! The candidates for the depth: the coordinate `w`, as a function on the silhouette.

mod adjoints;
pub(crate) mod chains;
mod conditions;
mod conductor;
mod elimination;
pub(crate) mod jet;
pub(crate) mod relations;
pub(crate) mod space;
