//! The service behind nginx, with the block that the manual gives.

use crate::cases::{Case, NO_CHOICE_LIMIT, endless};
use crate::common::{Client, Daemon, Server, free_port};
use crate::jobs::events;
use std::os::unix::fs::PermissionsExt;
use std::process::Command;

const MANUAL: &str = include_str!("../../docs/operations.md");

#[test]
#[ignore = "needs nginx"]
fn a_large_input_a_long_wait_and_the_events_pass_the_manuals_block() {
    let (folder, port) = (tempfile::tempdir().unwrap(), free_port());
    let name = format!("maths.example:{port}");
    let server = Server::start(&["--allow-host", &name, NO_CHOICE_LIMIT]);
    let block = MANUAL.split("```nginx").nth(1).unwrap().split("```").next().unwrap();
    let block = block.replace("127.0.0.1:8080", &server.address);
    // The block must override the time limit, whose default of a minute is cut short here.
    let settings = format!(
        "daemon off; master_process off; pid pid; events {{}}
         http {{ access_log off; client_body_temp_path body; proxy_temp_path proxy;
                 proxy_read_timeout 1s; server {{ listen 127.0.0.1:{port}; {block} }} }}"
    );
    std::fs::write(folder.path().join("nginx.conf"), settings).unwrap();
    std::fs::set_permissions(folder.path(), PermissionsExt::from_mode(0o755)).unwrap();
    let mut nginx = Command::new("/usr/sbin/nginx");
    let _nginx = Daemon::start(
        nginx.args(["-e", "stderr", "-c", "nginx.conf", "-p"]).arg(folder.path()),
        port,
    );
    let browser = Client::new(&format!("127.0.0.1:{port}")).with("host", &name);
    let browser = browser.with("origin", &format!("http://{name}"));

    let case = Case::cubic(0);
    let reply = browser.post_text("/v1/jobs", case.discriminant.clone() + &" ".repeat(3 << 20));
    case.check(&browser, reply.expect(202).header("location"));
    browser.post_text("/v1/jobs", vec![b' '; (32 << 20) + 1]).problem(413, "limit_exceeded");

    let path = browser.submit(&endless());
    assert!(browser.with("prefer", "wait=3").job(&path)["finished_at"].is_null());
    let mut stream = events(&browser, &path);
    stream.find(|(_, job)| job["progress"]["choices_finished"] != 0).unwrap();
    browser.send("POST", &format!("{path}/cancel"), b"").expect(200);
    assert_eq!(stream.last().unwrap().0, "done");
}

#[test]
fn an_allowed_host_with_a_port_is_the_own_origin_though_a_proxy_drops_the_port() {
    let server = Server::start(&["--allow-host=maths.example:8443"]);
    let from = |host, origin| server.with("host", host).with("origin", origin).get("/v1/jobs");
    from("maths.example:8443", "https://maths.example:8443").expect(200);
    from("maths.example", "https://maths.example:8443").expect(200);
    from("maths.example", "https://maths.example:9000").problem(403, "cross_origin");
}
