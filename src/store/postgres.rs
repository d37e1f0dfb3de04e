//! Opening PostgreSQL, and hearing of the changes that other nodes make.

use super::signals::Signals;
use super::{Backend, Dialect, JobId, PATIENCE, Pools, Status, Store, StoreError, migrator};
use sqlx::postgres::{PgConnectOptions, PgListener, PgPoolOptions};
use sqlx::{ConnectOptions, Connection, PgPool};
use std::sync::{Arc, Weak};
use std::time::Duration;
use tokio::time::timeout;

const MIGRATIONS: &[(&str, &str)] =
    &[("jobs", include_str!("../../migrations/postgres/0001_jobs.sql"))];

const DIALECT: Dialect = Dialect {
    begin: "BEGIN",
    // The lock keeps the queue's bound exact, and makes jobs appear in the order of `seq`.
    begin_submission: "BEGIN; SELECT pg_advisory_xact_lock(hashtext('chisini submission'))",
    now: "CAST(extract(epoch FROM statement_timestamp()) * 1000000 AS BIGINT)",
    skip_locked: "FOR UPDATE SKIP LOCKED",
    locked: "FOR UPDATE",
    choices: "json_array_elements(CAST($choices AS json))",
};

/// A node that is paused or cut off within a transaction must not keep its locks.
const SESSION: &str = "SET idle_in_transaction_session_timeout = '5s'";

/// The SQLSTATE of a server that is starting or stopping.
pub(super) const CANNOT_CONNECT_NOW: &str = "57P03";

const CONNECTIONS_PER_POOL: u32 = 4;
const CONNECT_TIMEOUT: Duration = Duration::from_secs(5);
const RECONNECT_PAUSE: Duration = Duration::from_millis(500);

pub(super) async fn open(url: &str) -> Result<Store, StoreError> {
    let options = url.parse::<PgConnectOptions>().map_err(|_| StoreError::Url)?;
    let options = options.application_name("chisini").disable_statement_logging();
    // Unlike a pool, a lone connection reports why it failed.
    let mut first =
        timeout(PATIENCE, options.connect()).await.map_err(|_| StoreError::Silent)??;
    migrator(MIGRATIONS).run(&mut first).await?;
    first.close().await?;

    let pool = || {
        PgPoolOptions::new()
            .max_connections(CONNECTIONS_PER_POOL)
            .acquire_timeout(CONNECT_TIMEOUT)
            .after_connect(|db, _| {
                Box::pin(async move { sqlx::query(SESSION).execute(db).await.map(drop) })
            })
            .connect_lazy_with(options.clone())
    };
    let signals = Arc::<Signals>::default();
    let listener = subscribe(&pool()).await?;
    let pools = Pools { reader: pool(), writer: pool() };
    tokio::spawn(relay(listener, options, Arc::downgrade(&signals)));
    Ok(Store { backend: Backend::Postgres(pools), dialect: &DIALECT, signals, _presence: None })
}

async fn subscribe(pool: &PgPool) -> Result<PgListener, StoreError> {
    let mut listener = PgListener::connect_with(pool).await?;
    listener.eager_reconnect(false);
    timeout(PATIENCE, listener.listen("chisini")).await.map_err(|_| StoreError::Silent)??;
    Ok(listener)
}

/// Passes notifications on for as long as the store lives, and subscribes anew after each break.
async fn relay(mut listener: PgListener, options: PgConnectOptions, signals: Weak<Signals>) {
    loop {
        let heard = hear(&mut listener).await;
        let Some(signals) = signals.upgrade() else { return };
        match heard {
            Ok(Some((id, status))) => signals.announce(&id, status),
            Ok(None) => {}
            Err(error) => {
                tracing::debug!(%error, "notifications were interrupted");
                tokio::time::sleep(RECONNECT_PAUSE).await;
                // A new pool, since the old connection may never give its place back.
                let pool = PgPoolOptions::new().acquire_timeout(CONNECT_TIMEOUT);
                if let Ok(fresh) = subscribe(&pool.connect_lazy_with(options.clone())).await {
                    listener = fresh;
                }
            }
        }
    }
}

/// The next change, or nothing if the connection is quiet but sound.
async fn hear(listener: &mut PgListener) -> Result<Option<(JobId, Status)>, StoreError> {
    let Ok(received) = timeout(PATIENCE, listener.try_recv()).await else {
        let probe = sqlx::query("SELECT 1").execute(listener);
        timeout(CONNECT_TIMEOUT, probe).await.map_err(|_| StoreError::Silent)??;
        return Ok(None);
    };
    let notification = received?.ok_or(StoreError::Silent)?;
    let change = notification.payload().split_once(' ');
    Ok(change.and_then(|(status, id)| Some((JobId::parse(id)?, Status::parse(status)?))))
}
