//! Claims jobs, runs them on blocking threads, and records what they give.

mod attempt;
mod computation;
mod journal;
mod lookahead;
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
use crate::store::{Claim, RECHECK, Room, Store};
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
        let lookahead = Arc::new(Lookahead::new(worker.slots + 1));
        let (running, give_up) = (TaskTracker::new(), CancellationToken::new());
        let mut recheck = tokio::time::interval(RECHECK);
        recheck.set_missed_tick_behavior(MissedTickBehavior::Delay);
        let start = |slots: &Slots, claim: Claim, submission| {
            // Whatever killed its earlier workers may have been a job beside it.
            let alone = claim.attempt > 1 && claim.attempt >= worker.max_attempts;
            let place = slots.occupy(Occupant { memory_bytes: claim.memory_bytes, alone });
            // At this level, the id stays on every line that is logged at all.
            let span = tracing::error_span!("job", id = %claim.lease.id);
            let (worker, lookahead, give_up) = (worker.clone(), lookahead.clone(), give_up.clone());
            let attempt = attempt::run(worker, claim, submission, place, lookahead, give_up);
            running.spawn(attempt.instrument(span).boxed());
        };
        // The rooms for which the queue had nothing, unless there has been news of it since.
        let mut drained = Vec::new();
        while !stop.is_cancelled() {
            let (rooms, free) = slots.rooms();
            if !rooms.is_empty() && rooms != drained {
                let count = free.min(MOST_SLOTS_PER_CLAIM) + lookahead.further_jobs();
                // A claim that hangs must not hold up the exit. If it did commit, its lease runs out.
                let claims = tokio::select! {
                    claims = worker.claim(&rooms, count) => claims,
                    () = async { stop.cancelled().await; tokio::time::sleep(RECHECK).await } => break,
                };
                drained = if claims.is_empty() { rooms } else { Vec::new() };
                claims.into_iter().for_each(|claim| start(&slots, claim, None));
                continue;
            }
            let change = async {
                tokio::select! {
                    () = slots.vacancy() => {}
                    () = worker.store.work_arrived() => drained.clear(),
                    _ = recheck.tick() => drained.clear(),
                    () = stop.cancelled() => {}
                }
            };
            if rooms.is_empty() {
                change.await;
            } else if let Some(submission) = worker.offers.stand_until(change).await {
                start(
                    &slots,
                    Claim::ahead_of_storing(&submission.new, worker.lease),
                    Some(submission),
                );
            }
        }
        running.close();
        let _ = tokio::time::timeout(worker.grace, running.wait()).await;
        give_up.cancel();
        let _ = tokio::time::timeout(2 * RECHECK, running.wait()).await;
    }

    /// The jobs for the first of the rooms that has any.
    async fn claim(&self, rooms: &[Room], count: usize) -> Vec<Claim> {
        for &room in rooms {
            match self.store.claim(room, count, self.lease).await {
                Ok(claims) if claims.is_empty() => {}
                Ok(claims) => return claims,
                Err(error) => {
                    tracing::warn!(%error, "no job could be claimed");
                    break;
                }
            }
        }
        Vec::new()
    }
}
