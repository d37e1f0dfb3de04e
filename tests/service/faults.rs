//! Crashes and signals, on SQLite.

use crate::cases::{Case, NO_CHOICE_LIMIT, endless, wait_for_progress};
use crate::common::{Client, Server, eventually};
use crate::jobs::events;
use std::collections::HashSet;
use std::sync::RwLock;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

/// Runs SQLite's own checks on the file, and returns the number of jobs in it.
pub fn sound_job_count(database: &str) -> usize {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap();
    runtime.block_on(async {
        let pool = sqlx::SqlitePool::connect(database).await.unwrap();
        let select = "SELECT (SELECT group_concat(integrity_check) FROM pragma_integrity_check),
            (SELECT count(*) FROM pragma_foreign_key_check), (SELECT count(*) FROM jobs)";
        let found: (String, i64, i64) = sqlx::query_as(select).fetch_one(&pool).await.unwrap();
        assert_eq!((&*found.0, found.1), ("ok", 0));
        found.2 as usize
    })
}

/// Each job that a log calls finished, it calls so once.
pub fn assert_none_finished_twice(log: &str) {
    let finished = log.lines().filter(|line| line.contains(": finished"));
    let ids: Vec<_> = finished.map(|line| line.split(['{', '}']).nth(1).unwrap()).collect();
    assert!(!ids.is_empty());
    assert_eq!(ids.len(), ids.iter().collect::<HashSet<_>>().len());
}

#[test]
fn fifty_kills_under_load_lose_no_job() {
    // Kills come so fast that a sound job can meet any number of them.
    let flags = ["--max-attempts=100"];
    let mut server = Server::start(&flags);
    let current = RwLock::new(server.client.clone());
    let (next, stop, mut log) = (AtomicUsize::new(0), AtomicBool::new(false), String::new());
    let submit_until_stopped = || {
        let mut accepted = Vec::new();
        while !stop.load(Relaxed) {
            let k = next.fetch_add(1, Relaxed);
            let path = eventually("the job is accepted", || {
                // A reply that is lost leaves it open whether the job was stored. The key settles it.
                let client = current.read().unwrap().with("idempotency-key", &k.to_string());
                let reply =
                    client.try_send("POST", "/v1/jobs", Case::cubic(k).discriminant.as_bytes());
                let reply = reply.ok().filter(|reply| reply.status < 300)?;
                Some(reply.header("location").to_owned())
            });
            accepted.push((k, path));
        }
        accepted
    };
    let accepted: Vec<_> = std::thread::scope(|scope| {
        let clients: Vec<_> = (0..4).map(|_| scope.spawn(submit_until_stopped)).collect();
        let mut random = fastrand::Rng::with_seed(9);
        for _ in 0..50 {
            let before = next.load(Relaxed);
            eventually("the load is on", || (next.load(Relaxed) > before).then_some(()));
            std::thread::sleep(Duration::from_micros(random.u64(..20_000)));
            // With no request under way, none can reach a port that another test has taken since.
            server.node.kill();
            let mut client = current.write().unwrap();
            log += &server.node.log();
            server.restart(&flags);
            *client = server.client.clone();
        }
        stop.store(true, Relaxed);
        clients.into_iter().flat_map(|client| client.join().unwrap()).collect()
    });
    let jobs = accepted.iter().map(|(k, path)| Case::cubic(*k).check(&server, path));
    assert!(jobs.filter(|job| job["attempts"] != 1).count() > 0, "no kill met a running job");
    assert_none_finished_twice(&(log + &server.node.log()));
    server.node.kill();
    assert_eq!(sound_job_count(&server.database), accepted.len());
}

#[test]
fn a_job_that_keeps_losing_its_worker_fails_and_says_so() {
    // The lease is long: a restart must not wait for it.
    let flags = ["--max-attempts=3", "--lease=1h", NO_CHOICE_LIMIT];
    let mut server = Server::start(&flags);
    let path = server.submit(&endless());
    for attempt in 1..=3 {
        eventually("it runs again", || (server.job(&path)["attempts"] == attempt).then_some(()));
        server.restart(&flags);
    }
    let error = &server.ended(&path)["error"];
    assert_eq!(error["code"], "worker_lost");
    assert!(error["detail"].as_str().unwrap().contains("3 attempts"), "{error}");
}

#[test]
fn sigterm_hands_back_a_long_job_and_ends_open_requests() {
    let mut server = Server::start(&["--grace=0", NO_CHOICE_LIMIT]);
    let path = server.submit(&endless());
    wait_for_progress(&server, &path);
    let stream = events(&server, &path);
    let client: Client = server.waiting();
    let waiter = std::thread::spawn(move || client.submit(&endless()));
    eventually("the second job is stored", || server.job("/v1/jobs")["jobs"].get(1).cloned());

    assert!(server.node.terminate().success());
    assert_eq!(stream.last().unwrap().0, "progress");
    let second = waiter.join().unwrap();
    server.restart(&["--workers=0"]);
    for job in [server.job(&path), server.job(&second)] {
        assert!(job["status"] == "queued" && job["attempts"] == 0, "{job}");
    }
}

#[test]
fn sigterm_lets_a_job_finish_within_the_grace() {
    let (mut server, case) = (Server::start(&["--grace=1h"]), Case::slow());
    let path = server.submit(&case.request());
    eventually("it starts", || (server.job(&path)["status"] != "queued").then_some(()));
    assert!(server.node.terminate().success());
    server.restart(&["--workers=0"]);
    assert_eq!(server.job(&path)["status"], "succeeded");
    case.check(&server, &path);
}
