//! The functions that wait. One that runs out moves the clock to its end; one that something else ends does not.

use std::ffi::{c_int, c_uint, c_void};
use std::time::Duration;

use libc::{CLOCK_MONOTONIC, CLOCK_REALTIME, ETIMEDOUT, TIMER_ABSTIME, clockid_t, sem_t, timespec, timeval};

use crate::interpose::Caller;
use crate::readings::{MONOTONIC_START, WALL_START, duration_of, real_time, timespec_of};
use crate::{sdl_timers, timeline};

/// Runs a wait of `length`, if it has one, which returns 0 when it runs out.
fn relative<R: Default + PartialEq>(caller: Caller, length: Option<Duration>, wait: impl FnOnce() -> R) -> R {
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
unsafe fn absolute(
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

/// [`absolute`] for a semaphore, whose functions put their error in `errno`.
///
/// # Safety
/// `semaphore` is valid, and `time` is null or valid.
unsafe fn on_semaphore(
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

fn milliseconds(count: c_int) -> Option<Duration> {
    count.try_into().ok().map(Duration::from_millis)
}

/// `SDL_WaitEvent` waits here, perhaps for ever, for what a timer will send. So it stops at each timer on its way.
fn poll_through_timers(caller: Caller, timeout: c_int, poll: impl Fn(c_int) -> c_int) -> c_int {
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

type Opaque = *mut c_void;

interpose! {
    fn sleep(seconds: c_uint) -> c_uint = |caller, real| {
        relative(caller, Some(Duration::from_secs(seconds.into())), || real(seconds))
    };
    fn usleep(length: c_uint) -> c_int = |caller, real| {
        relative(caller, Some(Duration::from_micros(length.into())), || real(length))
    };
    fn nanosleep(length: *const timespec, left: Opaque) -> c_int = |caller, real| {
        relative(caller, length.as_ref().copied().and_then(duration_of), || real(length, left))
    };
    fn clock_nanosleep(clock: clockid_t, flags: c_int, time: *const timespec, left: Opaque) -> c_int = |caller, real| {
        if flags & TIMER_ABSTIME != 0 {
            absolute(caller, time, 0, |time| real(clock, flags, time, left))
        } else {
            relative(caller, time.as_ref().copied().and_then(duration_of), || real(clock, flags, time, left))
        }
    };

    fn poll(files: Opaque, count: libc::nfds_t, timeout: c_int) -> c_int = |caller, real| {
        poll_through_timers(caller, timeout, |timeout| real(files, count, timeout))
    };
    // What `poll` becomes under `_FORTIFY_SOURCE`.
    fn __poll_chk(files: Opaque, count: libc::nfds_t, timeout: c_int, room: usize) -> c_int = |caller, real| {
        poll_through_timers(caller, timeout, |timeout| real(files, count, timeout, room))
    };
    fn ppoll(files: Opaque, count: libc::nfds_t, length: *const timespec, signals: Opaque) -> c_int = |caller, real| {
        relative(caller, length.as_ref().copied().and_then(duration_of), || real(files, count, length, signals))
    };
    fn epoll_wait(set: c_int, events: Opaque, room: c_int, timeout: c_int) -> c_int = |caller, real| {
        relative(caller, milliseconds(timeout), || real(set, events, room, timeout))
    };
    fn select(count: c_int, read: Opaque, write: Opaque, other: Opaque, length: *mut timeval) -> c_int = |caller, real| {
        let asked = length.as_ref().and_then(|length| {
            let seconds = Duration::from_secs(length.tv_sec.try_into().ok()?);
            seconds.checked_add(Duration::from_micros(length.tv_usec.try_into().ok()?))
        });
        relative(caller, asked, || real(count, read, write, other, length))
    };
    fn pselect(count: c_int, read: Opaque, write: Opaque, other: Opaque, length: *const timespec, signals: Opaque) -> c_int = |caller, real| {
        relative(caller, length.as_ref().copied().and_then(duration_of), || real(count, read, write, other, length, signals))
    };

    fn pthread_cond_timedwait(condition: Opaque, mutex: Opaque, time: *const timespec) -> c_int = |caller, real| {
        absolute(caller, time, ETIMEDOUT, |time| real(condition, mutex, time))
    };
    fn pthread_cond_clockwait(condition: Opaque, mutex: Opaque, clock: clockid_t, time: *const timespec) -> c_int = |caller, real| {
        absolute(caller, time, ETIMEDOUT, |time| real(condition, mutex, clock, time))
    };
    fn pthread_mutex_timedlock(mutex: Opaque, time: *const timespec) -> c_int = |caller, real| {
        absolute(caller, time, ETIMEDOUT, |time| real(mutex, time))
    };
    fn pthread_mutex_clocklock(mutex: Opaque, clock: clockid_t, time: *const timespec) -> c_int = |caller, real| {
        absolute(caller, time, ETIMEDOUT, |time| real(mutex, clock, time))
    };
    fn sem_wait(semaphore: *mut sem_t) -> c_int = |caller, real| {
        on_semaphore(caller, semaphore, std::ptr::null(), |_| real(semaphore))
    };
    fn sem_timedwait(semaphore: *mut sem_t, time: *const timespec) -> c_int = |caller, real| {
        on_semaphore(caller, semaphore, time, |time| real(semaphore, time))
    };
    fn sem_clockwait(semaphore: *mut sem_t, clock: clockid_t, time: *const timespec) -> c_int = |caller, real| {
        on_semaphore(caller, semaphore, time, |time| real(semaphore, clock, time))
    };
}
