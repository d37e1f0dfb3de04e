//! Claims small jobs ahead of their slots while jobs end quickly. A slot would else stand idle for a
//! commit after each job, and a commit would serve no more jobs than there are slots.

use super::slots::Slot;
use crate::store::Ending;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};
use tokio::sync::{OwnedSemaphorePermit, Semaphore, SemaphorePermit};

/// A claim takes as many further jobs as have lately been computed in this time.
const HORIZON: Duration = Duration::from_millis(50);
const MOST_AHEAD: usize = 24;

/// A job that has waited so long for its seat is better off with another worker.
const LONGEST_WAIT: Duration = Duration::from_millis(250);

/// So many results of at most this size may wait for their commit, besides a few of any size.
const SHORT_RESULTS: usize = 32;
const SHORT_RESULT_BYTES: usize = 16 << 10;

pub(super) struct Lookahead {
    seats: Semaphore,
    short_results: Arc<Semaphore>,
    /// When the last claim was sent, and how many jobs have been computed since.
    asked: Mutex<Instant>,
    computed: AtomicUsize,
}

impl Lookahead {
    /// No more than `seats` jobs compute at once, however many are claimed.
    pub(super) fn new(seats: usize) -> Self {
        let asked = Mutex::new(Instant::now());
        let short_results = Arc::new(Semaphore::new(SHORT_RESULTS));
        Self { seats: Semaphore::new(seats), short_results, asked, computed: AtomicUsize::new(0) }
    }

    /// How many jobs the next claim may take beyond the free slots.
    pub(super) fn further_jobs(&self) -> usize {
        let mut asked = self.asked.lock().unwrap_or_else(PoisonError::into_inner);
        let elapsed = std::mem::replace(&mut *asked, Instant::now()).elapsed();
        within_horizon(self.computed.swap(0, Relaxed), elapsed)
    }

    /// The right to compute, unless the jobs in front are slower than those before them were.
    pub(super) async fn seat(&self, lease: Duration) -> Option<SemaphorePermit<'_>> {
        tokio::time::timeout(LONGEST_WAIT.min(lease / 4), self.seats.acquire()).await.ok()?.ok()
    }

    /// Counts a job as computed, and trades its slot for a place among those that wait to be stored.
    pub(super) async fn vacate(&self, slot: Slot, ending: &Ending) -> Option<OwnedSemaphorePermit> {
        self.computed.fetch_add(1, Relaxed);
        match &ending.outcome {
            Ok((result, _)) if result.get().len() <= SHORT_RESULT_BYTES => {
                self.short_results.clone().acquire_owned().await.ok()
            }
            _ => slot.vacate().await,
        }
    }
}

fn within_horizon(computed: usize, elapsed: Duration) -> usize {
    let share = HORIZON.div_duration_f64(elapsed.max(HORIZON));
    MOST_AHEAD.min((computed as f64 * share) as usize)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_quick_jobs_are_claimed_ahead() {
        let cases = [(0, Duration::ZERO), (3, HORIZON / 9), (8, 2 * HORIZON), (3, 4 * HORIZON)];
        assert_eq!(cases.map(|(jobs, elapsed)| within_horizon(jobs, elapsed)), [0, 3, 4, 0]);
        assert_eq!(within_horizon(1000, HORIZON), MOST_AHEAD);
    }
}
