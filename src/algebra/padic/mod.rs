//! Solving polynomial equations over the p-adic integers and their unramified extensions.

mod circuit;
mod factor;
mod group;
mod lift;
mod ring;
mod sums;
mod sweep;

pub(crate) use circuit::{Circuit, Node};
pub(crate) use factor::{Root, are_distinct, rational_factors};
pub(crate) use lift::Lift;
pub(crate) use ring::{Padic, Ring};
