//! Starting, watching and killing the binary.

use super::{Client, eventually};
use std::io::{BufRead, BufReader, Write};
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
        let mut command = chisini();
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
