//! What workers do with jobs: claim, renew, finish and hand back.
//!
//! A claim draws a token. Every later write names it, and does nothing once the job has another
//! or none. So a worker that was cancelled or taken for dead cannot touch the job again.

use super::request::Context;
use super::{
    Failure, Job, JobId, Progress, Settings, Source, Status, Store, StoreError, local_clock,
    microseconds,
};
use crate::{Choice, Limits, Silhouette, Stage};
use serde_json::value::RawValue;
use sqlx::{Connection, query, query_as, query_scalar};
use std::time::Duration;

/// The right to run one job.
#[derive(Debug)]
pub(crate) struct Lease {
    pub id: JobId,
    pub(super) seq: i64,
    pub(super) token: String,
    pub length: Duration,
}

#[derive(Debug)]
pub(crate) struct Claim {
    pub lease: Lease,
    /// Counted from 1.
    pub attempt: u32,
    pub memory_bytes: u64,
    pub queued: Duration,
    pub settings: Settings,
    pub source: Source,
    pub limits: Limits,
    /// The source as it was read, if that was in this process.
    pub silhouette: Option<Silhouette>,
}

/// Which job a worker can take.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Room {
    /// The oldest, if it needs at most this much memory. No large job overtakes another.
    Oldest { memory_bytes: u64 },
    /// The oldest small one.
    Small,
}

/// What a running job has to tell.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Report {
    pub progress: Progress,
    pub stages: Vec<Stage>,
    /// Those not stored yet.
    pub choices: Vec<Choice>,
}

/// How a job ended by itself.
#[derive(Debug)]
pub(crate) struct Ending {
    pub compute_ms: f64,
    /// The result as JSON, with its number of solutions.
    pub outcome: Result<(String, usize), Failure>,
}

impl Ending {
    pub(crate) fn status(&self) -> Status {
        if self.outcome.is_ok() { Status::Succeeded } else { Status::Failed }
    }
}

type Claimed = (i64, String, i64, i64, i64, String, String, Vec<u8>, Option<Vec<u8>>);

/// Makes a job as it was before its first claim, but for the count of attempts.
macro_rules! requeue {
    ($rest:literal) => {
        concat!(
            "UPDATE jobs SET status = 'queued', lease = NULL, lease_ends = NULL,
                 started_at = NULL, progress = NULL, stages = NULL",
            $rest
        )
    };
}

const FORGET_CHOICES: &str = "DELETE FROM choices WHERE job = $1";

impl Store {
    pub(crate) async fn claim(
        &self,
        room: Room,
        length: Duration,
    ) -> Result<Option<Claim>, StoreError> {
        const UPDATE: &str = "
            UPDATE jobs
            SET status = 'running', attempts = attempts + 1, started_at = {now},
                lease = $2, lease_ends = {now} + $3
            WHERE memory_bytes <= $4 AND seq = (
                SELECT seq FROM jobs WHERE status = 'queued' AND memory_bytes <= $5
                ORDER BY seq LIMIT 1 {skip_locked})
            RETURNING seq, id, attempts, memory_bytes, started_at - created_at, settings,
                (SELECT context FROM inputs WHERE job = seq),
                (SELECT curve FROM inputs WHERE job = seq),
                (SELECT singular_image FROM inputs WHERE job = seq)";
        let (taken, considered) = match room {
            Room::Oldest { memory_bytes } => (memory_bytes.min(i64::MAX as u64) as i64, i64::MAX),
            Room::Small => (0, 0),
        };
        let token = uuid::Uuid::new_v4().to_string();
        let row: Option<Claimed> = connected!(self, writer, |db| {
            let update = query_as(self.sql(UPDATE)).bind(local_clock()).bind(&token);
            let update = update.bind(microseconds(length)).bind(taken).bind(considered);
            // Reading to the end waits for the commit, which may yet fail.
            update.fetch_all(db).await?.pop()
        })?;
        let Some((seq, id, attempt, memory, queued, settings, context, curve, singular)) = row
        else {
            return Ok(None);
        };
        let id = JobId::stored(&id)?;
        self.signals.announce(&id, Status::Running);
        let (source, limits) = serde_json::from_str::<Context>(&context)?.join(curve, singular);
        Ok(Some(Claim {
            lease: Lease { id, seq, token, length },
            attempt: attempt as u32,
            memory_bytes: memory as u64,
            queued: Duration::from_micros(queued.max(0) as u64),
            settings: serde_json::from_str(&settings)?,
            source,
            limits,
            silhouette: None,
        }))
    }

    /// Extends the lease and stores the report. False if the lease is lost.
    pub(crate) async fn renew(&self, lease: &Lease, report: &Report) -> Result<bool, StoreError> {
        self.record(lease, report, None).await
    }

    /// Ends the job. False if the lease is lost, and then nothing is written.
    pub(crate) async fn finish(
        &self,
        lease: &Lease,
        report: &Report,
        ending: &Ending,
    ) -> Result<bool, StoreError> {
        self.record(lease, report, Some(ending)).await
    }

