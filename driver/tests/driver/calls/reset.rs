//! Brings a context in any state back to one in which it draws, as a program could.

use super::registry::{REGISTRY, gl, has_shaders, stored};
use super::{Afterwards, SIZE};

pub fn reset() {
    // The first End may be compiled into the list.
    gl!(glEnd());
    gl!(glEndList());
    gl!(glEnd());
    gl!(glRenderMode(GL_RENDER));
    if has_shaders() {
        gl!(glUseProgram(0));
        gl!(glDisable(GL_DEPTH_CLAMP));
    }
    for unit in (0..4).rev() {
        gl!(glActiveTexture({ REGISTRY.enums["GL_TEXTURE0"] + unit }));
        for &capability in REGISTRY.command("glDisable").params[0].group.iter() {
            gl!(glDisable({ capability }));
        }
        gl!(glDisable(GL_TEXTURE_3D));
        gl!(glDisable(GL_TEXTURE_CUBE_MAP));
        gl!(glDisable(GL_TEXTURE_RECTANGLE_ARB));
    }
    gl!(glDisable(GL_COLOR_SUM));
    gl!(glBindFramebuffer(GL_FRAMEBUFFER, 0));
    gl!(glBindBuffer(GL_PIXEL_PACK_BUFFER_ARB, 0));
    gl!(glClipControl(GL_LOWER_LEFT, GL_NEGATIVE_ONE_TO_ONE));
    for mode in ["GL_PROJECTION", "GL_MODELVIEW"] {
        gl!(glMatrixMode({ REGISTRY.enums[mode] }));
        gl!(glLoadIdentity());
    }
    gl!(glViewport(0, 0, { SIZE }, { SIZE }));
    gl!(glPolygonMode(GL_FRONT_AND_BACK, GL_FILL));
    gl!(glColorMask(1, 1, 1, 1));
    gl!(glIndexMask(255));
    gl!(glDrawBuffer(GL_FRONT));
    gl!(glReadBuffer(GL_FRONT));
    for &pname in &REGISTRY.command("glPixelStorei").params[0].group {
        gl!(glPixelStorei({ pname }, 0));
    }
    gl!(glPixelStorei(GL_PACK_ALIGNMENT, 1));
    for &pname in &REGISTRY.command("glPixelTransferi").params[0].group {
        gl!(glPixelTransferi({ pname }, { u8::from(REGISTRY.names(pname.into()).any(|it| it.ends_with("SCALE"))) }));
    }
    gl!(glGetError());
}

/// Fills the right half of a cleared buffer, and reads the two pixels beside the middle.
pub fn check_drawing(afterwards: Afterwards) -> Result<(), String> {
    gl!(glClearColor(0, 0, 1, 1));
    gl!(glClearIndex(3));
    gl!(glClear(GL_COLOR_BUFFER_BIT));
    gl!(glColor3f(0, 1, 0));
    gl!(glIndexi(5));
    gl!(glRectf(0, { -1 }, 1, 1));
    let (format, expected) = match stored(|at| gl!(glGetIntegerv(GL_INDEX_MODE, { at }))) {
        [0, _] => ("GL_RGB", [0, 0, 255, 0, 255, 0]),
        _ => ("GL_COLOR_INDEX", [3, 5, 0, 0, 0, 0]),
    };
    let mut pixels = [0_u8; 6];
    let (format, at) = (REGISTRY.enums[format], pixels.as_mut_ptr().expose_provenance());
    gl!(glReadPixels({ SIZE / 2 - 1 }, 3, 2, 1, { format }, GL_UNSIGNED_BYTE, { at }));
    let error = gl!(glGetError());
    let as_it_should = match afterwards {
        Afterwards::Accepts => error == 0,
        Afterwards::Draws => error == 0 && pixels == expected,
        Afterwards::Fails => error == REGISTRY.enums["GL_OUT_OF_MEMORY"],
    };
    as_it_should.then_some(()).ok_or_else(|| format!("once reset, the context gave {pixels:?} and error {error:#x}"))
}
