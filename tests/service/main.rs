//! The binary as its users meet it: over HTTP, on the command line, and under faults.
//!
//! The ignored tests need PostgreSQL, or the right to mount a small disk. `.ci/run` runs them.

#![cfg(all(feature = "service", unix))]

#[path = "../common/mod.rs"]
mod common;
#[path = "../common/postgres.rs"]
mod postgres;

mod cases;
mod commands;
mod description;
mod faults;
mod fleet;
mod full_disk;
mod jobs;
mod refusals;
mod relay;
mod safety;
mod surfaces;
mod upgrade;
