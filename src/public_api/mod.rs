//! The public face of the crate: it joins the notation to the geometry.

mod degree;
mod equivalence;
mod input;
mod projection;
mod reconstruct;
mod result;
mod script;
mod solution;
mod stated;

pub use equivalence::{Equivalence, equivalence};
pub use input::{Silhouette, Surface};
pub use projection::{Projection, discriminant};
pub use reconstruct::{Options, reconstruct};
pub use result::{ChoiceCounts, NumberField, RealEmbedding, Reconstruction, Solution};
pub use script::{Format, script};
pub use stated::Stated;
