//! A database whose disk really fills up.

use crate::cases::Case;
use crate::common::{Server, eventually};
use crate::faults::sound_job_count;
use crate::postgres::Postgres;
use std::fs::File;
use std::process::Command;

/// A small file system in memory.
struct Disk(tempfile::TempDir);

impl Disk {
    fn mount() -> Self {
        let folder = tempfile::tempdir().unwrap();
        let mut mount = Command::new("mount");
        mount.args(["-t", "tmpfs", "-o", "size=96m", "tmpfs"]).arg(folder.path());
        assert!(mount.status().unwrap().success(), "this test must be allowed to mount");
        Self(folder)
    }

    /// The disk is full until the file is dropped.
    fn fill(&self) -> File {
        let mut ballast = tempfile::tempfile_in(self.0.path()).unwrap();
        std::io::copy(&mut std::io::repeat(1), &mut ballast).unwrap_err();
        ballast
    }
}

impl Drop for Disk {
    fn drop(&mut self) {
        let _ = Command::new("umount").arg("--lazy").arg(self.0.path()).status();
    }
}

/// Submits until the disk refuses, makes room, and returns the number of jobs accepted.
fn fill_and_recover(disk: &Disk, server: &Server, after_making_room: impl FnOnce()) -> usize {
    let mut accepted = vec![(0, server.submit(&Case::cubic(0).request()))];
    let ballast = disk.fill();
    let refused = (1..2000).find(|&k| {
        // Blanks of two kinds, so that the text does not compress to nothing.
        let padding: String =
            (0..20_000).map(|_| if fastrand::bool() { ' ' } else { '\t' }).collect();
        let reply = server.post_text("/v1/jobs", Case::cubic(k).discriminant + &padding);
        if reply.status == 202 {
            accepted.push((k, reply.header("location").into()));
            return false;
        }
        reply.problem(503, "unavailable");
        true
    });
    let k = refused.expect("the disk never ran out");
    server.get("/healthz").expect(200);

    drop(ballast);
    after_making_room();
    let submit = || Some(server.post("/v1/jobs", &Case::cubic(k).request()));
    let reply =
        eventually("jobs are accepted again", || submit().filter(|reply| reply.status == 202));
    accepted.push((k, reply.header("location").into()));
    for (k, path) in &accepted {
        Case::cubic(*k).check(server, path);
    }
    accepted.len()
}

#[test]
#[ignore = "needs the right to mount"]
fn sqlite_gives_503_while_its_disk_is_full_and_then_recovers() {
    let disk = Disk::mount();
    let server =
        Server::on(&format!("sqlite://{}/jobs.db", disk.0.path().display()), &["--lease=3s"]);
    let accepted = fill_and_recover(&disk, &server, || {});
    assert_eq!(sound_job_count(&server.database), accepted);
}

#[test]
#[ignore = "needs PostgreSQL and the right to mount"]
fn postgres_gives_503_while_its_disk_is_full_and_then_recovers() {
    let disk = Disk::mount();
    let database = Postgres::start_in(disk.0.path());
    let server = Server::on(&database.url(), &["--lease=3s"]);
    // PostgreSQL stops if it cannot write its log, and is then started by its operator.
    fill_and_recover(&disk, &server, || {
        database.crash();
        database.resume();
    });
}
