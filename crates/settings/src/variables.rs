//! The environment variables through which the launcher instructs the driver.

/// When set, GL errors and warnings are logged to standard error.
pub const DEBUG: &str = "GOURAUD_DEBUG";
/// The PNG file to save a frame to.
pub const SCREENSHOT: &str = "GOURAUD_SCREENSHOT";
/// The frame to save, counted from 1.
pub const FRAME: &str = "GOURAUD_FRAME";
/// When set, contexts are in repeatable mode.
pub const REPEATABLE: &str = "GOURAUD_REPEATABLE";
/// With the value `strict`, the compiler refuses the common mistakes in shaders that otherwise get a warning.
pub const GLSL: &str = "GOURAUD_GLSL";
/// A file for a line that the launcher's watcher prints if it stays there. The file also has this name.
pub const NOTE: &str = "GOURAUD_NOTE";
/// A note that starts with this is printed only if it is still there when the program has ended.
pub const NOTE_FOR_A_CRASH: char = '?';
