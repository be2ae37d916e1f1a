//! Finds the driver, and gives it the names that programs and libglvnd look for.

use std::ffi::{CStr, CString};
use std::fs::{self, DirBuilder};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{DirBuilderExt, MetadataExt, symlink};
use std::path::{Path, PathBuf};

use crate::Refusal;

pub(crate) const DRIVER: &str = "libgouraud_driver.so";
/// Lies beside the driver.
pub(crate) const CLOCK: &str = "libgouraud_clock.so";
/// The folder beside the driver that may have both again, for 32-bit programs.
const NARROW_FOLDER: &str = "i686";
/// Names a driver that is in neither of the usual places.
const DRIVER_VARIABLE: &str = "GOURAUD_DRIVER";
/// The names that loaders ask for, one a line. libGL, libOpenGL and libEGL are libglvnd's, which loads us as a vendor.
const OTHER_NAMES: &str = include_str!("../../../packaging/library-names");
/// The file that tells libglvnd of our EGL.
pub(crate) const EGL_VENDOR: &str = "egl_gouraud.json";
const EGL_VENDOR_TEXT: &str = include_str!("../../../packaging/egl_gouraud.json");

/// Where the driver may be.
pub(crate) fn places() -> io::Result<Vec<PathBuf>> {
    let launcher = std::env::current_exe()?;
    Ok(match std::env::var_os(DRIVER_VARIABLE) {
        Some(file) => vec![file.into()],
        None => vec![launcher.with_file_name(DRIVER), launcher.with_file_name("../lib/gouraud").join(DRIVER)],
    })
}

/// The driver's full path, once it has been seen to load: if it did not, libglvnd would quietly use the system's GL.
pub(crate) fn find_driver() -> Result<PathBuf, Refusal> {
    let places = places()?;
    let Some(driver) = places.iter().find_map(|place| place.canonicalize().ok()) else {
        let places: Vec<_> = places.iter().map(|place| place.display().to_string()).collect();
        return Err(format!(
            "the driver is not at {}. In Gouraud's source folder, `cargo build --release` builds it beside the launcher \
             and `make install` installs both; or set {DRIVER_VARIABLE} to its path",
            places.join(" or ")
        )
        .into());
    };
    let name = CString::new(driver.as_os_str().as_bytes())?;
    // SAFETY: both names end in a zero byte, and so does the message that `dlerror` has after a failure.
    let complaint = unsafe {
        let library = libc::dlopen(name.as_ptr(), libc::RTLD_NOW);
        let loads = !library.is_null() && !libc::dlsym(library, c"__glx_Main".as_ptr()).is_null();
        (!loads).then(|| CStr::from_ptr(libc::dlerror()).to_string_lossy().into_owned())
    };
    complaint.map_or(Ok(driver), |reason| Err(format!("the driver does not load: {reason}").into()))
}

/// The driver for 32-bit programs, if it has been built.
pub(crate) fn narrow_driver(driver: &Path) -> Option<PathBuf> {
    driver.with_file_name(NARROW_FOLDER).join(DRIVER).canonicalize().ok()
}

/// A folder with the driver's other names in it: its own if they were installed there, or else one of the user's.
pub(crate) fn folder_for(driver: &Path) -> Result<PathBuf, Refusal> {
    if let Some(own) = driver.parent().filter(|own| is_complete(own, driver) && fits_search_path(own)) {
        return Ok(own.to_owned());
    }
    let mut hasher = DefaultHasher::new();
    driver.hash(&mut hasher);
    let mut complaints = Vec::new();
    for base in private_folders() {
        let folder = base.join(format!("{:016x}", hasher.finish()));
        match make_private(&base).and_then(|()| fill(&folder, driver)) {
            Ok(()) => return Ok(folder),
            Err(error) => complaints.push(format!("{}: {error}", base.display())),
        }
    }
    Err(format!("found no place for the driver's links; set XDG_CACHE_HOME ({})", complaints.join("; ")).into())
}

/// The name of each, and where it leads.
fn links(driver: &Path) -> impl Iterator<Item = (&'static str, PathBuf)> {
    let names = OTHER_NAMES.lines().chain([DRIVER]);
    names.map(|name| (name, driver.to_owned())).chain([(CLOCK, driver.with_file_name(CLOCK))])
}

fn user() -> u32 {
    // SAFETY: it cannot fail.
    unsafe { libc::geteuid() }
}

fn private_folders() -> impl Iterator<Item = PathBuf> {
    let variable = |name| std::env::var_os(name).map(PathBuf::from).filter(|path| path.is_absolute());
    let cache = variable("XDG_CACHE_HOME").or_else(|| Some(variable("HOME")?.join(".cache")));
    let temporary = std::path::absolute(std::env::temp_dir().join(format!("gouraud-{}", user()))).ok();
    [cache.map(|cache| cache.join("gouraud")), temporary].into_iter().flatten().filter(|path| fits_search_path(path))
}

/// `LD_LIBRARY_PATH` cannot quote its separators or its `$`.
fn fits_search_path(folder: &Path) -> bool {
    !folder.as_os_str().as_bytes().iter().any(|byte| b":;$".contains(byte))
}

/// Programs will load code from this folder, so nobody else may be able to write to it.
fn make_private(folder: &Path) -> io::Result<()> {
    DirBuilder::new().recursive(true).mode(0o700).create(folder)?;
    let found = fs::symlink_metadata(folder)?;
    let private = found.is_dir() && found.uid() == user() && found.mode() & 0o022 == 0;
    if private { Ok(()) } else { Err(io::Error::other("it is a link, or others can write to it")) }
}

fn is_complete(folder: &Path, driver: &Path) -> bool {
    links(driver).all(|(name, target)| folder.join(name).canonicalize().ok() == target.canonicalize().ok())
        && fs::read_to_string(folder.join(EGL_VENDOR)).is_ok_and(|text| text.contains("libEGL_gouraud.so.0"))
}

/// Each file is renamed into place, because several launchers may be doing this at once.
fn fill(folder: &Path, driver: &Path) -> io::Result<()> {
    if is_complete(folder, driver) {
        return Ok(());
    }
    make_private(folder)?;
    let draft = folder.join(format!("draft-{}", std::process::id()));
    let _ = fs::remove_file(&draft);
    for (name, target) in links(driver) {
        symlink(target, &draft)?;
        fs::rename(&draft, folder.join(name))?;
    }
    fs::write(&draft, EGL_VENDOR_TEXT)?;
    fs::rename(&draft, folder.join(EGL_VENDOR))
}
