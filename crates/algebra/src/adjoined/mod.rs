//! Extensions of any degree of a finite field, with their polynomials and truncated power series.
//!
//! A polynomial or series is one flat vector: the coordinates of its constant term, then those of
//! the next term, and so on. An element is a series of one term.

mod roots;
mod series;

pub use series::Adjoined;
