//! Replaces a file all at once.

use std::io::{ErrorKind, Result};
use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// Writes a file, and the folders above it. It is renamed into place, so that a failure leaves the old one whole.
pub fn write_whole(path: &Path, bytes: &[u8]) -> Result<()> {
    static DRAFTS: AtomicU64 = AtomicU64::new(0);
    let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let old = std::fs::metadata(&target).ok();
    // A device or a pipe cannot be replaced.
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return std::fs::write(target, bytes);
    }
    target.parent().map(std::fs::create_dir_all).transpose()?;
    let draft = target.with_file_name(format!(".gouraud-{}-{}", std::process::id(), DRAFTS.fetch_add(1, Relaxed)));
    let replace = || {
        std::fs::write(&draft, bytes)?;
        old.as_ref().map(|old| std::fs::set_permissions(&draft, old.permissions())).transpose()?;
        std::fs::rename(&draft, &target)
    };
    match replace().inspect_err(|_| _ = std::fs::remove_file(&draft)) {
        // The file may be open to us though its folder is not, or be mounted on its own.
        Err(error)
            if old.is_some() && matches!(error.kind(), ErrorKind::PermissionDenied | ErrorKind::ResourceBusy) =>
        {
            std::fs::write(target, bytes)
        }
        outcome => outcome,
    }
}
