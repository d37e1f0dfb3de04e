//! Claims jobs, runs them on blocking threads, and records what they give.

mod attempt;
mod journal;
mod metrics;
mod slots;
#[cfg(test)]
mod tests;
mod upkeep;

pub(crate) use journal::Journal;
pub(crate) use metrics::Metrics;
pub(crate) use slots::memory_needed;
pub(crate) use upkeep::Upkeep;

use crate::store::{Claim, RECHECK, Store, StoreError};
use crate::{Control, Error, Options, Pool, Reconstruction, Silhouette};
use futures_util::future::OptionFuture;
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
        let start = |claim: Claim, slots: &mut Slots, running: &mut JoinSet<()>| {
            // Whatever killed its earlier workers may have been a job beside it.
            let alone = claim.attempt > 1 && claim.attempt >= worker.max_attempts;
            let occupant = Occupant { memory_bytes: claim.memory_bytes, alone };
            // At this level, the id stays on every line that is logged at all.
            let span = tracing::error_span!("job", id = %claim.lease.id);
            let attempt = attempt::run(worker.clone(), claim, slots.turn(alone), give_up.clone());
            slots.occupy(running.spawn(attempt.instrument(span)).id(), occupant);
        };
        // It stands while the queue is known to be empty and there is room for any job.
        let mut offer: Option<Receiver<Claim>> = None;
        let mut recheck = tokio::time::interval(RECHECK);
        recheck.set_missed_tick_behavior(MissedTickBehavior::Delay);
        let idle = |slots: &Slots| slots.takes_anything().then(|| worker.store.offer(worker.lease));
        while !stop.is_cancelled() {
            if offer.is_none() {
                // A claim that hangs must not hold up the exit. If it did commit, its lease runs out.
                let claimed = tokio::select! {
                    claimed = worker.claim(&slots) => claimed,
                    () = async { stop.cancelled().await; tokio::time::sleep(RECHECK).await } => break,
                };
                match claimed {
                    Ok(Some(claim)) => {
                        start(claim, &mut slots, &mut running);
                        continue;
                    }
                    Ok(None) => offer = idle(&slots),
                    Err(error) => tracing::warn!(%error, "no job could be claimed"),
                }
            }
            tokio::select! {
                Some(ended) = running.join_next_with_id() => {
                    slots.vacate(ended.map_or_else(|error| error.id(), |(id, ())| id));
                    continue;
                }
                Some(taken) = OptionFuture::from(offer.as_mut()) => {
                    if let Ok(claim) = taken {
                        start(claim, &mut slots, &mut running);
                    }
                    offer = idle(&slots);
                    continue;
                }
                () = worker.store.work_arrived() => {}
                _ = recheck.tick() => {}
                () = stop.cancelled() => {}
            }
            if let Some(claim) = offer.take().and_then(retract) {
                start(claim, &mut slots, &mut running);
            }
        }
        if let Some(claim) = offer.and_then(retract) {
            start(claim, &mut slots, &mut running);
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

/// Closes an offer, and returns the job that took it at the last moment.
fn retract(mut offer: Receiver<Claim>) -> Option<Claim> {
    offer.close();
    offer.try_recv().ok()
}
