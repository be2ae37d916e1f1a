//! Gives contexts and windows the better picture that the user has asked for.

use std::sync::OnceLock;

use gouraud::Config;
use gouraud_settings::enhancements as options;

use crate::diagnostics::say;

/// Per-pixel lighting, samples and anisotropy. A refused value is reported once, and the program runs without it.
fn chosen() -> [Option<u32>; 3] {
    static CHOSEN: OnceLock<[Option<u32>; 3]> = OnceLock::new();
    let read =
        |choice: options::Choice| choice.read().inspect_err(|why| say(format_args!("{why}. It is ignored"))).ok();
    *CHOSEN.get_or_init(|| [options::PER_PIXEL, options::SAMPLES, options::ANISOTROPY].map(read))
}

pub(crate) fn apply(gl: &mut gouraud::Context) -> gouraud::Result {
    let [per_pixel, _, anisotropy] = chosen();
    gl.set_per_pixel_lighting(per_pixel == Some(1));
    gl.set_anisotropy(anisotropy.unwrap_or(1))
}

/// Only windows are smoothed. What a program draws to its own memory, it may go on to compute with.
pub(crate) fn for_window(mut config: Config) -> Config {
    let [_, samples, _] = chosen();
    config.antialiased = samples > Some(1);
    config
}
