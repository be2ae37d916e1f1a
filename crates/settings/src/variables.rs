//! The environment variables through which the launcher instructs the driver.

/// When set, GL errors and warnings are logged to standard error.
pub const DEBUG: &str = "GOURAUD_DEBUG";
/// The PNG file to save a frame to.
pub const SCREENSHOT: &str = "GOURAUD_SCREENSHOT";
/// The [frames](crate::frames::Frames) to save.
pub const FRAME: &str = "GOURAUD_FRAME";
/// [Keys and clicks](crate::input::Action), with spaces between them.
pub const INPUT: &str = "GOURAUD_INPUT";
/// When set, every flush and swap is a frame, also where nothing has been drawn, and no read-back is.
pub const COUNT_ALL: &str = "GOURAUD_COUNT_ALL";
/// A folder in which the driver makes the two files below, for `gouraud test`.
pub const MARKS: &str = "GOURAUD_MARKS";
/// The frames have been saved for good.
pub const MARK_DONE: &str = "done";
/// With [`COUNT_ALL`], the frames would have been others.
pub const MARK_COUNT_DIFFERS: &str = "count-differs";
/// When set, contexts are in repeatable mode.
pub const REPEATABLE: &str = "GOURAUD_REPEATABLE";
/// With the value `strict`, the compiler refuses the common mistakes in shaders that otherwise get a warning.
pub const GLSL: &str = "GOURAUD_GLSL";
/// A file for a line that the launcher's watcher prints if it stays there. The file also has this name.
pub const NOTE: &str = "GOURAUD_NOTE";
/// A note that starts with this is printed only if it is still there when the program has ended.
pub const NOTE_FOR_A_CRASH: char = '?';
/// The Vulkan loader to use in place of the system's.
pub const VULKAN_LOADER: &str = "GOURAUD_VULKAN_LOADER";
