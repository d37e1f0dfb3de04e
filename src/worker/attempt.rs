//! One attempt at one job, from its claim to the record of its end.

use super::slots::Turn;
use super::{Journal, Worker};
use crate::store::{Claim, Ending, Failure, Lease, RECHECK, Report, Settings, Source, StoreError};
use crate::{Control, Error, Limits, Silhouette};
use std::pin::pin;
use std::sync::Arc;
use std::time::{Duration, Instant};
use tokio_util::sync::CancellationToken;

/// How often progress is stored. A job quicker than this costs no commit for it.
const REPORT_INTERVAL: Duration = Duration::from_millis(200);

/// So that an exhaustive search holds up other jobs' commits only briefly.
const CHOICES_PER_COMMIT: usize = 256;

pub(super) async fn run(
    worker: Arc<Worker>,
    claim: Claim,
    turn: impl Future<Output = Turn>,
    give_up: CancellationToken,
) {
    let Claim { lease, attempt, queued, settings, source, limits, silhouette, .. } = claim;
    tracing::debug!(attempt, "started");
    worker.metrics.started(queued);
    let journal = Journal::default();
    let observer = journal.clone();
    let control = Control::new().with_pool(worker.pool.clone());
    let control = control.with_observer(move |event| observer.note(event));

    let mut computation = pin!(async {
        let _turn = turn.await;
        let (worker, control, start) = (worker.clone(), control.clone(), Instant::now());
        let work = move || compute(&worker, silhouette, &source, &limits, &settings, control);
        tokio::task::spawn_blocking(work).await.unwrap_or_else(|error| {
            tracing::error!(%error, "the computation panicked");
            let failure = Failure::new("internal", "the computation met a fault in the program");
            Ending { compute_ms: milliseconds(start), outcome: Err(failure) }
        })
    });
    let mut report = Report::default();
    let work = async {
        tokio::select! {
            ending = &mut computation => {
                journal.update(&mut report);
                report.progress.stage = None;
                finish(&worker, &lease, &mut report, &ending).await;
            }
            () = keep(&worker, &lease, &journal, &mut report) => {
                tracing::info!("stopped: the lease is lost, to a cancellation or another worker");
                control.cancel();
                // Its slot and its memory are free only once the thread has let go.
                computation.await;
            }
        }
    };
    if give_up.run_until_cancelled(work).await.is_none() {
        control.cancel();
        match worker.store.hand_back(&lease).await {
            Ok(()) => tracing::info!("handed back"),
            Err(error) => tracing::warn!(%error, "not handed back; its lease will run out"),
        }
    }
}

fn compute(
    worker: &Worker,
    silhouette: Option<Silhouette>,
    source: &Source,
    limits: &Limits,
    settings: &Settings,
    control: Control,
) -> Ending {
    let read = silhouette.map_or_else(|| source.silhouette(limits), Ok).and_then(|silhouette| {
        Ok((settings.options(source.pinch_curves(&silhouette, limits)?), silhouette))
    });
    let (options, silhouette) = match read {
        Ok(read) => read,
        Err(error) => {
            let detail = format!("the stored request could not be read again: {error}");
            return Ending { compute_ms: 0.0, outcome: Err(Failure::new("internal", detail)) };
        }
    };
    let seconds = settings.timeout_seconds;
    let limit = Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX);
    let start = Instant::now();
    let outcome = (worker.reconstruct)(&silhouette, &options, &control.with_timeout(limit));
    let compute_ms = milliseconds(start);
    let outcome = match outcome {
        Ok(result) => serde_json::to_string(&result)
            .map(|json| (json, result.solution_count))
            .map_err(|error| Failure::new("internal", error)),
        Err(Error::Timeout) => {
            let detail = format!("the time limit of {seconds} s passed; raise timeout_seconds");
            Err(Failure::new("timeout", detail))
        }
        Err(error) => Err(Failure::new(error.code(), error)),
    };
    Ending { compute_ms, outcome }
}

/// Stores progress and renews the lease. Returns when the lease is lost.
async fn keep(worker: &Worker, lease: &Lease, journal: &Journal, report: &mut Report) {
    let mut watch = worker.store.watch(&lease.id);
    let (mut renewed, mut checked, mut unsaved) = (Instant::now(), Instant::now(), false);
    loop {
        let pause = REPORT_INTERVAL.min(lease.length / 4);
        let signalled = tokio::time::timeout(pause, watch.ended()).await.is_ok();
        unsaved |= journal.update(report);
        let held = if unsaved || renewed.elapsed() >= lease.length / 4 {
            let asked = Instant::now();
            record(worker, lease, report, None).await.inspect(|_| {
                (renewed, unsaved) = (asked, false);
            })
        } else if signalled || checked.elapsed() >= RECHECK {
            worker.store.holds(lease).await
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
                hold_on(worker, lease, report).await;
            }
        }
    }
}

/// Tries until the database has stored the ending, or has refused it for a lost lease.
async fn finish(worker: &Worker, lease: &Lease, report: &mut Report, ending: &Ending) {
    loop {
        match record(worker, lease, report, Some(ending)).await {
            Ok(true) => break,
            Ok(false) => return tracing::info!("result dropped: the lease is lost"),
            Err(error) => tracing::warn!(%error, "the result could not be stored"),
        }
        hold_on(worker, lease, report).await;
    }
    let outcome = ending.outcome.as_ref().err().map_or("succeeded", |failure| &failure.code);
    worker.metrics.ended(outcome);
    worker.metrics.computed(ending.compute_ms, &report.stages);
    tracing::info!(outcome, compute_ms = ending.compute_ms, "finished");
}

/// Stores the report, and the ending if there is one. False if the lease is lost.
async fn record(
    worker: &Worker,
    lease: &Lease,
    report: &mut Report,
    ending: Option<&Ending>,
) -> Result<bool, StoreError> {
    while report.choices.len() > CHOICES_PER_COMMIT {
        if !worker.store.renew(lease, &excerpt(report, CHOICES_PER_COMMIT)).await? {
            return Ok(false);
        }
        report.choices.drain(..CHOICES_PER_COMMIT);
    }
    let held = match ending {
        Some(ending) => worker.store.finish(lease, report, ending).await?,
        None => worker.store.renew(lease, report).await?,
    };
    report.choices.clear();
    Ok(held)
}

/// The report with only its first `count` choices.
fn excerpt(report: &Report, count: usize) -> Report {
    let (progress, stages) = (report.progress.clone(), report.stages.clone());
    Report { progress, stages, choices: report.choices[..count].to_vec() }
}

/// Pauses after a failed write. A full disk may refuse new rows and still take a renewal, and
/// then it would take another worker's claims too, until the job had no attempts left.
async fn hold_on(worker: &Worker, lease: &Lease, report: &Report) {
    let _ = worker.store.renew(lease, &excerpt(report, 0)).await;
    tokio::time::sleep(RECHECK.min(lease.length / 4)).await;
}

fn milliseconds(start: Instant) -> f64 {
    1e3 * start.elapsed().as_secs_f64()
}
