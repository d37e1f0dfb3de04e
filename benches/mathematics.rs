//! The kernels, and the stages of the pipeline on the shipped examples.
//!
//! `cargo bench --features benchmarks --bench mathematics [FILTER]`

use chisini::{Control, Event, Options, Silhouette, kernels, reconstruct};
use criterion::{Criterion, criterion_group, criterion_main};
use std::sync::mpsc;
use std::time::Duration;

const EXAMPLES: [(&str, &str); 4] = [
    ("smooth-quartic", include_str!("../examples/smooth-quartic.txt")),
    ("smooth-quintic", include_str!("../examples/smooth-quintic.txt")),
    ("roman", include_str!("../examples/roman.txt")),
    ("kummer", include_str!("../examples/kummer.txt")),
];

/// The name and time of each stage of one run.
fn stages_of(silhouette: &Silhouette, seed: u64) -> Vec<(String, Duration)> {
    let (sender, receiver) = mpsc::channel();
    let control = Control::new().with_observer(move |event| {
        if let Event::StageFinished(stage) = event {
            sender.send((stage.name, Duration::from_secs_f64(stage.ms / 1e3))).ok();
        }
    });
    let mut options = Options::default();
    options.seed = seed;
    reconstruct(silhouette, &options, &control).expect("every example is a silhouette");
    receiver.try_iter().collect()
}

fn stages(criterion: &mut Criterion) {
    for (name, text) in EXAMPLES {
        let silhouette: Silhouette = text.parse().expect("every example is readable");
        let mut names: Vec<String> =
            stages_of(&silhouette, 0).into_iter().map(|(stage, _)| stage).collect();
        names.sort();
        names.dedup();
        let mut group = criterion.benchmark_group(name);
        for stage in names {
            let time = |seed| {
                stages_of(&silhouette, seed)
                    .into_iter()
                    .filter(|(name, _)| *name == stage)
                    .map(|(_, time)| time)
            };
            group.bench_function(&stage, |bencher| {
                bencher.iter_custom(|runs| (0..runs).flat_map(time).sum())
            });
        }
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default().sample_size(10).warm_up_time(Duration::from_millis(200)).measurement_time(Duration::from_millis(500));
    targets = kernels, stages
}
criterion_main!(benches);
