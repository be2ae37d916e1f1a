//! Says when the keys and clicks of a test go down and up.

use std::sync::{LazyLock, Mutex};

use gouraud_settings::input::{Action, Press};
use gouraud_settings::variables;

use crate::handles::lock;

/// Half of an action.
pub(crate) struct Stroke {
    frame: u64,
    pub press: Press,
    pub is_down: bool,
}

/// Those still to come, in their order.
static STROKES: LazyLock<Mutex<Vec<Stroke>>> = LazyLock::new(|| {
    let text = std::env::var(variables::INPUT).unwrap_or_default();
    let halves = |Action { frame, hold, press, .. }| {
        let up = Stroke { frame: frame.saturating_add(hold), press: press.clone(), is_down: false };
        [Stroke { frame, press, is_down: true }, up]
    };
    let mut strokes: Vec<_> =
        text.split_whitespace().filter_map(|action| action.parse().ok()).flat_map(halves).collect();
    strokes.sort_by_key(|stroke| stroke.frame);
    strokes.into()
});

/// Takes the strokes that are due as this frame ends.
pub(crate) fn due_at(frame: u64) -> Vec<Stroke> {
    let mut strokes = lock(&STROKES);
    let due = strokes.partition_point(|stroke| stroke.frame <= frame);
    strokes.drain(..due).collect()
}
