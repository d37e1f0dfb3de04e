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
    /// Stores the report, and ends the job if there is an ending. False if the lease is lost, and
    /// then nothing is written.
    pub(crate) async fn commit_report(
        &self,
        lease: &Lease,
        report: &Report,
        ending: Option<&Ending>,
    ) -> Result<bool, StoreError> {
        let mut transaction = lease.transaction();
        let status = self.add_report(&mut transaction, report, ending)?;
        let held = !transaction.commit(self).await?.is_empty();
        if held {
            self.signals.announce(&lease.id, status);
        }
        Ok(held)
    }

    /// Adds to a lease's transaction, and gives the status that the job will have. Each statement
    /// asks for the lease. The first to see it locks the row, so all agree.
    pub(super) fn add_report(
        &self,
        transaction: &mut Transaction,
        report: &Report,
        ending: Option<&Ending>,
    ) -> serde_json::Result<Status> {
        const INSERT_CHOICES: &str = "
            INSERT INTO choices (job, number, succeeded, choice)
            SELECT (SELECT seq FROM jobs WHERE id = $id), CAST(value ->> 0 AS BIGINT),
                   CAST(value ->> 1 AS BOOLEAN), value ->> 2
            FROM {choices} WHERE (SELECT lease FROM jobs WHERE id = $id {locked}) = $token
            ON CONFLICT DO NOTHING";
        const UPDATE: &str = "
            UPDATE jobs SET progress = $progress, stages = $stages
            WHERE id = $id AND lease = $token RETURNING seq";
        transaction.set("progress", self.json(&report.progress)?);
        transaction.set("stages", self.json(&report.stages)?);
        if !report.choices.is_empty() {
            let row = |choice: &Choice| Ok((choice.index, choice.succeeded, self.json(choice)?));
            let rows = report.choices.iter().map(row).collect::<serde_json::Result<Vec<_>>>()?;
            transaction.run(INSERT_CHOICES).set("choices", self.json(&rows)?);
        }
        match ending {
            Some(ending) => self.add_ending(transaction, ending),
            None => {
                transaction.run(UPDATE);
                Ok(Status::Running)
            }
        }
    }

    fn add_ending(
        &self,
        transaction: &mut Transaction,
        ending: &Ending,
    ) -> serde_json::Result<Status> {
        const INSERT_RESULT: &str = "
            INSERT INTO results (job, result)
            SELECT seq, $result FROM jobs WHERE id = $id AND lease = $token {locked}";
        const UPDATE: &str = "
            UPDATE jobs
            SET progress = $progress, stages = $stages, status = $status, compute_ms = $compute_ms,
                solution_count = $solution_count, error = $error, finished_at = {now},
                lease = NULL, lease_ends = NULL
            WHERE id = $id AND lease = $token RETURNING seq";
        let (status, solution_count, error) = match &ending.outcome {
            Ok((result, count)) => {
                transaction.run(INSERT_RESULT).set("result", self.json(result)?);
                (Status::Succeeded, Some(*count as i64), None)
            }
            Err(failure) => (Status::Failed, None, Some(self.json(failure)?)),
        };
        transaction.run(UPDATE).set("status", status.name()).set("compute_ms", ending.compute_ms);
        transaction.set("solution_count", solution_count).set("error", error);
        Ok(status)
    }
}
