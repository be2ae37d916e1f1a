//! Matrices, clip planes and the viewport.

use super::argument::{Argument, Enum};
use super::pointer::Pointer;
use gouraud::{ClipDepthMode, ClipOrigin, ClipPlane, MatrixMode};

entry_points! {
    listed sets_viewport {
        glViewport(x: i32, y: i32, width: i32, height: i32) => viewport;
    }
    listed {
        glMatrixMode(mode: Enum<MatrixMode>) => matrix_mode;
        glPushMatrix() => push_matrix;
        glPopMatrix() => pop_matrix;
        glLoadIdentity() => load_identity;
        glLoadMatrixf(m: [f32; 16]) => load_matrixf;
        glLoadMatrixd(m: [f64; 16]) => load_matrixd;
        glLoadTransposeMatrixf ARB(m: [f32; 16]) => load_transpose_matrixf;
        glLoadTransposeMatrixd ARB(m: [f64; 16]) => load_transpose_matrixd;
        glMultMatrixf(m: [f32; 16]) => mult_matrixf;
        glMultMatrixd(m: [f64; 16]) => mult_matrixd;
        glMultTransposeMatrixf ARB(m: [f32; 16]) => mult_transpose_matrixf;
        glMultTransposeMatrixd ARB(m: [f64; 16]) => mult_transpose_matrixd;
        glTranslatef(x: f32, y: f32, z: f32) => translatef;
        glTranslated(x: f64, y: f64, z: f64) => translated;
        glScalef(x: f32, y: f32, z: f32) => scalef;
        glScaled(x: f64, y: f64, z: f64) => scaled;
        glRotatef(angle: f32, x: f32, y: f32, z: f32) => rotatef;
        glRotated(angle: f64, x: f64, y: f64, z: f64) => rotated;
        glFrustum(left: f64, right: f64, bottom: f64, top: f64, near: f64, far: f64) => frustum;
        glOrtho(left: f64, right: f64, bottom: f64, top: f64, near: f64, far: f64) => ortho;
        glDepthRange(near: f64, far: f64) => depth_range;
        glClipControl(origin: Enum<ClipOrigin>, depth: Enum<ClipDepthMode>) => clip_control;
        glClipPlane(plane: Enum<ClipPlane>, equation: [f64; 4]) => clip_plane;
    }
    immediate {
        glGetClipPlane(plane: Enum<ClipPlane>, equation: Pointer<[f64; 4]>) => { |gl| equation.store(gl.get_clip_plane(plane)?) };
    }
}
