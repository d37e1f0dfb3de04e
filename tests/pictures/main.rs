//! Pictures and special points, held to geometry that is known in closed form.

#[path = "../common/mod.rs"]
mod common;

mod api;
mod curves;
mod points;
mod reading;
mod torus;
