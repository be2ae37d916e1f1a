//! The raster position.

use super::argument::Argument;

entry_points! {
    listed {
        glRasterPos2s(x: i16, y: i16) => raster_pos2s;
        glRasterPos2sv(v: [i16; 2]) => raster_pos2sv;
        glRasterPos2i(x: i32, y: i32) => raster_pos2i;
        glRasterPos2iv(v: [i32; 2]) => raster_pos2iv;
        glRasterPos2f(x: f32, y: f32) => raster_pos2f;
        glRasterPos2fv(v: [f32; 2]) => raster_pos2fv;
        glRasterPos2d(x: f64, y: f64) => raster_pos2d;
        glRasterPos2dv(v: [f64; 2]) => raster_pos2dv;
        glRasterPos3s(x: i16, y: i16, z: i16) => raster_pos3s;
        glRasterPos3sv(v: [i16; 3]) => raster_pos3sv;
        glRasterPos3i(x: i32, y: i32, z: i32) => raster_pos3i;
        glRasterPos3iv(v: [i32; 3]) => raster_pos3iv;
        glRasterPos3f(x: f32, y: f32, z: f32) => raster_pos3f;
        glRasterPos3fv(v: [f32; 3]) => raster_pos3fv;
        glRasterPos3d(x: f64, y: f64, z: f64) => raster_pos3d;
        glRasterPos3dv(v: [f64; 3]) => raster_pos3dv;
        glRasterPos4s(x: i16, y: i16, z: i16, w: i16) => raster_pos4s;
        glRasterPos4sv(v: [i16; 4]) => raster_pos4sv;
        glRasterPos4i(x: i32, y: i32, z: i32, w: i32) => raster_pos4i;
        glRasterPos4iv(v: [i32; 4]) => raster_pos4iv;
        glRasterPos4f(x: f32, y: f32, z: f32, w: f32) => raster_pos4f;
        glRasterPos4fv(v: [f32; 4]) => raster_pos4fv;
        glRasterPos4d(x: f64, y: f64, z: f64, w: f64) => raster_pos4d;
        glRasterPos4dv(v: [f64; 4]) => raster_pos4dv;
        glWindowPos2s ARB(x: i16, y: i16) => window_pos2s;
        glWindowPos2sv ARB(v: [i16; 2]) => window_pos2sv;
        glWindowPos2i ARB(x: i32, y: i32) => window_pos2i;
        glWindowPos2iv ARB(v: [i32; 2]) => window_pos2iv;
        glWindowPos2f ARB(x: f32, y: f32) => window_pos2f;
        glWindowPos2fv ARB(v: [f32; 2]) => window_pos2fv;
        glWindowPos2d ARB(x: f64, y: f64) => window_pos2d;
        glWindowPos2dv ARB(v: [f64; 2]) => window_pos2dv;
        glWindowPos3s ARB(x: i16, y: i16, z: i16) => window_pos3s;
        glWindowPos3sv ARB(v: [i16; 3]) => window_pos3sv;
        glWindowPos3i ARB(x: i32, y: i32, z: i32) => window_pos3i;
        glWindowPos3iv ARB(v: [i32; 3]) => window_pos3iv;
        glWindowPos3f ARB(x: f32, y: f32, z: f32) => window_pos3f;
        glWindowPos3fv ARB(v: [f32; 3]) => window_pos3fv;
        glWindowPos3d ARB(x: f64, y: f64, z: f64) => window_pos3d;
        glWindowPos3dv ARB(v: [f64; 3]) => window_pos3dv;
    }
}
