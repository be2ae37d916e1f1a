//! Recognises another OpenGL among the files that a process has mapped.

use std::fs;
use std::path::PathBuf;

use crate::{architecture, links};

/// A warning, if the process or one of its descendants has loaded another GL.
pub(crate) fn look_in(process: u32, drivers: &[PathBuf]) -> Option<String> {
    let read = |file: &str| fs::read(format!("/proc/{process}/{file}")).unwrap_or_default();
    if let Some(library) = mapped(&String::from_utf8_lossy(&read("maps")), is_other_gl) {
        let usual = "may name that file's folder itself, or a script may have replaced LD_LIBRARY_PATH";
        let why = architecture::mismatch(format!("/proc/{process}/exe").as_ref(), drivers).unwrap_or(usual);
        return Some(format!(
            "{} has loaded another OpenGL, {library}, so what it draws with that is not Gouraud's. It {why}",
            String::from_utf8_lossy(&read("comm")).trim()
        ));
    }
    let children = read(&format!("task/{process}/children"));
    String::from_utf8_lossy(&children).split_whitespace().find_map(|child| look_in(child.parse().ok()?, drivers))
}

/// Another GL among these mappings of a process that has not been led to the driver, whatever its vendor.
pub(crate) fn among(maps: &str) -> Option<&str> {
    let is_nvidias = |name: &str| ["libGLX_nvidia", "libEGL_nvidia"].iter().any(|start| name.starts_with(start));
    let has_driver = mapped(maps, |name| name.starts_with(links::DRIVER)).is_some();
    mapped(maps, |name| is_other_gl(name) || is_nvidias(name) && !has_driver)
}

/// The first file in the text of `/proc/PROCESS/maps` whose name is wanted.
fn mapped(maps: &str, is_wanted: impl Fn(&str) -> bool) -> Option<&str> {
    let mut files = maps.lines().filter_map(|line| Some(&line[line.find('/')?..]));
    files.find(|file| file.rsplit('/').next().is_some_and(&is_wanted))
}

/// The kernel gives a link's target, so none of these is the driver under another name.
fn is_other_gl(name: &str) -> bool {
    // NVIDIA's vendors are also its Vulkan driver, which we load ourselves.
    let vendor = (name.starts_with("libGLX_") || name.starts_with("libEGL_")) && !name.contains("nvidia");
    // Mesa's own libGL, which some programs bring along, has these versions. libglvnd's has 1.0 or 1.7.
    let standalone = ["libOSMesa", "libGL.so.1.2", "libGL.so.1.5"].iter().any(|start| name.starts_with(start));
    vendor && !name.contains("gouraud") || standalone
}
