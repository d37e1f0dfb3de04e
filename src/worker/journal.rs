//! Collects the events of a computation. It only takes a lock, since its time counts as computing.

use crate::Event;
use crate::store::Report;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// Clones share one record.
#[derive(Clone, Default)]
pub(crate) struct Journal(Arc<Mutex<Report>>);

impl Journal {
    pub(crate) fn note(&self, event: Event) {
        let mut report = self.lock();
        match event {
            Event::StageStarted(name) => report.progress.stage = Some(name.into()),
            Event::StageFinished(stage) => {
                match report.stages.iter_mut().find(|earlier| earlier.name == stage.name) {
                    Some(earlier) => earlier.ms += stage.ms,
                    None => report.stages.push(stage),
                }
            }
            Event::Analysed(counts) => report.progress.silhouette = Some(counts),
            Event::ChoicesPlanned(count) => report.progress.choices_planned += count,
            Event::ChoiceFinished(choice) => {
                report.progress.choices_finished += 1;
                report.choices.push(choice);
            }
        }
    }

    /// Brings `report` up to date, and moves the new choices to it. Says whether anything changed.
    pub(crate) fn update(&self, report: &mut Report) -> bool {
        let mut latest = self.lock();
        let changed = report.progress != latest.progress;
        report.progress.clone_from(&latest.progress);
        report.stages.clone_from(&latest.stages);
        report.choices.append(&mut latest.choices);
        changed
    }

    fn lock(&self) -> MutexGuard<'_, Report> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
