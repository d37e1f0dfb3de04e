//! A PostgreSQL server of one test's own, on a Unix socket in a temporary folder.

use std::os::unix::fs::{MetadataExt, chown};
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use tempfile::TempDir;

/// PostgreSQL refuses to run as root.
const NOBODY: u32 = 65534;

pub struct Postgres {
    folder: TempDir,
    as_nobody: bool,
    pub port: u16,
    /// Where it listens on TCP, if anywhere.
    address: &'static str,
}

impl Postgres {
    pub fn start() -> Self {
        Self::start_in(&std::env::temp_dir())
    }

    pub fn start_in(parent: &Path) -> Self {
        Self::launch(parent, "", 5432)
    }

    /// It also listens on this port of loopback.
    pub fn start_on_port(port: u16) -> Self {
        Self::launch(&std::env::temp_dir(), "127.0.0.1", port)
    }

    fn launch(parent: &Path, address: &'static str, port: u16) -> Self {
        let folder = tempfile::tempdir_in(parent).unwrap();
        let as_nobody = folder.path().metadata().unwrap().uid() == 0;
        if as_nobody {
            chown(folder.path(), Some(NOBODY), Some(NOBODY)).unwrap();
        }
        let server = Self { folder, as_nobody, port, address };
        let flags = ["--username=chisini", "--auth=trust", "--no-sync", "--wal-segsize=1"];
        expect_success(
            server.program("initdb").args(flags).args(["--no-locale", "-EUTF8"]).output(),
        );
        server.resume();
        server
    }

    pub fn url(&self) -> String {
        format!("postgres://chisini@localhost/postgres?host={}", self.folder.path().display())
    }

    pub fn socket(&self) -> PathBuf {
        self.folder().join(format!(".s.PGSQL.{}", self.port))
    }

    pub fn folder(&self) -> &Path {
        self.folder.path()
    }

    /// Runs a script, and returns what it printed.
    pub fn sql(&self, script: &str) -> String {
        let file = self.folder().join("script.sql");
        std::fs::write(&file, script).unwrap();
        let flags =
            ["--no-psqlrc", "--no-align", "--tuples-only", "--set=ON_ERROR_STOP=1", "--file"];
        expect_success(self.program("psql").args(flags).arg(file).output()).trim().into()
    }

    pub fn dump(&self) -> String {
        expect_success(self.program("pg_dump").arg("--no-owner").output())
    }

    /// Takes these lines in place of those given before.
    pub fn restart_with(&self, settings: &str) {
        expect_success(self.program("pg_ctl").args(["stop", "--wait"]).output());
        std::fs::write(self.folder().join("data/postgresql.auto.conf"), settings).unwrap();
        self.resume();
    }

    /// Starts the server, and returns when it takes connections.
    pub fn resume(&self) {
        let options =
            format!("-c listen_addresses='{}' -k {}", self.address, self.folder().display());
        let start = ["start", "--wait", "--timeout=180", "--log=log", "-o", &options];
        expect_success(self.program("pg_ctl").args(start).output());
    }

    /// Stops the server as a crash would. It may have stopped already.
    pub fn crash(&self) {
        let _ = self.program("pg_ctl").args(["stop", "--wait", "--mode=immediate"]).output();
    }

    fn program(&self, name: &str) -> Command {
        // Debian keeps the server's programs off the path.
        let versions = std::fs::read_dir("/usr/lib/postgresql").into_iter().flatten().flatten();
        let paths = versions.map(|version| version.path().join("bin").join(name));
        self.command(paths.filter(|path| path.exists()).max().unwrap_or(name.into()))
    }

    /// Runs in the server's folder, as its user.
    pub fn command(&self, program: impl AsRef<Path>) -> Command {
        let mut command = Command::new(program.as_ref());
        command.env("PGHOST", self.folder()).env("PGPORT", self.port.to_string());
        command.env("PGUSER", "chisini").env("PGDATABASE", "postgres");
        command.current_dir(self.folder.path()).env("PGDATA", self.folder.path().join("data"));
        if self.as_nobody {
            command.uid(NOBODY).gid(NOBODY);
        }
        command
    }
}

impl Drop for Postgres {
    fn drop(&mut self) {
        self.crash();
    }
}

fn expect_success(output: std::io::Result<Output>) -> String {
    let output = output.expect("PostgreSQL's server must be installed");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}
