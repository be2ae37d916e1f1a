//! The attribute stacks, and copying attribute groups between contexts.

use crate::draw::Dirty;
use crate::limits::MAX_ATTRIB_STACK_DEPTH;
use crate::state::{Arrays, BufferObject, PixelStore, SharedTexture, State, TextureObject, TextureParams};
use crate::sync::lock;
use crate::{AttribMask, Capability, ClientAttribMask, Context, Result};
use std::sync::{Arc, Mutex, Weak};

/// A bound texture. It does not keep a deleted one alive.
struct Binding {
    name: u32,
    object: Weak<Mutex<TextureObject>>,
    params: TextureParams,
}

/// For each unit, each target's.
fn bindings(state: &State) -> impl Iterator<Item = Binding> {
    state.texturing.all_units().flat_map(|unit| &unit.bound).map(|object| {
        let texture = lock(object);
        Binding { name: texture.name, object: Arc::downgrade(object), params: texture.params }
    })
}

struct Frame {
    mask: AttribMask,
    /// Only the groups in `mask` mean anything.
    state: State,
    bindings: Vec<Binding>,
}

struct ClientFrame {
    pixel_store: Option<(PixelStore, [Option<Arc<BufferObject>>; 2])>,
    /// With the name of the vertex array object that they belong to.
    arrays: Option<(u32, Arrays)>,
}

#[allow(clippy::vec_box, reason = "a frame is too large to move at each push")]
#[derive(Default)]
pub(crate) struct AttribStacks {
    server: Vec<Box<Frame>>,
    /// Popped frames, so that a push copies only its own groups and allocates nothing.
    spare: Vec<Box<Frame>>,
    client: Vec<ClientFrame>,
}

impl AttribStacks {
    pub fn depth(&self) -> usize {
        self.server.len()
    }

    pub fn client_depth(&self) -> usize {
        self.client.len()
    }
}

fn check_room(call: &'static str, depth: usize) -> Result {
    ensure!(depth < MAX_ATTRIB_STACK_DEPTH, StackOverflow, call, "the stack already holds {depth} sets of attributes");
    Ok(())
}

/// What taking these groups from `new` does to the recording.
fn touched(old: &State, new: &State, mask: AttribMask) -> Dirty {
    const READ_AT_EACH_DRAW: AttribMask = AttribMask::CURRENT.union(AttribMask::LIST).union(AttribMask::EVAL);
    let mut dirty =
        if (mask - READ_AT_EACH_DRAW - AttribMask::LIGHTING).is_empty() { Dirty::empty() } else { Dirty::SETUP };
    if mask.intersects(
        AttribMask::LIGHTING | AttribMask::ENABLE | AttribMask::TRANSFORM | AttribMask::LINE | AttribMask::POINT,
    ) {
        dirty |= Dirty::OBJECT;
    }
    if mask.contains(AttribMask::LIGHTING) {
        if old.lighting.lights != new.lighting.lights || old.lighting.ambient != new.lighting.ambient {
            dirty |= Dirty::LIGHTS;
        }
        if old.lighting.shade_model != new.lighting.shade_model
            || old.clamp_modes != new.clamp_modes
            || old.is(Capability::Lighting) != new.is(Capability::Lighting)
        {
            dirty |= Dirty::SETUP;
        }
    }
    dirty
}

impl Context {
    /// Saves these groups of state.
    #[doc(alias = "glPushAttrib")]
    pub fn push_attrib(&mut self, mask: AttribMask) -> Result {
        self.command("glPushAttrib", move |gl| {
            let stacks = &mut gl.attrib_stacks;
            check_room("glPushAttrib", stacks.depth())?;
            let fresh = || Box::new(Frame { mask, state: State::new(false), bindings: Vec::new() });
            let mut frame = stacks.spare.pop().unwrap_or_else(fresh);
            frame.mask = mask;
            frame.state.copy_groups(&gl.state, mask);
            if mask.contains(AttribMask::TEXTURE) {
                frame.bindings.extend(bindings(&gl.state));
            }
            stacks.server.push(frame);
            Ok(())
        })
    }

    /// Restores the groups that were last saved. Where a texture has been deleted since, texture 0 is bound.
    #[doc(alias = "glPopAttrib")]
    pub fn pop_attrib(&mut self) -> Result {
        self.command("glPopAttrib", |gl| {
            let Some(mut frame) = gl.attrib_stacks.server.pop() else {
                bail!(StackUnderflow, "glPopAttrib", "no attributes have been pushed");
            };
            gl.take_groups(&frame.state, frame.mask, frame.bindings.drain(..));
            gl.attrib_stacks.spare.push(frame);
            Ok(())
        })
    }

