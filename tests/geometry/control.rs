//! Threads, time limits and cancelling.

use crate::families::Families;
use crate::*;
use std::sync::{Arc, Mutex};
use std::time::Duration;

#[test]
fn threads_change_nothing() {
    let silhouette: Silhouette =
        silhouette_of(&Families::new(0).double_curve(8, [1, 2])).parse().unwrap();
    let [alone, shared] = [1, 3].map(|threads| {
        reconstruct(&silhouette, &Options::default(), &Control::new().with_pool(Pool::new(threads)))
    });
    assert_eq!(alone.unwrap(), shared.unwrap());
}

#[test]
fn a_time_limit_that_has_passed_stops_the_work() {
    let control = Control::new().with_timeout(Duration::ZERO);
    assert_eq!(
        reconstruct(&example("roman").parse().unwrap(), &Options::default(), &control),
        Err(Error::Timeout)
    );
}

#[test]
fn cancelling_in_any_stage_ends_the_work_within_the_next_few() {
    for stage in ["special_points", "relations", "choices", "lift", "fields", "certificate"] {
        let (control, later) = (Control::new(), Arc::new(Mutex::new(0)));
        let (handle, count) = (control.clone(), later.clone());
        let control = control.with_observer(move |event| {
            let mut count = count.lock().unwrap();
            if matches!(event, Event::StageStarted(name) if name == stage || *count > 0) {
                handle.cancel();
                *count += 1;
            }
        });
        assert_eq!(
            reconstruct(&example("roman").parse().unwrap(), &Options::default(), &control),
            Err(Error::Cancelled)
        );
        assert!(*later.lock().unwrap() <= 2, "{stage}");
    }
}
