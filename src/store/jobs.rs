//! What the API does with jobs: read, list, cancel and delete.

use super::request::Context;
use super::statement::Row;
use super::{Job, JobId, Source, Status, Store, StoreError, local_clock, microseconds};
use chisini_notation::Limits;
use serde_json::value::RawValue;
use std::time::Duration;

/// How many old jobs one statement deletes, so that it holds up other writers only briefly.
const PURGE_BATCH: i64 = 200;

/// About the most that a listed job or choice has.
const ROW_BYTES: usize = 1 << 10;

impl Store {
    pub(crate) async fn job(&self, id: &JobId) -> Result<Option<Job>, StoreError> {
        const SELECT: &str = "
            SELECT {job},
                (SELECT result FROM results WHERE job = seq AND octet_length(result) <= {short})
                    AS result
            FROM jobs WHERE id = $1";
        const SIZE: &str =
            "SELECT CAST(octet_length(result) AS BIGINT) FROM results WHERE job = $1";
        const RESULT: &str = "SELECT result FROM results WHERE job = $1";
        let job = match self.select_job(SELECT, id).await? {
            Some(job) if job.status == Status::Succeeded && job.result.is_none() => job,
            whole => return Ok(whole),
        };
        // A long result is given time by its size. It is missing only if the job was just deleted.
        let size = Row::number(&self.read(SIZE, &[job.seq.into()]).await?)?;
        let rows = self.read_long(size as usize, RESULT, &[job.seq.into()]).await?;
        let Some(row) = rows.first() else { return Ok(None) };
        let (result,) = row.tuple()?;
        Ok(Some(Job { result: Some(RawValue::from_string(result)?), ..job }))
    }

    /// A job without its result, which can have megabytes.
    pub(crate) async fn summary(&self, id: &JobId) -> Result<Option<Job>, StoreError> {
        self.select_job("SELECT {job}, CAST(NULL AS TEXT) AS result FROM jobs WHERE id = $1", id)
            .await
    }

    async fn select_job(&self, select: &str, id: &JobId) -> Result<Option<Job>, StoreError> {
        self.read(select, &[id.into()]).await?.first().map(Row::job).transpose()
    }

    /// A job's texts, and the limits under which they were accepted.
    pub(crate) async fn source(&self, id: &JobId) -> Result<Option<(Source, Limits)>, StoreError> {
        const SIZE: &str =
            "SELECT seq, {input_size} FROM jobs JOIN inputs ON job = seq WHERE id = $1";
        const SELECT: &str = "SELECT context, curve, singular_image FROM inputs WHERE job = $1";
        let Some(row) = self.read(SIZE, &[id.into()]).await?.pop() else { return Ok(None) };
        let (seq, size): (i64, i64) = row.tuple()?;
        let rows = self.read_long(size as usize, SELECT, &[seq.into()]).await?;
        let Some(row) = rows.first() else { return Ok(None) };
        let (context, curve, singular_image): (String, _, _) = row.tuple()?;
        Ok(Some(serde_json::from_str::<Context>(&context)?.join(curve, singular_image)))
    }

    /// The newest jobs whose `seq` is below `before`, without their results.
    pub(crate) async fn list(
        &self,
        status: Option<Status>,
        before: i64,
        limit: u32,
    ) -> Result<Vec<Job>, StoreError> {
        // Two statements, so that each has a plan that walks an index and stops early.
        const ALL: &str = "
            SELECT {job}, CAST(NULL AS TEXT) AS result FROM jobs
            WHERE seq < $1 ORDER BY seq DESC LIMIT $2";
        const BY_STATUS: &str = "
            SELECT {job}, CAST(NULL AS TEXT) AS result FROM jobs
            WHERE seq < $1 AND status = $3 ORDER BY seq DESC LIMIT $2";
        let mut values = vec![before.into(), i64::from(limit).into()];
        values.extend(status.map(|status| status.name().into()));
        let select = if status.is_some() { BY_STATUS } else { ALL };
        let rows = self.read_long(limit as usize * ROW_BYTES, select, &values).await?;
        rows.iter().map(Row::job).collect()
    }

    /// A job's choices from the number `from` on, each with its number.
    pub(crate) async fn choices(
        &self,
        job: &Job,
        succeeded: Option<bool>,
        from: i64,
        limit: u32,
    ) -> Result<Vec<(i64, Box<RawValue>)>, StoreError> {
        const SELECT: &str = "
            SELECT number, choice FROM choices
            WHERE job = $1 AND number >= $2 AND succeeded = coalesce($3, succeeded)
            ORDER BY number LIMIT $4";
        let values = [job.seq.into(), from.into(), succeeded.into(), i64::from(limit).into()];
        let rows = self.read_long(limit as usize * ROW_BYTES, SELECT, &values).await?;
        let choice = |row: &Row| {
            let (number, text) = row.tuple()?;
            Ok((number, RawValue::from_string(text)?))
        };
        rows.iter().map(choice).collect()
    }

    /// Ends a queued or running job, and says whether there was one. Its worker loses the lease.
    pub(crate) async fn cancel(&self, id: &JobId) -> Result<bool, StoreError> {
        const UPDATE: &str = "
            UPDATE jobs
            SET status = 'cancelled', finished_at = {now}, lease = NULL, lease_ends = NULL
            WHERE id = $2 AND finished_at IS NULL RETURNING seq";
        let rows = self.write(UPDATE, &[local_clock().into(), id.into()]).await?;
        self.signals.announce(id, Status::Cancelled);
        Ok(!rows.is_empty())
    }

    /// Removes a job with all that belongs to it, and says whether there was one.
    pub(crate) async fn delete(&self, id: &JobId) -> Result<bool, StoreError> {
        let rows = self.write("DELETE FROM jobs WHERE id = $1 RETURNING seq", &[id.into()]).await?;
        self.signals.announce(id, Status::Cancelled);
        Ok(!rows.is_empty())
    }

    /// Removes a batch of the jobs that ended at least `age` ago, and counts them.
    pub(crate) async fn purge(&self, age: Duration) -> Result<u64, StoreError> {
        const DELETE: &str = "
            DELETE FROM jobs WHERE seq IN (
                SELECT seq FROM jobs WHERE finished_at <= {now} - $2 LIMIT $3 {skip_locked})
            RETURNING seq";
        let values = [local_clock(), microseconds(age), PURGE_BATCH].map(Into::into);
        Ok(self.write(DELETE, &values).await?.len() as u64)
    }

    /// The number of jobs in a state. It takes time in proportion to that number.
    pub(crate) async fn count(&self, status: Status) -> Result<i64, StoreError> {
        const SELECT: &str = "SELECT count(*) FROM jobs WHERE status = $1";
        Ok(Row::number(&self.read(SELECT, &[status.name().into()]).await?)?)
    }
}
