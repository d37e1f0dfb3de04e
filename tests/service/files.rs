//! The SQLite file: whose it is, the paths that lead to it, and its backup.

use crate::cases::{Case, NO_CHOICE_LIMIT, endless, wait_for_progress};
use crate::common::{Server, chisini, refusal_to_start, run};
use crate::faults::sound_job_count;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

fn url(file: &Path) -> String {
    format!("sqlite://{}", file.display())
}

fn contents(folder: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.map(|path| (path.clone(), std::fs::read(path).unwrap())).collect()
}

fn create(file: &Path, script: &'static str) {
    use sqlx::Connection;
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap();
    runtime.block_on(async {
        let mut db = sqlx::SqliteConnection::connect(&(url(file) + "?mode=rwc")).await.unwrap();
        sqlx::query(script).execute(&mut db).await.unwrap();
        db.close().await.unwrap();
    });
}

#[test]
fn another_programs_file_is_refused_unchanged() {
    let folder = tempfile::tempdir().unwrap();
    let scripts = [
        "CREATE TABLE notes (text)",
        "PRAGMA journal_mode = WAL; CREATE TABLE jobs (name)",
        "CREATE TABLE _sqlx_migrations (version, checksum); INSERT INTO _sqlx_migrations VALUES (1, x'00')",
        "PRAGMA application_id = 7",
    ];
    for (index, script) in scripts.into_iter().enumerate() {
        create(&folder.path().join(format!("{index}.db")), script);
    }
    std::fs::write(folder.path().join("thesis.tex"), "\\section{Silhouettes}\n".repeat(9)).unwrap();
    let before = contents(folder.path());
    for file in before.keys() {
        let cause =
            if file.ends_with("thesis.tex") { "not a database" } else { "another program's" };
        let message = refusal_to_start(&url(file));
        assert!(message.contains(cause) && message.contains(file.to_str().unwrap()), "{message}");
    }
    assert!(contents(folder.path()) == before);
}

#[test]
fn a_database_that_would_not_be_on_disk_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    for query in ["vfs=memdb", "vfs=unix-none", "mode=memory", "mode=%6Demory", "immutable=1"] {
        let message = refusal_to_start(&format!("{}?{query}", url(&folder.path().join("jobs.db"))));
        assert!(message.contains(query.split('=').next().unwrap()), "{message}");
    }
    for url in ["sqlite::memory:", "sqlite://", "sqlite://file::memory:", "sqlite://%3Amemory:"] {
        assert!(refusal_to_start(url).contains("must name a file"));
    }
    assert!(contents(folder.path()).is_empty());
}

#[test]
fn two_paths_to_one_file_share_one_lock() {
    let folder = tempfile::tempdir().unwrap();
    let [file, link, twin] = ["jobs.db", "link.db", "twin.db"].map(|name| folder.path().join(name));
    // The link comes first, and points at nothing yet.
    std::os::unix::fs::symlink(&file, &link).unwrap();
    let first = Server::on(&url(&link), &["--lease=1h", NO_CHOICE_LIMIT]);
    let path = first.submit(&endless());
    wait_for_progress(&first, &path);
    let second = Server::on(&url(&file), &["--workers=0", "--retention=1ms"]);
    // Once the second has deleted a job, it has also looked for lost leases.
    let swept = second.submit(&Case::cubic(0).request());
    crate::common::eventually("it sweeps", || (second.get(&swept).status == 404).then_some(()));
    let job = second.job(&path);
    assert!(job["status"] == "running" && job["attempts"] == 1, "{job}");

    std::fs::hard_link(&file, &twin).unwrap();
    assert!(refusal_to_start(&url(&twin)).contains("hard links"));
}

#[test]
fn a_backup_has_every_job_of_a_live_database_and_of_a_killed_one() {
    let (mut server, folder) = (Server::start(&["--workers=0"]), tempfile::tempdir().unwrap());
    let [live, killed] = ["live.db", "killed.db"].map(|name| folder.path().join(name));
    let mut paths: Vec<_> = (0..3).map(|k| server.submit(&Case::cubic(k).request())).collect();
    let back_up = ["backup", live.to_str().unwrap(), "--database", &server.database];
    assert_eq!(run(&back_up, "").code, 0);
    paths.push(server.submit(&Case::cubic(3).request()));
    let again = run(&back_up, "");
    assert!(again.code == 1 && again.stderr.contains("exists already"), "{again:?}");
    assert_eq!(contents(folder.path()).len(), 1);
    assert_eq!(sound_job_count(&url(&live)), 3);

    server.node.kill();
    let piped = chisini().args(["backup", "-"]).env("CHISINI_DATABASE", &server.database).output();
    std::fs::write(&killed, piped.unwrap().stdout).unwrap();
    let restored = Server::on(&url(&killed), &[]);
    for (k, path) in paths.iter().enumerate() {
        Case::cubic(k).check(&restored, path);
    }
}

#[test]
fn a_backup_of_no_database_is_an_error_and_not_an_empty_file() {
    let folder = tempfile::tempdir().unwrap();
    let [missing, copy] = ["missing.db", "copy.db"].map(|name| folder.path().join(name));
    for (database, cause) in [(&*url(&missing), "missing.db"), ("postgres://host/jobs", "pg_dump")]
    {
        let refusal = run(&["backup", copy.to_str().unwrap(), "--database", database], "");
        assert!(refusal.code != 0 && refusal.stderr.contains(cause), "{refusal:?}");
    }
    assert!(contents(folder.path()).is_empty());
}
