//! The text of the small shaders, which move and count pixels.

use super::blit::BlitShape;
use crate::program::{Library, SRGB_WGSL};
use std::sync::LazyLock;

pub(super) fn blit(shape: BlitShape) -> String {
    static LIBRARY: LazyLock<Library> =
        LazyLock::new(|| Library::new(&[SRGB_WGSL, include_str!("../../shaders/blit.wgsl")]));
    let holds = |name: &str| BlitShape::from_name(name).map(|part| shape.contains(part));
    LIBRARY.link(&["cover", "fill", "blacken"], &holds)
}

pub(super) fn count(has_samples: bool) -> String {
    let holds = |name: &str| (name == "SAMPLES").then_some(has_samples);
    Library::new(&[include_str!("../../shaders/count.wgsl")]).link(&["count"], &holds)
}
