//! The chores that every node shares: taking jobs from dead workers, and deleting old jobs.

use super::Metrics;
use crate::store::{RECHECK, Status, Store, StoreError};
use std::sync::Arc;
use std::time::Duration;
use tokio_util::sync::CancellationToken;

pub(crate) struct Upkeep {
    pub store: Arc<Store>,
    pub metrics: Arc<Metrics>,
    pub max_attempts: u32,
    /// How long an ended job is kept. None is for ever.
    pub retention: Option<Duration>,
}

impl Upkeep {
    pub(crate) async fn run(self, stop: CancellationToken) {
        stop.run_until_cancelled(self.sweep_for_ever()).await;
    }

    async fn sweep_for_ever(&self) {
        loop {
            match self.sweep().await {
                Ok(0) => {}
                Ok(count) => {
                    tracing::debug!(count, "old jobs deleted");
                    continue;
                }
                Err(error) => tracing::warn!(%error, "the queue could not be tidied"),
            }
            tokio::time::sleep(RECHECK).await;
        }
    }

    /// Returns the number of jobs that it deleted.
    async fn sweep(&self) -> Result<u64, StoreError> {
        for (id, status) in self.store.recover(self.max_attempts).await? {
            tracing::warn!(%id, status = status.name(), "a job's lease ran out");
            self.metrics.lease_expired();
            if status == Status::Failed {
                self.metrics.ended("worker_lost");
            }
        }
        match self.retention {
            Some(age) => self.store.purge(age).await,
            None => Ok(0),
        }
    }
}
