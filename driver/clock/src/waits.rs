//! The functions that wait.

use std::ffi::{c_int, c_long, c_uint, c_void};
use std::time::Duration;

use libc::{ETIMEDOUT, TIMER_ABSTIME, clockid_t, sem_t, timespec, timeval};

use crate::deadlines::*;
use crate::readings::duration_of;

type Opaque = *mut c_void;

/// `thrd_timedout` of C11's threads.
const THREAD_TIMED_OUT: c_int = 4;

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
    fn thrd_sleep(length: *const timespec, left: Opaque) -> c_int = |caller, real| {
        relative(caller, length.as_ref().copied().and_then(duration_of), || real(length, left))
    };
    fn sigtimedwait(signals: Opaque, found: Opaque, length: *const timespec) -> c_int = |caller, real| {
        relative_with_errno(caller, length, libc::EAGAIN, || real(signals, found, length).into()) as c_int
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
    fn epoll_pwait(set: c_int, events: Opaque, room: c_int, timeout: c_int, signals: Opaque) -> c_int = |caller, real| {
        relative(caller, milliseconds(timeout), || real(set, events, room, timeout, signals))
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
    fn pthread_rwlock_timedrdlock(lock: Opaque, time: *const timespec) -> c_int = |caller, real| {
        absolute(caller, time, ETIMEDOUT, |time| real(lock, time))
    };
    fn pthread_rwlock_timedwrlock(lock: Opaque, time: *const timespec) -> c_int = |caller, real| {
        absolute(caller, time, ETIMEDOUT, |time| real(lock, time))
    };
    fn pthread_rwlock_clockrdlock(lock: Opaque, clock: clockid_t, time: *const timespec) -> c_int = |caller, real| {
        absolute(caller, time, ETIMEDOUT, |time| real(lock, clock, time))
    };
    fn pthread_rwlock_clockwrlock(lock: Opaque, clock: clockid_t, time: *const timespec) -> c_int = |caller, real| {
        absolute(caller, time, ETIMEDOUT, |time| real(lock, clock, time))
    };
    fn pthread_timedjoin_np(thread: libc::pthread_t, result: Opaque, time: *const timespec) -> c_int = |caller, real| {
        absolute(caller, time, ETIMEDOUT, |time| real(thread, result, time))
    };
    fn pthread_clockjoin_np(thread: libc::pthread_t, result: Opaque, clock: clockid_t, time: *const timespec) -> c_int = |caller, real| {
        absolute(caller, time, ETIMEDOUT, |time| real(thread, result, clock, time))
    };
    fn cnd_timedwait(condition: Opaque, mutex: Opaque, time: *const timespec) -> c_int = |caller, real| {
        absolute(caller, time, THREAD_TIMED_OUT, |time| real(condition, mutex, time))
    };
    fn mtx_timedlock(mutex: Opaque, time: *const timespec) -> c_int = |caller, real| {
        absolute(caller, time, THREAD_TIMED_OUT, |time| real(mutex, time))
    };
    fn mq_timedsend(queue: c_int, text: Opaque, length: usize, priority: c_uint, time: *const timespec) -> c_int = |caller, real| {
        absolute_with_errno(caller, time, |time| real(queue, text, length, priority, time).into()) as c_int
    };
    fn mq_timedreceive(queue: c_int, text: Opaque, room: usize, priority: Opaque, time: *const timespec) -> c_long = |caller, real| {
        absolute_with_errno(caller, time, |time| real(queue, text, room, priority, time))
    };
    fn syscall(number: c_long, a: usize, b: usize, c: usize, d: usize, e: usize, f: usize) -> c_long = |caller, _| {
        system_call(caller, number, [a, b, c, d, e, f])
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
