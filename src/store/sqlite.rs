//! SQLite: one writer, several readers, and a synced write-ahead log.

use super::{Backend, Dialect, PATIENCE, Pools, Store, StoreError, migrator};
use sqlx::pool::PoolConnection;
use sqlx::query::Query;
use sqlx::sqlite::{
    SqliteArguments, SqliteConnectOptions, SqliteJournalMode, SqlitePoolOptions, SqliteRow,
    SqliteSynchronous,
};
use sqlx::{ConnectOptions, Pool, Sqlite};
use std::fs::{File, TryLockError};
use std::path::Path;

const MIGRATIONS: &[(&str, &str)] =
    &[("jobs", include_str!("../../migrations/sqlite/0001_jobs.sql"))];

const DIALECT: Dialect = Dialect {
    begin: "BEGIN IMMEDIATE",
    begin_submission: "BEGIN IMMEDIATE",
    now: "$1",
    skip_locked: "",
    locked: "",
    choices: "json_each($choices)",
};

const READERS: u32 = 4;

pub(super) async fn open(url: &str) -> Result<Store, StoreError> {
    // A database in memory would break the promise that an accepted job is never lost.
    if url.contains(":memory:") || url.contains("mode=memory") {
        return Err(StoreError::Url);
    }
    let options = url
        .parse::<SqliteConnectOptions>()
        .ok()
        .filter(|options| options.get_filename().file_name().is_some())
        .ok_or(StoreError::Url)?
        .create_if_missing(true)
        .journal_mode(SqliteJournalMode::Wal)
        .synchronous(SqliteSynchronous::Full)
        .pragma("journal_size_limit", (16 << 20).to_string())
        // Each of the few rows that a statement sets aside would else cost a page cache of its own.
        .pragma("temp_store", "MEMORY")
        .busy_timeout(PATIENCE / 2)
        .disable_statement_logging();
    let (presence, alone) = announce(options.get_filename()).map_err(|error| {
        let file = options.get_filename().display();
        sqlx::Error::Configuration(format!("{file}: {error}").into())
    })?;
    let pool = |size| {
        let pool = SqlitePoolOptions::new().max_connections(size).acquire_timeout(PATIENCE);
        pool.test_before_acquire(false).idle_timeout(None).max_lifetime(None)
    };
    // With one writing connection, writers queue in order and never sleep on SQLite's lock.
    let writer = pool(1).connect_with(options.clone()).await?;
    migrator(MIGRATIONS).run(&writer).await?;
    if alone {
        // Whoever held these leases is dead, so there is no need to wait them out.
        let expire = "UPDATE jobs SET lease_ends = 0 WHERE status = 'running'";
        sqlx::query(expire).execute(&writer).await?;
        presence.unlock().and_then(|()| presence.lock_shared()).map_err(sqlx::Error::Io)?;
    }
    let reader = pool(READERS).connect_with(options).await?;
    Ok(Store {
        backend: Backend::Sqlite(Pools { reader, writer }),
        dialect: &DIALECT,
        signals: Default::default(),
        _presence: Some(presence),
    })
}

/// A connection that may be within a transaction. Dropping it closes it, which rolls that back.
struct Unsettled(Option<PoolConnection<Sqlite>>);

impl Drop for Unsettled {
    fn drop(&mut self) {
        drop(self.0.take().map(PoolConnection::detach));
    }
}

/// Runs a script that begins and commits a transaction. It stops at an error, or when it is dropped.
pub(super) async fn run_script(
    writer: &Pool<Sqlite>,
    script: Query<'_, Sqlite, SqliteArguments>,
) -> Result<Vec<SqliteRow>, StoreError> {
    let mut unsettled = Unsettled(None);
    let connection = unsettled.0.insert(writer.acquire().await?);
    let rows = tokio::time::timeout(PATIENCE, script.fetch_all(&mut **connection)).await;
    let rows = rows.map_err(|_| StoreError::Silent)??;
    unsettled.0 = None;
    Ok(rows)
}

/// Locks a file beside the database: exclusively if no other process has it open, else shared.
fn announce(database: &Path) -> std::io::Result<(File, bool)> {
    let mut path = database.as_os_str().to_owned();
    path.push("-lock");
    let file = File::options().create(true).truncate(false).read(true).write(true).open(path)?;
    match file.try_lock() {
        Ok(()) => Ok((file, true)),
        Err(TryLockError::WouldBlock) => file.lock_shared().map(|()| (file, false)),
        Err(TryLockError::Error(error)) => Err(error),
    }
}
