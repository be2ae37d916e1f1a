//! Shaders for the sequences to draw with. The compiler has a fuzzer of its own, so these are valid.

use super::dice::Dice;
use super::registry::gl;
use std::ffi::CStr;

/// Those of the variables below, and some that are nearly so.
pub const NAMES: &[&str] =
    &["tint", "weights", "weights[2]", "weights[3]", "turn", "flat_", "extra", "gl_Color", "[", ""];

/// For the vertex stage and the fragment stage in turn.
pub const SOURCES: [&CStr; 6] = [
    c"void main() { gl_Position = ftransform(); gl_FrontColor = gl_Color; gl_TexCoord[0] = gl_MultiTexCoord0; }",
    c"uniform vec4 tint; void main() { gl_FragColor = gl_Color * tint; }",
    c"attribute vec4 extra; uniform mat4 turn; uniform float weights[3]; uniform int which; uniform sampler2D flat_;
      void main() {
          gl_Position = gl_Vertex + turn * extra * weights[which];
          gl_ClipVertex = gl_ModelViewMatrix * gl_Vertex;
          gl_PointSize = extra.x;
          gl_BackColor = gl_FrontLightProduct[1].diffuse + texture2DLod(flat_, extra.xy, 1.0);
      }",
    c"uniform sampler2D flat_; uniform bool drops;
      void main() { if (drops) discard; gl_FragData[1] = texture2D(flat_, gl_TexCoord[0].st); gl_FragDepth = gl_FragCoord.x; }",
    c"#version 120
      attribute mat2x3 extra; uniform ivec2 steps; uniform mat3x2 turn;
      void main() { gl_Position.xy = turn * extra[steps.x]; gl_TexCoord[7] = gl_TextureMatrix[7] * gl_MultiTexCoord7; }",
    c"#version 120
      uniform samplerCube cube; uniform sampler2DShadow depths; uniform vec3 tint;
      void main() { gl_FragColor = textureCube(cube, tint) * shadow2D(depths, vec3(gl_PointCoord, gl_FogFragCoord)); }",
];

/// Makes a program of one stage or of both, and uses it.
pub fn use_new_program(dice: &mut Dice) {
    let (program, stages) = (gl!(glCreateProgram()), 1 + dice.below(3));
    for stage in (0..2).filter(|stage| stages >> stage & 1 == 1) {
        let shader =
            if stage == 0 { gl!(glCreateShader(GL_VERTEX_SHADER)) } else { gl!(glCreateShader(GL_FRAGMENT_SHADER)) };
        let source = SOURCES[2 * dice.below(3) + stage].as_ptr();
        gl!(glShaderSource({ shader }, 1, { (&raw const source).expose_provenance() }, 0));
        gl!(glCompileShader({ shader }));
        gl!(glAttachShader({ program }, { shader }));
    }
    gl!(glLinkProgram({ program }));
    gl!(glUseProgram({ program }));
}
