//! GL's bit masks.

bitflags::bitflags! {
    /// The buffers that `glClear` clears.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct ClearMask: u32 {
        /// `GL_DEPTH_BUFFER_BIT`
        const DEPTH = 0x0100;
        /// `GL_ACCUM_BUFFER_BIT`
        const ACCUM = 0x0200;
        /// `GL_STENCIL_BUFFER_BIT`
        const STENCIL = 0x0400;
        /// `GL_COLOR_BUFFER_BIT`
        const COLOR = 0x4000;
    }
}
