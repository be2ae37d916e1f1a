//! Keeps the thread that runs `SDL_AddTimer`'s callbacks in step with the clock, so that each runs between the same two
//! frames in every run. That thread waits on a semaphore, until its next timer is due or another is added.

use std::cell::Cell;
use std::ffi::c_int;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use libc::sem_t;

use crate::timeline;

/// How long the leader waits for a callback, which may itself be waiting for the leader.
const PATIENCE: Duration = Duration::from_secs(2);
const PAUSE: Duration = Duration::from_micros(500);

#[derive(Clone, Copy)]
enum State {
    Absent,
    Running,
    Waiting { semaphore: usize, until: Option<Duration> },
}

static STATE: Mutex<State> = Mutex::new(State::Absent);

fn state() -> MutexGuard<'static, State> {
    STATE.lock().unwrap_or_else(PoisonError::into_inner)
}

struct AbsentOnDrop;

impl Drop for AbsentOnDrop {
    fn drop(&mut self) {
        *state() = State::Absent;
    }
}

thread_local! {
    static IS_THEIRS: Cell<Option<bool>> = const { Cell::new(None) };
    static AT_THREAD_END: AbsentOnDrop = const { AbsentOnDrop };
}

pub(crate) fn is_their_thread() -> bool {
    let is_theirs = IS_THEIRS.get().unwrap_or_else(|| {
        let mut name = [0_u8; 16];
        // SAFETY: a thread's name has at most that many bytes.
        unsafe { libc::prctl(libc::PR_GET_NAME, name.as_mut_ptr()) };
        name.starts_with(b"SDLTimer\0")
    });
    IS_THEIRS.set(Some(is_theirs));
    is_theirs
}

/// The wait of the timers' thread. Returns 0 or `ETIMEDOUT`.
///
/// # Safety
/// `semaphore` is valid.
pub(crate) unsafe fn wait(semaphore: *mut sem_t, until: Option<Duration>) -> c_int {
    let _ = AT_THREAD_END.try_with(|_| ());
    loop {
        let mut state = state();
        *state = State::Running;
        // SAFETY: the caller's promise.
        if unsafe { libc::sem_trywait(semaphore) } == 0 {
            return 0;
        }
        if until.is_some_and(|until| until <= timeline::shared()) {
            return libc::ETIMEDOUT;
        }
        *state = State::Waiting { semaphore: semaphore as usize, until };
        drop(state);
        std::thread::sleep(PAUSE);
    }
}

/// Waits until every timer that is due has run, and says when the next one is.
pub(crate) fn next_due() -> Option<Duration> {
    if IS_THEIRS.get() == Some(true) {
        return None;
    }
    let mut started = None;
    loop {
        let mut state = state();
        match *state {
            State::Absent => return None,
            State::Running => {}
            State::Waiting { semaphore, until } => {
                let mut posts = 0;
                // SAFETY: the thread cannot leave its wait, and so free the semaphore, while we hold the lock.
                unsafe { libc::sem_getvalue(semaphore as *mut sem_t, &mut posts) };
                if posts == 0 && until.is_none_or(|until| until > timeline::shared()) {
                    return until;
                }
            }
        }
        if started.get_or_insert_with(Instant::now).elapsed() > PATIENCE {
            *state = State::Absent;
        }
        drop(state);
        std::thread::sleep(PAUSE);
    }
}
