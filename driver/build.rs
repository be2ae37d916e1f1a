//! Linker options for a library that is loaded into other people's processes.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if std::env::var("CARGO_CFG_TARGET_OS").is_ok_and(|os| os == "linux") {
        // Without this, the address of our own `glBegin` would be that of libGL's stub, which jumps back here.
        println!("cargo::rustc-link-arg-cdylib=-Wl,-Bsymbolic-functions");
        // Python's `ctypes.util.find_library` passes over a library that has no name of its own.
        println!("cargo::rustc-link-arg-cdylib=-Wl,-soname,libgouraud_driver.so");
        // SDL and libglvnd unload GL libraries while the device's threads and our Xlib callbacks live on.
        println!("cargo::rustc-link-arg-cdylib=-Wl,-z,nodelete");
        // See `src/library_names.rs`. Only the older tag comes before LD_LIBRARY_PATH.
        println!("cargo::rustc-link-arg-cdylib=-Wl,--disable-new-dtags,-rpath,$ORIGIN");
        // See `src/signals.rs`.
        println!("cargo::rustc-link-arg-cdylib=-Wl,--wrap=pthread_create");
    }
}
