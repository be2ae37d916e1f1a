//! Linker options for a library that is loaded into other people's processes, and the list of functions that it refuses.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if std::env::var("CARGO_CFG_TARGET_OS").is_ok_and(|os| os == "linux") {
        // Without this, the address of our own `glBegin` would be that of libGL's stub, which jumps back here.
        println!("cargo::rustc-link-arg-cdylib=-Wl,-Bsymbolic-functions");
        // Python's `ctypes.util.find_library` passes over a library that has no name of its own.
        println!("cargo::rustc-link-arg-cdylib=-Wl,-soname,libgouraud_driver.so");
        // SDL and libglvnd unload GL libraries while the device's threads and our Xlib callbacks live on.
        println!("cargo::rustc-link-arg-cdylib=-Wl,-z,nodelete");
        // See `src/signals.rs`.
        println!("cargo::rustc-link-arg-cdylib=-Wl,--wrap=pthread_create");
        list_refusals();
    }
}

/// See `src/newer/mod.rs`.
fn list_refusals() {
    let (names, tables) = ("src/newer/names.txt", "src/gl");
    println!("cargo::rerun-if-changed={names}\ncargo::rerun-if-changed={tables}");
    let mut refused: BTreeSet<String> = fs::read_to_string(names).unwrap().lines().map(str::to_owned).collect();
    remove_defined(Path::new(tables), &mut refused);
    let out = PathBuf::from(std::env::var_os("OUT_DIR").unwrap()).join("refusals.rs");
    fs::write(out, format!("refusals! {{ {} }}", Vec::from_iter(refused).join(" "))).unwrap();
}

/// A table's row starts a line with `glName SUFFIXES(`.
fn remove_defined(path: &Path, names: &mut BTreeSet<String>) {
    if let Ok(entries) = fs::read_dir(path) {
        return entries.for_each(|entry| remove_defined(&entry.unwrap().path(), names));
    }
    let text = fs::read_to_string(path).unwrap();
    for (head, _) in text.lines().filter_map(|line| line.split_once('(')) {
        let mut words = head.split_whitespace();
        let name = words.next().unwrap_or_default();
        for suffix in words.chain([""]) {
            names.remove(&format!("{name}{suffix}"));
        }
    }
}
