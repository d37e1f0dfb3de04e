//! The values that go into a statement and the rows that come out, for either database.

use super::{Job, JobId, StoreError};
use sqlx::postgres::PgRow;
use sqlx::query::Query;
use sqlx::sqlite::SqliteRow;
use sqlx::{AssertSqlSafe, Database, Encode, FromRow, Type};

/// A value for a statement. PostgreSQL needs the type of a null too.
pub(super) enum Value {
    Flag(Option<bool>),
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

value_from!(
    bool => Flag, i64 => Integer, f64 => Real, String => Text, &str => Text, &[u8] => Bytes
);

impl From<&JobId> for Value {
    fn from(id: &JobId) -> Self {
        id.to_string().into()
    }
}

impl Value {
    pub fn size(&self) -> usize {
        match self {
            Self::Text(Some(text)) => text.len(),
            Self::Bytes(Some(bytes)) => bytes.len(),
            _ => 0,
        }
    }
}

/// SQL with the values of `$1`, `$2` and so on.
pub(super) struct Statement<'a> {
    pub sql: String,
    pub values: Vec<&'a Value>,
}

impl Statement<'_> {
    pub fn query<'q, DB: Database>(self) -> Query<'q, DB, DB::Arguments>
    where
        Option<bool>: for<'t> Encode<'t, DB> + Type<DB>,
        Option<i64>: for<'t> Encode<'t, DB> + Type<DB>,
        Option<f64>: for<'t> Encode<'t, DB> + Type<DB>,
        for<'t> Option<&'t str>: Encode<'t, DB> + Type<DB>,
        for<'t> Option<&'t [u8]>: Encode<'t, DB> + Type<DB>,
    {
        let query = sqlx::query(AssertSqlSafe(self.sql));
        self.values.into_iter().fold(query, |query, value| match value {
            Value::Flag(flag) => query.bind(*flag),
            Value::Integer(integer) => query.bind(*integer),
            Value::Real(real) => query.bind(*real),
            Value::Text(text) => query.bind(text.as_deref()),
            Value::Bytes(bytes) => query.bind(bytes.as_deref()),
        })
    }
}

/// A row of either database.
pub(super) enum Row {
    Sqlite(SqliteRow),
    Postgres(PgRow),
}

impl Row {
    pub fn job(&self) -> Result<Job, StoreError> {
        match self {
            Self::Sqlite(row) => Job::from_row(row),
            Self::Postgres(row) => Job::from_row(row),
        }
    }

    pub fn tuple<T>(&self) -> sqlx::Result<T>
    where
        T: for<'r> FromRow<'r, SqliteRow> + for<'r> FromRow<'r, PgRow>,
    {
        match self {
            Self::Sqlite(row) => T::from_row(row),
            Self::Postgres(row) => T::from_row(row),
        }
    }

    /// The number in the first column of the only row, or 0 if there is no row.
    pub fn number(rows: &[Self]) -> sqlx::Result<i64> {
        rows.first().map_or(Ok(0), |row| row.tuple().map(|(number,)| number))
    }
}
