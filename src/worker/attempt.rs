//! One attempt at one job, from its start to the record of its end.

use super::computation::Computation;
use super::offers::Handover;
use super::record::Record;
use super::slots::Turn;
use super::{Journal, Worker};
use crate::store::{Claim, Lease};
use chisini_geometry::Control;
use std::pin::pin;
use std::sync::Arc;
use std::time::{Duration, Instant};
use tokio::time::timeout;
use tokio_util::sync::CancellationToken;

/// How long a job that took an offer runs before it is stored. A quicker one costs one commit.
const HEAD_START: Duration = Duration::from_millis(25);

/// A job to run, from the queue or from an offer.
pub(super) struct Task {
    pub claim: Claim,
    handover: Option<Handover>,
}

impl Task {
    pub(super) fn claimed(claim: Claim) -> Self {
        Self { claim, handover: None }
    }

    pub(super) fn handed(handover: Handover, lease: Duration) -> Self {
        let new = &handover.0.new;
        let claim = Claim {
            lease: Lease::draw(new.id, lease),
            attempt: 1,
            memory_bytes: new.memory_bytes,
            queued: Duration::ZERO,
            settings: new.settings.clone(),
            source: new.source.clone(),
            limits: new.limits.clone(),
        };
        Self { claim, handover: Some(handover) }
    }
}

pub(super) async fn run(
    worker: Arc<Worker>,
    task: Task,
    turn: impl Future<Output = Turn>,
    give_up: CancellationToken,
) {
    let Claim { lease, attempt, queued, settings, source, limits, .. } = task.claim;
    let (submission, silhouette) = task.handover.unzip();
    tracing::debug!(attempt, "started");
    let (journal, control) = (Journal::default(), Control::new().with_pool(worker.pool.clone()));
    let control = control.clone().with_observer({
        let journal = journal.clone();
        move |event| journal.note_when_room(event, &control)
    });
    let mut computation = pin!(async {
        let (_turn, reconstruct) = (turn.await, worker.reconstruct);
        Computation { reconstruct, source, limits, settings, silhouette }.run(control.clone()).await
    });
    let mut record = Record::new(&worker, &lease, journal);

    if let Some(submission) = submission {
        let start = Instant::now();
        let ending = timeout(HEAD_START, &mut computation).await.ok();
        let is_stored = record.submit(submission, start.elapsed(), ending.as_ref()).await;
        if ending.is_some() {
            return;
        }
        if !is_stored {
            control.cancel();
            return drop(computation.await);
        }
    } else {
        worker.metrics.started(queued);
    }
    let work = async {
        tokio::select! {
            ending = &mut computation => record.finish(&ending).await,
            () = record.keep() => {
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
