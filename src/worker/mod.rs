//! Claims jobs, runs them on blocking threads, and records what they give.

mod attempt;
mod computation;
mod journal;
mod lookahead;
mod metrics;
mod record;
mod slots;
#[cfg(test)]
mod tests;
mod upkeep;

pub(crate) use journal::Journal;
pub(crate) use metrics::Metrics;
pub(crate) use slots::memory_needed;
pub(crate) use upkeep::Upkeep;

use crate::public_api::{Options, Reconstruction, Silhouette};
use crate::store::{Claim, RECHECK, Store, StoreError};
use chisini_algebra::Pool;
use chisini_geometry::{Control, Error};
use futures_util::FutureExt;
use lookahead::Lookahead;
use slots::{Occupant, Slots};
use std::sync::Arc;
use std::time::Duration;
use tokio::time::MissedTickBehavior;
use tokio_util::sync::CancellationToken;
use tokio_util::task::TaskTracker;
use tracing::Instrument;

/// The inputs that come with one claim must arrive well within its lease, on a slow link too.
const MOST_SLOTS_PER_CLAIM: usize = 4;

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
        let lookahead = Arc::new(Lookahead::new(worker.slots + 1));
        let (running, give_up) = (TaskTracker::new(), CancellationToken::new());
        let mut recheck = tokio::time::interval(RECHECK);
        recheck.set_missed_tick_behavior(MissedTickBehavior::Delay);
        while !stop.is_cancelled() {
            // A claim that hangs must not hold up the exit. If it did commit, its lease runs out.
            let claimed = tokio::select! {
                claimed = worker.claim(&mut slots, &lookahead) => claimed,
                () = async { stop.cancelled().await; tokio::time::sleep(RECHECK).await } => break,
            };
            let claims = claimed.unwrap_or_else(|error| {
                tracing::warn!(%error, "no job could be claimed");
                Vec::new()
            });
            if claims.is_empty() {
                tokio::select! {
                    () = slots.vacancy() => {}
                    () = worker.store.work_arrived() => {}
                    _ = recheck.tick() => {}
                    () = stop.cancelled() => {}
                }
            }
            for claim in claims {
                // Whatever killed its earlier workers may have been a job beside it.
                let alone = claim.attempt > 1 && claim.attempt >= worker.max_attempts;
                let place = slots.occupy(Occupant { memory_bytes: claim.memory_bytes, alone });
                // At this level, the id stays on every line that is logged at all.
                let span = tracing::error_span!("job", id = %claim.lease.id);
                let attempt =
                    attempt::run(worker.clone(), claim, place, lookahead.clone(), give_up.clone());
                running.spawn(attempt.instrument(span).boxed());
            }
        }
        running.close();
        let _ = tokio::time::timeout(worker.grace, running.wait()).await;
        give_up.cancel();
        let _ = tokio::time::timeout(2 * RECHECK, running.wait()).await;
    }

    async fn claim(
        &self,
        slots: &mut Slots,
        lookahead: &Lookahead,
    ) -> Result<Vec<Claim>, StoreError> {
        let (rooms, free) = slots.rooms();
        if rooms.is_empty() {
            return Ok(Vec::new());
        }
        let count = free.min(MOST_SLOTS_PER_CLAIM) + lookahead.further_jobs();
        for room in rooms {
            let claims = self.store.claim(room, count, self.lease).await?;
            if !claims.is_empty() {
                return Ok(claims);
            }
        }
        Ok(Vec::new())
    }
}
