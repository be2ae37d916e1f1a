//! Where the driver's messages go. Most Windows programs have no standard error.

use std::fs::File;
use std::io::Write;
use std::os::windows::io::AsRawHandle;
use std::sync::LazyLock;

use windows_sys::Win32::System::Diagnostics::Debug::OutputDebugStringW;

const LOG_NAME: &str = "gouraud.log";

/// Beside the program, or else among the temporary files. Made anew at a run's first message.
static LOG: LazyLock<Option<File>> = LazyLock::new(|| {
    let beside = std::env::current_exe().and_then(|program| File::create(program.with_file_name(LOG_NAME)));
    beside.or_else(|_| File::create(std::env::temp_dir().join(LOG_NAME))).ok()
});

pub(crate) fn write_line(line: &str) {
    let wide: Vec<u16> = line.encode_utf16().chain([0]).collect();
    // SAFETY: the text ends in a zero.
    unsafe { OutputDebugStringW(wide.as_ptr()) };
    let mut stderr = std::io::stderr();
    if stderr.as_raw_handle().is_null() || stderr.write_all(line.as_bytes()).is_err() {
        let _ = LOG.as_ref().map(|mut log| log.write_all(line.replace('\n', "\r\n").as_bytes()));
    }
}
