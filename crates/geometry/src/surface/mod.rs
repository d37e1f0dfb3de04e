//! From one depth to one surface, modulo the prime.

pub(crate) mod contour;
pub(crate) mod reduction;
