//! A short cut for a client that waits: the commit that stores its job also claims it, for an
//! idle worker of the same process.

use super::{Claim, Job, Lease, NewJob, Store};
use std::sync::PoisonError;
use std::time::Duration;
use tokio::sync::oneshot::{Receiver, Sender, channel};

/// A worker's word that it has found the queue empty, and has room.
pub(super) struct Offer {
    pub token: String,
    pub length: Duration,
    worker: Sender<Claim>,
}

impl Store {
    /// Offers to run one submission, under a lease of this length. Closing the receiver retracts it.
    pub(crate) fn offer(&self, length: Duration) -> Receiver<Claim> {
        let (worker, claim) = channel();
        let offer = Offer { token: uuid::Uuid::new_v4().to_string(), length, worker };
        *self.offer.lock().unwrap_or_else(PoisonError::into_inner) = Some(offer);
        claim
    }

    pub(super) fn take_offer(&self) -> Option<Offer> {
        let offer = self.offer.lock().unwrap_or_else(PoisonError::into_inner).take();
        offer.filter(|offer| !offer.worker.is_closed())
    }

    /// Gives the worker the job that was committed under its offer's token.
    pub(super) async fn deliver(&self, offer: Offer, job: &Job, new: &NewJob) {
        let claim = Claim {
            lease: Lease { id: job.id, seq: job.seq, token: offer.token, length: offer.length },
            attempt: 1,
            memory_bytes: new.memory_bytes,
            queued: Duration::ZERO,
            settings: new.settings.clone(),
            source: new.source.clone(),
            limits: new.limits.clone(),
            silhouette: new.silhouette.clone(),
        };
        if let Err(claim) = offer.worker.send(claim) {
            // The offer was retracted during the commit. If this fails too, the lease runs out.
            let _ = self.hand_back(&claim.lease).await;
        }
    }
}
