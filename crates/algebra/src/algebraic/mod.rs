//! Algebraic numbers as a user writes them: roots taken one after another, in a field of small degree.

mod adjoin;
mod complex;
mod element;
mod factor;
mod span;

pub use adjoin::{Adjunction, Obstacle, Which};
pub(crate) use complex::Complex;
pub use element::{Element, EmbeddedField};
pub use factor::small_factors;
pub use span::Span;
