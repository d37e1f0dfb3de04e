//! Solving polynomial equations over the p-adic integers and their unramified extensions.

mod circuit;
mod factor;
mod group;
mod lift;
mod ring;
mod sums;
mod sweep;

pub use circuit::{Circuit, Node};
pub use factor::{Root, are_distinct, characteristic_polynomial, rational_factors};
pub use lift::Lift;
pub use ring::{Padic, Ring};
