//! Renders a gallery of GL's lighting to a PNG file, with no GPU or display.
//!
//!     cargo run --release --example gallery -- OUT.png

mod panels;
#[path = "../common/shapes.rs"]
mod shapes;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args().nth(1).ok_or("usage: gallery OUT.png")?;
    let gpu = gouraud::Gpu::new()?;
    panels::draw(&gpu)?.save_png(&path)?;
    println!("wrote {path} with {}", gpu.renderer());
    Ok(())
}
