//! What being a DLL in someone else's Windows process asks of the driver.

mod messages;

use std::sync::Once;

use windows_sys::Win32::System::LibraryLoader::{
    GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS, GET_MODULE_HANDLE_EX_FLAG_PIN, GetModuleHandleExW,
};

pub(crate) use self::messages::write_line;

/// Games free the DLL to change video mode, and so does GDI after a call, while the device's threads live on.
pub(crate) fn stay_loaded() {
    static PINNED: Once = Once::new();
    if !PINNED.is_completed() {
        let flags = GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN;
        // Outside `call_once`, because it takes the loader lock.
        // SAFETY: the address is within this module, and the handle is valid for a write.
        unsafe { GetModuleHandleExW(flags, (&raw const PINNED).cast(), &mut std::ptr::null_mut()) };
        PINNED.call_once(|| ());
    }
}

/// Whether `ExitProcess` has ended the other threads, and is telling the DLLs.
pub(crate) fn is_ending() -> bool {
    #[link(name = "ntdll", kind = "raw-dylib")]
    #[cfg(not(target_arch = "x86"))]
    unsafe extern "system" {
        safe fn RtlDllShutdownInProgress() -> u8;
    }
    #[link(name = "ntdll", kind = "raw-dylib", import_name_type = "undecorated")]
    #[cfg(target_arch = "x86")]
    unsafe extern "system" {
        safe fn RtlDllShutdownInProgress() -> u8;
    }
    RtlDllShutdownInProgress() != 0
}
