//! What a worker writes under its lease: progress, choices, and the job's end.

use super::transaction::Transaction;
use super::{Failure, Lease, Progress, Status, Store, StoreError};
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

impl Store {
    /// Stores the report. False if the lease is lost.
    pub(crate) async fn report(&self, lease: &Lease, report: &Report) -> Result<bool, StoreError> {
        const UPDATE: &str = "
            UPDATE jobs SET progress = $progress, stages = $stages
            WHERE id = $id AND lease = $token RETURNING seq";
        let mut transaction = self.reporting(lease, report)?;
        transaction.run(UPDATE);
        self.commit_as(transaction, lease, Status::Running).await
    }

    /// Ends the job. False if the lease is lost, and then nothing is written.
    pub(crate) async fn finish(
        &self,
        lease: &Lease,
        report: &Report,
        ending: &Ending,
    ) -> Result<bool, StoreError> {
        const INSERT_RESULT: &str = "
            INSERT INTO results (job, result)
            SELECT seq, $result FROM jobs WHERE id = $id AND lease = $token {locked}";
        const UPDATE: &str = "
            UPDATE jobs
            SET progress = $progress, stages = $stages, status = $status, compute_ms = $compute_ms,
                solution_count = $solution_count, error = $error, finished_at = {now},
                lease = NULL, lease_ends = NULL
            WHERE id = $id AND lease = $token RETURNING seq";
        let mut transaction = self.reporting(lease, report)?;
        let (status, solution_count, error) = match &ending.outcome {
            Ok((result, count)) => {
                transaction.run(INSERT_RESULT).set("result", self.json(result)?);
                (Status::Succeeded, Some(*count as i64), None)
            }
            Err(failure) => (Status::Failed, None, Some(self.json(failure)?)),
        };
        transaction.run(UPDATE).set("status", status.name()).set("compute_ms", ending.compute_ms);
        transaction.set("solution_count", solution_count).set("error", error);
        self.commit_as(transaction, lease, status).await
    }

    /// Inserts the choices, and sets `$progress` and `$stages`. Each statement asks for the lease.
    /// The first to see it locks the row, so all agree.
    fn reporting(&self, lease: &Lease, report: &Report) -> serde_json::Result<Transaction> {
        const INSERT_CHOICES: &str = "
            INSERT INTO choices (job, number, succeeded, choice)
            SELECT (SELECT seq FROM jobs WHERE id = $id), CAST(value ->> 0 AS BIGINT),
                   CAST(value ->> 1 AS BOOLEAN), value ->> 2
            FROM {choices} WHERE (SELECT lease FROM jobs WHERE id = $id {locked}) = $token
            ON CONFLICT DO NOTHING";
        let mut transaction = lease.transaction();
        transaction.set("progress", self.json(&report.progress)?);
        transaction.set("stages", self.json(&report.stages)?);
        if !report.choices.is_empty() {
            let row = |choice: &Choice| Ok((choice.index, choice.succeeded, self.json(choice)?));
            let rows = report.choices.iter().map(row).collect::<serde_json::Result<Vec<_>>>()?;
            transaction.run(INSERT_CHOICES).set("choices", self.json(&rows)?);
        }
        Ok(transaction)
    }

    async fn commit_as(
        &self,
        transaction: Transaction,
        lease: &Lease,
        status: Status,
    ) -> Result<bool, StoreError> {
        let held = !transaction.commit(self).await?.is_empty();
        if held {
            self.signals.announce(&lease.id, status);
        }
        Ok(held)
    }
}
