//! A host's own pipeline and lit GL geometry, hiding each other in one render pass.
//!
//!     cargo run --release --example embed -- OUT.png

mod host;
mod scene;
#[allow(dead_code)]
#[path = "../common/shapes.rs"]
mod shapes;

use gouraud::{PassFormat, wgpu};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args().nth(1).ok_or("usage: embed OUT.png")?;

    // What an engine already has: a device, and a pass with its own idea of colour and depth.
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    let adapter = pollster::block_on(instance.request_adapter(&Default::default()))?;
    let (device, queue) = pollster::block_on(adapter.request_device(&Default::default()))?;
    let mut format = PassFormat::new(wgpu::TextureFormat::Bgra8UnormSrgb, Some(wgpu::TextureFormat::Depth32Float));
    format.samples = 4;
    format.reversed_z = true;

    scene::draw(&host::Host::new(&device, &queue, format, scene::SIZE))?.save_png(&path)?;
    println!("wrote {path}");
    Ok(())
}
