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
use slots::{Occupant, Slots};
use std::sync::Arc;
use std::time::Duration;
use tokio::task::JoinSet;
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
        // False once a claim with room for any job found none: then a free slot changes nothing.
        let mut worth_asking = true;
        while !stop.is_cancelled() {
            if worth_asking {
                // A claim that hangs must not hold up the exit. If it did commit, its lease runs out.
                let claimed = tokio::select! {
                    claimed = worker.claim(&slots) => claimed,
                    () = async { stop.cancelled().await; tokio::time::sleep(RECHECK).await } => break,
                };
                match claimed {
                    Ok(Some(claim)) => {
                        // Whatever killed its earlier workers may have been a job beside it.
                        let alone = claim.attempt > 1 && claim.attempt >= worker.max_attempts;
                        let turn = slots.turn(alone);
                        let occupant = Occupant { memory_bytes: claim.memory_bytes, alone };
                        // At this level, the id stays on every line that is logged at all.
                        let span = tracing::error_span!("job", id = %claim.lease.id);
                        let attempt = attempt::run(worker.clone(), claim, turn, give_up.clone());
                        slots.occupy(running.spawn(attempt.instrument(span)).id(), occupant);
                        continue;
                    }
                    Ok(None) => worth_asking = !slots.takes_anything(),
                    Err(error) => tracing::warn!(%error, "no job could be claimed"),
                }
            }
            tokio::select! {
                Some(ended) = running.join_next_with_id() => {
                    slots.vacate(ended.map_or_else(|error| error.id(), |(id, ())| id));
                }
                () = worker.store.work_arrived() => worth_asking = true,
                () = tokio::time::sleep(RECHECK) => worth_asking = true,
                () = stop.cancelled() => {}
            }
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
