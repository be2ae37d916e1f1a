//! Render tests: draw, then compare with a stored PNG. Needs the `snapshot` feature.
//!
//! ```no_run
//! use gouraud::{ClearMask, snapshot};
//!
//! let mut gl = snapshot::context(64, 64)?;
//! gl.clear_color(0.0, 0.5, 1.0, 1.0)?;
//! gl.clear(ClearMask::COLOR)?;
//! snapshot::assert_matches(&gl.picture()?, "tests/snapshots/sky.png");
//! # Ok::<(), gouraud::Error>(())
//! ```
//!
//! Run the tests once with `GOURAUD_UPDATE_SNAPSHOTS=1` to write the references. They are plain PNG files.

mod difference;
mod png_file;
mod whole_file;

pub use difference::{Difference, Tolerance};
pub use png_file::version_of;
#[doc(hidden)]
pub use whole_file::write_whole;

use crate::{Config, Context, Error, Gpu, Picture, Result, Specialization};
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

/// With this variable set to anything but `0` or nothing, a reference that does not match is replaced.
pub const UPDATE_VARIABLE: &str = "GOURAUD_UPDATE_SNAPSHOTS";

/// Whether [`UPDATE_VARIABLE`] asks for that.
#[doc(hidden)]
pub fn is_updating() -> bool {
    std::env::var_os(UPDATE_VARIABLE).is_some_and(|value| !value.is_empty() && value != "0")
}

/// The device that all tests in this process share. It is the library's only global.
pub fn gpu() -> Result<Gpu> {
    static GPU: LazyLock<Result<Gpu>> = LazyLock::new(Gpu::new);
    GPU.clone()
}

/// An offscreen context on the [shared device](gpu), in [repeatable mode](Specialization::Never).
pub fn context(width: u32, height: u32) -> Result<Context> {
    context_with(width, height, Config::default())
}

/// [`context`] with a choice of buffers.
pub fn context_with(width: u32, height: u32, config: Config) -> Result<Context> {
    let mut gl = Context::offscreen(&gpu()?, width, height, config)?;
    gl.set_specialization(Specialization::Never);
    Ok(gl)
}

/// Why a picture does not match its reference.
#[derive(thiserror::Error)]
#[non_exhaustive]
pub enum Mismatch {
    /// There is no reference.
    #[error("there is no reference {}. Look at {}, and if it is right, run again with {UPDATE_VARIABLE}=1", .0.display(), beside(.0, ACTUAL).display())]
    Missing(PathBuf),
    /// The reference is no PNG file.
    #[error("{0}. To replace a damaged reference, run again with {UPDATE_VARIABLE}=1")]
    File(#[from] Error),
    /// The picture does not match, and neither it nor a new reference could be written: the disk is full or read-only.
    #[error("the picture does not match its reference, and cannot be written: {0}")]
    Unwritable(Error),
    /// The sizes differ.
    #[error("{} is {expected:?} pixels, and the picture {actual:?}. It is in {}", reference.display(), beside(reference, ACTUAL).display())]
    #[non_exhaustive]
    Size {
        /// The stored file.
        reference: PathBuf,
        /// Its width and height.
        expected: (u32, u32),
        /// The picture's.
        actual: (u32, u32),
    },
    /// Too many pixels differ by too much.
    #[error(
        "the picture does not match {}: {difference}. See {} and {}. To accept it, run again with {UPDATE_VARIABLE}=1",
        reference.display(), beside(reference, ACTUAL).display(), beside(reference, DIFFERENCE).display()
    )]
    #[non_exhaustive]
    Pixels {
        /// The stored file.
        reference: PathBuf,
        /// Where, and by how much.
        difference: Difference,
    },
}

// A test that returns this error prints it with `Debug`.
impl std::fmt::Debug for Mismatch {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        std::fmt::Display::fmt(self, f)
    }
}

const ACTUAL: &str = "actual.png";
const DIFFERENCE: &str = "diff.png";

fn beside(reference: &Path, extension: &str) -> PathBuf {
    reference.with_extension(extension)
}

/// [`check`] with the default tolerance.
///
/// # Panics
/// If the picture does not match, with a message that says where and by how much.
#[track_caller]
pub fn assert_matches(picture: &Picture, reference: impl AsRef<Path>) {
    if let Err(mismatch) = check(picture, reference, Tolerance::default()) {
        panic!("{mismatch}");
    }
}

/// Compares a picture with the PNG file `reference`.
///
/// On a mismatch with `NAME.png`, it writes `NAME.actual.png` and, if the sizes agree, `NAME.diff.png`.
/// A match removes them. With [`UPDATE_VARIABLE`] set, a mismatch replaces the reference instead.
pub fn check(picture: &Picture, reference: impl AsRef<Path>, tolerance: Tolerance) -> Result<(), Mismatch> {
    let reference = reference.as_ref();
    for extension in [ACTUAL, DIFFERENCE] {
        // Most often there is none.
        let _ = std::fs::remove_file(beside(reference, extension));
    }
    let Err((mismatch, marked)) = compare(picture, reference, tolerance) else { return Ok(()) };
    if is_updating() {
        return picture.save_png(reference).map_err(Mismatch::Unwritable);
    }
    picture.save_png(beside(reference, ACTUAL)).map_err(Mismatch::Unwritable)?;
    marked.map_or(Ok(()), |marked| marked.save_png(beside(reference, DIFFERENCE))).map_err(Mismatch::Unwritable)?;
    Err(mismatch)
}

/// With a mismatch of pixels comes the picture that marks them.
fn compare(picture: &Picture, reference: &Path, tolerance: Tolerance) -> Result<(), (Mismatch, Option<Picture>)> {
    let reference = reference.to_owned();
    if !reference.exists() {
        return Err((Mismatch::Missing(reference), None));
    }
    let stored = Picture::load_png(&reference).map_err(|error| (error.into(), None))?;
    let (expected, actual) = ((stored.width, stored.height), (picture.width, picture.height));
    if expected != actual {
        return Err((Mismatch::Size { reference, expected, actual }, None));
    }
    match Difference::between(&stored, picture, tolerance) {
        Some((difference, marked)) => Err((Mismatch::Pixels { reference, difference }, Some(marked))),
        None => Ok(()),
    }
}