    async fn record(
        &self,
        lease: &Lease,
        report: &Report,
        ending: Option<&Ending>,
    ) -> Result<bool, StoreError> {
        // Each statement asks for the lease. The first to see it locks the row, so all agree.
        const INSERT_CHOICES: &str = "
            INSERT INTO choices (job, number, succeeded, choice)
            SELECT $2, CAST(value ->> 'index' AS BIGINT), CAST(value ->> 'succeeded' AS BOOLEAN),
                   CAST(value AS TEXT)
            FROM {elements} WHERE EXISTS (SELECT 1 FROM jobs WHERE seq = $2 AND lease = $3 {locked})
            ON CONFLICT DO NOTHING";
        const RENEW: &str = "
            UPDATE jobs SET progress = $5, stages = $6, lease_ends = {now} + $7
            WHERE seq = $2 AND lease = $3
            RETURNING {job}, CAST(NULL AS TEXT) AS result";
        const INSERT_RESULT: &str = "
            INSERT INTO results (job, result)
            SELECT seq, $8 FROM jobs WHERE seq = $2 AND lease = $3 AND $8 IS NOT NULL {locked}";
        const FINISH: &str = "
            UPDATE jobs
            SET progress = $5, stages = $6, status = $9, compute_ms = $10, solution_count = $11,
                error = $12, finished_at = {now}, lease = NULL, lease_ends = NULL
            WHERE seq = $2 AND lease = $3
            RETURNING {job}, CAST(NULL AS TEXT) AS result";
        let progress = serde_json::to_string(&report.progress)?;
        let stages = serde_json::to_string(&report.stages)?;
        let choices = serde_json::to_string(&report.choices)?;
        let success = ending.and_then(|ending| ending.outcome.as_ref().ok());
        let result = success.map(|(result, _)| result);
        let failure = ending.and_then(|ending| ending.outcome.as_ref().err());
        let failure = failure.map(serde_json::to_string).transpose()?;
        let statements: &[&str] = match ending {
            Some(_) => &[INSERT_CHOICES, INSERT_RESULT, FINISH],
            None => &[INSERT_CHOICES, RENEW],
        };
        let recorded = transaction!(
            self,
            self.dialect.begin,
            statements,
            [
                local_clock(),
                lease.seq,
                &lease.token,
                &choices,
                &progress,
                &stages,
                microseconds(lease.length),
                result,
                ending.map(|ending| ending.status().name()),
                ending.map(|ending| ending.compute_ms),
                success.map(|(_, count)| *count as i64),
                &failure,
            ]
        );
        let Some(job) = recorded else { return Ok(false) };
        if ending.is_some() {
            let result = result.cloned().map(RawValue::from_string).transpose()?;
            self.signals.announce_end(Job { result, ..job });
        } else {
            self.signals.announce(&lease.id, Status::Running);
        }
        Ok(true)
    }

    /// Whether the job is still this lease's. It writes nothing.
    pub(crate) async fn holds(&self, lease: &Lease) -> Result<bool, StoreError> {
        const SELECT: &str = "SELECT count(*) FROM jobs WHERE seq = $1 AND lease = $2";
        let count: i64 = connected!(self, reader, |db| {
            query_scalar(SELECT).bind(lease.seq).bind(&lease.token).fetch_one(db).await?
        })?;
        Ok(count > 0)
    }

    /// Puts the job back in the queue, at its old place. The attempt does not count.
    pub(crate) async fn hand_back(&self, lease: &Lease) -> Result<(), StoreError> {
        const UPDATE: &str = requeue!(", attempts = attempts - 1 WHERE seq = $1 AND lease = $2");
        connected!(self, writer, |db| {
            let mut tx = db.begin_with(self.dialect.begin).await?;
            let update = query(UPDATE).bind(lease.seq).bind(&lease.token);
            if update.execute(&mut *tx).await?.rows_affected() > 0 {
                query(FORGET_CHOICES).bind(lease.seq).execute(&mut *tx).await?;
            }
            tx.commit().await?
        })?;
        self.signals.announce(&lease.id, Status::Queued);
        Ok(())
    }

    /// Queues again each job whose lease ran out, or fails it if that was its last attempt.
    pub(crate) async fn recover(
        &self,
        max_attempts: u32,
    ) -> Result<Vec<(JobId, Status)>, StoreError> {
        const EXPIRED: &str = "
            SELECT seq, id, attempts FROM jobs
            WHERE status = 'running' AND lease_ends <= {now} {skip_locked}";
        const FAIL: &str = "
            UPDATE jobs
            SET status = 'failed', error = $3, finished_at = {now}, lease = NULL, lease_ends = NULL
            WHERE seq = $2";
        let recovered = connected!(self, writer, |db| {
            let mut tx = db.begin_with(self.dialect.begin).await?;
            let expired = query_as::<_, (i64, String, i64)>(self.sql(EXPIRED)).bind(local_clock());
            let mut recovered = Vec::new();
            for (seq, id, attempts) in expired.fetch_all(&mut *tx).await? {
                let status = if attempts < i64::from(max_attempts) {
                    query(requeue!(" WHERE seq = $1")).bind(seq).execute(&mut *tx).await?;
                    query(FORGET_CHOICES).bind(seq).execute(&mut *tx).await?;
                    Status::Queued
                } else {
                    let fail = query(self.sql(FAIL)).bind(local_clock()).bind(seq);
                    let failure = serde_json::to_string(&worker_lost(attempts))?;
                    fail.bind(failure).execute(&mut *tx).await?;
                    Status::Failed
                };
                recovered.push((JobId::stored(&id)?, status));
            }
            tx.commit().await?;
            recovered
        })?;
        recovered.iter().for_each(|(id, status)| self.signals.announce(id, *status));
        Ok(recovered)
    }
}

fn worker_lost(attempts: i64) -> Failure {
    let detail = format!(
        "the job's worker died or fell silent in each of {attempts} attempts, so it is not tried \
         again; it may need more memory than a worker has"
    );
    Failure::new("worker_lost", detail)
}
