//! The service under load, on loopback: `cargo bench --bench load [-- latency|load|history]`.
//!
//! It starts its own servers, on new SQLite files, or on the empty database in `LOAD_DATABASE`.
//! `-- compare BINARY BINARY` gives the ratio of two builds' throughputs.
//! Every run has a fixed number of requests.

#[path = "../tests/common/mod.rs"]
mod common;

use common::{Server, eventually, example};
use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::Command;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Instant;

const CLIENTS: usize = 64;
const WAIT: &str = "Prefer: wait=600\r\n";

/// One kept-alive connection. It does so little that the times are the server's.
struct Connection(BufReader<TcpStream>);

impl Connection {
    fn to(server: &Server) -> Self {
        let stream = TcpStream::connect(&server.address).unwrap();
        stream.set_nodelay(true).unwrap();
        Self(BufReader::new(stream))
    }

    /// The body of a 2xx reply, and the milliseconds that it took.
    fn ask(&mut self, request_line: &str, headers: &str, body: &str) -> (Value, f64) {
        let head = format!("Host: localhost\r\n{headers}Content-Length: {}", body.len());
        let request = format!("{request_line} HTTP/1.1\r\n{head}\r\n\r\n{body}");
        let start = Instant::now();
        self.0.get_mut().write_all(request.as_bytes()).unwrap();
        let lines = self.0.by_ref().lines().map(Result::unwrap);
        let head: Vec<_> = lines.take_while(|line| !line.is_empty()).collect();
        let length = head.iter().find_map(|line| line.strip_prefix("content-length: "));
        let mut reply = vec![0; length.unwrap().parse().unwrap()];
        self.0.read_exact(&mut reply).unwrap();
        let ms = milliseconds(start);
        assert!(head[0].starts_with("HTTP/1.1 2"), "{}", String::from_utf8_lossy(&reply));
        (serde_json::from_slice(&reply).unwrap(), ms)
    }

    fn solve(&mut self, text: &str) -> (Value, f64) {
        let (job, ms) = self.ask("POST /v1/jobs", WAIT, text);
        assert_eq!(job["status"], "succeeded", "{job}");
        (job, ms)
    }

    fn time(&mut self, path: &str, count: usize) -> Vec<f64> {
        (0..count).map(|_| self.ask(&format!("GET {path}"), "", "").1).collect()
    }
}

fn milliseconds(start: Instant) -> f64 {
    1e3 * start.elapsed().as_secs_f64()
}

fn percentile(values: &[f64], percent: usize) -> f64 {
    let mut sorted = values.to_vec();
    sorted.sort_by(f64::total_cmp);
    sorted[(sorted.len() - 1) * percent / 100]
}

fn spread(values: &[f64]) -> String {
    format!("median {:.2} ms, 99% {:.2} ms", percentile(values, 50), percentile(values, 99))
}

fn path(job: &Value) -> String {
    format!("/v1/jobs/{}", job["id"].as_str().unwrap())
}

fn start_server() -> Server {
    let flags = ["--max-choices=1000000000000"];
    match std::env::var("LOAD_DATABASE") {
        Ok(database) => Server::on(&database, &flags),
        Err(_) => Server::start(&flags),
    }
}

/// Has all clients solve `count` jobs between them, while `beside` runs until none is left.
fn solve_many<T>(
    server: &Server,
    text: &str,
    count: usize,
    beside: impl FnOnce(&dyn Fn() -> bool) -> T,
) -> T {
    let taken = AtomicUsize::new(0);
    std::thread::scope(|scope| {
        let client = || {
            let mut connection = Connection::to(server);
            while taken.fetch_add(1, Relaxed) < count {
                connection.solve(text);
            }
        };
        let clients: Vec<_> = (0..CLIENTS).map(|_| scope.spawn(client)).collect();
        beside(&|| !clients.iter().any(|client| client.is_finished()))
    })
}

