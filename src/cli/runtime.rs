//! The async runtime of a node. When the system refuses it a thread, tokio panics or queues
//! the work in silence, so a node would neither serve nor exit.

use super::{Failure, STACK_BYTES};
use std::sync::mpsc::channel;
use std::time::Duration;
use tokio::runtime::{Builder, Handle};

const SECOND: Duration = Duration::from_secs(1);
const PROBE_INTERVAL: Duration = Duration::from_secs(15);

/// Counted one by one, so that a process that was paused meanwhile is not taken for starved.
const PROBE_SECONDS: u32 = 10;

/// Runs `node` to its end, or until it is clear that work gets no thread.
pub(super) fn run(node: impl Future<Output = Result<(), Failure>>) -> Result<(), Failure> {
    exit_on_refused_thread();
    let mut runtime = Builder::new_multi_thread();
    // Slots and permits bound the blocking threads; the runtime's own bound must not come first.
    runtime.max_blocking_threads(1 << 20);
    let runtime = runtime.enable_all().thread_stack_size(STACK_BYTES).build();
    let runtime = runtime.map_err(Failure::system)?;
    let (handle, (alarm, starved)) = (runtime.handle().clone(), tokio::sync::oneshot::channel());
    // It has a thread of its own, since the runtime's timers may be among what stands still.
    let watch = move || {
        while gets_a_thread(&handle) {
            std::thread::sleep(PROBE_INTERVAL);
        }
        let _ = alarm.send(());
    };
    let outcome = match std::thread::Builder::new().stack_size(256 << 10).spawn(watch) {
        Ok(_) => runtime.block_on(async {
            tokio::select! {
                outcome = node => outcome,
                _ = starved => Err(no_thread()),
            }
        }),
        Err(_) => Err(no_thread()),
    };
    // A computation that was told to stop has nothing left to record.
    runtime.shutdown_background();
    outcome
}

fn gets_a_thread(runtime: &Handle) -> bool {
    let (sender, ran) = channel();
    runtime.spawn_blocking(move || sender.send(()));
    // SQLite's connections and the helpers of a computation start threads of their own.
    let starts = || {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(|| {});
        thread.inspect_err(|_| std::thread::sleep(SECOND)).is_ok()
    };
    (0..PROBE_SECONDS).any(|_| ran.recv_timeout(SECOND).is_ok())
        && (0..PROBE_SECONDS).any(|_| starts())
}

/// The usual report of a panic needs memory, and can hang for lack of it.
fn exit_on_refused_thread() {
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if panic.payload_as_str().is_some_and(|text| text.starts_with("OS can't spawn")) {
            no_thread().exit();
            std::process::exit(1);
        }
        report(panic);
    }));
}

fn no_thread() -> Failure {
    Failure::system(
        "a thread cannot be started; raise the limits on memory and processes (ulimit -v, -u)",
    )
}
