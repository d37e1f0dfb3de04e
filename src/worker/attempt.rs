//! One attempt at one job, from its start to the record of its end.

use super::computation::Computation;
use super::lookahead::Lookahead;
use super::offers::Submission;
use super::record::{Record, Retries, keep_lease, renew_for_ever};
use super::slots::{Slot, Turn};
use super::{Journal, Worker};
use crate::store::{Claim, Ending, Failure, Lease, Source, Store};
use chisini_geometry::Control;
use chisini_notation::Limits;
use std::pin::pin;
use std::sync::Arc;
use std::time::{Duration, Instant};
use tokio_util::sync::CancellationToken;

/// How long a job that took an offer runs before it is stored. A quicker one costs one commit.
const HEAD_START: Duration = Duration::from_millis(25);

/// With a `submission`, the claim is on a job that is not stored yet.
pub(super) async fn run(
    worker: Arc<Worker>,
    claim: Claim,
    submission: Option<Submission>,
    (slot, turn): (Slot, impl Future<Output = Turn>),
    lookahead: Arc<Lookahead>,
    give_up: CancellationToken,
) {
    let (Claim { lease, attempt, queued, settings, input, .. }, store) = (claim, &*worker.store);
    let Some(seat) = lookahead.seat(lease.length).await else {
        return match submission {
            Some(submission) => submission.queue(store).await,
            None => hand_back(store, &lease).await,
        };
    };
    tracing::debug!(attempt, "started");
    let (journal, control) = (Journal::default(), Control::new().with_pool(worker.pool.clone()));
    let control = control.clone().with_observer({
        let journal = journal.clone();
        move |event| journal.note_when_room(event, &control)
    });
    let mut computation = pin!(async {
        let (_seat, _turn, reconstruct) = (seat, turn.await, worker.reconstruct);
        let input = match input {
            Some(input) => Ok(input),
            None => fetch(store, &lease).await,
        };
        match input {
            Ok((source, limits)) => {
                Computation { reconstruct, source, limits, settings }.run(control.clone()).await
            }
            Err(failure) => Ending { compute_ms: 0.0, outcome: Err(failure) },
        }
    });
    let mut record = Record::new(&worker, &lease, journal);

    if let Some(submission) = submission {
        let start = Instant::now();
        let ending = tokio::time::timeout(HEAD_START, &mut computation).await.ok();
        let is_held = record.submit(submission, start.elapsed(), ending.as_ref()).await;
        if ending.is_some() {
            return;
        }
        if !is_held {
            control.cancel();
            return drop(computation.await);
        }
    } else {
        worker.metrics.started(queued);
    }
    let work = async {
        let ending = tokio::select! {
            ending = &mut computation => ending,
            () = keep_lease(store, &lease) => {
                tracing::info!("stopped: the lease is lost, to a cancellation or another worker");
                control.cancel();
                // Its slot and its memory are free only once the thread has let go.
                return drop(computation.await);
            }
            failure = record.follow() => {
                control.cancel();
                return record.abandon(Ending { outcome: Err(failure), ..computation.await }).await;
            }
        };
        let finish = async {
            // The next job's claim can then share this one's last commit.
            let _storing = lookahead.vacate(slot, &ending).await;
            record.finish(ending).await;
        };
        // Finishing ends the lease too, so only its own answer tells whether the lease was lost.
        tokio::select! {
            () = finish => {}
            () = renew_for_ever(store, &lease) => {}
        }
    };
    if give_up.run_until_cancelled(work).await.is_none() {
        control.cancel();
        hand_back(store, &lease).await;
    }
}

async fn hand_back(store: &Store, lease: &Lease) {
    match store.hand_back(lease).await {
        Ok(()) => tracing::info!("handed back"),
        Err(error) => tracing::warn!(%error, "not handed back; its lease will run out"),
    }
}

async fn fetch(store: &Store, lease: &Lease) -> Result<(Source, Limits), Failure> {
    let mut retries = Retries::default();
    loop {
        match store.source(&lease.id).await {
            Ok(input) => return input.ok_or_else(|| Failure::new("internal", "the input is gone")),
            Err(error) => retries.pause(store, lease, error).await?,
        }
    }
}
