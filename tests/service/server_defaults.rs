//! PostgreSQL as others may have set it up: its isolation level, its encoding and a pooler in front.

use crate::cases::Case;
use crate::common::{Daemon, Server, example, free_port, refusal_to_start};
use crate::postgres::Postgres;
use serde_json::json;
use std::collections::HashSet;

fn at_once<T: Send>(count: usize, work: impl Fn() -> T + Sync) -> Vec<T> {
    std::thread::scope(|scope| {
        let threads: Vec<_> = (0..count).map(|_| scope.spawn(&work)).collect();
        threads.into_iter().map(|thread| thread.join().unwrap()).collect()
    })
}

#[test]
#[ignore = "needs PostgreSQL"]
fn keys_and_the_queues_bound_hold_under_any_default_isolation() {
    let database = Postgres::start();
    for level in ["repeatable read", "serializable"] {
        database
            .sql(&format!("ALTER DATABASE postgres SET default_transaction_isolation = '{level}'"));
        let server = Server::on(&database.url(), &["--workers=0", "--max-queued=3"]);
        // Slow insertions make the requests overlap.
        database.sql(
            "TRUNCATE jobs CASCADE;
             CREATE OR REPLACE FUNCTION slowly() RETURNS trigger LANGUAGE plpgsql
                 AS 'BEGIN PERFORM pg_sleep(0.1); RETURN NEW; END';
             CREATE OR REPLACE TRIGGER slowly BEFORE INSERT ON jobs FOR EACH ROW EXECUTE FUNCTION slowly()",
        );
        let request = Case::cubic(0).request();
        let paths = at_once(8, || server.with("idempotency-key", "one").submit(&request));
        assert_eq!(HashSet::<String>::from_iter(paths).len(), 1);
        let mut statuses = at_once(8, || server.post("/v1/jobs", &request).status);
        statuses.sort();
        assert_eq!(statuses, [202, 202, 429, 429, 429, 429, 429, 429]);
    }
}

#[test]
#[ignore = "needs PostgreSQL"]
fn a_commit_is_synced_and_untimed_whatever_the_server_would_do() {
    let database = Postgres::start();
    database.restart_with("synchronous_commit=off");
    drop(Server::on(&database.url(), &[]));
    database.sql(
        "CREATE FUNCTION probe() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
             ASSERT current_setting('synchronous_commit') = 'on';
             PERFORM pg_sleep(1.5); RETURN NEW; END $$;
         CREATE TRIGGER probe BEFORE INSERT ON jobs FOR EACH ROW EXECUTE FUNCTION probe()",
    );
    let server =
        Server::on(&format!("{}&options=-c%20statement_timeout%3D1400", database.url()), &[]);
    Case::cubic(0).check(&server, &server.submit(&Case::cubic(0).request()));
}

#[test]
#[ignore = "needs PostgreSQL"]
fn any_name_is_kept_in_any_encoding() {
    let database = Postgres::start();
    let greek = example("roman").replace('x', "α").replace('y', "β").replace('z', "é");
    for encoding in ["LATIN1", "SQL_ASCII", "EUC_JP"] {
        database
            .sql(&format!("CREATE DATABASE \"{encoding}\" TEMPLATE template0 ENCODING {encoding}"));
        let server =
            Server::on(&database.url().replace("/postgres?", &format!("/{encoding}?")), &[]);
        let job = server.solve(&json!({"discriminant": greek, "variables": ["α", "β", "é"]}));
        assert_eq!(job["result"]["solution_count"], 12, "{job}");
        assert_eq!(job["reading"]["variables"], json!(["α", "β", "é"]));
        assert!(job["result"]["surfaces"][0]["equation"].as_str().unwrap().contains('β'));
        let choices = server.job(&format!("/v1/jobs/{}/choices", job["id"].as_str().unwrap()));
        assert_eq!(
            job["progress"]["choices_finished"],
            choices["choices"].as_array().unwrap().len()
        );
        let refused = server.solve(&json!({"discriminant": "α^6 + β^6 + γ^6"}));
        assert_eq!(refused["error"]["code"], "not_a_silhouette");
    }
}

/// PgBouncer with its defaults, and its URL.
fn pooler(database: &Postgres, mode: &str) -> (Daemon, String) {
    let (folder, port) = (database.folder().display(), free_port());
    let settings = format!(
        "[databases]\npostgres = host={folder} user=chisini\n[pgbouncer]\nlisten_addr = 127.0.0.1\n\
         listen_port = {port}\nunix_socket_dir =\nauth_type = any\npool_mode = {mode}"
    );
    std::fs::write(database.folder().join("pooler.ini"), settings).unwrap();
    let daemon = Daemon::start(database.command("/usr/sbin/pgbouncer").arg("pooler.ini"), port);
    (daemon, format!("postgres://chisini@127.0.0.1:{port}/postgres"))
}

#[test]
#[ignore = "needs PostgreSQL and PgBouncer"]
fn a_pooler_works_by_session_and_is_refused_by_transaction() {
    let database = Postgres::start();
    let (_pooler, url) = pooler(&database, "session");
    // The second server is lent the sessions of the first.
    for k in 0..2 {
        let server = Server::on(&url, &[]);
        Case::cubic(k).check(&server, &server.submit(&Case::cubic(k).request()));
        assert_eq!(server.solve(&json!({"discriminant": example("roman")}))["status"], "succeeded");
    }
    let (_pooler, url) = pooler(&database, "transaction");
    assert!(refusal_to_start(&url).contains("pool_mode"));
}
