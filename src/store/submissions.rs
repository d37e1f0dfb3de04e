//! Storing a new job: for the queue, or with the work that was done on it already.

use super::request::Context;
use super::transaction::Transaction;
use super::{Ending, Job, JobId, Lease, Report, Settings, Source, Status, Store, StoreError};
use super::{microseconds, reports};
use chisini_notation::Limits;
use sqlx::query_as;
use std::time::Duration;

/// Makes a repeated submission return the first one's job.
pub(crate) struct Idempotency {
    pub key: String,
    /// A hash of the request, to tell a retry from a reused key.
    pub fingerprint: Vec<u8>,
}

pub(crate) struct NewJob {
    pub id: JobId,
    pub source: Source,
    pub limits: Limits,
    pub settings: Settings,
    pub reading: serde_json::Value,
    pub degree: usize,
    /// What it takes from a worker's memory budget: nothing if it is small.
    pub memory_bytes: u64,
    pub idempotency: Option<Idempotency>,
}

/// What a worker did on a job before it was stored.
pub(crate) struct HeadStart<'a> {
    pub lease: &'a Lease,
    pub elapsed: Duration,
    pub report: &'a Report,
    pub ending: Option<&'a Ending>,
}

#[derive(Debug)]
pub(crate) enum Admission {
    /// The job is committed.
    Stored(Box<Job>),
    /// The same request was stored before, under the same key.
    Repeated(JobId),
    /// Another request has this key.
    KeyReused,
    QueueFull,
}

impl Store {
    /// Queues the job, unless `bound` jobs are queued.
    pub(crate) async fn submit(&self, new: &NewJob, bound: u32) -> Result<Admission, StoreError> {
        let mut transaction = self.insertion(new, bound, None)?;
        transaction.run("SELECT {job}, CAST(NULL AS TEXT) AS result FROM jobs WHERE id = $id");
        let Some(job) = transaction.commit(self).await? else {
            return self.why_not_stored(new).await;
        };
        self.signals.announce(&new.id, Status::Queued);
        Ok(Admission::Stored(Box::new(job)))
    }

    /// Stores the job as running or ended, in one commit. It is refused when a queued one would be.
    pub(crate) async fn submit_started(
        &self,
        new: &NewJob,
        bound: u32,
        start: &HeadStart<'_>,
    ) -> Result<Admission, StoreError> {
        let mut transaction = self.insertion(new, bound, Some(start))?;
        reports::write(&mut transaction, start.report, start.ending)?;
        let Some(job) = transaction.commit(self).await? else {
            return self.why_not_stored(new).await;
        };
        let result = start.ending.and_then(Ending::result).map(ToOwned::to_owned);
        Ok(Admission::Stored(Box::new(Job { result, ..job })))
    }

    /// Inserts the job and its input, or nothing. It sets `$id`, `$token` and `$lease_length`.
    fn insertion<'a>(
        &self,
        new: &'a NewJob,
        bound: u32,
        start: Option<&HeadStart<'a>>,
    ) -> Result<Transaction<'a>, StoreError> {
        const INSERT: &str = "
            INSERT INTO jobs (id, degree, memory_bytes, settings, reading,
                              idempotency_key, fingerprint, status, attempts, lease,
                              created_at, started_at, lease_ends)
            SELECT $id, $degree, $memory_bytes, $settings, $reading,
                   $key, $fingerprint, $first_status, $attempts, $token,
                   {now} - coalesce($elapsed, 0), {now} - $elapsed, {now} + $lease_length
            WHERE (SELECT count(*) FROM jobs WHERE status = 'queued') < $bound
                AND NOT EXISTS (SELECT 1 FROM jobs WHERE idempotency_key = $key)";
        const INSERT_INPUT: &str = "
            INSERT INTO inputs (job, context, singular_image, curve)
            SELECT seq, $context, $singular_image, $curve FROM jobs WHERE id = $id";
        let idempotency = new.idempotency.as_ref();
        let status = if start.is_some() { Status::Running } else { Status::Queued };
        let mut transaction = Transaction::new(self.dialect.begin_submission);
        transaction
            .run(INSERT)
            .set("id", new.id.to_string())
            .set("degree", new.degree as i64)
            .set("memory_bytes", i64::try_from(new.memory_bytes).unwrap_or(i64::MAX))
            .set("settings", serde_json::to_string(&new.settings)?)
            .set("reading", new.reading.to_string())
            .set("key", idempotency.map(|idempotency| &*idempotency.key))
            .set("fingerprint", idempotency.map(|idempotency| &*idempotency.fingerprint))
            .set("first_status", status.name())
            .set("attempts", i64::from(start.is_some()))
            .set("token", start.map(|start| &*start.lease.token))
            .set("elapsed", start.map(|start| microseconds(start.elapsed)))
            .set("lease_length", start.map(|start| microseconds(start.lease.length)))
            .set("bound", i64::from(bound))
            .run(INSERT_INPUT)
            .set("context", serde_json::to_string(&Context::of(&new.source, &new.limits))?)
            .set("singular_image", new.source.singular_image.as_deref())
            .set("curve", &*new.source.curve);
        Ok(transaction)
    }

    async fn why_not_stored(&self, new: &NewJob) -> Result<Admission, StoreError> {
        const FIND: &str = "SELECT id, fingerprint FROM jobs WHERE idempotency_key = $1";
        let Some(Idempotency { key, fingerprint }) = &new.idempotency else {
            return Ok(Admission::QueueFull);
        };
        let earlier: Option<(String, Vec<u8>)> =
            connected!(self, reader, |db| query_as(FIND).bind(key).fetch_optional(db).await?)?;
        Ok(match earlier {
            Some((id, stored)) if stored == *fingerprint => {
                Admission::Repeated(JobId::stored(&id)?)
            }
            Some(_) => Admission::KeyReused,
            None => Admission::QueueFull,
        })
    }
}
