//! From surfaces modulo the prime to surfaces over Q and over number fields.

mod candidate;
mod equations;
mod gauge;
mod invariant;
mod lifts;
mod number_field;
mod orbits;
mod rational;
mod remainders;
mod short_equation;

pub(crate) use lifts::Lifts;
pub(crate) use remainders::by_remainders;
