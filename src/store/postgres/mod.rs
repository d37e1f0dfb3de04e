//! PostgreSQL: opening it, and sending it transactions.

mod listener;
mod servers;
mod settings;
mod tls;

pub(super) use servers::may_pass;

use super::connections::POOL_SIZE;
use super::schema::{Scripts, migrate};
use super::session::Role;
use super::signals::Signals;
use super::statement::{Row, Value};
use super::transaction::{Transaction, respell, statement_for};
use super::{Backend, Dialect, Pools, Store, StoreError};
use futures_util::FutureExt;
use servers::{CONNECT_TIMEOUT, Servers, prepare_session};
use settings::Settings;
use sqlx::postgres::PgPoolOptions;
use sqlx::{Connection, Postgres, query_scalar};
use std::sync::Arc;

pub(super) const MIGRATIONS: &Scripts =
    &[("jobs", include_str!("../../../migrations/postgres/0001_jobs.sql"))];

const DIALECT: Dialect = Dialect {
    begin: "BEGIN",
    // It keeps the queue's bound exact, and makes jobs appear in the order of `seq`.
    submission_lock: Some(
        "SELECT WHERE pg_advisory_xact_lock(hashtext('chisini submission')) IS NULL",
    ),
    now: "CAST(extract(epoch FROM statement_timestamp()) * 1000000 AS BIGINT)",
    skip_locked: "FOR UPDATE SKIP LOCKED",
    locked: "FOR UPDATE",
    choices: "json_array_elements(CAST($choices AS json))",
};

pub(super) async fn open(url: &str) -> Result<Store, StoreError> {
    let servers = Servers::of(&Settings::read(url, |name| std::env::var(name).ok())?)?;
    let (options, mut first) = servers.find().await?;
    servers.refuse_shared_sessions(&options, &mut first).await?;
    prepare_session(&mut first).await?;
    migrate::<Postgres>(MIGRATIONS, &mut first).await?;
    let is_utf8 = "SELECT current_setting('server_encoding') = 'UTF8'";
    let holds_unicode = query_scalar(is_utf8).fetch_one(&mut first).await?;
    first.close().await?;

    let [reader, writer] = [(); 2].map(|()| {
        PgPoolOptions::new()
            .max_connections(POOL_SIZE)
            .acquire_timeout(CONNECT_TIMEOUT)
            .after_connect(|db, _| Box::pin(prepare_session(db)))
            .connect_lazy_with(options.clone())
    });
    let signals = Arc::<Signals>::default();
    let (subscription, pools) =
        (listener::subscribe(options).await?, [reader.clone(), writer.clone()]);
    tokio::spawn(listener::relay(subscription, servers, pools, Arc::downgrade(&signals)).boxed());
    let backend = Backend::Postgres(Pools::new(reader, writer));
    Ok(Store { backend, dialect: &DIALECT, holds_unicode, signals, _presence: None })
}

/// Large values go ahead into variables of the session. So the transaction holds no lock while they
/// travel, and the server, which sees nothing until a value is whole, does not take it for idle.
pub(super) async fn commit(
    store: &Store,
    transaction: &Transaction,
) -> Result<Vec<Row>, StoreError> {
    let large: Vec<_> = transaction.large_values().collect();
    let bound = |sql: &str| statement_for(&[transaction], sql);
    if let ([statement], []) = (&*transaction.statements, &*large) {
        // It commits by itself, without waiting for its rows to arrive.
        let mut session = store.session(Role::Writer, 0).await?;
        let rows = session.fetch(bound(statement)?).await?;
        session.end();
        return Ok(rows);
    }
    let spell = |name: &str| match large.iter().find(|(known, _)| *known == name) {
        Some((_, Value::Bytes(_))) => format!("decode(current_setting('chisini.{name}'), 'hex')"),
        Some(_) => format!("current_setting('chisini.{name}')"),
        None => format!("${name}"),
    };
    let mut session = store.session(Role::Writer, transaction.size()).await?;
    for (name, value) in &large {
        let text = match value {
            Value::Bytes(_) => format!("encode(${name}, 'hex')"),
            _ => format!("${name}"),
        };
        let send = format!("SELECT set_config('chisini.{name}', {text}, false) IS NULL");
        session.fetch(bound(&send)?).await?;
    }
    session.begin().await?;
    let mut rows = Vec::new();
    for statement in &transaction.statements {
        rows.extend(session.fetch(bound(&respell(statement, spell))?).await?);
    }
    for (name, _) in &large {
        session.command(&format!("RESET chisini.{name}")).await?;
    }
    session.commit().await?;
    Ok(rows)
}
