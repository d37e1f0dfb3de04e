//! Fields, polynomials, matrices and integers. Nothing here knows any geometry.

mod polynomial;

pub use polynomial::{Exponents, Polynomial};
