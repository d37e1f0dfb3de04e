//! Running statements on a lent connection of either database, within one time limit.

use super::connections::{Loan, patience};
use super::statement::{Row, Statement, Value};
use super::{Backend, Store, StoreError};
use sqlx::{AssertSqlSafe, Executor, Postgres, Sqlite};
use tokio::time::{Instant, timeout_at};

#[derive(Clone, Copy)]
pub(super) enum Role {
    Reader,
    Writer,
}

enum Lent<'a> {
    Sqlite(Loan<'a, Sqlite>),
    Postgres(Loan<'a, Postgres>),
}

/// Unless it is ended, its connection is closed, which rolls back what it has begun.
pub(super) struct Session<'a> {
    store: &'a Store,
    lent: Lent<'a>,
    deadline: Instant,
}

impl Store {
    /// A session that carries so many bytes, and has the time that they may take.
    pub(super) async fn session(
        &self,
        role: Role,
        bytes: usize,
    ) -> Result<Session<'_>, StoreError> {
        let lent = match &self.backend {
            Backend::Sqlite(pools, _) => Lent::Sqlite(pools.of(role).lend(bytes).await?),
            Backend::Postgres(pools) => Lent::Postgres(pools.of(role).lend(bytes).await?),
        };
        Ok(Session { store: self, lent, deadline: Instant::now() + patience(bytes) })
    }

    /// Runs a query whose rows are short.
    pub(super) async fn read(&self, sql: &str, values: &[Value]) -> Result<Vec<Row>, StoreError> {
        self.run_alone(Role::Reader, 0, sql, values).await
    }

    /// Runs a query whose rows may have so many bytes.
    pub(super) async fn read_long(
        &self,
        bytes: usize,
        sql: &str,
        values: &[Value],
    ) -> Result<Vec<Row>, StoreError> {
        self.run_alone(Role::Reader, bytes, sql, values).await
    }

    /// Runs a short statement that commits by itself.
    pub(super) async fn write(&self, sql: &str, values: &[Value]) -> Result<Vec<Row>, StoreError> {
        self.run_alone(Role::Writer, 0, sql, values).await
    }

    async fn run_alone(
        &self,
        role: Role,
        bytes: usize,
        sql: &str,
        values: &[Value],
    ) -> Result<Vec<Row>, StoreError> {
        let mut session = self.session(role, bytes).await?;
        let rows = session.run(sql, values).await?;
        session.end();
        Ok(rows)
    }
}

impl Session<'_> {
    /// Fills in the words in braces, and binds the values from `$1` on.
    pub async fn run(&mut self, sql: &str, values: &[Value]) -> Result<Vec<Row>, StoreError> {
        self.fetch(Statement { sql: self.store.sql(sql), values: values.iter().collect() }).await
    }

    pub async fn fetch(&mut self, statement: Statement<'_>) -> Result<Vec<Row>, StoreError> {
        let rows = async {
            Ok::<_, sqlx::Error>(match &mut self.lent {
                Lent::Sqlite(loan) => {
                    let rows = loan.connection().fetch_all(statement.query()).await?;
                    rows.into_iter().map(Row::Sqlite).collect()
                }
                Lent::Postgres(loan) => {
                    let rows = loan.connection().fetch_all(statement.query()).await?;
                    rows.into_iter().map(Row::Postgres).collect()
                }
            })
        };
        Ok(timeout_at(self.deadline, rows).await.map_err(|_| StoreError::Silent)??)
    }

    /// Runs SQL that has no values and gives no rows. PostgreSQL need not prepare it.
    pub async fn command(&mut self, sql: &str) -> Result<(), StoreError> {
        let sql = AssertSqlSafe(sql);
        let done = async {
            match &mut self.lent {
                Lent::Sqlite(loan) => loan.connection().execute(sql).await.map(drop),
                Lent::Postgres(loan) => loan.connection().execute(sql).await.map(drop),
            }
        };
        Ok(timeout_at(self.deadline, done).await.map_err(|_| StoreError::Silent)??)
    }

    /// Starts a transaction that will write.
    pub async fn begin(&mut self) -> Result<(), StoreError> {
        self.command(self.store.dialect.begin).await
    }

    pub async fn commit(mut self) -> Result<(), StoreError> {
        self.command("COMMIT").await?;
        self.end();
        Ok(())
    }

    /// Gives the connection back. No transaction may be open.
    pub fn end(self) {
        match self.lent {
            Lent::Sqlite(loan) => loan.give_back(),
            Lent::Postgres(loan) => loan.give_back(),
        }
    }
}
