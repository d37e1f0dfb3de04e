//! The crate `chisini-algebra`. As its unit tests, these would compile it a second time, optimised.

mod algebraic_numbers;
mod arranging;
mod finite_fields;
mod fractions;
mod integer_polynomials;
mod lane_kernels;
mod lattices;
mod lifts;
mod matrices;
mod modular_polynomials;
mod orders;
mod row_kernels;

use dashu_int::IBig;

fn integers(values: &[i64]) -> Vec<IBig> {
    values.iter().map(|&c| c.into()).collect()
}
