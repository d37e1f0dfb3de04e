//! What the API does with jobs: read, list, cancel and delete.

use super::request::Context;
use super::{Job, JobId, Source, Status, Store, StoreError, local_clock, microseconds};
use chisini_notation::Limits;
use serde_json::value::RawValue;
use sqlx::{query, query_as, query_scalar};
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
        let size: Option<i64> = connected!(self, reader, |db| {
            query_scalar(SIZE).bind(job.seq).fetch_optional(db).await?
        })?;
        let result = connected!(self, reader, size.unwrap_or(0) as usize, |db| {
            query_scalar(RESULT).bind(job.seq).fetch_optional(db).await?
        })?;
        let result = result.map(RawValue::from_string).transpose()?;
        Ok(result.map(|result| Job { result: Some(result), ..job }))
    }

    /// A job without its result, which can have megabytes.
    pub(crate) async fn summary(&self, id: &JobId) -> Result<Option<Job>, StoreError> {
        self.select_job("SELECT {job}, CAST(NULL AS TEXT) AS result FROM jobs WHERE id = $1", id)
            .await
    }

    async fn select_job(
        &self,
        select: &'static str,
        id: &JobId,
    ) -> Result<Option<Job>, StoreError> {
        connected!(self, reader, |db| {
            let row = query(self.sql(select)).bind(id.to_string()).fetch_optional(db).await?;
            row.as_ref().map(Job::from_row).transpose()?
        })
    }

    /// A job's texts, and the limits under which they were accepted.
    pub(crate) async fn source(&self, id: &JobId) -> Result<Option<(Source, Limits)>, StoreError> {
        const SIZE: &str =
            "SELECT seq, {input_size} FROM jobs JOIN inputs ON job = seq WHERE id = $1";
        const SELECT: &str = "SELECT context, curve, singular_image FROM inputs WHERE job = $1";
        let found: Option<(i64, i64)> = connected!(self, reader, |db| {
            query_as(self.sql(SIZE)).bind(id.to_string()).fetch_optional(db).await?
        })?;
        let Some((seq, size)) = found else { return Ok(None) };
        let row: Option<(String, Vec<u8>, Option<Vec<u8>>)> =
            connected!(self, reader, size as usize, |db| {
                query_as(SELECT).bind(seq).fetch_optional(db).await?
            })?;
        let Some((context, curve, singular_image)) = row else { return Ok(None) };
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
        let sql = self.sql(if status.is_some() { BY_STATUS } else { ALL });
        connected!(self, reader, limit as usize * ROW_BYTES, |db| {
            let mut select = query(sql).bind(before).bind(i64::from(limit));
            if let Some(status) = status {
                select = select.bind(status.name());
            }
            let rows = select.fetch_all(db).await?;
            rows.iter().map(Job::from_row).collect::<Result<_, _>>()?
        })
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
        let rows: Vec<(i64, String)> =
            connected!(self, reader, limit as usize * ROW_BYTES, |db| {
                let select = query_as(SELECT).bind(job.seq).bind(from).bind(succeeded);
                select.bind(i64::from(limit)).fetch_all(db).await?
            })?;
        rows.into_iter().map(|(number, text)| Ok((number, RawValue::from_string(text)?))).collect()
    }

    /// Ends a queued or running job, and says whether there was one. Its worker loses the lease.
    pub(crate) async fn cancel(&self, id: &JobId) -> Result<bool, StoreError> {
        const UPDATE: &str = "
            UPDATE jobs
            SET status = 'cancelled', finished_at = {now}, lease = NULL, lease_ends = NULL
            WHERE id = $2 AND finished_at IS NULL";
        let count = connected!(self, writer, |db| {
            let update = query(self.sql(UPDATE)).bind(local_clock()).bind(id.to_string());
            update.execute(db).await?.rows_affected()
        })?;
        self.signals.announce(id, Status::Cancelled);
        Ok(count > 0)
    }

    /// Removes a job with all that belongs to it, and says whether there was one.
    pub(crate) async fn delete(&self, id: &JobId) -> Result<bool, StoreError> {
        let count = connected!(self, writer, |db| {
            let delete = query("DELETE FROM jobs WHERE id = $1").bind(id.to_string());
            delete.execute(db).await?.rows_affected()
        })?;
        self.signals.announce(id, Status::Cancelled);
        Ok(count > 0)
    }

    /// Removes a batch of the jobs that ended at least `age` ago, and counts them.
    pub(crate) async fn purge(&self, age: Duration) -> Result<u64, StoreError> {
        const DELETE: &str = "
            DELETE FROM jobs WHERE seq IN (
                SELECT seq FROM jobs WHERE finished_at <= {now} - $2 LIMIT $3 {skip_locked})";
        connected!(self, writer, |db| {
            let delete = query(self.sql(DELETE)).bind(local_clock()).bind(microseconds(age));
            delete.bind(PURGE_BATCH).execute(db).await?.rows_affected()
        })
    }

    /// The number of jobs in a state. It takes time in proportion to that number.
    pub(crate) async fn count(&self, status: Status) -> Result<i64, StoreError> {
        const SELECT: &str = "SELECT count(*) FROM jobs WHERE status = $1";
        connected!(self, reader, |db| query_scalar(SELECT)
            .bind(status.name())
            .fetch_one(db)
            .await?)
    }
}
