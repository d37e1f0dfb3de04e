//! A short cut for a small job whose client waits: it goes straight to a worker of this process,
//! and is stored once it has ended or has had its head start.

use crate::public_api::Silhouette;
use crate::store::{Admission, NewJob, StoreError};
use std::sync::{Mutex, MutexGuard, PoisonError};
use tokio::sync::oneshot::{Receiver, Sender, channel};

/// A job that is not stored yet.
pub(super) struct Submission {
    pub new: NewJob,
    /// How many queued jobs make the store refuse it.
    pub bound: u32,
    pub reply: Sender<Result<Admission, StoreError>>,
}

/// A submission, with its text as it was read.
pub(super) type Handover = (Submission, Silhouette);

/// Holds a worker's word that it has room for a small job, and has found none in the queue.
#[derive(Default)]
pub(crate) struct Offers(Mutex<Option<Sender<Handover>>>);

impl Offers {
    /// Offers to run one job.
    pub(super) fn make(&self) -> Receiver<Handover> {
        let (sender, receiver) = channel();
        *self.lock() = Some(sender);
        receiver
    }

    /// Gives the job to the worker, which will say what the store made of it. Without an offer
    /// the job comes back.
    pub(crate) fn hand_over(
        &self,
        new: NewJob,
        silhouette: Silhouette,
        bound: u32,
    ) -> Result<Receiver<Result<Admission, StoreError>>, Box<NewJob>> {
        let Some(worker) = self.lock().take() else { return Err(new.into()) };
        let (reply, admission) = channel();
        let sent = worker.send((Submission { new, bound, reply }, silhouette));
        sent.map(|()| admission).map_err(|(submission, _)| submission.new.into())
    }

    fn lock(&self) -> MutexGuard<'_, Option<Sender<Handover>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Closes an offer, and returns the job that took it at the last moment.
pub(super) fn retract(mut offer: Receiver<Handover>) -> Option<Handover> {
    offer.close();
    offer.try_recv().ok()
}
