//! Who gets the fixed clock: the program, but not the driver, the device's driver or the libraries that talk to servers.

use std::cell::Cell;
use std::ffi::{CStr, c_int, c_void};
use std::sync::OnceLock;

use crate::interpose::Caller;

/// Parts of the names of files that keep the real clock.
const REAL_TIME_LIBRARIES: &str = "libgouraud libvulkan libVkLayer libvk_ libLLVM nvidia \
    libxcb libX11 libwayland libdbus libasound libpulse libpipewire libjack";

pub(crate) static IS_INSIDE_DRIVER: OnceLock<extern "C" fn() -> bool> = OnceLock::new();

/// The code of a loaded file.
#[derive(Clone, Copy)]
struct Code {
    start: usize,
    length: usize,
    keeps_real_time: bool,
}

const UNKNOWN: Code = Code { start: 0, length: 0, keeps_real_time: false };

thread_local! {
    static THREAD_KEEPS_REAL_TIME: Cell<bool> = const { Cell::new(false) };
    static RECENT: Cell<[Code; 8]> = const { Cell::new([UNKNOWN; 8]) };
}

impl Caller {
    pub(crate) fn keeps_real_time(self) -> bool {
        THREAD_KEEPS_REAL_TIME.get()
            || code_at(self.address()).keeps_real_time
            || IS_INSIDE_DRIVER.get().is_some_and(|is_inside| is_inside())
    }
}

impl Code {
    fn has(self, address: usize) -> bool {
        address.wrapping_sub(self.start) < self.length
    }
}

fn code_at(address: usize) -> Code {
    let mut recent = RECENT.get();
    recent.into_iter().find(|code| code.has(address)).unwrap_or_else(|| {
        let mut search = (address, UNKNOWN);
        // SAFETY: the callback gets the pair that it expects.
        unsafe { libc::dl_iterate_phdr(Some(look_in_file), (&raw mut search).cast()) };
        recent.rotate_right(1);
        recent[0] = search.1;
        RECENT.set(recent);
        search.1
    })
}

unsafe extern "C" fn look_in_file(file: *mut libc::dl_phdr_info, _: usize, search: *mut c_void) -> c_int {
    // SAFETY: the loader describes a file, and `code_at` passes the pair.
    let (base, segments, path, (address, found)) = unsafe {
        let segments = std::slice::from_raw_parts((*file).dlpi_phdr, (*file).dlpi_phnum.into());
        ((*file).dlpi_addr, segments, CStr::from_ptr((*file).dlpi_name), &mut *search.cast::<(usize, Code)>())
    };
    let mut loaded = segments.iter().filter(|segment| segment.p_type == libc::PT_LOAD).map(|segment| Code {
        start: base.wrapping_add(segment.p_vaddr) as usize,
        length: segment.p_memsz as usize,
        keeps_real_time: false,
    });
    let Some(code) = loaded.find(|code| code.has(*address)) else { return 0 };
    let name = path.to_str().ok().and_then(|path| path.rsplit('/').next()).unwrap_or_default();
    *found = Code { keeps_real_time: REAL_TIME_LIBRARIES.split(' ').any(|part| name.contains(part)), ..code };
    1
}

type Start = unsafe extern "C-unwind" fn(*mut c_void) -> *mut c_void;

unsafe extern "C-unwind" fn start_in_real_time(boxed: *mut c_void) -> *mut c_void {
    THREAD_KEEPS_REAL_TIME.set(true);
    // SAFETY: `pthread_create` below has boxed the function with its argument.
    unsafe {
        let (start, argument) = *Box::from_raw(boxed.cast::<(Start, *mut c_void)>());
        start(argument)
    }
}

interpose! {
    fn pthread_create(thread: *mut c_void, attributes: *const c_void, start: Start, argument: *mut c_void) -> c_int = |caller, real| {
        if caller.keeps_real_time() {
            real(thread, attributes, start_in_real_time, Box::into_raw(Box::new((start, argument))).cast())
        } else {
            real(thread, attributes, start, argument)
        }
    };
}
