//! What the shaders of real programs do, each cut down to a few lines.

use crate::support::*;
use gouraud::ShaderKind::{Fragment, Vertex};
use gouraud::*;

/// As VisPy's do. The loops keep the device's compiler from making each branch a selection.
#[test]
fn either_stage_may_branch_on_a_uniform_compared_with_an_input() -> Result {
    let vertex = "
        uniform vec4 vertex_limits;
        varying float green;
        void main() {
            gl_Position = ftransform();
            green = 0.0;
            if (vertex_limits.w < gl_Color.g) while (green < gl_Color.g) green += 0.25;
        }";
    let fragment = "
        uniform vec4 limits;
        varying float green;
        void main() {
            float red = 0.0;
            if (limits.w < gl_FragCoord.x) while (red < gl_FragCoord.y + 0.4) red += 0.25;
            gl_FragColor = vec4(red, green, 0.0, 1.0);
        }";
    let mut gl = context_2_1(2, 1);
    let program = gl.build_program(&[(Vertex, vertex), (Fragment, fragment)])?;
    gl.use_program(program)?;
    let [vertex_limits, limits] = ["vertex_limits", "limits"].map(|name| gl.get_uniform_location(program, name));
    let (vertex_limits, limits) = (vertex_limits?, limits?);
    for (vertex_limit, limit, expected) in [(0.5, 2.0, "GG"), (2.0, 0.0, "RR"), (2.0, 1.0, ".R")] {
        gl.uniform4fv(vertex_limits, &[0.0, 0.0, 0.0, vertex_limit])?;
        gl.uniform4fv(limits, &[0.0, 0.0, 0.0, limit])?;
        gl.rectf(0.0, 0.0, 2.0, 1.0)?;
        assert_eq!(art(&mut gl), [expected]);
    }
    Ok(())
}

#[test]
fn a_draw_buffer_with_no_attachment_keeps_its_element_of_frag_data() -> Result {
    let mut gl = context_2_1(1, 1);
    let fragment = "void main() { gl_FragData[0] = vec4(1, 0, 0, 1); gl_FragData[1] = vec4(0, 1, 0, 1); }";
    let program = gl.build_program(&[(Fragment, fragment)])?;
    gl.use_program(program)?;
    gl.bind_renderbuffer(RenderbufferTarget::Renderbuffer, 1)?;
    gl.renderbuffer_storage(RenderbufferTarget::Renderbuffer, InternalFormat::Rgba8, 1, 1)?;
    gl.bind_framebuffer(FramebufferTarget::Framebuffer, 1)?;
    gl.framebuffer_renderbuffer(
        FramebufferTarget::Framebuffer,
        Attachment::Color1,
        RenderbufferTarget::Renderbuffer,
        1,
    )?;
    gl.draw_buffers(&[ColorBuffer::ColorAttachment0, ColorBuffer::ColorAttachment1])?;
    gl.read_buffer(ColorBuffer::ColorAttachment1)?;
    gl.rectf(0.0, 0.0, 1.0, 1.0)?;
    assert_eq!(art(&mut gl), ["G"]);
    Ok(())
}
