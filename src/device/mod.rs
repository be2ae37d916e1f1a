//! Pipelines, buffers, textures, passes and read-back. The only user of wgpu's objects.

mod adapter;
mod attachments;
mod blit;
mod buffers;
mod cache;
mod checkpoints;
mod conv;
mod copy;
mod fetch;
mod framebuffer;
mod gpu;
mod groups;
mod host;
mod inputs;
mod marks;
mod meshes;
mod pass;
mod pipeline;
mod plan;
mod present;
mod queries;
mod readback;
mod request;
mod residents;
mod rows;
#[cfg(test)]
mod shader_tests;
pub(crate) mod source;
mod staging;
mod stores;
mod submit;
mod upload;
mod variants;
mod view;
mod waiting;

pub(crate) use fetch::Fetch;
pub use framebuffer::Framebuffer;
pub use gpu::Gpu;
pub(crate) use host::HostRenderer;
pub use host::PassFormat;
pub(crate) use readback::Reading;
pub(crate) use stores::host_store;
pub(crate) use submit::Renderer;
pub use variants::Specialization;
pub use view::{PassRect, View};
