//! The objects that contexts can have in common.

use super::names::Names;
use crate::draw::{Dirty, SharedTransfers};
use crate::gl::shaders::ShaderObjects;
use crate::gl::special::fences::Fence;
use crate::gl::special::lists::List;
use crate::state::{BufferObject, SharedFramebuffer, SharedRenderbuffer, SharedSampler, SharedTexture};
use crate::sync::lock;
use crate::{Context, Gpu, Result};
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex};

/// The display lists, textures, shaders and programs, and the buffer, renderbuffer, framebuffer, sampler and sync objects of
/// all contexts [made from it](crate::Context::new).
#[derive(Clone)]
pub struct ShareGroup(pub(crate) Arc<Objects>);

#[derive(Default)]
pub(crate) struct Objects {
    /// `None` for a context that only keeps state.
    pub gpu: Option<Gpu>,
    pub lists: Mutex<Names<Arc<List>>>,
    pub textures: Mutex<Names<SharedTexture>>,
    pub samplers: Mutex<Names<SharedSampler>>,
    pub buffers: Mutex<Names<Arc<BufferObject>>>,
    pub renderbuffers: Mutex<Names<SharedRenderbuffer>>,
    pub framebuffers: Mutex<Names<SharedFramebuffer>>,
    pub shaders: Mutex<ShaderObjects>,
    pub fences: Mutex<Names<Fence>>,
    pub shared_transfers: Arc<Mutex<SharedTransfers>>,
    /// How many contexts have ever been in the group.
    members: AtomicUsize,
}

impl ShareGroup {
    /// An empty group for contexts on this device.
    pub fn new(gpu: &Gpu) -> Self {
        Self(Arc::new(Objects { gpu: Some(gpu.clone()), ..Objects::default() }))
    }
}

impl Objects {
    pub fn add_member(&self) {
        self.members.fetch_add(1, Relaxed);
    }

    /// Whether an object may have been changed by another context than the caller.
    #[inline]
    pub fn has_been_shared(&self) -> bool {
        self.members.load(Relaxed) > 1
    }

    fn is_empty(&self) -> bool {
        lock(&self.lists).is_empty()
            && lock(&self.textures).is_empty()
            && lock(&self.samplers).is_empty()
            && lock(&self.buffers).is_empty()
            && lock(&self.renderbuffers).is_empty()
            && lock(&self.framebuffers).is_empty()
            && lock(&self.shaders).names.is_empty()
            && lock(&self.fences).is_empty()
    }
}

impl Context {
    /// Has the objects of `group` from now on, as after `wglShareLists`. Its own group must have no name in use.
    pub fn join_share_group(&mut self, group: &ShareGroup) -> Result {
        const CALL: &str = "join_share_group";
        if Arc::ptr_eq(&self.shared.0, &group.0) {
            return Ok(());
        }
        self.outside_begin_end(CALL)?;
        let gpu = self.gpu(CALL)?;
        let same_device = !self.is_embedded() && group.0.gpu.as_ref().is_some_and(|other| other.is(gpu));
        ensure!(same_device, InvalidOperation, CALL, "the group must be of the same Gpu, and the context not embedded");
        let is_unused = self.shared.0.is_empty() && self.compiling.is_none();
        ensure!(
            is_unused,
            InvalidOperation,
            CALL,
            "the context already has lists, textures or other objects of its own"
        );
        self.submit()?;
        let mut member = Self::unchecked(group.clone(), self.config);
        std::mem::swap(&mut self.shared, &mut member.shared);
        std::mem::swap(&mut self.recorder, &mut member.recorder);
        self.change(Dirty::all());
        Ok(())
    }
}