    /// Takes these groups of state from another context, as `glXCopyContext` does. Where that one has
    /// bound a texture that this one does not share, texture 0 is bound.
    pub fn copy_state_from(&mut self, other: &Context, mask: AttribMask) -> Result {
        self.outside_begin_end("copy_state_from")?;
        other.outside_begin_end("copy_state_from")?;
        let (own, others) = (self.version(), other.version());
        ensure!(
            others <= own,
            InvalidOperation,
            "copy_state_from",
            "this context has OpenGL {own}, and the other {others}"
        );
        self.take_groups(&other.state, mask, bindings(&other.state));
        Ok(())
    }

    fn take_groups(&mut self, from: &State, mask: AttribMask, mut bindings: impl Iterator<Item = Binding>) {
        let (draw_buffers, read_buffer) = (self.state.color.draw_buffers, self.state.read_buffer);
        self.change(touched(&self.state, from, mask)).copy_groups(from, mask);
        // Another framebuffer may have been bound since.
        if !self.state.color.draw_buffers.iter().all(|&buffer| self.has_buffer(0, buffer)) {
            self.state.color.draw_buffers = draw_buffers;
        }
        if !self.has_buffer(1, self.state.read_buffer) {
            self.state.read_buffer = read_buffer;
        }
        if !mask.contains(AttribMask::TEXTURE) {
            return;
        }
        for (bound, default) in self.state.texturing.bindings_mut() {
            // A unit may have been used for the first time since.
            let Some(Binding { name, object, params }) = bindings.next() else {
                *bound = default.clone();
                continue;
            };
            let is_same = |texture: &SharedTexture| Arc::as_ptr(texture) == object.as_ptr();
            let restored = match name {
                0 => Some(default.clone()),
                _ if is_same(bound) => Some(bound.clone()),
                _ => lock(&self.shared.0.textures).get(name).cloned().filter(is_same),
            };
            *bound = restored.inspect(|texture| lock(texture).params = params).unwrap_or_else(|| default.clone());
        }
    }

    /// Saves these groups of the client's state.
    #[doc(alias = "glPushClientAttrib")]
    pub fn push_client_attrib(&mut self, mask: ClientAttribMask) -> Result {
        self.outside_begin_end("glPushClientAttrib")?;
        check_room("glPushClientAttrib", self.attrib_stacks.client_depth())?;
        self.attrib_stacks.client.push(ClientFrame {
            pixel_store: mask
                .contains(ClientAttribMask::PIXEL_STORE)
                .then(|| (self.state.pixel_store, self.state.pixel_buffers.clone())),
            arrays: mask
                .contains(ClientAttribMask::VERTEX_ARRAY)
                .then(|| (self.vertex_arrays.bound, self.state.arrays.clone())),
        });
        Ok(())
    }

    /// Restores the client's groups that were last saved. A buffer or vertex array object that has been deleted since is not
    /// bound again.
    #[doc(alias = "glPopClientAttrib")]
    pub fn pop_client_attrib(&mut self) -> Result {
        self.outside_begin_end("glPopClientAttrib")?;
        let Some(frame) = self.attrib_stacks.client.pop() else {
            bail!(StackUnderflow, "glPopClientAttrib", "no client attributes have been pushed");
        };
        let buffers = lock(&self.shared.0.buffers);
        let unbind_deleted = |binding: &mut Option<Arc<BufferObject>>| {
            binding.take_if(|bound| !buffers.get(bound.name).is_some_and(|named| Arc::ptr_eq(named, bound)));
        };
        if let Some((pixel_store, mut pixel_buffers)) = frame.pixel_store {
            pixel_buffers.iter_mut().for_each(unbind_deleted);
            (self.state.pixel_store, self.state.pixel_buffers) = (pixel_store, pixel_buffers);
        }
        if let Some((object, mut arrays)) = frame.arrays.filter(|(object, _)| self.vertex_arrays.exists(*object)) {
            self.vertex_arrays.bind(object, &mut self.state.arrays);
            arrays
                .bound
                .iter_mut()
                .chain(arrays.arrays.iter_mut().map(|array| &mut array.buffer))
                .for_each(unbind_deleted);
            self.state.arrays = arrays;
        }
        Ok(())
    }
}
