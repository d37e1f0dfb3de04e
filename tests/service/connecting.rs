//! What a PostgreSQL URL asks for is done or refused, beside what `psql` makes of the same URL.

use crate::cases::Case;
use crate::common::{Server, eventually, free_port, refusal_to_start};
use crate::postgres::Postgres;
use std::process::Command;

fn psql_connects(url: &str) -> bool {
    let psql = Command::new("psql").args([url, "--no-password", "--command=SELECT"]).output();
    psql.unwrap().status.success()
}

#[track_caller]
fn both_connect(url: &str) {
    assert!(psql_connects(url), "{url}");
    Server::on(url, &[]).get("/readyz").expect(200);
}

#[track_caller]
fn is_refused(url: &str, cause: &str) {
    let message = refusal_to_start(url);
    assert!(message.contains(cause), "{url}: {message}");
    assert!(!message.contains("waiting") && !message.contains("sesame"), "{message}");
}

#[track_caller]
fn both_refuse(url: &str, cause: &str) {
    assert!(!psql_connects(url), "{url}");
    is_refused(url, cause);
}

/// A server on TCP, and certificates for `database.test` in its folder.
struct Secured(Postgres);

impl Secured {
    fn start() -> Self {
        const SCRIPT: &str = "
            key='-newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes'
            name='-subj /CN=database.test -addext subjectAltName=DNS:database.test'
            leaf='-addext basicConstraints=CA:FALSE'
            for root in right wrong; do
                openssl req -x509 $key -subj /CN=$root -keyout $root.key -out $root.crt
            done
            signed='-CA right.crt -CAkey right.key'
            openssl req -x509 $key $name $leaf $signed -keyout signed.key -out signed.crt
            openssl req -x509 $key -subj /CN=chisini $leaf $signed -keyout client.key -out client.crt
            openssl req -x509 $key $name $leaf -keyout own.key -out own.crt
            openssl req -x509 $key $name -keyout authority.key -out authority.crt
            openssl req $key -subj /CN=database.test -keyout old.key | openssl x509 -req $signed -out old.crt
            chown --reference=. signed.key own.key authority.key old.key";
        let server = Postgres::start_on_port(free_port());
        let made = Command::new("sh").args(["-ec", SCRIPT]).current_dir(server.folder()).output();
        assert!(made.as_ref().unwrap().status.success(), "{made:?}");
        Self(server)
    }

    fn present(&self, name: &str) {
        self.0.restart_with(&format!(
            "ssl=on\nssl_cert_file='../{name}.crt'\nssl_key_file='../{name}.key'\nssl_ca_file='../right.crt'"
        ));
    }

    /// `~` stands for the folder.
    fn url(&self, host: &str, query: &str) -> String {
        let (port, query) = (self.0.port, query.replace('~', self.0.folder().to_str().unwrap()));
        format!("postgres://chisini:sesame@{host}:{port}/postgres?hostaddr=127.0.0.1&{query}")
    }
}

#[test]
#[ignore = "needs PostgreSQL"]
fn a_connection_is_never_less_safe_than_its_url_says() {
    let server = Secured::start();
    let url = |query| server.url("database.test", query);
    both_connect(&url("sslmode=prefer"));
    both_refuse(&url("sslmode=require"), "sslmode");

    server.present("signed");
    for mode in ["require", "verify-ca", "verify-full"] {
        let url =
            |root| server.url("database.test", &format!("sslmode={mode}&sslrootcert=~/{root}"));
        both_connect(&url("right.crt"));
        both_refuse(&url("wrong.crt"), "sslrootcert");
    }
    both_refuse(&server.url("other.test", "sslmode=verify-full&sslrootcert=~/right.crt"), "host");
    both_refuse(&url("sslmode=verify-full&sslrootcert=~/missing.crt"), "sslrootcert");
    both_refuse(&url("sslmode=verify-full"), "sslrootcert");
    both_refuse(&url("sslmode=verify-ca"), "sslrootcert");
    both_refuse(&url("sslmod=verify-full"), "`sslmod`");
    both_refuse(&url("sslmode=verify_full"), "`sslmode`");
    both_refuse(&url("channel_binding=require"), "`channel_binding`");

    let rules = "local all all trust\nhostssl all all 127.0.0.1/32 cert";
    std::fs::write(server.0.folder().join("data/pg_hba.conf"), rules).unwrap();
    server.present("signed");
    both_refuse(&url("sslmode=require"), "certificate");
    both_connect(&url("sslmode=allow&sslcert=~/client.crt&sslkey=~/client.key"));
}

#[test]
#[ignore = "needs PostgreSQL"]
fn a_certificate_that_cannot_be_checked_is_reported_with_its_remedy() {
    let server = Secured::start();
    let url =
        |root| server.url("database.test", &format!("sslmode=verify-full&sslrootcert=~/{root}"));
    server.present("old");
    is_refused(&url("right.crt"), "version 1");
    server.present("authority");
    is_refused(&url("authority.crt"), "CA:FALSE");
    server.present("own");
    both_connect(&url("own.crt"));
}

#[test]
#[ignore = "needs PostgreSQL"]
fn a_socket_is_named_as_in_libpq() {
    let server = Postgres::start();
    let folder = server.folder().to_str().unwrap();
    both_connect(&format!("postgres://chisini@/postgres?host={folder}&sslmode=require"));
    both_connect(&format!("postgresql://chisini@{}/postgres", folder.replace('/', "%2F")));
    both_refuse(&format!("postgres://chisini:sesame@/missing?host={folder}"), "does not exist");
    both_refuse("postgres://chisini:sesame@127.0.0.1:65536/postgres", "`port`");
}

#[test]
#[ignore = "needs PostgreSQL"]
fn of_several_hosts_the_first_writable_one_serves_also_after_a_failover() {
    let [down, first, second] = [(); 3].map(|()| Postgres::start());
    let hosts = [&down, &second, &first].map(|server| server.folder().to_str().unwrap());
    let url = format!("postgres://chisini@/postgres?host={}", hosts.join(","));
    // It gets the tables, as a standby would have them.
    drop(Server::on(&second.url(), &[]));
    second.restart_with("default_transaction_read_only=on");
    down.crash();
    let server = Server::on(&url, &[]);
    Case::cubic(0).check(&server, &server.submit(&Case::cubic(0).request()));
    assert_eq!(first.sql("SELECT count(*) FROM jobs"), "1");

    second.restart_with("default_transaction_read_only=off");
    first.crash();
    eventually("it is ready", || (server.get("/readyz").status == 200).then_some(()));
    Case::cubic(1).check(&server, &server.submit(&Case::cubic(1).request()));
    assert_eq!(second.sql("SELECT count(*) FROM jobs"), "1");
}
