//! The README's picture is the gallery example's snapshot.

#[path = "../../examples/gallery/panels.rs"]
mod panels;
#[path = "../../examples/common/shapes.rs"]
pub mod shapes;

use gouraud::snapshot::{self, Tolerance};

#[test]
fn the_gallery_matches_its_snapshot() {
    let picture = panels::draw(crate::support::gpu()).unwrap();
    snapshot::check(&picture, "docs/gallery.png", Tolerance::new(3, 0.005)).unwrap();
}
