//! A job as it is read back and shown.

use super::{Settings, StoreError};
use chisini_geometry::{SilhouetteCounts, Stage};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize, Serializer};
use serde_json::value::RawValue;
use sqlx::{ColumnIndex, Decode, Row, Type};
use std::time::{Duration, SystemTime};
use uuid::Uuid;

/// 122 bits from the system's random source, so that ids cannot be guessed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct JobId(Uuid);

impl JobId {
    pub(crate) fn draw() -> Self {
        Self(Uuid::new_v4())
    }

    pub(crate) fn parse(text: &str) -> Option<Self> {
        Uuid::try_parse(text).ok().map(Self)
    }

    pub(super) fn stored(text: &str) -> Result<Self, StoreError> {
        Self::parse(text).ok_or_else(|| unreadable("a job's id"))
    }
}

impl std::fmt::Display for JobId {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.0.fmt(formatter)
    }
}

impl Serialize for JobId {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Status {
    Queued,
    Running,
    Succeeded,
    Failed,
    Cancelled,
}

impl Status {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Queued => "queued",
            Self::Running => "running",
            Self::Succeeded => "succeeded",
            Self::Failed => "failed",
            Self::Cancelled => "cancelled",
        }
    }

    pub(super) fn parse(name: &str) -> Option<Self> {
        serde_json::from_value(name.into()).ok()
    }

    pub(crate) fn has_ended(self) -> bool {
        !matches!(self, Self::Queued | Self::Running)
    }
}

/// Why a job failed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Failure {
    pub code: String,
    pub detail: String,
}

impl Failure {
    pub(crate) fn new(code: &str, detail: impl ToString) -> Self {
        Self { code: code.into(), detail: detail.to_string() }
    }
}

/// How far a job has come.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Progress {
    /// The stage that began last. None once the job has ended by itself.
    pub stage: Option<String>,
    pub choices_planned: usize,
    pub choices_finished: usize,
    /// Known once the special points are counted, and kept if the job then fails.
    pub silhouette: Option<SilhouetteCounts>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Timings {
    pub queued_ms: Option<f64>,
    pub compute_ms: Option<f64>,
    pub stages: Vec<Stage>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Job {
    #[serde(skip)]
    pub seq: i64,
    pub id: JobId,
    pub status: Status,
    /// The degree of the surfaces sought.
    pub degree: i64,
    pub created_at: String,
    pub started_at: Option<String>,
    pub finished_at: Option<String>,
    pub attempts: i64,
    pub request: Settings,
    pub reading: Box<RawValue>,
    pub progress: Progress,
    pub solution_count: Option<i64>,
    pub error: Option<Failure>,
    pub timings: Timings,
    /// A `Reconstruction`, passed on as it was stored. Listings leave it out.
    pub result: Option<Box<RawValue>>,
}

/// `{job}` in a statement: what [`Job::from_row`] reads, but for `result`.
pub(super) const COLUMNS: &str = "seq, id, status, degree, created_at, started_at, finished_at, \
    attempts, settings, reading, progress, solution_count, error, compute_ms, stages";

impl Job {
    pub(super) fn from_row<R: Row>(row: &R) -> Result<Self, StoreError>
    where
        &'static str: ColumnIndex<R>,
        i64: for<'r> Decode<'r, R::Database> + Type<R::Database>,
        f64: for<'r> Decode<'r, R::Database> + Type<R::Database>,
        String: for<'r> Decode<'r, R::Database> + Type<R::Database>,
    {
        let text = |column| row.try_get::<String, _>(column);
        let maybe_text = |column| row.try_get::<Option<String>, _>(column);
        let number = |column| row.try_get::<i64, _>(column);
        let maybe_number = |column| row.try_get::<Option<i64>, _>(column);
        let (created, started) = (number("created_at")?, maybe_number("started_at")?);
        Ok(Self {
            seq: number("seq")?,
            id: JobId::stored(&text("id")?)?,
            status: Status::parse(&text("status")?).ok_or_else(|| unreadable("a job's status"))?,
            degree: number("degree")?,
            created_at: timestamp(created),
            started_at: started.map(timestamp),
            finished_at: maybe_number("finished_at")?.map(timestamp),
            attempts: number("attempts")?,
            request: serde_json::from_str(&text("settings")?)?,
            reading: RawValue::from_string(text("reading")?)?,
            progress: json(maybe_text("progress")?)?.unwrap_or_default(),
            solution_count: maybe_number("solution_count")?,
            error: json(maybe_text("error")?)?,
            timings: Timings {
                queued_ms: started.map(|started| (started - created).max(0) as f64 / 1e3),
                compute_ms: row.try_get("compute_ms")?,
                stages: json(maybe_text("stages")?)?.unwrap_or_default(),
            },
            result: maybe_text("result")?.map(RawValue::from_string).transpose()?,
        })
    }
}

fn json<T: DeserializeOwned>(text: Option<String>) -> serde_json::Result<Option<T>> {
    text.map(|text| serde_json::from_str(&text)).transpose()
}

fn timestamp(microseconds: i64) -> String {
    let time = SystemTime::UNIX_EPOCH + Duration::from_micros(microseconds.unsigned_abs());
    humantime::format_rfc3339_micros(time).to_string()
}

fn unreadable(what: &str) -> StoreError {
    StoreError::Unreadable(serde::de::Error::custom(what))
}
