//! The Vulkan loader and the driver for the CPU that the package gouraud-cpu puts beside Gouraud's driver.

use std::ffi::OsString;
use std::process::{Command, Stdio};

use gouraud_settings::variables;

use crate::{Refusal, environment, links};

/// 1 asks for them, and 0 forbids them. Otherwise they are used if the system has no Vulkan device.
pub(crate) const VARIABLE: &str = "GOURAUD_CPU";
const FOLDER: &str = "cpu";
const MANIFEST: &str = "lvp_icd.json";

/// The variables that choose them, or none if they are not to be used. `option` comes before [`VARIABLE`].
pub(crate) fn variables(option: Option<bool>) -> Result<Vec<(&'static str, OsString)>, Refusal> {
    let is_wanted = match environment::variable(VARIABLE) {
        _ if option.is_some() => option,
        None => None,
        Some(value) if value == "0" || value == "1" => Some(value == "1"),
        Some(value) => return Err(format!("{VARIABLE} is {value:?}; accepted: 0, 1").into()),
    };
    let mut folders =
        links::places()?.into_iter().filter_map(|driver| driver.with_file_name(FOLDER).canonicalize().ok());
    let folder = match (folders.find(|folder| folder.join(MANIFEST).exists()), is_wanted) {
        (None, Some(true)) => {
            return Err("the driver for the CPU is not installed; `pip install gouraud[cpu]` brings it".into());
        }
        (Some(folder), Some(true)) => folder,
        (Some(folder), None) if !system_has_device() => folder,
        _ => return Ok(Vec::new()),
    };
    let manifest = OsString::from(folder.join(MANIFEST));
    Ok(vec![
        (variables::VULKAN_LOADER, folder.join("libvulkan.so.1").into()),
        // The loader's older name for it, and its newer one.
        ("VK_ICD_FILENAMES", manifest.clone()),
        ("VK_DRIVER_FILES", manifest),
        // The system's layers may need a newer or an older loader.
        ("VK_LOADER_LAYERS_DISABLE", "~implicit~".into()),
        (VARIABLE, "1".into()),
    ])
}

/// Another process tries, because a device leaves threads behind.
fn system_has_device() -> bool {
    let ask = |launcher| {
        let mut command = Command::new(launcher);
        command.arg("info").env(VARIABLE, "0").env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY");
        command.env_remove(gouraud_settings::version::VARIABLE);
        command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null()).status()
    };
    std::env::current_exe().and_then(ask).is_ok_and(|status| status.success())
}

/// Has the launcher itself use them as a program would. It must have one thread.
pub(crate) fn choose_for_launcher(option: Option<bool>) -> Result<(), Refusal> {
    for (name, value) in variables(option)? {
        // SAFETY: there is no other thread, and the file's name ends in a zero byte.
        unsafe {
            std::env::set_var(name, &value);
            if name == variables::VULKAN_LOADER {
                libc::dlopen(std::ffi::CString::new(value.into_encoded_bytes())?.as_ptr(), libc::RTLD_NOW);
            }
        }
    }
    Ok(())
}
