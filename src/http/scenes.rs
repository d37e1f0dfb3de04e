//! The scenes that are kept between requests.

use crate::store::JobId;
use chisini_picture::{Framing, Scene};
use std::collections::VecDeque;
use std::sync::{Arc, Mutex, PoisonError};
use tokio::sync::OnceCell;

/// How many scenes are kept. Each takes a few megabytes at most.
const KEPT_SCENES: usize = 16;

type Slot = Arc<OnceCell<Arc<Scene>>>;

/// The scenes that were traced last. A gallery asks for dozens of pictures of one.
#[derive(Default)]
pub(super) struct Scenes(Mutex<VecDeque<(JobId, Framing, Slot)>>);

impl Scenes {
    pub(super) fn slot(&self, id: &JobId, framing: &Framing) -> Slot {
        let mut kept = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let place = kept.iter().position(|entry| entry.0 == *id && entry.1 == *framing);
        let entry = place.and_then(|place| kept.remove(place));
        let entry = entry.unwrap_or_else(|| (*id, framing.clone(), Slot::default()));
        let slot = entry.2.clone();
        kept.push_front(entry);
        kept.truncate(KEPT_SCENES);
        slot
    }
}
