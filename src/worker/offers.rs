//! A short cut for a small job whose client waits: it goes straight to an idle worker of this
//! process, and is stored once it has ended or has had its head start.

use crate::store::{Admission, NewJob, Store, StoreError};
use std::sync::{Mutex, MutexGuard, PoisonError};
use tokio::sync::oneshot::{Receiver, Sender, channel};

/// A job that is not stored yet.
pub(super) struct Submission {
    pub new: NewJob,
    /// How many queued jobs make the store refuse it.
    pub bound: u32,
    pub reply: Sender<Result<Admission, StoreError>>,
}

impl Submission {
    /// Gives up the short cut.
    pub(super) async fn queue(self, store: &Store) {
        let _ = self.reply.send(store.submit(&self.new, self.bound).await);
    }
}

/// Holds a worker's word that it has room for a small job, and has found none in the queue.
#[derive(Default)]
pub(crate) struct Offers(Mutex<Option<Sender<Submission>>>);

impl Offers {
    /// Offers to run one job, unless `interruption` comes first.
    pub(super) async fn stand_until(
        &self,
        interruption: impl Future<Output = ()>,
    ) -> Option<Submission> {
        let (sender, mut offer) = channel();
        *self.lock() = Some(sender);
        tokio::select! {
            biased;
            () = interruption => {
                // A job may have taken it at the last moment.
                offer.close();
                offer.try_recv().ok()
            }
            taken = &mut offer => taken.ok(),
        }
    }

    /// Gives the job to the worker, which will say what the store made of it. Without an offer
    /// the job comes back.
    pub(crate) fn take(
        &self,
        new: NewJob,
        bound: u32,
    ) -> Result<Receiver<Result<Admission, StoreError>>, Box<NewJob>> {
        let Some(worker) = self.lock().take() else { return Err(new.into()) };
        let (reply, admission) = channel();
        let sent = worker.send(Submission { new, bound, reply });
        sent.map(|()| admission).map_err(|submission| submission.new.into())
    }

    fn lock(&self) -> MutexGuard<'_, Option<Sender<Submission>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::store::tests::new_job;

    #[tokio::test]
    async fn a_job_is_either_taken_or_given_back() {
        let offers = Offers::default();
        let take = || offers.take(new_job(), 1).is_ok();
        assert!(offers.stand_until(async {}).await.is_none());
        assert!(!take());
        let at_the_last_moment = async { assert_eq!([take(), take()], [true, false]) };
        assert!(offers.stand_until(at_the_last_moment).await.is_some());
    }
}
