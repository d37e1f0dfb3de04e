//! Claims jobs, runs them on blocking threads, and records what they give.

mod attempt;
mod computation;
mod journal;
mod metrics;
mod offers;
mod record;
mod slots;
#[cfg(test)]
mod tests;
mod upkeep;

pub(crate) use journal::Journal;
pub(crate) use metrics::Metrics;
pub(crate) use offers::Offers;
pub(crate) use slots::memory_needed;
pub(crate) use upkeep::Upkeep;

use crate::public_api::{Options, Reconstruction, Silhouette};
use crate::store::{Claim, RECHECK, Store, StoreError};
use attempt::Task;
use chisini_algebra::Pool;
use chisini_geometry::{Control, Error};
use futures_util::future::OptionFuture;
use offers::{Handover, retract};
use slots::{Occupant, Slots};
use std::sync::Arc;
use std::time::Duration;
use tokio::sync::oneshot::Receiver;
use tokio::task::JoinSet;
use tokio::time::MissedTickBehavior;
use tokio_util::sync::CancellationToken;
use tracing::Instrument;

type Reconstruct = fn(&Silhouette, &Options, &Control) -> Result<Reconstruction, Error>;

/// The computing side of one process.
pub(crate) struct Worker {
    pub store: Arc<Store>,
    pub metrics: Arc<Metrics>,
    pub offers: Arc<Offers>,
    pub pool: Pool,
    /// How many jobs of any size run at once. One small job may run beside them.
    pub slots: usize,
    pub memory_budget: u64,
    pub lease: Duration,
    pub max_attempts: u32,
    /// How long running jobs may go on once the process is told to stop.
    pub grace: Duration,
    pub reconstruct: Reconstruct,
}

impl Worker {
    /// Runs jobs until `stop`, then finishes or hands back those it holds.
    pub(crate) async fn run(self, stop: CancellationToken) {
        let worker = Arc::new(self);
        let mut slots = Slots::new(worker.slots, worker.memory_budget);
        let mut running = JoinSet::new();
        let give_up = CancellationToken::new();
        let start = |task: Task, slots: &mut Slots, running: &mut JoinSet<()>| {
            let claim = &task.claim;
            // Whatever killed its earlier workers may have been a job beside it.
            let alone = claim.attempt > 1 && claim.attempt >= worker.max_attempts;
            let occupant = Occupant { memory_bytes: claim.memory_bytes, alone };
            // At this level, the id stays on every line that is logged at all.
            let span = tracing::error_span!("job", id = %claim.lease.id);
            let attempt = attempt::run(worker.clone(), task, slots.turn(alone), give_up.clone());
            slots.occupy(running.spawn(attempt.instrument(span)).id(), occupant);
        };
        let handed = |handover| Task::handed(handover, worker.lease);
        // It stands while there is room, and the queue is known to hold nothing that fits it.
        let mut offer: Option<Receiver<Handover>> = None;
        let mut recheck = tokio::time::interval(RECHECK);
        recheck.set_missed_tick_behavior(MissedTickBehavior::Delay);
        let idle = |slots: &Slots| slots.has_room().then(|| worker.offers.make());
        while !stop.is_cancelled() {
            if offer.is_none() {
                // A claim that hangs must not hold up the exit. If it did commit, its lease runs out.
                let claimed = tokio::select! {
                    claimed = worker.claim(&slots) => claimed,
                    () = async { stop.cancelled().await; tokio::time::sleep(RECHECK).await } => break,
                };
                match claimed {
                    Ok(Some(claim)) => {
                        start(Task::claimed(claim), &mut slots, &mut running);
                        continue;
                    }
                    Ok(None) => offer = idle(&slots),
                    Err(error) => tracing::warn!(%error, "no job could be claimed"),
                }
            }
            tokio::select! {
                Some(ended) = running.join_next_with_id() => {
                    let left = slots.vacate(ended.map_or_else(|error| error.id(), |(id, ())| id));
                    // Only a large job's end makes room for one that the last claim passed over.
                    if left.is_none_or(|occupant| occupant.memory_bytes == 0) {
                        continue;
                    }
                }
                Some(taken) = OptionFuture::from(offer.as_mut()) => {
                    if let Ok(handover) = taken {
                        start(handed(handover), &mut slots, &mut running);
                    }
                    offer = idle(&slots);
                    continue;
                }
                () = worker.store.work_arrived() => {}
                _ = recheck.tick() => {}
                () = stop.cancelled() => {}
            }
            if let Some(handover) = offer.take().and_then(retract) {
                start(handed(handover), &mut slots, &mut running);
            }
        }
        if let Some(handover) = offer.and_then(retract) {
            start(handed(handover), &mut slots, &mut running);
        }
        let all_ended = async { while running.join_next().await.is_some() {} };
        let _ = tokio::time::timeout(worker.grace, all_ended).await;
        give_up.cancel();
        let _ = tokio::time::timeout(2 * RECHECK, running.join_all()).await;
    }

    async fn claim(&self, slots: &Slots) -> Result<Option<Claim>, StoreError> {
        for room in slots.rooms() {
            if let Some(claim) = self.store.claim(room, self.lease).await? {
                return Ok(Some(claim));
            }
        }
        Ok(None)
    }
}
