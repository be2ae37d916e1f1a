//! How waits go. One that runs out moves the clock to its end; one that something else ends does not.

use std::ffi::{c_int, c_long};
use std::time::Duration;

use libc::{CLOCK_MONOTONIC, CLOCK_REALTIME, ETIMEDOUT, sem_t, timespec};

use crate::interpose::Caller;
use crate::readings::{MONOTONIC_START, WALL_START, duration_of, real_time, timespec_of};
use crate::{kernel, sdl_timers, timeline};

/// Runs a wait of `length`, if it has one, which returns 0 when it runs out.
pub(crate) fn relative<R: Default + PartialEq>(
    caller: Caller,
    length: Option<Duration>,
    wait: impl FnOnce() -> R,
) -> R {
    let length = length.filter(|length| !length.is_zero() && !caller.keeps_real_time());
    let end = length.map(|length| timeline::now().saturating_add(length));
    let result = wait();
    end.filter(|_| result == R::default()).into_iter().for_each(timeline::pass_to);
    result
}

/// A deadline of the program's.
struct Deadline {
    on_timeline: Duration,
    /// The same length of time ahead, on the same kind of clock.
    real: timespec,
}

impl Deadline {
    /// A condition variable does not tell which clock it uses, but the two are decades apart.
    ///
    /// # Safety
    /// `time` is null or valid.
    unsafe fn of(caller: Caller, time: *const timespec) -> Option<Self> {
        // SAFETY: the caller's promise.
        let time = duration_of(*unsafe { time.as_ref() }?).filter(|_| !caller.keeps_real_time())?;
        let (clock, start) =
            if time > WALL_START / 2 { (CLOCK_REALTIME, WALL_START) } else { (CLOCK_MONOTONIC, MONOTONIC_START) };
        let (on_timeline, real_now) = (time.saturating_sub(start), real_time(clock));
        let length = on_timeline.saturating_sub(timeline::now());
        // The program may have had the real time from a library that keeps it.
        let is_real = clock == CLOCK_REALTIME && time.abs_diff(real_now) < length;
        (!is_real).then(|| Self { on_timeline, real: timespec_of(real_now.saturating_add(length)) })
    }
}

/// Runs a wait for a deadline, which returns `ran_out` if it gets there.
///
/// # Safety
/// `time` is null or valid.
pub(crate) unsafe fn absolute(
    caller: Caller,
    time: *const timespec,
    ran_out: c_int,
    wait: impl FnOnce(*const timespec) -> c_int,
) -> c_int {
    // SAFETY: the caller's promise.
    let Some(deadline) = (unsafe { Deadline::of(caller, time) }) else { return wait(time) };
    let result = wait(&deadline.real);
    if result == ran_out {
        timeline::pass_to(deadline.on_timeline);
    }
    result
}

/// Whether the result of a function that puts its error in `errno` says that it ran out.
fn has_run_out(result: c_long, error: c_int) -> bool {
    // SAFETY: `errno` is the thread's own.
    result == -1 && unsafe { *libc::__errno_location() } == error
}

/// [`absolute`] for a function that returns -1 with `ETIMEDOUT` in `errno`.
///
/// # Safety
/// `time` is null or valid.
pub(crate) unsafe fn absolute_with_errno(
    caller: Caller,
    time: *const timespec,
    wait: impl FnOnce(*const timespec) -> c_long,
) -> c_long {
    let mut result = 0;
    let wait = |time| {
        result = wait(time);
        has_run_out(result, ETIMEDOUT).into()
    };
    // SAFETY: the caller's promise. Moving the clock may change `errno`, which is the thread's own.
    unsafe {
        if absolute(caller, time, 1, wait) == 1 {
            *libc::__errno_location() = ETIMEDOUT;
        }
    }
    result
}

/// [`relative`] for a function that returns -1 with `ran_out` in `errno`.
///
/// # Safety
/// `length` is null or valid.
pub(crate) unsafe fn relative_with_errno(
    caller: Caller,
    length: *const timespec,
    ran_out: c_int,
    wait: impl FnOnce() -> c_long,
) -> c_long {
    let mut result = 0;
    let was_ended = || {
        result = wait();
        !has_run_out(result, ran_out)
    };
    // SAFETY: as above.
    unsafe {
        if !relative(caller, length.as_ref().copied().and_then(duration_of), was_ended) {
            *libc::__errno_location() = ran_out;
        }
    }
    result
}

/// A system call. C++'s futures and Rust's locks give the kernel their deadlines this way, in a wait for a futex.
///
/// # Safety
/// The arguments are what that system call asks for.
pub(crate) unsafe fn system_call(caller: Caller, number: c_long, arguments: [usize; 6]) -> c_long {
    use libc::{FUTEX_CMD_MASK, FUTEX_LOCK_PI, FUTEX_WAIT, FUTEX_WAIT_BITSET, FUTEX_WAIT_REQUEUE_PI, SYS_futex};
    let [first, operation, third, time, fifth, sixth] = arguments;
    // SAFETY: the caller's promise. A time is exchanged only for another.
    unsafe {
        let call =
            |time: *const timespec| kernel::call(number, &[first, operation, third, time as usize, fifth, sixth]);
        let time = time as *const timespec;
        match (number == SYS_futex).then_some(operation as c_int & FUTEX_CMD_MASK) {
            Some(FUTEX_WAIT) => relative_with_errno(caller, time, ETIMEDOUT, || call(time)),
            Some(FUTEX_WAIT_BITSET | FUTEX_LOCK_PI | FUTEX_WAIT_REQUEUE_PI) => absolute_with_errno(caller, time, call),
            _ => call(time),
        }
    }
}

/// [`absolute`] for a semaphore, whose functions put their error in `errno`.
///
/// # Safety
/// `semaphore` is valid, and `time` is null or valid.
pub(crate) unsafe fn on_semaphore(
    caller: Caller,
    semaphore: *mut sem_t,
    time: *const timespec,
    wait: impl FnOnce(*const timespec) -> c_int,
) -> c_int {
    // SAFETY: the caller's promise, and `errno` is the thread's own.
    unsafe {
        let error = if sdl_timers::is_their_thread() {
            sdl_timers::wait(semaphore, Deadline::of(caller, time).map(|deadline| deadline.on_timeline))
        } else {
            absolute(caller, time, ETIMEDOUT, |time| if wait(time) == 0 { 0 } else { *libc::__errno_location() })
        };
        if error == 0 {
            return 0;
        }
        *libc::__errno_location() = error;
    }
    -1
}

pub(crate) fn milliseconds(count: c_int) -> Option<Duration> {
    count.try_into().ok().map(Duration::from_millis)
}

/// `SDL_WaitEvent` waits here, perhaps for ever, for what a timer will send. So it stops at each timer on its way.
pub(crate) fn poll_through_timers(caller: Caller, timeout: c_int, poll: impl Fn(c_int) -> c_int) -> c_int {
    let end = milliseconds(timeout).map(|length| timeline::now() + length);
    let left_until = |moment: Duration| {
        moment.saturating_sub(timeline::now()).as_micros().div_ceil(1000).try_into().unwrap_or(c_int::MAX)
    };
    if timeout == 0 || caller.keeps_real_time() {
        return poll(timeout);
    }
    loop {
        let timer = timeline::is_leader().then(sdl_timers::next_due).flatten();
        let Some(stop) = timer.into_iter().chain(end).min() else { return poll(timeout) };
        match poll(left_until(stop)) {
            0 => timeline::pass_to(stop),
            result => return result,
        }
        if Some(stop) == end {
            return 0;
        }
    }
}
