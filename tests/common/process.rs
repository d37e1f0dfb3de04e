//! Starting, watching and killing the binary.

use super::{Client, eventually};
use std::io::{BufRead, BufReader, Write};
use std::net::{TcpListener, TcpStream};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::{Arc, Mutex};
use tempfile::TempDir;

/// The binary, with none of the caller's `CHISINI_*` variables.
pub fn chisini() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_chisini"));
    for (name, _) in std::env::vars_os() {
        if name.to_string_lossy().starts_with("CHISINI_") {
            command.env_remove(name);
        }
    }
    command
}

/// A command that has ended.
#[derive(Debug)]
pub struct Run {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }
}

/// Runs the binary with `input` on its standard input.
pub fn run(arguments: &[&str], input: &str) -> Run {
    let mut command = chisini();
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    // A command that refuses its arguments reads nothing.
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
    let code = output.status.code().unwrap();
    Run { code, stdout: text(&output.stdout), stderr: text(&output.stderr) }
}

/// What `serve` says as it refuses this database.
#[track_caller]
pub fn refusal_to_start(database: &str) -> String {
    let mut command = chisini();
    command.args(["serve", "--listen=127.0.0.1:0", "--database", database]);
    let mut node = Daemon(command.stderr(Stdio::piped()).spawn().unwrap());
    let lines = BufReader::new(node.0.stderr.take().unwrap()).lines().map_while(Result::ok);
    let lines =
        lines.inspect(|line| assert!(!line.contains("listening on"), "{database} is taken"));
    let message = lines.collect::<Vec<_>>().join("\n");
    assert!(matches!(node.0.wait().unwrap().code(), Some(1 | 2)), "{message}");
    message
}

/// For a program that cannot take port 0. It lies below the ports that the system hands out, so
/// that no other test gets it meanwhile.
pub fn free_port() -> u16 {
    let mut ports = std::iter::repeat_with(|| fastrand::u16(10_000..32_000));
    ports.find(|&port| TcpListener::bind(("127.0.0.1", port)).is_ok()).unwrap()
}

/// Any program, killed when dropped.
pub struct Daemon(pub Child);

impl Daemon {
    /// Returns once it listens.
    pub fn start(command: &mut Command, port: u16) -> Self {
        let mut daemon = Self(command.stderr(Stdio::null()).spawn().expect("it must be installed"));
        eventually("it listens", || {
            assert_eq!(daemon.0.try_wait().unwrap(), None, "{command:?} exited");
            TcpStream::connect(("127.0.0.1", port)).ok()
        });
        daemon
    }
}

impl Drop for Daemon {
    fn drop(&mut self) {
        let _ = (self.0.kill(), self.0.wait());
    }
}

/// A server or a worker, killed when dropped. A failing test shows its log.
pub struct Node {
    child: Child,
    log: Arc<Mutex<String>>,
}

impl Node {
    /// Returns once it has started.
    pub fn start(command: &mut Command) -> Self {
        let mut child = command.stderr(Stdio::piped()).spawn().unwrap();
        let lines = BufReader::new(child.stderr.take().unwrap()).lines().map_while(Result::ok);
        let mut node = Self { child, log: Arc::default() };
        let log = node.log.clone();
        std::thread::spawn(move || lines.for_each(|line| *log.lock().unwrap() += &(line + "\n")));
        eventually("the node starts", || {
            assert_eq!(node.child.try_wait().unwrap(), None, "the node exited");
            node.log().contains("started").then_some(())
        });
        node
    }

    pub fn worker(database: &str, flags: &[&str]) -> Self {
        Self::start(chisini().args(["worker", "--database", database]).args(flags))
    }

    pub fn log(&self) -> String {
        self.log.lock().unwrap().clone()
    }

    #[track_caller]
    pub fn wait_for_log(&self, text: &str) {
        eventually(&format!("the log says {text}"), || self.log().contains(text).then_some(()));
    }

    /// The address that it listens on.
    pub fn address(&self) -> String {
        let log = self.log();
        let rest = log.split_once("listening on http://").unwrap().1;
        rest.split(['"', '\n', ' ']).next().unwrap().replace("0.0.0.0", "127.0.0.1")
    }

    pub fn resident_mebibytes(&self) -> f64 {
        let ps =
            Command::new("ps").args(["-o", "rss=", "-p", &self.child.id().to_string()]).output();
        String::from_utf8(ps.unwrap().stdout).unwrap().trim().parse::<f64>().unwrap() / 1024.0
    }

    /// Sends a signal, such as `STOP`.
    pub fn signal(&self, name: &str) {
        let kill = format!("kill -s {name} {}", self.child.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    }

    /// As `kill -9`.
    pub fn kill(&mut self) {
        let _ = self.child.kill();
        self.child.wait().unwrap();
    }

    /// Sends SIGTERM, and waits for the exit.
    pub fn terminate(&mut self) -> ExitStatus {
        self.signal("TERM");
        eventually("the node exits", || self.child.try_wait().unwrap())
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        self.kill();
        if std::thread::panicking() {
            let log = self.log();
            let lines: Vec<_> = log.lines().collect();
            eprintln!("--- a node's log\n{}", lines[lines.len().saturating_sub(40)..].join("\n"));
        }
    }
}

/// `chisini serve` on a free port. It dereferences to its client.
pub struct Server {
    pub node: Node,
    pub client: Client,
    pub database: String,
    folder: Option<TempDir>,
}

impl Server {
    /// On a new SQLite file.
    pub fn start(flags: &[&str]) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let database = format!("sqlite://{}", folder.path().join("chisini.db").display());
        Self { folder: Some(folder), ..Self::on(&database, flags) }
    }

    pub fn on(database: &str, flags: &[&str]) -> Self {
        Self::of(chisini(), database, flags)
    }

    /// Of another binary, or with more variables.
    pub fn of(mut command: Command, database: &str, flags: &[&str]) -> Self {
        command.env("CHISINI_LISTEN", "127.0.0.1:0").args(["serve", "--database", database]);
        let node = Node::start(command.args(flags));
        Self { client: Client::new(&node.address()), node, database: database.into(), folder: None }
    }

    /// Kills it, and starts it again on the same database and another port.
    pub fn restart(&mut self, flags: &[&str]) {
        self.node.kill();
        *self = Self { folder: self.folder.take(), ..Self::on(&self.database, flags) };
    }
}

impl std::ops::Deref for Server {
    type Target = Client;

    fn deref(&self) -> &Client {
        &self.client
    }
}
