//! The real binary behind a real socket, for the tests of every area.

// Each test binary uses only a part of this.
#![allow(dead_code, unused_imports)]

mod client;
mod description;
mod process;

pub use client::{Client, Reply};
pub use description::{DESCRIPTION, conforms, resolve};
pub use process::{Daemon, Node, Run, Server, chisini, free_port, refusal_to_start, run};

use std::time::{Duration, Instant};

/// Far longer than anything takes on a loaded machine. Only a failing test waits it out.
pub const PATIENCE: Duration = Duration::from_secs(180);

/// The text of `examples/{name}.txt`.
pub fn example(name: &str) -> String {
    std::fs::read_to_string(example_path(name)).unwrap()
}

pub fn example_path(name: &str) -> String {
    format!("{}/examples/{name}.txt", env!("CARGO_MANIFEST_DIR"))
}

/// Asks until there is an answer.
#[track_caller]
pub fn eventually<T>(what: &str, mut ask: impl FnMut() -> Option<T>) -> T {
    let start = Instant::now();
    loop {
        if let Some(answer) = ask() {
            return answer;
        }
        assert!(start.elapsed() < PATIENCE, "waited in vain until {what}");
        std::thread::sleep(Duration::from_millis(5));
    }
}
