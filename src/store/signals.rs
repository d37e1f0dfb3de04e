//! Wakes the tasks of this process that wait on a job or on the queue.

use super::{Job, JobId, Status};
use serde_json::value::RawValue;
use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use tokio::sync::{Notify, watch};

/// Signals can be lost: to a broken connection, or between processes that share a SQLite file.
/// So whoever waits also looks at the database this often.
pub(crate) const RECHECK: Duration = Duration::from_secs(1);

#[derive(Default)]
pub(super) struct Signals {
    queued: Notify,
    watched: Mutex<HashMap<JobId, watch::Sender<News>>>,
}

/// What was last heard of a watched job.
#[derive(Default)]
struct News {
    has_ended: bool,
    /// The job as it was committed, if a worker of this process finished it.
    finished: Option<Job>,
}

impl Signals {
    pub(super) fn announce(&self, id: &JobId, status: Status) {
        if status == Status::Queued {
            self.queued.notify_one();
        }
        if let Some(sender) = self.watched().get(id) {
            sender.send_modify(|news| news.has_ended = status.has_ended());
        }
    }

    /// An ended job never changes, so whoever waits for it need not read it again.
    pub(super) fn announce_end(&self, job: Job, result: Option<&RawValue>) {
        // A result can have megabytes, so it is copied only for a watcher, and outside the lock.
        if !self.watched().contains_key(&job.id) {
            return;
        }
        let job = Job { result: result.map(ToOwned::to_owned), ..job };
        if let Some(sender) = self.watched().get(&job.id) {
            sender.send_replace(News { has_ended: true, finished: Some(job) });
        }
    }

    pub(super) async fn work_arrived(&self) {
        self.queued.notified().await;
    }

    pub(super) fn watch(self: &Arc<Self>, id: &JobId) -> Watch {
        let news = self.watched().entry(*id).or_default().subscribe();
        Watch { signals: self.clone(), id: *id, news: Some(news) }
    }

    fn watched(&self) -> MutexGuard<'_, HashMap<JobId, watch::Sender<News>>> {
        self.watched.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// A subscription to one job. A signal is only a hint to read the job again.
pub(crate) struct Watch {
    signals: Arc<Signals>,
    id: JobId,
    /// Present until dropped.
    news: Option<watch::Receiver<News>>,
}

impl Watch {
    /// Returns at the next change, and says whether it ended the job.
    pub(super) async fn next(&mut self) -> bool {
        match &mut self.news {
            Some(news) => news.changed().await.is_err() || news.borrow_and_update().has_ended,
            None => true,
        }
    }

    /// The job with its result, if a worker of this process has finished it.
    pub(crate) fn finished(&self) -> Option<Job> {
        self.news.as_ref()?.borrow().finished.clone()
    }

    /// Returns when the job may have changed.
    pub(crate) async fn changed(&mut self) {
        let _ = tokio::time::timeout(RECHECK, self.next()).await;
    }

    /// Returns when the job may have ended.
    pub(crate) async fn ended(&mut self) {
        let _ = tokio::time::timeout(RECHECK, async { while !self.next().await {} }).await;
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        // The receiver goes under the lock, so that the last watcher always sees that it is the last.
        let mut watched = self.signals.watched();
        self.news = None;
        if watched.get(&self.id).is_some_and(watch::Sender::is_closed) {
            watched.remove(&self.id);
        }
    }
}
