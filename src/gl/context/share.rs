//! The objects that contexts can have in common.

use super::names::Names;
use crate::Gpu;
use crate::gl::special::lists::List;
use crate::state::{BufferObject, SharedTexture};
use std::sync::{Arc, Mutex};

/// The display lists, textures and buffer objects of all contexts [made from it](crate::Context::new).
#[derive(Clone)]
pub struct ShareGroup(pub(crate) Arc<Objects>);

#[derive(Default)]
pub(crate) struct Objects {
    /// `None` for a context that only keeps state.
    pub gpu: Option<Gpu>,
    pub lists: Mutex<Names<Arc<List>>>,
    pub textures: Mutex<Names<SharedTexture>>,
    pub buffers: Mutex<Names<Arc<BufferObject>>>,
}

impl ShareGroup {
    /// An empty group for contexts on this device.
    pub fn new(gpu: &Gpu) -> Self {
        Self(Arc::new(Objects { gpu: Some(gpu.clone()), ..Objects::default() }))
    }
}
