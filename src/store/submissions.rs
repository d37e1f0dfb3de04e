//! Storing a new job: for the queue, or with the work that was done on it already.

use super::request::Context;
use super::statement::Row;
use super::transaction::Transaction;
use super::{
    Ending, Job, JobId, Lease, Report, Settings, Source, Status, Store, StoreError, microseconds,
};
use chisini_notation::Limits;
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
        let mut transaction = Transaction::new();
        transaction.set("id", &new.id).set("token", None::<&str>).set("length", None::<i64>);
        self.add_job(&mut transaction, new, bound, None)?;
        let Some(row) = transaction.commit(self).await?.pop() else {
            return self.why_not_stored(new).await;
        };
        self.signals.announce(&new.id, Status::Queued);
        Ok(Admission::Stored(Box::new(row.job()?)))
    }

    /// Stores the job as running or ended, in one commit. It is refused when a queued one would be.
    pub(crate) async fn submit_started(
        &self,
        new: &NewJob,
        bound: u32,
        start: &HeadStart<'_>,
    ) -> Result<Admission, StoreError> {
        let mut transaction = start.lease.transaction();
        self.add_job(&mut transaction, new, bound, Some(start.elapsed))?;
        self.add_report(&mut transaction, start.report, start.ending)?;
        transaction.run("SELECT {job}, CAST(NULL AS TEXT) AS result FROM jobs WHERE id = $id");
        let Some(row) = transaction.commit(self).await?.pop() else {
            return self.why_not_stored(new).await;
        };
        let outcome = start.ending.and_then(|ending| ending.outcome.as_ref().ok());
        let result = outcome.map(|(result, _)| result.clone());
        Ok(Admission::Stored(Box::new(Job { result, ..row.job()? })))
    }

    /// Inserts the job and its input, or nothing. It needs `$id` and a lease's `$token` and `$length`,
    /// which are null unless the job has been running for some time.
    fn add_job(
        &self,
        transaction: &mut Transaction,
        new: &NewJob,
        bound: u32,
        elapsed: Option<Duration>,
    ) -> serde_json::Result<()> {
        const INSERT: &str = "
            INSERT INTO jobs (id, degree, memory_bytes, settings, reading,
                              idempotency_key, fingerprint, status, attempts, lease,
                              created_at, started_at, lease_ends)
            SELECT $id, $degree, $memory_bytes, $settings, $reading,
                   $key, $fingerprint, $first_status, $attempts, $token,
                   {now} - coalesce($elapsed, 0), {now} - $elapsed, {now} + $length
            WHERE (SELECT count(*) FROM jobs WHERE status = 'queued') < $bound
                AND NOT EXISTS (SELECT 1 FROM jobs WHERE idempotency_key = $key)
            RETURNING {job}, CAST(NULL AS TEXT) AS result";
        const INSERT_INPUT: &str = "
            INSERT INTO inputs (job, context, singular_image, curve)
            SELECT seq, $context, $singular_image, $curve FROM jobs WHERE id = $id";
        let idempotency = new.idempotency.as_ref();
        let status = if elapsed.is_some() { Status::Running } else { Status::Queued };
        if let Some(lock) = self.dialect.submission_lock {
            transaction.run(lock);
        }
        transaction
            .run(INSERT)
            .set("degree", new.degree as i64)
            .set("memory_bytes", i64::try_from(new.memory_bytes).unwrap_or(i64::MAX))
            .set("settings", self.json(&new.settings)?)
            .set("reading", self.json(&new.reading)?)
            .set("key", idempotency.map(|idempotency| &*idempotency.key))
            .set("fingerprint", idempotency.map(|idempotency| &*idempotency.fingerprint))
            .set("first_status", status.name())
            .set("attempts", i64::from(elapsed.is_some()))
            .set("elapsed", elapsed.map(microseconds))
            .set("bound", i64::from(bound))
            .run(INSERT_INPUT)
            .set("context", self.json(&Context::of(&new.source, &new.limits))?)
            .set("singular_image", new.source.singular_image.as_deref())
            .set("curve", &*new.source.curve);
        Ok(())
    }

    async fn why_not_stored(&self, new: &NewJob) -> Result<Admission, StoreError> {
        const FIND: &str = "SELECT id, fingerprint FROM jobs WHERE idempotency_key = $1";
        let Some(Idempotency { key, fingerprint }) = &new.idempotency else {
            return Ok(Admission::QueueFull);
        };
        let rows = self.read(FIND, &[key.as_str().into()]).await?;
        let earlier: Option<(String, Vec<u8>)> = rows.first().map(Row::tuple).transpose()?;
        Ok(match earlier {
            Some((id, stored)) if stored == *fingerprint => {
                Admission::Repeated(JobId::stored(&id)?)
            }
            Some(_) => Admission::KeyReused,
            None => Admission::QueueFull,
        })
    }
}
