//! Statements that commit together. They are data and cannot branch, so that SQLite can share a
//! commit among several transactions, and PostgreSQL can send their large values ahead.

use super::connections::SHORT_BYTES;
use super::{Backend, Job, Store, StoreError, local_clock, postgres};
use sqlx::postgres::PgRow;
use sqlx::query::Query;
use sqlx::sqlite::SqliteRow;
use sqlx::{AssertSqlSafe, Database, Encode, FromRow, Type};

/// A value for a statement. PostgreSQL needs the type of a null too.
pub(super) enum Value {
    Integer(Option<i64>),
    Real(Option<f64>),
    Text(Option<String>),
    Bytes(Option<Vec<u8>>),
}

macro_rules! value_from {
    ($($type:ty => $variant:ident),*) => {$(
        impl From<$type> for Value {
            fn from(value: $type) -> Self {
                Some(value).into()
            }
        }
        impl From<Option<$type>> for Value {
            fn from(value: Option<$type>) -> Self {
                Self::$variant(value.map(Into::into))
            }
        }
    )*};
}

value_from!(i64 => Integer, f64 => Real, String => Text, &str => Text, &[u8] => Bytes);

impl Value {
    fn size(&self) -> usize {
        match self {
            Self::Text(Some(text)) => text.len(),
            Self::Bytes(Some(bytes)) => bytes.len(),
            _ => 0,
        }
    }
}

pub(super) struct Transaction {
    pub statements: Vec<String>,
    values: Vec<(&'static str, Value)>,
}

impl Transaction {
    pub fn new() -> Self {
        // SQLite's `{now}` is `$1`.
        Self { statements: Vec::new(), values: vec![("1", local_clock().into())] }
    }

    /// Adds one statement.
    pub fn run(&mut self, statement: &str) -> &mut Self {
        self.statements.push(statement.into());
        self
    }

    /// Gives `$name` its value, in every statement.
    pub fn set(&mut self, name: &'static str, value: impl Into<Value>) -> &mut Self {
        self.values.push((name, value.into()));
        self
    }

    pub fn size(&self) -> usize {
        self.values.iter().map(|(_, value)| value.size()).sum()
    }

    pub fn large_values(&self) -> impl Iterator<Item = &(&'static str, Value)> {
        self.values.iter().filter(|(_, value)| value.size() > SHORT_BYTES)
    }

    /// Commits, and gives the rows that the statements returned.
    pub async fn commit(mut self, store: &Store) -> Result<Rows, StoreError> {
        self.statements.iter_mut().for_each(|statement| *statement = store.sql(statement).0);
        match &store.backend {
            Backend::Sqlite(_, committer) => committer.commit(self).await.map(Rows::Sqlite),
            Backend::Postgres(pools) => postgres::commit(pools, &self).await.map(Rows::Postgres),
        }
    }
}

/// `sql` once for each transaction, with its values. A value can have megabytes, so only those that
/// `sql` names are bound.
pub(super) fn query_for<'q, DB: Database>(
    transactions: &[&Transaction],
    sql: &str,
) -> sqlx::Result<Query<'q, DB, DB::Arguments>>
where
    Option<i64>: for<'t> Encode<'t, DB> + Type<DB>,
    Option<f64>: for<'t> Encode<'t, DB> + Type<DB>,
    for<'t> Option<&'t str>: Encode<'t, DB> + Type<DB>,
    for<'t> Option<&'t [u8]>: Encode<'t, DB> + Type<DB>,
{
    let (first, names) = number_parameters(sql, 0);
    let others = (1..transactions.len()).map(|copy| number_parameters(sql, copy * names.len()).0);
    let mut query = sqlx::query(AssertSqlSafe(others.fold(first, |all, next| all + ";" + &next)));
    for Transaction { values, .. } in transactions {
        for name in &names {
            query = match values.iter().find(|(known, _)| known == name) {
                Some((_, Value::Integer(integer))) => query.bind(*integer),
                Some((_, Value::Real(real))) => query.bind(*real),
                Some((_, Value::Text(text))) => query.bind(text.as_deref()),
                Some((_, Value::Bytes(bytes))) => query.bind(bytes.as_deref()),
                None => return Err(sqlx::Error::InvalidArgument(format!("${name} has no value"))),
            };
        }
    }
    Ok(query)
}

pub(super) enum Rows {
    Sqlite(Vec<SqliteRow>),
    Postgres(Vec<PgRow>),
}

impl Rows {
    pub fn is_empty(&self) -> bool {
        match self {
            Self::Sqlite(rows) => rows.is_empty(),
            Self::Postgres(rows) => rows.is_empty(),
        }
    }

    pub fn job(&self) -> Result<Option<Job>, StoreError> {
        match self {
            Self::Sqlite(rows) => rows.last().map(Job::from_row).transpose(),
            Self::Postgres(rows) => rows.last().map(Job::from_row).transpose(),
        }
    }

    pub fn tuples<T>(&self) -> sqlx::Result<Vec<T>>
    where
        T: for<'r> FromRow<'r, SqliteRow> + for<'r> FromRow<'r, PgRow>,
    {
        match self {
            Self::Sqlite(rows) => rows.iter().map(T::from_row).collect(),
            Self::Postgres(rows) => rows.iter().map(T::from_row).collect(),
        }
    }
}

/// Replaces each `$name` by what `spell` makes of the name.
pub(super) fn respell<'s>(sql: &'s str, mut spell: impl FnMut(&'s str) -> String) -> String {
    let mut pieces = sql.split('$');
    let mut respelt = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let end = piece.find(|c: char| !c.is_ascii_alphanumeric() && c != '_');
        let (name, rest) = piece.split_at(end.unwrap_or(piece.len()));
        respelt.extend([&spell(name), rest]);
    }
    respelt
}

/// Respells the names as numbers from `taken + 1` on, and lists them in that order.
fn number_parameters(sql: &str, taken: usize) -> (String, Vec<&str>) {
    let mut names = Vec::new();
    let numbered = respell(sql, |name| {
        let index = names.iter().position(|known| *known == name).unwrap_or_else(|| {
            names.push(name);
            names.len() - 1
        });
        format!("${}", taken + index + 1)
    });
    (numbered, names)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_keeps_the_number_of_its_first_use() {
        let (numbered, names) = number_parameters("SELECT $id_2, $id + $1; SELECT ($id)+$id_2", 0);
        assert_eq!(numbered, "SELECT $1, $2 + $3; SELECT ($2)+$1");
        assert_eq!(names, ["id_2", "id", "1"]);
    }
}
