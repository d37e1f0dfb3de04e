//! Keeps the database up to date on one running job.

use super::offers::Submission;
use super::{Journal, Worker};
use crate::store::{Admission, Ending, HeadStart, Lease, RECHECK, Report, StoreError};
use std::time::{Duration, Instant};

/// How often progress is stored. A job quicker than this costs no commit for it.
const REPORT_INTERVAL: Duration = Duration::from_millis(200);

/// So that an exhaustive search holds up other jobs' commits only briefly.
const CHOICES_PER_COMMIT: usize = 256;

pub(super) struct Record<'a> {
    worker: &'a Worker,
    lease: &'a Lease,
    journal: Journal,
    report: Report,
}

impl<'a> Record<'a> {
    pub(super) fn new(worker: &'a Worker, lease: &'a Lease, journal: Journal) -> Self {
        Self { worker, lease, journal, report: Report::default() }
    }

    /// Stores a job that has run for `elapsed`, and tells its submitter. False if it is not stored.
    pub(super) async fn submit(
        &mut self,
        Submission { new, bound, reply }: Submission,
        elapsed: Duration,
        ending: Option<&Ending>,
    ) -> bool {
        self.catch_up(ending);
        let start = HeadStart { lease: self.lease, elapsed, report: &self.report, ending };
        let admission = self.worker.store.submit_started(&new, bound, &start).await;
        let is_stored = matches!(admission, Ok(Admission::Stored(_)));
        if is_stored {
            self.report.choices.clear();
            self.worker.metrics.started(Duration::ZERO);
            ending.inspect(|ending| self.note_end(ending));
        }
        let _ = reply.send(admission);
        is_stored
    }

    /// Stores progress and renews the lease. Returns when the lease is lost.
    pub(super) async fn keep(&mut self) {
        let (store, lease) = (&self.worker.store, self.lease);
        let mut watch = store.watch(&lease.id);
        let (mut renewed, mut checked, mut unsaved) = (Instant::now(), Instant::now(), false);
        loop {
            let pause = REPORT_INTERVAL.min(lease.length / 4);
            let signalled = tokio::time::timeout(pause, watch.ended()).await.is_ok();
            // After a failed write the backlog stays in the journal, where it is bounded.
            unsaved = unsaved || self.catch_up(None);
            let held = if unsaved || renewed.elapsed() >= lease.length / 4 {
                let asked = Instant::now();
                self.write(None).await.inspect(|_| (renewed, unsaved) = (asked, false))
            } else if signalled || checked.elapsed() >= RECHECK {
                store.holds(lease).await
            } else {
                continue;
            };
            checked = Instant::now();
            match held {
                Ok(true) => {}
                Ok(false) => return,
                // The work goes on: if nobody takes the job over meanwhile, it is not wasted.
                Err(error) => {
                    tracing::warn!(%error, "progress could not be stored");
                    self.hold_on().await;
                }
            }
        }
    }

    /// Tries until the database has stored the ending, or has refused it for a lost lease.
    pub(super) async fn finish(&mut self, ending: &Ending) {
        self.catch_up(Some(ending));
        loop {
            match self.write(Some(ending)).await {
                Ok(true) => return self.note_end(ending),
                Ok(false) => return tracing::info!("result dropped: the lease is lost"),
                Err(error) => tracing::warn!(%error, "the result could not be stored"),
            }
            self.hold_on().await;
        }
    }

    /// Brings the report up to date, and says whether anything changed.
    fn catch_up(&mut self, ending: Option<&Ending>) -> bool {
        let changed = self.journal.update(&mut self.report);
        if ending.is_some() {
            self.report.progress.stage = None;
        }
        changed
    }

    fn note_end(&self, ending: &Ending) {
        let outcome = ending.outcome.as_ref().err().map_or("succeeded", |failure| &failure.code);
        self.worker.metrics.ended(outcome);
        self.worker.metrics.computed(ending.compute_ms, &self.report.stages);
        tracing::info!(outcome, compute_ms = ending.compute_ms, "finished");
    }

    /// Stores the report, and the ending if there is one. False if the lease is lost.
    async fn write(&mut self, ending: Option<&Ending>) -> Result<bool, StoreError> {
        let (store, lease) = (&self.worker.store, self.lease);
        while self.report.choices.len() > CHOICES_PER_COMMIT {
            if !store.renew(lease, &self.excerpt(CHOICES_PER_COMMIT)).await? {
                return Ok(false);
            }
            self.report.choices.drain(..CHOICES_PER_COMMIT);
        }
        let held = match ending {
            Some(ending) => store.finish(lease, &self.report, ending).await?,
            None => store.renew(lease, &self.report).await?,
        };
        self.report.choices.clear();
        Ok(held)
    }

    /// The report with only its first `count` choices.
    fn excerpt(&self, count: usize) -> Report {
        let Report { progress, stages, choices } = &self.report;
        let choices = choices[..count].to_vec();
        Report { progress: progress.clone(), stages: stages.clone(), choices }
    }

    /// Pauses after a failed write. A full disk may refuse new rows and still take a renewal, and
    /// then it would take another worker's claims too, until the job had no attempts left.
    async fn hold_on(&self) {
        let _ = self.worker.store.renew(self.lease, &self.excerpt(0)).await;
        tokio::time::sleep(RECHECK.min(self.lease.length / 4)).await;
    }
}
