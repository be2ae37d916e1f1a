//! Choosing the version of OpenGL, and refusing the calls of a later one.

use super::extensions;
use crate::draw::Dirty;
use crate::{Context, GlVersion, Result};

impl Context {
    /// The version of OpenGL that it offers.
    #[inline]
    pub fn version(&self) -> GlVersion {
        self.state.version
    }

    /// Offers this version of OpenGL from now on. A context starts at 1.5.
    ///
    /// ```
    /// use gouraud::{Context, GlVersion, StringName};
    ///
    /// let mut gl = Context::state_only();
    /// gl.set_version(GlVersion::V2_1)?;
    /// assert!(gl.get_string(StringName::Version)?.starts_with("2.1"));
    /// # Ok::<(), gouraud::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `InvalidOperation` for a version below the context's own, whose state may be in use.
    pub fn set_version(&mut self, version: GlVersion) -> Result {
        const CALL: &str = "set_version";
        self.outside_begin_end(CALL)?;
        let own = self.version();
        ensure!(version >= own, InvalidOperation, CALL, "version is {version}; accepted: {own} or later");
        if version > own {
            let features = self.shared.0.gpu.as_ref().map(|gpu| gpu.device().features());
            self.state.has_depth_clamp =
                features.is_none_or(|features| features.contains(wgpu::Features::DEPTH_CLIP_CONTROL));
            self.extensions = extensions::of_2_1(&self.state).into();
            self.change(Dirty::all()).version = version;
        }
        Ok(())
    }

    /// Refuses a call that OpenGL 1.5 lacks. That happens at once, also while a display list is being compiled.
    #[inline]
    pub(crate) fn require_2_1(&self, call: &'static str) -> Result {
        #[cold]
        fn refuse(call: &'static str) -> Result {
            bail!(InvalidOperation, call, "it needs OpenGL 2.1, and this context has 1.5; see Context::set_version")
        }
        if self.version() < GlVersion::V2_1 { refuse(call) } else { Ok(()) }
    }
}
