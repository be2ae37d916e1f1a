//! Which frames of a window wait for the display.
//!
//! A flush of the front buffer never does, or a program that draws there would get 60 flushes a second. But waiting is a
//! property of the whole swap chain, which is slow to make again. So while flushes and swaps alternate, it does not wait,
//! and a clock holds the swaps back instead. The clock also stands in where a frame reaches no display.

use std::time::{Duration, Instant};

/// Why the front buffer is shown.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::device) enum Occasion {
    Flush,
    Swap,
    /// Its window was hidden the last time.
    Retry,
}

const REFRESH: Duration = Duration::from_micros(16_667);
/// After this many swaps with no flush between them, the display sets the pace again.
const SWAPS_BY_CLOCK: u32 = 30;

#[derive(Default)]
pub(super) struct Pacing {
    /// The swap interval is 0.
    pub is_free: bool,
    swaps_by_clock: u32,
    next_swap: Option<Instant>,
}

impl Pacing {
    pub fn begin(&mut self, occasion: Occasion) {
        match occasion {
            Occasion::Flush => self.swaps_by_clock = SWAPS_BY_CLOCK,
            Occasion::Swap => self.swaps_by_clock = self.swaps_by_clock.saturating_sub(1),
            Occasion::Retry => {}
        }
    }

    pub fn waits_for_display(&self) -> bool {
        !self.is_free && self.swaps_by_clock == 0
    }

    /// Holds back a swap that the display has not. A browser sets the pace itself.
    pub fn end_swap(&mut self, reached_display: bool) {
        if self.is_free || reached_display && self.waits_for_display() || cfg!(target_family = "wasm") {
            return;
        }
        let now = Instant::now();
        let due = self.next_swap.map_or(now, |due| due.max(now));
        self.next_swap = Some(due + REFRESH);
        std::thread::sleep(due - now);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn time_of_four_swaps(pacing: &mut Pacing, reached_display: bool) -> Duration {
        let start = Instant::now();
        for _ in 0..4 {
            pacing.begin(Occasion::Swap);
            pacing.end_swap(reached_display);
        }
        start.elapsed()
    }

    #[test]
    fn swaps_of_a_hidden_window_are_held_back() {
        assert!(time_of_four_swaps(&mut Pacing::default(), false) >= 3 * REFRESH);
    }

    #[test]
    fn swaps_after_a_flush_follow_the_clock_for_a_while() {
        let mut pacing = Pacing::default();
        pacing.begin(Occasion::Flush);
        assert!(time_of_four_swaps(&mut pacing, true) >= 3 * REFRESH && !pacing.waits_for_display());
        (0..SWAPS_BY_CLOCK).for_each(|_| pacing.begin(Occasion::Swap));
        assert!(pacing.waits_for_display());
    }

    #[test]
    fn the_clock_leaves_other_swaps_alone() {
        for (is_free, reached_display) in [(true, false), (true, true), (false, true)] {
            let mut pacing = Pacing { is_free, ..Pacing::default() };
            time_of_four_swaps(&mut pacing, reached_display);
            assert_eq!(pacing.next_swap, None);
        }
    }
}