/// What the service adds to a quartic.
fn latency() {
    let server = start_server();
    let mut connection = Connection::to(&server);
    for (name, count) in [("smooth-quartic", 3000), ("roman", 1000)] {
        let quartic = example(name);
        let (mut computed, mut added) = (Vec::new(), Vec::new());
        for _ in 0..count {
            let (job, ms) = connection.solve(&quartic);
            let compute_ms = job["timings"]["compute_ms"].as_f64().unwrap();
            computed.push(compute_ms);
            added.push(ms - compute_ms);
        }
        println!("{name}");
        println!("  compute time:            {}", spread(&computed));
        println!("  added by the service:    {}", spread(&added));
    }
}

/// Jobs per second of two binaries, which take turns, each time on a new SQLite file.
fn compare(binaries: [&String; 2]) {
    const ROUNDS: usize = 7;
    const JOBS: usize = 1500;
    let quartic = example("smooth-quartic");
    let rate = |binary| {
        let folder = tempfile::tempdir().unwrap();
        let database = format!("sqlite://{}/jobs.db", folder.path().display());
        let server = Server::of(Command::new(binary), &database, &[]);
        solve_many(&server, &quartic, 2 * CLIENTS, |_| {});
        let start = Instant::now();
        solve_many(&server, &quartic, JOBS, |_| {});
        JOBS as f64 / start.elapsed().as_secs_f64()
    };
    let ratios = [(); ROUNDS].map(|()| {
        let [first, second] = binaries.map(rate);
        println!("{first:5.0} and {second:5.0} jobs/s from {CLIENTS} clients");
        second / first
    });
    println!("the second does {:.2} times as many, by the median", percentile(&ratios, 50));
}

/// 10,000 quartics from 64 clients, and polls while every worker is busy.
fn load() {
    let (server, quartic) = (start_server(), example("smooth-quartic"));
    let polled = path(&Connection::to(&server).solve(&quartic).0);
    let (mut polls, mut memory, start) = (Vec::new(), Vec::new(), Instant::now());
    for _ in 0..5 {
        solve_many(&server, &quartic, 2000, |is_busy| {
            let mut connection = Connection::to(&server);
            while is_busy() {
                polls.extend(connection.time(&polled, 1));
                std::thread::sleep(std::time::Duration::from_millis(5));
            }
        });
        memory.push(server.node.resident_mebibytes());
    }
    println!("10,000 quartics:           {:.0} jobs/s", 1e4 / start.elapsed().as_secs_f64());
    println!("MiB after each 2,000:      {memory:.1?}");
    println!("a poll under that load:    {}", spread(&polls));

    let long = json!({"discriminant": example("kummer"), "search": "exhaustive"});
    let cores = std::thread::available_parallelism().unwrap().get();
    let long: Vec<_> = (0..cores).map(|_| server.submit(&long)).collect();
    for path in &long {
        eventually("it computes", || server.job(path)["progress"]["stage"].as_str().map(drop));
    }
    let mut connection = Connection::to(&server);
    println!("a poll beside long jobs:   {}", spread(&connection.time(&polled, 3000)));
    let small: Vec<_> = (0..300).map(|_| connection.solve(&quartic).1).collect();
    println!("a quartic beside them:     {}", spread(&small));
    for path in &long {
        server.send("POST", &format!("{path}/cancel"), b"").expect(200);
    }
}

/// Polling and listing with 1,000 stored jobs and with 100,000.
fn history() {
    let (server, cubic) = (start_server(), example("smooth-cubic"));
    let oldest = path(&Connection::to(&server).solve(&cubic).0);
    for (added, stored) in [(999, "1,000"), (99_000, "100,000")] {
        solve_many(&server, &cubic, added, |_| {});
        let mut connection = Connection::to(&server);
        for (name, path) in [
            ("a poll", &*oldest),
            ("the newest 50", "/v1/jobs"),
            ("an old page", "/v1/jobs?status=succeeded&cursor=500"),
            ("a rare status", "/v1/jobs?status=failed"),
        ] {
            println!("{stored:>7} jobs, {name:13} {}", spread(&connection.time(path, 3000)));
        }
    }
}

fn main() {
    let chosen: Vec<_> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    if let [word, first, second] = &chosen[..]
        && word == "compare"
    {
        return compare([first, second]);
    }
    for (name, run) in [("latency", latency as fn()), ("load", load), ("history", history)] {
        if chosen.is_empty() || chosen.iter().any(|word| word == name) {
            run();
        }
    }
}
