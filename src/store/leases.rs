//! Which worker has which job: claiming, handing back, and recovering from a lost worker.
//!
//! A claim draws a token. Every later write names it, and does nothing once the job has another
//! or none. So a worker that was cancelled or taken for dead cannot touch the job again.

use super::request::Context;
use super::{
    Failure, JobId, Settings, Source, Status, Store, StoreError, local_clock, microseconds,
};
use chisini_notation::Limits;
use sqlx::{Connection, query, query_as, query_scalar};
use std::time::Duration;

/// The right to run one job.
#[derive(Debug)]
pub(crate) struct Lease {
    pub id: JobId,
    pub(super) token: String,
    pub length: Duration,
}

impl Lease {
    /// It holds once the job is stored with it.
    pub(crate) fn draw(id: JobId, length: Duration) -> Self {
        Self { id, token: draw_token(), length }
    }
}

fn draw_token() -> String {
    uuid::Uuid::new_v4().to_string()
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
}

/// Which job a worker can take.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Room {
    /// The oldest, if it needs at most this much memory. No large job overtakes another.
    Oldest { memory_bytes: u64 },
    /// The oldest small one.
    Small,
}

type Claimed = (String, i64, i64, i64, String, String, Vec<u8>, Option<Vec<u8>>);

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
            RETURNING id, attempts, memory_bytes, started_at - created_at, settings,
                (SELECT context FROM inputs WHERE job = seq),
                (SELECT curve FROM inputs WHERE job = seq),
                (SELECT singular_image FROM inputs WHERE job = seq)";
        let (taken, considered) = match room {
            Room::Oldest { memory_bytes } => (memory_bytes.min(i64::MAX as u64) as i64, i64::MAX),
            Room::Small => (0, 0),
        };
        let token = draw_token();
        let row: Option<Claimed> = connected!(self, writer, |db| {
            let update = query_as(self.sql(UPDATE)).bind(local_clock()).bind(&token);
            let update = update.bind(microseconds(length)).bind(taken).bind(considered);
            // Reading to the end waits for the commit, which may yet fail.
            update.fetch_all(db).await?.pop()
        })?;
        let Some((id, attempt, memory, queued, settings, context, curve, singular)) = row else {
            return Ok(None);
        };
        let id = JobId::stored(&id)?;
        self.signals.announce(&id, Status::Running);
        let (source, limits) = serde_json::from_str::<Context>(&context)?.join(curve, singular);
        Ok(Some(Claim {
            lease: Lease { id, token, length },
            attempt: attempt as u32,
            memory_bytes: memory as u64,
            queued: Duration::from_micros(queued.max(0) as u64),
            settings: serde_json::from_str(&settings)?,
            source,
            limits,
        }))
    }

    /// Whether the job is still this lease's. It writes nothing.
    pub(crate) async fn holds(&self, lease: &Lease) -> Result<bool, StoreError> {
        const SELECT: &str = "SELECT count(*) FROM jobs WHERE id = $1 AND lease = $2";
        let count: i64 = connected!(self, reader, |db| {
            query_scalar(SELECT).bind(lease.id.to_string()).bind(&lease.token).fetch_one(db).await?
        })?;
        Ok(count > 0)
    }

    /// Puts the job back in the queue, at its old place. The attempt does not count.
    pub(crate) async fn hand_back(&self, lease: &Lease) -> Result<(), StoreError> {
        const UPDATE: &str =
            requeue!(", attempts = attempts - 1 WHERE id = $1 AND lease = $2 RETURNING seq");
        connected!(self, writer, |db| {
            let mut tx = db.begin_with(self.dialect.begin).await?;
            let update = query_scalar::<_, i64>(UPDATE).bind(lease.id.to_string());
            if let Some(seq) = update.bind(&lease.token).fetch_all(&mut *tx).await?.pop() {
                query(FORGET_CHOICES).bind(seq).execute(&mut *tx).await?;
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
