//! The functions that tell the time.

use std::cell::Cell;
use std::ffi::{c_int, c_long, c_void};
use std::time::Duration;

use libc::{clock_t, clockid_t, pid_t, time_t, timespec, timeval};

use crate::interpose::Caller;
use crate::{kernel, timeline};

/// Noon on 1 January 2020, UTC.
pub(crate) const WALL_START: Duration = Duration::from_secs(1_577_880_000);
/// Not 0, which programs take to mean "never".
pub(crate) const MONOTONIC_START: Duration = Duration::from_secs(1);
/// Linux gives out none so high, so a signal that is sent to it reaches nobody.
const SEED_PROCESS_ID: pid_t = 1 << 22;
/// The bytes of code in which a seed is mixed.
const SEED_REACH: usize = 128;

thread_local! {
    /// Where the time of day was last asked for.
    static LAST_ASKER: Cell<usize> = const { Cell::new(0) };
}

/// Straight from the kernel: an allocator may read the clock while `dlsym` is using it.
pub(crate) fn real_time(clock: clockid_t) -> Duration {
    let mut time = timespec_of(Duration::ZERO);
    // SAFETY: the structure is valid for a write.
    unsafe { kernel::call(libc::SYS_clock_gettime, &[clock as usize, &raw mut time as usize]) };
    duration_of(time).unwrap_or_default()
}

pub(crate) fn timespec_of(time: Duration) -> timespec {
    timespec { tv_sec: time.as_secs().try_into().unwrap_or(time_t::MAX), tv_nsec: time.subsec_nanos() as c_long }
}

/// `None` if the C library would refuse it.
pub(crate) fn duration_of(time: timespec) -> Option<Duration> {
    let nanoseconds = u32::try_from(time.tv_nsec).ok().filter(|&part| part < 1_000_000_000)?;
    Some(Duration::new(time.tv_sec.try_into().ok()?, nanoseconds))
}

fn time_of_day(caller: Caller) -> Duration {
    if caller.keeps_real_time() {
        return real_time(libc::CLOCK_REALTIME);
    }
    LAST_ASKER.set(caller.address());
    WALL_START + timeline::read()
}

fn fixed_time(caller: Caller, clock: clockid_t) -> Option<Duration> {
    use libc::*;
    match clock {
        _ if caller.keeps_real_time() => None,
        CLOCK_REALTIME | CLOCK_REALTIME_COARSE | CLOCK_TAI => Some(time_of_day(caller)),
        CLOCK_MONOTONIC | CLOCK_MONOTONIC_RAW | CLOCK_MONOTONIC_COARSE | CLOCK_BOOTTIME => {
            Some(MONOTONIC_START + timeline::read())
        }
        CLOCK_PROCESS_CPUTIME_ID => Some(timeline::read()),
        _ => None,
    }
}

/// The start of `struct timeb`.
#[repr(C)]
struct Milliseconds(time_t, u16);

interpose! {
    fn clock_gettime(clock: clockid_t, out: *mut timespec) -> c_int = |caller, _| {
        let Some(time) = fixed_time(caller, clock).filter(|_| !out.is_null()) else {
            return kernel::call(libc::SYS_clock_gettime, &[clock as usize, out as usize]) as c_int;
        };
        out.write(timespec_of(time));
        0
    };
    fn gettimeofday(out: *mut timeval, zone: *mut c_void) -> c_int = |caller, _| {
        let timespec { tv_sec, tv_nsec } = timespec_of(time_of_day(caller));
        out.as_mut().into_iter().for_each(|out| *out = timeval { tv_sec, tv_usec: tv_nsec / 1000 });
        if zone.is_null() { 0 } else { kernel::call(libc::SYS_gettimeofday, &[0, zone as usize]) as c_int }
    };
    fn time(out: *mut time_t) -> time_t = |caller, _| {
        let seconds = timespec_of(time_of_day(caller)).tv_sec;
        out.as_mut().into_iter().for_each(|out| *out = seconds);
        seconds
    };
    fn timespec_get(out: *mut timespec, base: c_int) -> c_int = |caller, real| {
        let known = real(out, base);
        out.as_mut().filter(|_| known != 0).into_iter().for_each(|out| *out = timespec_of(time_of_day(caller)));
        known
    };
    fn ftime(out: *mut Milliseconds) -> c_int = |caller, real| {
        let (status, time) = (real(out), time_of_day(caller));
        ((*out).0, (*out).1) = (timespec_of(time).tv_sec, time.subsec_millis() as u16);
        status
    };
    // Old programs animate by the processor time, which was all theirs.
    fn clock() -> clock_t = |caller, real| {
        fixed_time(caller, libc::CLOCK_PROCESS_CPUTIME_ID).map_or_else(real, |time| time.as_micros() as clock_t)
    };
    // As in `srand(time(0) ^ getpid())`. Any other use needs the true one.
    fn getpid() -> pid_t = |caller, _| {
        let is_for_seed = caller.address().wrapping_sub(LAST_ASKER.replace(0)) < SEED_REACH;
        if is_for_seed { SEED_PROCESS_ID } else { kernel::call(libc::SYS_getpid, &[]) as pid_t }
    };
}
