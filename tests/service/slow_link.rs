//! A slow link to PostgreSQL makes things slower, and nothing else.

use crate::cases::Case;
use crate::common::{Node, Server, eventually, example};
use crate::postgres::Postgres;
use crate::relay::Relay;
use serde_json::json;

const BYTES_PER_SECOND: usize = 120_000;

/// Shorter than the large input takes, and long enough for a loaded machine.
const LEASE: &str = "--lease=10s";

#[test]
#[ignore = "needs PostgreSQL"]
fn a_large_input_and_a_large_result_go_through_in_one_attempt() {
    let database = Postgres::start();
    let api = Server::on(&database.url(), &["--workers=0"]);
    let direct = Node::worker(&database.url(), &[]);
    let result = api.solve(&json!({"discriminant": example("kummer")}))["result"].take();
    drop(direct);
    // The result takes longer than a transaction may idle, and the input than a short operation may last.
    let bytes_per_second = (result.to_string().len() / 7).max(8000);
    let _worker = Node::worker(&Relay::slow(&database, bytes_per_second).url, &[LEASE]);
    let padded = example("kummer") + &" ".repeat(17 * bytes_per_second);
    let job = api.solve(&json!({"discriminant": padded}));
    assert!(job["result"]["surfaces"] == result["surfaces"], "{}", job["error"]);
    assert_eq!(job["attempts"], 1);
}

#[test]
#[ignore = "needs PostgreSQL"]
fn small_jobs_pass_a_large_input_that_is_on_its_way() {
    let database = Postgres::start();
    let relay = Relay::slow(&database, BYTES_PER_SECOND);
    let (api, _worker) =
        (Server::on(&relay.url, &["--workers=0"]), Node::worker(&database.url(), &[]));
    let (large, small) = (Case::cubic(1), Case::cubic(0));
    // It takes longer than any short operation may.
    let text = large.discriminant.clone() + &" ".repeat(17 * BYTES_PER_SECOND);
    std::thread::scope(|scope| {
        let upload = scope.spawn(|| api.post_text("/v1/jobs", &text).expect(202));
        eventually("it is on its way", || (relay.carried() > BYTES_PER_SECOND).then_some(()));
        let path = api.submit(&small.request());
        large.check(&api, upload.join().unwrap().header("location"));
        small.check(&api, &path);
        let newest_first = api.job("/v1/jobs");
        assert!(path.ends_with(newest_first["jobs"][1]["id"].as_str().unwrap()));
    });
}

#[test]
#[ignore = "needs PostgreSQL"]
fn a_result_that_is_always_refused_fails_its_job() {
    let database = Postgres::start();
    // Its short lease makes the retries quick, and others take over if it runs out.
    let server = Server::on(&database.url(), &["--lease=400ms", "--max-attempts=2"]);
    database.sql("ALTER TABLE results ADD CHECK (false)");
    let job = server.solve(&Case::cubic(0).request());
    let code = job["error"]["code"].as_str().unwrap();
    assert!(["database_refused", "worker_lost"].contains(&code), "{job}");
}
