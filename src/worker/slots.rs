//! Which jobs a process may run beside those that it holds.

use crate::store::Room;
use chisini_geometry::Search;
use futures_util::future::Either;
use std::sync::Arc;
use tokio::sync::{
    OwnedRwLockReadGuard, OwnedRwLockWriteGuard, OwnedSemaphorePermit, RwLock, Semaphore, watch,
};

/// Up to this degree and size of text, a pruned search is small: it mostly takes milliseconds.
const SMALL_DEGREE: usize = 6;
const SMALL_TEXT_BYTES: usize = 128 << 10;

/// The peak memory to set aside for a job, or 0 if it is small.
pub(crate) fn memory_needed(degree: usize, text_bytes: usize, search: Search) -> u64 {
    if degree <= SMALL_DEGREE && text_bytes <= SMALL_TEXT_BYTES && search == Search::Pruned {
        return 0;
    }
    let curve_degree = (degree * (degree - 1)) as f64;
    // Up to n²/2 conditions give a triangle of n⁴/8 entries, each of at most 8 bytes.
    let working = curve_degree.powi(3) * curve_degree.max(200.0);
    (f64::from(16 << 20) + working + 40.0 * text_bytes as f64) as u64
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Occupant {
    pub memory_bytes: u64,
    /// Whether it must have the process to itself.
    pub alone: bool,
}

/// Held while a job computes.
pub(super) type Turn = Either<OwnedRwLockReadGuard<()>, OwnedRwLockWriteGuard<()>>;

/// A job's place, which is free again once this is dropped.
pub(super) struct Slot {
    occupant: Occupant,
    occupants: watch::Sender<Vec<Occupant>>,
    storing: Arc<Semaphore>,
}

impl Slot {
    /// Gives it up for a place among the jobs that only have their results to store. Those are few,
    /// or a slow database would let them fill the memory.
    pub(super) async fn vacate(self) -> Option<OwnedSemaphorePermit> {
        self.storing.clone().acquire_owned().await.ok()
    }
}

impl Drop for Slot {
    fn drop(&mut self) {
        self.occupants.send_modify(|occupants| {
            if let Some(index) = occupants.iter().position(|other| *other == self.occupant) {
                occupants.swap_remove(index);
            }
        });
    }
}

pub(super) struct Slots {
    count: usize,
    memory_budget: u64,
    occupants: watch::Sender<Vec<Occupant>>,
    seen: watch::Receiver<Vec<Occupant>>,
    storing: Arc<Semaphore>,
    floor: Arc<RwLock<()>>,
}

impl Slots {
    pub(super) fn new(count: usize, memory_budget: u64) -> Self {
        let (occupants, seen) = watch::channel(Vec::new());
        let storing = Arc::new(Semaphore::new(2 * (count + 1)));
        Self { count, memory_budget, occupants, seen, storing, floor: Arc::default() }
    }

    /// The future resolves when the job may compute: at once, unless it has to be alone.
    pub(super) fn occupy(&self, occupant: Occupant) -> (Slot, impl Future<Output = Turn> + use<>) {
        self.occupants.send_modify(|occupants| occupants.push(occupant));
        let floor = self.floor.clone();
        // Taken now, so that a job claimed later cannot get in front.
        let shared = floor.clone().try_read_owned().ok().filter(|_| !occupant.alone);
        let turn = async move {
            match shared {
                Some(shared) => Either::Left(shared),
                None => Either::Right(floor.write_owned().await),
            }
        };
        (Slot { occupant, occupants: self.occupants.clone(), storing: self.storing.clone() }, turn)
    }

    /// Returns when a job has left since [`rooms`](Self::rooms) was asked.
    pub(super) async fn vacancy(&mut self) {
        let _ = self.seen.changed().await;
    }

    /// What to ask the queue for, in order, and how many slots are free.
    pub(super) fn rooms(&mut self) -> (Vec<Room>, usize) {
        let occupants = self.seen.borrow_and_update();
        let free = (self.count + 1).saturating_sub(occupants.len());
        let large = occupants.iter().map(|occupant| occupant.memory_bytes);
        let large: Vec<u64> = large.filter(|&bytes| bytes > 0).collect();
        let rooms = if free == 0 || occupants.iter().any(|occupant| occupant.alone) {
            Vec::new()
        } else if large.len() >= self.count {
            // The last slot is kept for small jobs, so that they never wait for large ones.
            vec![Room::Small]
        } else if large.is_empty() {
            // A job above the whole budget runs too, with no other large one beside it.
            vec![Room::Oldest { memory_bytes: u64::MAX }]
        } else {
            let left = large.into_iter().fold(self.memory_budget, u64::saturating_sub);
            vec![Room::Oldest { memory_bytes: left }, Room::Small]
        };
        (rooms, free)
    }
}
