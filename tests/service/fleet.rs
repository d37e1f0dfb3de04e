//! API nodes and workers that share a PostgreSQL database.

use crate::cases::{Case, NO_CHOICE_LIMIT, endless, wait_for_progress};
use crate::common::{Client, Node, Server, eventually};
use crate::faults::assert_none_finished_twice;
use crate::jobs::events;
use crate::postgres::Postgres;
use crate::relay::Relay;

fn api(database: &Postgres) -> Server {
    Server::on(&database.url(), &["--workers=0", NO_CHOICE_LIMIT])
}

/// Goes on with a paused node when dropped.
struct Pause<'a>(&'a Node);

impl Drop for Pause<'_> {
    fn drop(&mut self) {
        self.0.signal("CONT");
    }
}

/// Submits a job that takes a while, and returns its path once it has left the queue.
fn start_slow_job(api: &Server) -> String {
    let path = api.submit(&Case::slow().request());
    eventually("the job starts", || (api.job(&path)["attempts"] != 0).then_some(()));
    path
}

/// Silences `late` in mid-job, until the value of `silence` is dropped. Another worker finishes
/// the job meanwhile, and `late` then changes nothing and goes back to work.
fn check_takeover<T>(database: &Postgres, late: &Node, silence: impl Fn() -> T) {
    let api = api(database);
    let (path, silenced) = eventually("the worker is caught in mid-job", || {
        let (path, silenced) = (start_slow_job(&api), silence());
        let left = || Some(api.job(&path)).filter(|job| job["status"] != "running");
        let requeued = eventually("the job leaves the worker", left)["status"] == "queued";
        requeued.then_some((path, silenced))
    });
    let mut heir = Node::worker(&database.url(), &[]);
    let job = Case::slow().check(&api, &path);
    assert!(job["attempts"].as_u64() > Some(1));
    assert!(heir.terminate().success());
    drop(silenced);
    late.wait_for_log("the lease is lost");
    assert_eq!(api.job(&path), job);
    Case::cubic(0).check(&api, &api.submit(&Case::cubic(0).request()));
    assert_none_finished_twice(&(heir.log() + &late.log()));
}

#[test]
#[ignore = "needs PostgreSQL"]
fn any_number_of_nodes_share_the_queue() {
    let database = Postgres::start();
    let apis = [api(&database), api(&database)];
    let workers = [(); 3].map(|()| Node::worker(&database.url(), &[]));
    let paths: Vec<_> = (0..60).map(|k| apis[k % 2].submit(&Case::cubic(k).request())).collect();
    for (k, path) in paths.iter().enumerate() {
        assert_eq!(Case::cubic(k).check(&apis[1 - k % 2], path)["attempts"], 1);
    }
    assert_none_finished_twice(&workers.iter().map(Node::log).collect::<String>());
}

#[test]
#[ignore = "needs PostgreSQL"]
fn a_busy_node_keeps_its_connections() {
    let database = Postgres::start();
    let server = Server::on(&database.url(), &[]);
    std::thread::scope(|scope| {
        for k in 0..32 {
            let (server, request) = (&server, Case::cubic(k).request());
            scope.spawn(move || (0..12).for_each(|_| drop(server.solve(&request))));
        }
    });
    let opened = database.sql("SELECT sum(sessions) FROM pg_stat_database");
    assert!(opened.parse::<usize>().unwrap() < 20, "{opened} connections were opened");
}

#[test]
#[ignore = "needs PostgreSQL"]
fn progress_waiting_and_cancelling_work_across_nodes() {
    let database = Postgres::start();
    let (one, other) = (api(&database), api(&database));
    let worker = Node::worker(&database.url(), &["--workers=1", "--metrics-listen=127.0.0.1:0"]);
    let (path, next) = (one.submit(&endless()), one.submit(&endless()));
    let mut stream = events(&other, &path);
    stream.find(|(_, job)| job["progress"]["choices_finished"] != 0).unwrap();
    std::thread::scope(|scope| {
        let waiter = scope.spawn(|| other.ended(&path));
        one.send("POST", &format!("{path}/cancel"), b"").expect(200);
        assert_eq!(waiter.join().unwrap()["status"], "cancelled");
    });
    assert_eq!(stream.last().unwrap().0, "done");
    wait_for_progress(&one, &next);

    let monitor = Client::new(&worker.address());
    monitor.get("/readyz").expect(200);
    assert!(monitor.get("/metrics").text().contains("chisini_queued_seconds_count 2"));
    assert_eq!(monitor.open("GET", "/v1/jobs", b"").unwrap().status(), 404);
}

#[test]
#[ignore = "needs PostgreSQL"]
fn a_killed_worker_loses_no_job() {
    let database = Postgres::start();
    let (api, case) = (api(&database), Case::slow());
    let taken_over = |_| {
        let mut victim = Node::worker(&database.url(), &["--lease=2s"]);
        let path = start_slow_job(&api);
        victim.kill();
        let _heir = Node::worker(&database.url(), &[]);
        case.check(&api, &path)["attempts"] != 1
    };
    assert!((0..10).any(taken_over));
}

#[test]
#[ignore = "needs PostgreSQL"]
fn a_paused_worker_is_replaced_and_fenced_off() {
    let database = Postgres::start();
    let late = Node::worker(&database.url(), &["--lease=2s"]);
    check_takeover(&database, &late, || {
        late.signal("STOP");
        Pause(&late)
    });
}

#[test]
#[ignore = "needs PostgreSQL"]
fn a_worker_cut_off_from_the_database_is_replaced_and_fenced_off() {
    let database = Postgres::start();
    let relay = Relay::to(&database);
    let late = Node::worker(&relay.url, &["--lease=2s", "--log=debug"]);
    check_takeover(&database, &late, || relay.cut());
    assert!(!late.log().contains("sesame"));
}

#[test]
#[ignore = "needs PostgreSQL"]
fn a_database_restart_gives_503_and_then_every_job_finishes() {
    let database = Postgres::start();
    let server = Server::on(&database.url(), &["--workers=1"]);
    let paths: Vec<_> = (0..3).map(|_| server.submit(&Case::slow().request())).collect();
    database.crash();
    std::thread::scope(|scope| {
        scope.spawn(|| server.get("/readyz").problem(503, "unavailable"));
        scope.spawn(|| server.get(&paths[0]).problem(503, "unavailable"));
        server.post("/v1/jobs", &Case::cubic(0).request()).problem(503, "unavailable");
    });
    server.get("/healthz").expect(200);

    database.resume();
    eventually("it is ready", || (server.get("/readyz").status == 200).then_some(()));
    for path in &paths {
        Case::slow().check(&server, path);
    }
    Case::cubic(0).check(&server, &server.submit(&Case::cubic(0).request()));
    assert_eq!(server.job("/v1/jobs")["jobs"].as_array().unwrap().len(), 4);
    assert_none_finished_twice(&server.node.log());
}

#[test]
#[ignore = "needs PostgreSQL"]
fn a_worker_told_to_stop_hands_its_job_to_another_at_once() {
    let database = Postgres::start();
    let (api, mut first) = (api(&database), Node::worker(&database.url(), &["--lease=1h"]));
    let path = api.submit(&endless());
    wait_for_progress(&api, &path);
    assert!(first.terminate().success());
    let _second = Node::worker(&database.url(), &[]);
    assert_eq!(api.wait_for_status(&path, "running")["attempts"], 1);
}
