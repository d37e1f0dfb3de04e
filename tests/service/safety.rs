//! The token, other origins, slow clients and secrets.

use crate::cases::Case;
use crate::common::{DESCRIPTION, PATIENCE, Server, run};
use serde_json::json;
use std::io::{Read, Write};
use std::net::TcpStream;

#[test]
fn the_token_guards_every_route_that_is_not_described_as_open() {
    let server = Server::start(&["--token=sesame-1234", "--log=debug"]);
    for (path, item) in DESCRIPTION["paths"].as_object().unwrap() {
        let path = path.replace(['{', '}'], "");
        for method in
            ["get", "post", "delete"].into_iter().filter(|method| item.get(method).is_some())
        {
            let status = server.send(&method.to_uppercase(), &path, b"").status;
            assert_eq!(status == 401, item[method]["security"] != json!([]), "{method} {path}");
        }
    }
    for wrong in ["Bearer sesame-123", "Bearer sesame-12345", "Basic sesame-1234", "Bearer"] {
        let reply = server.with("authorization", wrong).get("/v1/jobs");
        assert_eq!(reply.header("www-authenticate"), "Bearer");
        assert!(!reply.problem(401, "unauthorized").contains("sesame"));
    }
    let job = server.with("authorization", "bearer sesame-1234").solve(&Case::cubic(0).request());
    assert_eq!(job["status"], "succeeded");
    server.node.wait_for_log("finished");
    assert!(!server.node.log().contains("sesame"));
}

#[test]
fn other_origins_can_neither_submit_nor_read() {
    let (server, text) = (Server::start(&[]), Case::cubic(0).discriminant);
    for (name, value) in [
        ("origin", "https://other.example"),
        ("origin", "http://127.0.0.1:1"),
        ("origin", "null"),
        ("sec-fetch-site", "cross-site"),
        ("sec-fetch-site", "same-site"),
    ] {
        let foreign = server.with(name, value);
        foreign.post_text("/v1/jobs", &text).problem(403, "cross_origin");
        let reply = foreign.get("/v1/jobs").expect(403);
        assert_eq!(reply.header("access-control-allow-origin"), "");
    }
    let navigation = server.with("sec-fetch-site", "cross-site").with("sec-fetch-dest", "document");
    navigation.post_text("/v1/jobs", &text).expect(403);
    assert_eq!(navigation.job("/v1/jobs")["jobs"], json!([]));

    let own = server.with("origin", &format!("http://{}", server.address));
    let reply = own.post_text("/v1/jobs", &text).expect(202);
    assert_eq!(reply.header("cross-origin-resource-policy"), "same-origin");
    assert_eq!(reply.header("x-content-type-options"), "nosniff");
}

#[test]
fn a_name_that_a_stranger_could_point_here_is_refused_unless_allowed() {
    let server = Server::start(&["--allow-host=maths.example"]);
    server.with("host", "other.example:8080").get("/v1/jobs").problem(403, "unknown_host");
    for host in ["localhost:8080", "[::1]:8080", "api", "Maths.example:8080"] {
        server.with("host", host).get("/v1/jobs").expect(200);
    }
}

#[test]
fn listening_beyond_loopback_without_a_token_is_warned_of() {
    let warns = |flags: &[&str]| Server::start(flags).node.log().contains("without a token");
    assert!(warns(&["--listen=0.0.0.0:0", "--token="]));
    assert!(!warns(&["--listen=0.0.0.0:0", "--token=sesame"]));
    assert!(!warns(&[]));
}

#[test]
fn slow_clients_are_dropped() {
    let server = Server::start(&["--client-timeout=200ms"]);
    let answer = |sent: &str| {
        let mut stream = TcpStream::connect(&server.address).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        stream.write_all(sent.as_bytes()).unwrap();
        let mut answer = String::new();
        stream.read_to_string(&mut answer).unwrap();
        answer
    };
    assert_eq!(answer(""), "");
    assert_eq!(answer("GET /healthz HTTP/1.1\r\nHost: localhost\r\n"), "");
    // On a loaded machine, even the head may come too late.
    let half_a_body = "POST /v1/jobs HTTP/1.1\r\nHost: localhost\r\nContent-Length: 9\r\n\r\nx^2";
    let refusal = (0..10).map(|_| answer(half_a_body)).find(|answer| !answer.is_empty());
    assert!(refusal.unwrap().starts_with("HTTP/1.1 408"));
}

#[test]
fn a_database_url_is_never_shown() {
    for url in ["mysql://me:sesame@localhost/jobs", "postgres://me:sesame@localhost:port/jobs"] {
        let refusal = run(&["worker", "--database", url], "");
        assert!(refusal.code == 2 && !refusal.stderr.contains("sesame"), "{refusal:?}");
    }
    let mut help = crate::common::chisini();
    help.args(["serve", "--help"])
        .envs([("CHISINI_TOKEN", "sesame"), ("CHISINI_DATABASE", "sesame")]);
    let help = String::from_utf8(help.output().unwrap().stdout).unwrap();
    assert!(help.contains("CHISINI_TOKEN") && !help.contains("sesame"), "{help}");
}
