//! SQLite: one writer, several readers, and a synced write-ahead log.

mod backup;
mod committer;
mod file;

pub(crate) use backup::back_up;
pub(super) use committer::Committer;

use super::connections::{PATIENCE, POOL_SIZE};
use super::schema::{Scripts, migrate};
use super::{Backend, Dialect, Pools, Store, StoreError};
use sqlx::sqlite::{SqliteJournalMode, SqlitePoolOptions, SqliteSynchronous};
use std::fs::File;

pub(super) const MIGRATIONS: &Scripts =
    &[("jobs", include_str!("../../../migrations/sqlite/0001_jobs.sql"))];

const DIALECT: Dialect = Dialect {
    begin: "BEGIN IMMEDIATE",
    submission_lock: None,
    now: "$1",
    skip_locked: "",
    locked: "",
    choices: "json_each($choices)",
};

pub(super) async fn open(url: &str) -> Result<Store, StoreError> {
    let path = file::path(url)?;
    let fault = |error| file::fault(&path, error);
    if !path.exists() {
        File::options().append(true).create(true).open(&path).map_err(fault)?;
    }
    let resolved = file::resolve(&path)?;
    file::inspect(&resolved).await?;
    let (presence, alone) = file::announce(&resolved).map_err(fault)?;
    let options = file::options(&resolved)
        .journal_mode(SqliteJournalMode::Wal)
        .synchronous(SqliteSynchronous::Full)
        .pragma("journal_size_limit", (16 << 20).to_string())
        // Each of the few rows that a statement sets aside would else cost a page cache of its own.
        .pragma("temp_store", "MEMORY");
    let pool = |size| {
        let pool = SqlitePoolOptions::new().max_connections(size).acquire_timeout(PATIENCE);
        pool.test_before_acquire(false).idle_timeout(None).max_lifetime(None)
    };
    // With one writing connection, writers queue in order and never sleep on SQLite's lock.
    let writer = pool(1).connect_with(options.clone()).await?;
    migrate::<sqlx::Sqlite>(MIGRATIONS, &mut *writer.acquire().await?).await?;
    if alone {
        // Whoever held these leases is dead, so there is no need to wait them out.
        let expire = "UPDATE jobs SET lease_ends = 0 WHERE status = 'running'";
        sqlx::query(expire).execute(&writer).await?;
        presence.unlock().and_then(|()| presence.lock_shared()).map_err(fault)?;
    }
    let reader = pool(POOL_SIZE).connect_with(options).await?;
    Ok(Store {
        backend: Backend::Sqlite(Pools::new(reader, writer.clone()), Committer::start(writer)),
        dialect: &DIALECT,
        holds_unicode: true,
        signals: Default::default(),
        _presence: Some(presence),
    })
}
