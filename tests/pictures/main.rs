//! Pictures and special points, held to geometry that is known in closed form.

#[path = "../common/mod.rs"]
mod common;

mod api;
mod curves;
mod meshes;
mod points;
mod reading;
mod round_trip;
mod torus;
