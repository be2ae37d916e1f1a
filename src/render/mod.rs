//! Pipelines, buffers, textures, passes and read-back. The only user of wgpu's objects.

mod attachments;
mod blit;
mod buffers;
mod cache;
mod checkpoints;
mod conv;
mod framebuffer;
mod gpu;
mod host;
mod pipeline;
mod plan;
mod present;
mod queries;
mod readback;
mod request;
#[cfg(test)]
mod shader_tests;
pub(crate) mod source;
mod submit;
mod textures;
mod variants;

pub use framebuffer::{Config, Framebuffer};
pub use gpu::Gpu;
pub(crate) use host::HostRenderer;
pub use host::PassFormat;
pub(crate) use readback::Plane;
pub(crate) use submit::Renderer;
pub(crate) use textures::host_images;
pub use variants::Specialization;
