//! The environment variables through which the launcher instructs the driver.

/// When set, GL errors and warnings are logged to standard error.
pub(crate) const DEBUG: &str = "GOURAUD_DEBUG";
/// The PNG file to save a frame to.
pub(crate) const SCREENSHOT: &str = "GOURAUD_SCREENSHOT";
/// The frame to save, counted from 1.
pub(crate) const FRAME: &str = "GOURAUD_FRAME";
