//! The time since the program's start, and what moves it.
//!
//! Only one thread, the leader, moves the time that all see: how far the others get in a frame is a matter of chance.
//! Their waits move only their own view of it, so that none waits for ever.

use std::cell::Cell;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering::SeqCst};
use std::time::Duration;

use crate::sdl_timers;

const FRAME: Duration = Duration::from_nanos(16_666_667);
/// A thread that reads the clock more often than this, with no frame or wait between, is waiting by reading it.
const READINGS_BEFORE_SPIN: u32 = 2000;
const READINGS_IN_A_MILLISECOND: u32 = 100;

static SHARED: Moment = Moment(AtomicU64::new(0));
static FRAME_START: Moment = Moment(AtomicU64::new(0));
/// The last frame's waits left nothing to add at its end. If no wait follows, the next reading would show no time passed.
static STEP_IS_OWED: AtomicBool = AtomicBool::new(false);
/// The thread that draws, and before that the first to use the clock.
static LEADER: AtomicUsize = AtomicUsize::new(0);
static HAS_DRAWN: AtomicBool = AtomicBool::new(false);

thread_local! {
    static OWN: Cell<Duration> = const { Cell::new(Duration::ZERO) };
    static READINGS: Cell<u32> = const { Cell::new(0) };
}

struct Moment(AtomicU64);

impl Moment {
    fn get(&self) -> Duration {
        Duration::from_nanos(self.0.load(SeqCst))
    }

    fn raise(&self, to: Duration) {
        self.0.fetch_max(to.as_nanos().try_into().unwrap_or(u64::MAX), SeqCst);
    }
}

fn this_thread() -> usize {
    // SAFETY: it cannot fail.
    unsafe { libc::pthread_self() as usize }
}

pub(crate) fn is_leader() -> bool {
    LEADER.compare_exchange(0, this_thread(), SeqCst, SeqCst).err().is_none_or(|leader| leader == this_thread())
}

pub(crate) fn offer_lead() {
    if !HAS_DRAWN.load(SeqCst) {
        LEADER.store(this_thread(), SeqCst);
    }
}

/// The calling thread's view.
pub(crate) fn now() -> Duration {
    SHARED.get().max(OWN.get())
}

/// [`now`], for the program to see.
pub(crate) fn read() -> Duration {
    if is_leader() && STEP_IS_OWED.load(SeqCst) {
        pass_to(now() + FRAME);
        FRAME_START.raise(now());
    }
    READINGS.set(READINGS.get() + 1);
    if READINGS.get() == READINGS_BEFORE_SPIN + READINGS_IN_A_MILLISECOND {
        pass_to(now() + Duration::from_millis(1));
        READINGS.set(READINGS_BEFORE_SPIN);
    }
    now()
}

/// A frame lasts 1/60 s, or as long as the program has waited in it.
pub(crate) fn end_frame() {
    HAS_DRAWN.store(true, SeqCst);
    LEADER.store(this_thread(), SeqCst);
    let (drawn, due) = (now(), FRAME_START.get() + FRAME);
    pass_to(drawn.max(due));
    STEP_IS_OWED.store(drawn >= due, SeqCst);
    FRAME_START.raise(now());
}

pub(crate) fn pass_to(moment: Duration) {
    READINGS.set(0);
    if !is_leader() {
        return OWN.set(OWN.get().max(moment));
    }
    STEP_IS_OWED.store(false, SeqCst);
    while let Some(due) = sdl_timers::next_due().filter(|&due| due <= moment) {
        SHARED.raise(due);
    }
    SHARED.raise(moment);
}

/// The time that all threads have reached.
pub(crate) fn shared() -> Duration {
    SHARED.get()
}
