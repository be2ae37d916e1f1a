//! The objects that contexts can have in common.

use super::names::Names;
use crate::Gpu;
use crate::gl::special::lists::List;
use crate::gl::vertices::array_meshes::ArrayMeshes;
use crate::record::Early;
use crate::state::{BufferObject, SharedFramebuffer, SharedRenderbuffer, SharedTexture};
use std::sync::{Arc, Mutex};

/// The display lists, textures, buffer objects, renderbuffers and framebuffer objects of all contexts [made from it](crate::Context::new).
#[derive(Clone)]
pub struct ShareGroup(pub(crate) Arc<Objects>);

#[derive(Default)]
pub(crate) struct Objects {
    /// `None` for a context that only keeps state.
    pub gpu: Option<Gpu>,
    pub lists: Mutex<Names<Arc<List>>>,
    pub textures: Mutex<Names<SharedTexture>>,
    pub buffers: Mutex<Names<Arc<BufferObject>>>,
    pub array_meshes: Mutex<ArrayMeshes>,
    pub renderbuffers: Mutex<Names<SharedRenderbuffer>>,
    pub framebuffers: Mutex<Names<SharedFramebuffer>>,
    pub early: Arc<Mutex<Early>>,
}

impl ShareGroup {
    /// An empty group for contexts on this device.
    pub fn new(gpu: &Gpu) -> Self {
        Self(Arc::new(Objects { gpu: Some(gpu.clone()), ..Objects::default() }))
    }
}
