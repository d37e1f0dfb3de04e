//! Times the reader on a text of the usual largest size, on ten times as much, and on refusals.

use chisini::{Limits, Silhouette};
use std::process::Command;
use std::time::{Duration, Instant};

const DEGREE: u32 = 132;
/// About the length of a coefficient when a surface of degree 12 has five-digit ones.
const DIGITS: usize = 130;
const RUNS: usize = 5;

/// A title, and how to make the text.
type Case = (&'static str, fn() -> String);

const CASES: [Case; 8] = [
    ("a dense form of degree 132", || dense(DIGITS)),
    ("ten times the digits", || dense(10 * DIGITS)),
    ("ten times the terms", || dense(DIGITS).repeat(10)),
    ("past the size", || " ".repeat(33 << 20)),
    ("past the degree", || "(x + y + z)^1000000".into()),
    ("past the nesting", || "(".repeat(32 << 20)),
    ("past the size of a number", || "9^(9^9)*x^2".into()),
    ("past the work", || "(12345*x + 67891*y + z + 1)^132".into()),
];

fn dense(digits: usize) -> String {
    let mut random = fastrand::Rng::with_seed(1);
    let mut text = String::new();
    for i in 0..=DEGREE {
        for j in 0..=DEGREE - i {
            let coefficient: String = (0..digits).map(|_| random.digit(10)).collect();
            text += &format!(" + {coefficient}*x^{i}*y^{j}*z^{}", DEGREE - i - j);
        }
    }
    text
}

fn peak_memory() -> String {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap_or("unknown").trim().into()
}

/// The thread's processor time, which other load disturbs less than the clock. Linux tells it.
fn processor_time() -> Option<Duration> {
    // The scheduler brings its count up to date when it is called.
    std::thread::yield_now();
    let counts = std::fs::read_to_string("/proc/thread-self/schedstat").ok()?;
    counts.split(' ').next()?.parse().ok().map(Duration::from_nanos)
}

fn measure((title, make): Case) {
    let text = make();
    let (mut best, mut outcome) = (Duration::MAX, "read");
    for _ in 0..RUNS {
        let (before, start) = (processor_time(), Instant::now());
        let read = Silhouette::read(text.as_bytes(), None, &Limits::default());
        let spent = processor_time().zip(before).map(|(after, before)| after - before);
        best = best.min(spent.unwrap_or_else(|| start.elapsed()));
        outcome = read.map_or_else(|error| error.code, |_| "read");
    }
    println!("{title:28}{:>9} bytes{best:>10.1?}{:>11}  {outcome}", text.len(), peak_memory());
}

/// Each case runs in a process of its own, so that the peak of memory is its own.
fn main() -> std::io::Result<()> {
    let chosen = std::env::args().nth(1);
    match CASES.into_iter().find(|(title, _)| Some(*title) == chosen.as_deref()) {
        Some(case) => measure(case),
        None => {
            for (title, _) in CASES {
                Command::new(std::env::current_exe()?).arg(title).status()?;
            }
        }
    }
    Ok(())
}
