//! Which jobs a process may run beside those that it holds.

use crate::store::Room;
use chisini_geometry::Search;
use futures_util::future::Either;
use std::collections::HashMap;
use std::sync::Arc;
use tokio::sync::{OwnedRwLockReadGuard, OwnedRwLockWriteGuard, RwLock};
use tokio::task::Id;

/// Up to this degree and size of text, a pruned search is small: it mostly takes milliseconds.
const SMALL_DEGREE: usize = 6;
const SMALL_TEXT_BYTES: usize = 128 << 10;

/// The peak memory to set aside for a job, or 0 if it is small.
pub(crate) fn memory_needed(degree: usize, text_bytes: usize, search: Search) -> u64 {
    if degree <= SMALL_DEGREE && text_bytes <= SMALL_TEXT_BYTES && search == Search::Pruned {
        return 0;
    }
    let curve_degree = (degree * (degree - 1)) as f64;
    (f64::from(16 << 20) + 200.0 * curve_degree.powi(3) + 40.0 * text_bytes as f64) as u64
}

pub(super) struct Occupant {
    pub memory_bytes: u64,
    /// Whether it must have the process to itself.
    pub alone: bool,
}

/// Held while a job computes.
pub(super) type Turn = Either<OwnedRwLockReadGuard<()>, OwnedRwLockWriteGuard<()>>;

pub(super) struct Slots {
    count: usize,
    memory_budget: u64,
    occupants: HashMap<Id, Occupant>,
    floor: Arc<RwLock<()>>,
}

impl Slots {
    pub(super) fn new(count: usize, memory_budget: u64) -> Self {
        Self { count, memory_budget, occupants: HashMap::new(), floor: Arc::default() }
    }

    pub(super) fn occupy(&mut self, task: Id, occupant: Occupant) {
        self.occupants.insert(task, occupant);
    }

    pub(super) fn vacate(&mut self, task: Id) -> Option<Occupant> {
        self.occupants.remove(&task)
    }

    /// Resolves when a job may compute: at once, unless it has to be alone.
    pub(super) fn turn(&self, alone: bool) -> impl Future<Output = Turn> + use<> {
        let floor = self.floor.clone();
        // Taken now, so that a job claimed later cannot get in front.
        let shared = floor.clone().try_read_owned().ok().filter(|_| !alone);
        async move {
            match shared {
                Some(shared) => Either::Left(shared),
                None => Either::Right(floor.write_owned().await),
            }
        }
    }

    /// Whether a small job could start.
    pub(super) fn has_room(&self) -> bool {
        !self.rooms().is_empty()
    }

    /// What to ask the queue for, in order.
    pub(super) fn rooms(&self) -> Vec<Room> {
        let held = self.occupants.len();
        if held > self.count || self.occupants.values().any(|occupant| occupant.alone) {
            return Vec::new();
        }
        let large = self.occupants.values().map(|occupant| occupant.memory_bytes);
        let large: Vec<u64> = large.filter(|&bytes| bytes > 0).collect();
        if large.len() >= self.count {
            // The last slot is kept for small jobs, so that they never wait for large ones.
            vec![Room::Small]
        } else if large.is_empty() {
            // A job above the whole budget runs too, with no other large one beside it.
            vec![Room::Oldest { memory_bytes: u64::MAX }]
        } else {
            let left = large.into_iter().fold(self.memory_budget, u64::saturating_sub);
            vec![Room::Oldest { memory_bytes: left }, Room::Small]
        }
    }
}
