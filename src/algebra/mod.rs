//! Fields, polynomials, matrices and integers. Nothing here knows any geometry.

mod batch;
#[cfg(feature = "benchmarks")]
pub(crate) mod benchmarks;
mod echelon;
mod extension_field;
mod field;
mod form;
pub(crate) mod integer;
mod karatsuba;
mod kernel;
pub(crate) mod padic;
pub(crate) mod poly;
mod polynomial;
mod pool;
mod prime_field;
pub(crate) mod primes;
mod subresultant;

pub(crate) use batch::{Batch, SplitIntegers};
pub(crate) use echelon::Echelon;
pub(crate) use extension_field::ExtensionField;
pub(crate) use field::Field;
pub(crate) use form::{Form, monomial_count, monomials};
pub(crate) use kernel::{LANES, Lanes};
pub use polynomial::{Exponents, Polynomial};
pub(crate) use polynomial::{from_public, to_public};
pub use pool::Pool;
pub(crate) use prime_field::PrimeField;
pub(crate) use subresultant::CurvePair;
