//! Which worker has which job: claiming, handing back, and recovering from a lost worker.
//!
//! A claim draws a token. Every later write names it, and does nothing once the job has another
//! or none. So a worker that was cancelled or taken for dead cannot touch the job again.

use super::request::Context;
use super::session::Role;
use super::statement::{Row, Value};
use super::transaction::Transaction;
use super::{
    Failure, JobId, NewJob, Settings, Source, Status, Store, StoreError, local_clock, microseconds,
};
use chisini_algebra::Arrange;
use chisini_notation::Limits;
use std::time::Duration;

/// The right to run one job.
#[derive(Debug)]
pub(crate) struct Lease {
    pub id: JobId,
    token: String,
    pub length: Duration,
}

impl Lease {
    /// An empty transaction that has `$id`, `$token` and `$length`.
    pub(super) fn transaction(&self) -> Transaction {
        let mut transaction = Transaction::new();
        transaction.set("id", &self.id).set("token", &*self.token);
        transaction.set("length", microseconds(self.length));
        transaction
    }

    /// The values for `id = $1 AND lease = $2`.
    fn key(&self) -> [Value; 2] {
        [(&self.id).into(), self.token.as_str().into()]
    }
}

#[derive(Debug)]
pub(crate) struct Claim {
    pub lease: Lease,
    /// Counted from 1.
    pub attempt: u32,
    pub memory_bytes: u64,
    pub queued: Duration,
    pub settings: Settings,
    /// None if it is long. [`Store::source`] then fetches it, while the lease is kept.
    pub input: Option<(Source, Limits)>,
}

impl Claim {
    /// For a job that runs before [`Store::submit_started`] stores it with this lease.
    pub(crate) fn ahead_of_storing(new: &NewJob, length: Duration) -> Self {
        Self {
            lease: Lease { id: new.id, token: draw_token(), length },
            attempt: 1,
            memory_bytes: new.memory_bytes,
            queued: Duration::ZERO,
            settings: new.settings.clone(),
            input: Some((new.source.clone(), new.limits.clone())),
        }
    }
}

/// Which job a worker can take.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Room {
    /// The oldest, if it needs at most this much memory. No large job overtakes another.
    Oldest { memory_bytes: u64 },
    /// The oldest small one.
    Small,
}

