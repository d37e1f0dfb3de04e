//! All SQL: jobs, their inputs, results and choices, on SQLite or PostgreSQL.
//!
//! Each statement is written once. The few words in which the databases differ stand in braces,
//! and [`Store::sql`] fills them in. Frequent statements have subqueries in place of joins,
//! which SQLite plans anew at each run if they compare a column with a bound value.

mod connections;
mod job;
mod jobs;
mod leases;
mod postgres;
mod reports;
mod request;
mod schema;
mod session;
mod signals;
mod sqlite;
mod statement;
mod submissions;
#[cfg(test)]
pub(crate) mod tests;
mod transaction;

pub(crate) use job::{Failure, Job, JobId, Progress, Status};
pub(crate) use leases::{Claim, Lease, Room};
pub(crate) use reports::{Ending, Report};
pub(crate) use request::{Settings, Source};
pub(crate) use signals::{RECHECK, Watch};
pub(crate) use sqlite::back_up;
pub(crate) use submissions::{Admission, HeadStart, Idempotency, NewJob};

use connections::{Connections, SHORT_BYTES};
use serde::Serialize;
use session::Role;
use signals::Signals;
use sqlx::migrate::MigrateError;
use sqlx::{Database, Pool, Postgres, Sqlite};
use std::fmt::Write;
use std::sync::Arc;
use std::time::{Duration, SystemTime};

/// `{input_size}` in a statement: the bytes in a row of `inputs`.
const INPUT_SIZE: &str = "CAST(octet_length(context) + octet_length(curve) \
    + coalesce(octet_length(singular_image), 0) AS BIGINT)";

/// Why the database did not do what was asked. No message holds the database's URL.
#[derive(Debug, thiserror::Error)]
pub(crate) enum StoreError {
    #[error("the database's URL is refused: {0}")]
    Url(String),
    /// It cannot be used as it is set up.
    #[error("{0}")]
    Unfit(String),
    #[error("the server is read-only, as a standby is")]
    ReadOnly,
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
    /// Whether the database itself said no, and so is there to be asked again.
    pub(crate) fn is_refusal(&self) -> bool {
        matches!(self, Self::Database(sqlx::Error::Database(_)))
    }

    /// Whether a database that could not be opened may just not be up yet.
    pub(crate) fn is_passing(&self) -> bool {
        match self {
            Self::Database(error) => postgres::may_pass(error),
            other => matches!(other, Self::Silent | Self::ReadOnly),
        }
    }
}

struct Pools<DB: Database> {
    reader: Connections<DB>,
    writer: Connections<DB>,
}

impl<DB: Database> Pools<DB> {
    fn new(reader: Pool<DB>, writer: Pool<DB>) -> Self {
        Self { reader: Connections::new(reader), writer: Connections::new(writer) }
    }

    fn of(&self, role: Role) -> &Connections<DB> {
        match role {
            Role::Reader => &self.reader,
            Role::Writer => &self.writer,
        }
    }
}

enum Backend {
    Sqlite(Pools<Sqlite>, sqlite::Committer),
    Postgres(Pools<Postgres>),
}

/// The words in which the databases differ.
struct Dialect {
    /// Starts a transaction that will write.
    begin: &'static str,
    /// Waits until no other submission is under way, and returns no row.
    submission_lock: Option<&'static str>,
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
    /// Whether its encoding has every character.
    holds_unicode: bool,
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
            _ => Err(StoreError::Url("give sqlite://FILE or postgres://USER@HOST/NAME".into())),
        }
    }

    /// Closes every connection. SQLite then folds its log into the database file.
    pub(crate) async fn close(&self) {
        match &self.backend {
            Backend::Sqlite(pools, _) => {
                pools.reader.pool.close().await;
                pools.writer.pool.close().await;
            }
            Backend::Postgres(pools) => {
                tokio::join!(pools.reader.pool.close(), pools.writer.pool.close());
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

    fn sql(&self, template: &str) -> String {
        let Dialect { now, skip_locked, locked, choices, .. } = self.dialect;
        let text = template.replace("{now}", now).replace("{skip_locked}", skip_locked);
        let text = text.replace("{locked}", locked).replace("{choices}", choices);
        let text = text.replace("{input_size}", INPUT_SIZE);
        let text = text.replace("{short}", &SHORT_BYTES.to_string());
        text.replace("{job}", job::COLUMNS)
    }

    /// The text of a column. Where the encoding lacks some characters, JSON's escapes spell them.
    fn json(&self, value: &(impl Serialize + ?Sized)) -> serde_json::Result<String> {
        let text = serde_json::to_string(value)?;
        if self.holds_unicode {
            return Ok(text);
        }
        Ok(text.encode_utf16().fold(String::new(), |mut ascii, unit| {
            match u8::try_from(unit) {
                Ok(byte @ ..0x80) => ascii.push(byte.into()),
                _ => drop(write!(ascii, "\\u{unit:04x}")),
            }
            ascii
        }))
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
