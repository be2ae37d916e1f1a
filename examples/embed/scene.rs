//! Everything that an engine adds to draw with GL.

use super::host::Host;
use super::shapes;
use gouraud::{
    Capability, Context, Face, Gpu, Light, LightParam, MaterialParam, MatrixMode, Picture, Result, ShareGroup,
};

pub const SIZE: u32 = 384;

/// A gold ring that passes through the host's sloping board.
pub fn draw(host: &Host) -> Result<Picture> {
    // Once.
    let gpu = Gpu::from_device(&host.device, &host.queue);
    let mut gl = Context::embedded(&ShareGroup::new(&gpu), host.format, SIZE, SIZE)?;

    // Each frame, before the pass.
    gl.matrix_mode(MatrixMode::Projection)?;
    gl.ortho(-1.6, 1.6, -1.6, 1.6, -2.0, 2.0)?;
    gl.matrix_mode(MatrixMode::Modelview)?;
    for capability in [Capability::DepthTest, Capability::Lighting, Capability::Light0] {
        gl.enable(capability)?;
    }
    gl.lightfv(Light::Light0, LightParam::Position, &[-1.0, 2.0, 3.0, 0.0])?;
    gl.materialfv(Face::Front, MaterialParam::AmbientAndDiffuse, &[0.85, 0.6, 0.15, 1.0])?;
    gl.materialfv(Face::Front, MaterialParam::Specular, &[0.6, 0.6, 0.5, 1.0])?;
    gl.materialf(Face::Front, MaterialParam::Shininess, 40.0)?;
    gl.rotatef(-50.0, 1.0, 0.3, 0.0)?;
    shapes::torus(&mut gl, 0.33)?;
    gl.prepare()?;

    // In the pass, after or before the host's own draws.
    host.frame(|pass| gl.render(pass))
}
