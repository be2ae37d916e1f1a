//! Tells the fixed clock of frames, if the launcher has preloaded it. `clock/src/lib.rs` has the other side.

use std::sync::OnceLock;

struct Clock {
    offer_lead: extern "C" fn(),
    end_frame: extern "C" fn(),
}

static CLOCK: OnceLock<Clock> = OnceLock::new();

/// To be called before the device is opened, so that its threads keep the real clock.
#[cfg(target_os = "linux")]
pub(crate) fn attach() {
    type Attach = extern "C" fn(extern "C" fn() -> bool);
    extern "C" fn is_inside() -> bool {
        crate::thread::is_busy()
    }
    // SAFETY: the names end in a zero byte, and the functions have these types.
    let (attach, offer_lead, end_frame) = unsafe {
        let find = |name: &std::ffi::CStr| libc::dlsym(libc::RTLD_DEFAULT, name.as_ptr());
        let plain = |name| std::mem::transmute::<*mut libc::c_void, Option<extern "C" fn()>>(find(name));
        let attach = std::mem::transmute::<*mut libc::c_void, Option<Attach>>(find(c"gouraud_clock_attach"));
        (attach, plain(c"gouraud_clock_offer_lead"), plain(c"gouraud_clock_end_frame"))
    };
    if let (Some(attach), Some(offer_lead), Some(end_frame)) = (attach, offer_lead, end_frame) {
        attach(is_inside);
        let _ = CLOCK.set(Clock { offer_lead, end_frame });
    }
}

pub(crate) fn is_fixed() -> bool {
    CLOCK.get().is_some()
}

/// The calling thread is about to draw.
pub(crate) fn offer_lead() {
    CLOCK.get().into_iter().for_each(|clock| (clock.offer_lead)());
}

pub(crate) fn end_frame() {
    CLOCK.get().into_iter().for_each(|clock| (clock.end_frame)());
}
