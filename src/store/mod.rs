//! All SQL: jobs, their inputs, results and choices, on SQLite or PostgreSQL.
//!
//! Each statement is written once. The few words in which the databases differ stand in braces,
//! and [`Store::sql`] fills them in. Frequent statements have subqueries in place of joins,
//! which SQLite plans anew at each run if they compare a column with a bound value.

/// Runs `$body` on a connection of the `reader` or `writer` pool, within [`PATIENCE`].
/// It is a macro because the body is compiled once for each database.
macro_rules! connected {
    ($store:expr, $role:ident, |$db:ident| $body:expr) => {
        match &$store.backend {
            super::Backend::Sqlite(pools) => connected!(@on pools.$role, $db, $body),
            super::Backend::Postgres(pools) => connected!(@on pools.$role, $db, $body),
        }
    };
    (@on $pool:expr, $db:ident, $body:expr) => {{
        let mut connection = $pool.acquire().await?;
        let $db = &mut *connection;
        let work = async { Ok::<_, super::StoreError>($body) };
        match tokio::time::timeout(super::PATIENCE, work).await {
            Ok(outcome) => outcome,
            Err(_) => {
                // The pool would wait on a silent connection for as long as TCP does.
                drop(connection.detach());
                Err(super::StoreError::Silent)
            }
        }
    }};
}

mod job;
mod jobs;
mod leases;
mod postgres;
mod reports;
mod request;
mod signals;
mod sqlite;
mod submissions;
#[cfg(test)]
pub(crate) mod tests;
mod transaction;

pub(crate) use job::{Failure, Job, JobId, Progress, Status};
pub(crate) use leases::{Claim, Lease, Room};
pub(crate) use reports::{Ending, Report};
pub(crate) use request::{Settings, Source};
pub(crate) use signals::{RECHECK, Watch};
pub(crate) use submissions::{Admission, HeadStart, Idempotency, NewJob};

use signals::Signals;
use sqlx::migrate::{MigrateError, Migration, MigrationType, Migrator};
use sqlx::{AssertSqlSafe, Database, Pool, Postgres, SqlStr, Sqlite};
use std::sync::Arc;
use std::time::{Duration, SystemTime};

/// How long the database may take over one operation before it counts as unavailable.
const PATIENCE: Duration = Duration::from_secs(15);

/// Why the database did not do what was asked. No message holds the database's URL.
#[derive(Debug, thiserror::Error)]
pub(crate) enum StoreError {
    #[error("the database must be given as sqlite://FILE or postgres://USER@HOST/NAME")]
    Url,
    #[error("the database did not answer in time")]
    Silent,
    #[error(transparent)]
    Database(#[from] sqlx::Error),
    #[error("the database cannot be brought to this version's schema: {0}")]
    Migration(#[from] MigrateError),
    #[error("a stored value cannot be read: {0}")]
    Unreadable(#[from] serde_json::Error),
}

impl StoreError {
    /// Whether a database that could not be opened may just not be up yet.
    pub(crate) fn is_passing(&self) -> bool {
        match self {
            Self::Database(sqlx::Error::Database(error)) => {
                error.code().is_some_and(|code| code == postgres::CANNOT_CONNECT_NOW)
            }
            Self::Database(error) => matches!(error, sqlx::Error::Io(_)),
            other => matches!(other, Self::Silent),
        }
    }
}

struct Pools<DB: Database> {
    reader: Pool<DB>,
    writer: Pool<DB>,
}

enum Backend {
    Sqlite(Pools<Sqlite>),
    Postgres(Pools<Postgres>),
}

/// The words in which the databases differ.
struct Dialect {
    /// Starts a transaction that will write.
    begin: &'static str,
    /// Starts a transaction that no other submission overlaps.
    begin_submission: &'static str,
    /// `{now}`: the time in microseconds. Statements that use it bind [`local_clock`] as `$1`.
    now: &'static str,
    /// `{skip_locked}`: locks the selected rows, and passes over those that others hold.
    skip_locked: &'static str,
    /// `{locked}`: locks the selected rows until the commit.
    locked: &'static str,
    /// `{choices}`: a table with one `value` for each element of the JSON array `$choices`.
    choices: &'static str,
}

/// The database of jobs.
pub(crate) struct Store {
    backend: Backend,
    dialect: &'static Dialect,
    signals: Arc<Signals>,
    /// Shows other processes on the same SQLite file that this one is alive.
    _presence: Option<std::fs::File>,
}

impl Store {
    /// Opens the database, and creates or upgrades its tables.
    pub(crate) async fn open(url: &str) -> Result<Self, StoreError> {
        match url.split_once(':') {
            Some(("sqlite", _)) => sqlite::open(url).await,
            Some(("postgres" | "postgresql", _)) => postgres::open(url).await,
            _ => Err(StoreError::Url),
        }
    }

    /// Closes every connection. SQLite then folds its log into the database file.
    pub(crate) async fn close(&self) {
        match &self.backend {
            Backend::Sqlite(pools) => {
                pools.reader.close().await;
                pools.writer.close().await;
            }
            Backend::Postgres(pools) => {
                tokio::join!(pools.reader.close(), pools.writer.close());
            }
        }
    }

    /// Follows one job. Call it before reading the job, so that no change falls in between.
    pub(crate) fn watch(&self, id: &JobId) -> Watch {
        self.signals.watch(id)
    }

    /// Returns when a job may have been queued since the last call.
    pub(crate) async fn work_arrived(&self) {
        self.signals.work_arrived().await;
    }

    fn sql(&self, template: &str) -> AssertSqlSafe<String> {
        let Dialect { now, skip_locked, locked, choices, .. } = self.dialect;
        let text = template.replace("{now}", now).replace("{skip_locked}", skip_locked);
        let text = text.replace("{locked}", locked).replace("{choices}", choices);
        AssertSqlSafe(text.replace("{job}", job::COLUMNS))
    }
}

/// The time for SQLite, whose own clock counts only milliseconds. PostgreSQL ignores it.
fn local_clock() -> i64 {
    microseconds(SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default())
}

/// Capped, so that adding it to a time cannot overflow.
fn microseconds(duration: Duration) -> i64 {
    duration.as_micros().min(1 << 62) as i64
}

/// The scripts are numbered from 1. One that was released must never change.
fn migrator(scripts: &[(&'static str, &'static str)]) -> Migrator {
    let migrations = scripts.iter().zip(1..).map(|(&(name, script), version)| {
        let script = SqlStr::from_static(script);
        Migration::new(version, name.into(), MigrationType::Simple, script, false)
    });
    Migrator::with_migrations(migrations.collect())
}
