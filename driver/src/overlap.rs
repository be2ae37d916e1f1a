//! Finishes and shows one frame on a thread of ours, while the program draws the next.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use crate::handles::lock;
use crate::process::PerProcess;

/// The window system may be serving only the program, as under `XGrabServer`. So nothing waits longer than this for it.
const PATIENCE: Duration = Duration::from_millis(500);
/// The thread ends after this long without a frame.
const IDLE_TIME: Duration = Duration::from_secs(1);

/// Waits for the device, and returns the part that waits for the window system.
pub(crate) type Job = Box<dyn FnOnce() -> Box<dyn FnOnce()> + Send>;

#[derive(Default)]
enum Stage {
    #[default]
    Idle,
    Due(Job),
    AtDevice,
    AtWindowSystem {
        since: Instant,
    },
}

#[derive(Default)]
struct Worker {
    /// And whether there is a thread.
    stage: Mutex<(Stage, bool)>,
    changed: Condvar,
}

static WORKER: PerProcess<Worker> = PerProcess::new();

/// Waits for the last job. False if the window system has not answered it.
pub(crate) fn wait() -> bool {
    WORKER.when_idle().is_some()
}

/// Waits for the last job, and starts this one. Gives it back if that cannot be done.
pub(crate) fn start(job: Job) -> Result<(), Job> {
    let Some(mut state) = WORKER.when_idle() else { return Err(job) };
    let (stage, has_thread) = &mut *state;
    *has_thread =
        *has_thread || std::thread::Builder::new().name("gouraud frames".into()).spawn(|| WORKER.run()).is_ok();
    if !*has_thread {
        return Err(job);
    }
    *stage = Stage::Due(job);
    drop(state);
    WORKER.changed.notify_all();
    Ok(())
}

impl Worker {
    fn when_idle(&self) -> Option<MutexGuard<'_, (Stage, bool)>> {
        let mut state = lock(&self.stage);
        loop {
            let left = match state.0 {
                Stage::Idle => return Some(state),
                Stage::Due(_) | Stage::AtDevice => PATIENCE,
                Stage::AtWindowSystem { since } => PATIENCE.checked_sub(since.elapsed())?,
            };
            state = self.changed.wait_timeout(state, left).unwrap_or_else(PoisonError::into_inner).0;
        }
    }

    fn run(&self) {
        while let Some(job) = self.next_job() {
            // The panic's message has been printed, and those who wait must go on.
            let _ = catch_unwind(AssertUnwindSafe(|| {
                let rest = job();
                lock(&self.stage).0 = Stage::AtWindowSystem { since: Instant::now() };
                rest();
            }));
            lock(&self.stage).0 = Stage::Idle;
            self.changed.notify_all();
        }
    }

    fn next_job(&self) -> Option<Job> {
        let waited =
            self.changed.wait_timeout_while(lock(&self.stage), IDLE_TIME, |state| matches!(state.0, Stage::Idle));
        let (stage, has_thread) = &mut *waited.unwrap_or_else(PoisonError::into_inner).0;
        if let Stage::Due(job) = std::mem::replace(stage, Stage::AtDevice) {
            return Some(job);
        }
        (*stage, *has_thread) = (Stage::Idle, false);
        None
    }
}
