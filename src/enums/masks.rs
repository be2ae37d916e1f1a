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

bitflags::bitflags! {
    /// Groups of state for `glPushAttrib`. `all()` is `GL_ALL_ATTRIB_BITS`.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct AttribMask: u32 {
        /// `GL_CURRENT_BIT`
        const CURRENT = 0x0001;
        /// `GL_POINT_BIT`
        const POINT = 0x0002;
        /// `GL_LINE_BIT`
        const LINE = 0x0004;
        /// `GL_POLYGON_BIT`
        const POLYGON = 0x0008;
        /// `GL_POLYGON_STIPPLE_BIT`
        const POLYGON_STIPPLE = 0x0010;
        /// `GL_PIXEL_MODE_BIT`
        const PIXEL_MODE = 0x0020;
        /// `GL_LIGHTING_BIT`
        const LIGHTING = 0x0040;
        /// `GL_FOG_BIT`
        const FOG = 0x0080;
        /// `GL_DEPTH_BUFFER_BIT`
        const DEPTH_BUFFER = 0x0100;
        /// `GL_ACCUM_BUFFER_BIT`
        const ACCUM_BUFFER = 0x0200;
        /// `GL_STENCIL_BUFFER_BIT`
        const STENCIL_BUFFER = 0x0400;
        /// `GL_VIEWPORT_BIT`
        const VIEWPORT = 0x0800;
        /// `GL_TRANSFORM_BIT`
        const TRANSFORM = 0x1000;
        /// `GL_ENABLE_BIT`
        const ENABLE = 0x2000;
        /// `GL_COLOR_BUFFER_BIT`
        const COLOR_BUFFER = 0x4000;
        /// `GL_HINT_BIT`
        const HINT = 0x8000;
        /// `GL_EVAL_BIT`
        const EVAL = 0x10000;
        /// `GL_LIST_BIT`
        const LIST = 0x20000;
        /// `GL_TEXTURE_BIT`
        const TEXTURE = 0x40000;
        /// `GL_SCISSOR_BIT`
        const SCISSOR = 0x80000;
        /// `GL_MULTISAMPLE_BIT`
        const MULTISAMPLE = 0x2000_0000;
    }
}

bitflags::bitflags! {
    /// Groups of state for `glPushClientAttrib`. `all()` is `GL_CLIENT_ALL_ATTRIB_BITS`.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct ClientAttribMask: u32 {
        /// `GL_CLIENT_PIXEL_STORE_BIT`
        const PIXEL_STORE = 0x0001;
        /// `GL_CLIENT_VERTEX_ARRAY_BIT`
        const VERTEX_ARRAY = 0x0002;
    }
}

bitflags::bitflags! {
    /// What `glMapBufferRange` maps a buffer for.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct MapAccess: u32 {
        /// `GL_MAP_READ_BIT`
        const READ = 0x0001;
        /// `GL_MAP_WRITE_BIT`
        const WRITE = 0x0002;
        /// `GL_MAP_INVALIDATE_RANGE_BIT`
        const INVALIDATE_RANGE = 0x0004;
        /// `GL_MAP_INVALIDATE_BUFFER_BIT`
        const INVALIDATE_BUFFER = 0x0008;
        /// `GL_MAP_FLUSH_EXPLICIT_BIT`
        const FLUSH_EXPLICIT = 0x0010;
        /// `GL_MAP_UNSYNCHRONIZED_BIT`
        const UNSYNCHRONIZED = 0x0020;
    }
}
