//! What a worker writes under its lease: progress, choices, and the job's end.

use super::transaction::Transaction;
use super::{Failure, Job, Lease, Progress, Status, Store, StoreError, microseconds};
use chisini_geometry::{Choice, Stage};
use serde_json::value::RawValue;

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
    /// The result, with its number of solutions.
    pub outcome: Result<(Box<RawValue>, usize), Failure>,
}

impl Ending {
    pub(super) fn result(&self) -> Option<&RawValue> {
        self.outcome.as_ref().ok().map(|(result, _)| &**result)
    }
}

impl Store {
    /// Extends the lease and stores the report. False if the lease is lost.
    pub(crate) async fn renew(&self, lease: &Lease, report: &Report) -> Result<bool, StoreError> {
        let held = self.record(lease, report, None).await?.is_some();
        if held {
            self.signals.announce(&lease.id, Status::Running);
        }
        Ok(held)
    }

    /// Ends the job. False if the lease is lost, and then nothing is written.
    pub(crate) async fn finish(
        &self,
        lease: &Lease,
        report: &Report,
        ending: &Ending,
    ) -> Result<bool, StoreError> {
        let Some(job) = self.record(lease, report, Some(ending)).await? else { return Ok(false) };
        self.signals.announce_end(job, ending.result());
        Ok(true)
    }

    async fn record(
        &self,
        lease: &Lease,
        report: &Report,
        ending: Option<&Ending>,
    ) -> Result<Option<Job>, StoreError> {
        let mut transaction = Transaction::new(self.dialect.begin);
        transaction.set("id", lease.id.to_string()).set("token", &*lease.token);
        transaction.set("lease_length", microseconds(lease.length));
        write(&mut transaction, report, ending)?;
        transaction.commit(self).await
    }
}

/// Adds the report to a transaction that has `$id`, `$token` and `$lease_length`. It then returns
/// the job, without its result, if the lease is held.
pub(super) fn write<'a>(
    transaction: &mut Transaction<'a>,
    report: &Report,
    ending: Option<&'a Ending>,
) -> serde_json::Result<()> {
    // Each statement asks for the lease. The first to see it locks the row, so all agree.
    const INSERT_CHOICES: &str = "
        INSERT INTO choices (job, number, succeeded, choice)
        SELECT (SELECT seq FROM jobs WHERE id = $id), CAST(value ->> 'index' AS BIGINT),
               CAST(value ->> 'succeeded' AS BOOLEAN), CAST(value AS TEXT)
        FROM {choices} WHERE (SELECT lease FROM jobs WHERE id = $id {locked}) = $token
        ON CONFLICT DO NOTHING";
    const RENEW: &str = "
        UPDATE jobs SET progress = $progress, stages = $stages, lease_ends = {now} + $lease_length
        WHERE id = $id AND lease = $token
        RETURNING {job}, CAST(NULL AS TEXT) AS result";
    const INSERT_RESULT: &str = "
        INSERT INTO results (job, result)
        SELECT seq, $result FROM jobs WHERE id = $id AND lease = $token {locked}";
    const FINISH: &str = "
        UPDATE jobs
        SET progress = $progress, stages = $stages, status = $status, compute_ms = $compute_ms,
            solution_count = $solution_count, error = $error, finished_at = {now},
            lease = NULL, lease_ends = NULL
        WHERE id = $id AND lease = $token
        RETURNING {job}, CAST(NULL AS TEXT) AS result";
    transaction.set("progress", serde_json::to_string(&report.progress)?);
    transaction.set("stages", serde_json::to_string(&report.stages)?);
    if !report.choices.is_empty() {
        transaction.run(INSERT_CHOICES).set("choices", serde_json::to_string(&report.choices)?);
    }
    let Some(ending) = ending else {
        transaction.run(RENEW);
        return Ok(());
    };
    let (status, solution_count, error) = match &ending.outcome {
        Ok((result, count)) => {
            transaction.run(INSERT_RESULT).set("result", result.get());
            (Status::Succeeded, Some(*count as i64), None)
        }
        Err(failure) => (Status::Failed, None, Some(serde_json::to_string(failure)?)),
    };
    transaction.run(FINISH).set("status", status.name()).set("compute_ms", ending.compute_ms);
    transaction.set("solution_count", solution_count).set("error", error);
    Ok(())
}
