//! The attribute stacks.

use super::argument::Argument;
use gouraud::{AttribMask, ClientAttribMask};

entry_points! {
    listed {
        glPushAttrib(mask: u32) => { |gl| gl.push_attrib(AttribMask::from_bits_truncate(mask)) };
        glPopAttrib() => pop_attrib;
    }
    immediate {
        glPushClientAttrib(mask: u32) => { |gl| gl.push_client_attrib(ClientAttribMask::from_bits_truncate(mask)) };
        glPopClientAttrib() => pop_client_attrib;
    }
}