/// `seq`, `id`, attempt, memory, time queued, settings, and the three columns of a short input.
type Claimed =
    (i64, String, i64, i64, i64, String, Option<String>, Option<Vec<u8>>, Option<Vec<u8>>);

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
    /// Takes the first job that `room` admits. If that is small and has not been tried, it also takes
    /// the run of such jobs behind it, up to `count` in all. The oldest comes first.
    pub(crate) async fn claim(
        &self,
        room: Room,
        count: usize,
        length: Duration,
    ) -> Result<Vec<Claim>, StoreError> {
        const UPDATE: &str = "
            WITH head AS MATERIALIZED (
                SELECT seq, memory_bytes > 0 OR attempts > 0 AS is_special FROM jobs
                WHERE status = 'queued' AND memory_bytes <= $considered
                ORDER BY seq LIMIT (SELECT $count) {skip_locked})
            UPDATE jobs
            SET status = 'running', attempts = attempts + 1, started_at = {now},
                lease = $token, lease_ends = {now} + $length
            WHERE memory_bytes <= $taken AND seq IN (
                SELECT seq FROM head AS this
                WHERE seq = (SELECT min(seq) FROM head)
                    OR NOT EXISTS (SELECT 1 FROM head WHERE is_special AND head.seq <= this.seq))
            RETURNING seq, id, attempts, memory_bytes, started_at - created_at, settings,
                (SELECT context FROM inputs WHERE job = seq AND {input_size} <= {short}),
                (SELECT curve FROM inputs WHERE job = seq AND {input_size} <= {short}),
                (SELECT singular_image FROM inputs WHERE job = seq AND {input_size} <= {short})";
        let (taken, considered) = match room {
            Room::Oldest { memory_bytes } => (memory_bytes.min(i64::MAX as u64) as i64, i64::MAX),
            Room::Small => (0, 0),
        };
        let (token, mut transaction) = (draw_token(), Transaction::new());
        transaction.run(UPDATE).set("token", &*token).set("length", microseconds(length));
        transaction.set("taken", taken).set("considered", considered);
        transaction.set("count", count as i64);
        let rows = transaction.commit(self).await?;
        let mut rows: Vec<Claimed> = rows.iter().map(Row::tuple).collect::<Result<_, _>>()?;
        rows.arrange_by_key(|row| row.0);
        let claims = rows.into_iter().map(|row| {
            let (_, id, attempt, memory, queued, settings, context, curve, singular) = row;
            let id = JobId::stored(&id)?;
            self.signals.announce(&id, Status::Running);
            let context = context.as_deref().map(serde_json::from_str::<Context>).transpose()?;
            Ok(Claim {
                lease: Lease { id, token: token.clone(), length },
                attempt: attempt as u32,
                memory_bytes: memory as u64,
                queued: Duration::from_micros(queued.max(0) as u64),
                settings: serde_json::from_str(&settings)?,
                input: context.zip(curve).map(|(context, curve)| context.join(curve, singular)),
            })
        });
        claims.collect()
    }

    /// Extends the lease. False if it is lost.
    pub(crate) async fn renew(&self, lease: &Lease) -> Result<bool, StoreError> {
        let mut transaction = lease.transaction();
        transaction.run(
            "UPDATE jobs SET lease_ends = {now} + $length WHERE id = $id AND lease = $token
             RETURNING seq",
        );
        Ok(!transaction.commit(self).await?.is_empty())
    }

    /// Whether the job is still this lease's. It writes nothing.
    pub(crate) async fn holds(&self, lease: &Lease) -> Result<bool, StoreError> {
        const SELECT: &str = "SELECT count(*) FROM jobs WHERE id = $1 AND lease = $2";
        Ok(Row::number(&self.read(SELECT, &lease.key()).await?)? > 0)
    }

    /// Puts the job back in the queue, at its old place. The attempt does not count.
    pub(crate) async fn hand_back(&self, lease: &Lease) -> Result<(), StoreError> {
        const UPDATE: &str =
            requeue!(", attempts = attempts - 1 WHERE id = $1 AND lease = $2 RETURNING seq");
        let mut session = self.session(Role::Writer, 0).await?;
        session.begin().await?;
        if let Some(row) = session.run(UPDATE, &lease.key()).await?.pop() {
            let (seq,): (i64,) = row.tuple()?;
            session.run(FORGET_CHOICES, &[seq.into()]).await?;
        }
        session.commit().await?;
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
        let (mut session, mut recovered) = (self.session(Role::Writer, 0).await?, Vec::new());
        session.begin().await?;
        for row in session.run(EXPIRED, &[local_clock().into()]).await? {
            let (seq, id, attempts): (i64, String, i64) = row.tuple()?;
            let status = if attempts < i64::from(max_attempts) {
                session.run(requeue!(" WHERE seq = $1"), &[seq.into()]).await?;
                session.run(FORGET_CHOICES, &[seq.into()]).await?;
                Status::Queued
            } else {
                let failure = serde_json::to_string(&worker_lost(attempts))?;
                session.run(FAIL, &[local_clock().into(), seq.into(), failure.into()]).await?;
                Status::Failed
            };
            recovered.push((JobId::stored(&id)?, status));
        }
        session.commit().await?;
        recovered.iter().for_each(|(id, status)| self.signals.announce(id, *status));
        Ok(recovered)
    }
}

fn draw_token() -> String {
    uuid::Uuid::new_v4().to_string()
}

fn worker_lost(attempts: i64) -> Failure {
    let detail = format!(
        "the job's worker died or fell silent in each of {attempts} attempts, so it is not tried \
         again; it may need more memory than a worker has"
    );
    Failure::new("worker_lost", detail)
}
