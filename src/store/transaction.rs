//! Statements that commit together. Their values go by name, so that lists of them can be joined.

use super::{Backend, Job, Store, StoreError, local_clock, sqlite};
use sqlx::query::Query;
use sqlx::{AssertSqlSafe, Connection, Database, Encode, Type};
use std::borrow::Cow;

/// A value for a statement. PostgreSQL needs the type of a null too.
pub(super) enum Value<'a> {
    Integer(Option<i64>),
    Real(Option<f64>),
    Text(Option<Cow<'a, str>>),
    Bytes(Option<&'a [u8]>),
}

macro_rules! value_from {
    ($($type:ty => $variant:ident),*) => {$(
        impl<'a> From<$type> for Value<'a> {
            fn from(value: $type) -> Self {
                Some(value).into()
            }
        }
        impl<'a> From<Option<$type>> for Value<'a> {
            fn from(value: Option<$type>) -> Self {
                Self::$variant(value.map(Into::into))
            }
        }
    )*};
}

value_from!(i64 => Integer, f64 => Real, String => Text, &'a str => Text, &'a [u8] => Bytes);

/// The statements cannot branch, so SQLite gets them all in one trip to its thread.
pub(super) struct Transaction<'a> {
    begin: &'static str,
    statements: Vec<&'static str>,
    values: Vec<(&'static str, Value<'a>)>,
}

impl<'a> Transaction<'a> {
    pub fn new(begin: &'static str) -> Self {
        // SQLite's `{now}` is `$1`.
        Self { begin, statements: Vec::new(), values: vec![("1", local_clock().into())] }
    }

    pub fn run(&mut self, statement: &'static str) -> &mut Self {
        self.statements.push(statement);
        self
    }

    /// Gives `$name` its value, in every statement.
    pub fn set(&mut self, name: &'static str, value: impl Into<Value<'a>>) -> &mut Self {
        self.values.push((name, value.into()));
        self
    }

    /// Commits, and gives the last job that a statement returned.
    pub async fn commit(&self, store: &Store) -> Result<Option<Job>, StoreError> {
        let job = match &store.backend {
            Backend::Sqlite(pools) => {
                let script = format!("{}; {}; COMMIT", self.begin, self.statements.join(";"));
                let script = self.query(&store.sql(&script).0)?;
                sqlite::run_script(&pools.writer, script).await?.pop().map(Job::from_row)
            }
            Backend::Postgres(pools) => connected!(@on pools.writer, db, {
                let (mut tx, mut rows) = (db.begin_with(self.begin).await?, Vec::new());
                for statement in &self.statements {
                    rows.extend(self.query(&store.sql(statement).0)?.fetch_all(&mut *tx).await?);
                }
                tx.commit().await?;
                rows.pop().map(Job::from_row)
            })?,
        };
        job.transpose()
    }

    /// A value can have megabytes, so only those that `sql` names are bound.
    fn query<'q, DB: Database>(&self, sql: &str) -> sqlx::Result<Query<'q, DB, DB::Arguments>>
    where
        Option<i64>: for<'t> Encode<'t, DB> + Type<DB>,
        Option<f64>: for<'t> Encode<'t, DB> + Type<DB>,
        for<'t> Option<&'t str>: Encode<'t, DB> + Type<DB>,
        for<'t> Option<&'t [u8]>: Encode<'t, DB> + Type<DB>,
    {
        let (numbered, names) = number_parameters(sql);
        let mut query = sqlx::query(AssertSqlSafe(numbered));
        for name in names {
            query = match self.values.iter().find(|(known, _)| *known == name) {
                Some((_, Value::Integer(integer))) => query.bind(*integer),
                Some((_, Value::Real(real))) => query.bind(*real),
                Some((_, Value::Text(text))) => query.bind(text.as_deref()),
                Some((_, Value::Bytes(bytes))) => query.bind(*bytes),
                None => return Err(sqlx::Error::InvalidArgument(format!("${name} has no value"))),
            };
        }
        Ok(query)
    }
}

/// Respells each `$name` as `$1`, `$2` and so on, and lists the names in that order.
fn number_parameters(sql: &str) -> (String, Vec<&str>) {
    let mut pieces = sql.split('$');
    let (mut numbered, mut names) = (pieces.next().unwrap_or_default().to_owned(), Vec::new());
    for piece in pieces {
        let end = piece.find(|c: char| !c.is_ascii_alphanumeric() && c != '_');
        let (name, rest) = piece.split_at(end.unwrap_or(piece.len()));
        let index = names.iter().position(|known| *known == name).unwrap_or_else(|| {
            names.push(name);
            names.len() - 1
        });
        numbered.extend(["$", &(index + 1).to_string(), rest]);
    }
    (numbered, names)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_keeps_the_number_of_its_first_use() {
        let (numbered, names) = number_parameters("SELECT $id_2, $id + $1; SELECT ($id)+$id_2");
        assert_eq!(numbered, "SELECT $1, $2 + $3; SELECT ($2)+$1");
        assert_eq!(names, ["id_2", "id", "1"]);
    }
}
