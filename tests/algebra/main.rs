//! The public items of `chisini-algebra`. As its unit tests, these would compile it a second time.

mod algebraic_numbers;
mod arranging;
mod finite_fields;
mod fractions;
mod integer_polynomials;
mod lattices;
mod matrices;
mod modular_polynomials;
mod orders;

use dashu_int::IBig;

fn integers(values: &[i64]) -> Vec<IBig> {
    values.iter().map(|&c| c.into()).collect()
}
