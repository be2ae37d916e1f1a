//! The raster position, where bitmaps and pixel rectangles are drawn.

use crate::cpu::{ClipVolume, VertexStage};
use crate::gl::param::saturate;
use crate::limits::{MAX_TEXTURE_COORDS, MAX_TEXTURE_UNITS};
use crate::state::{Attribute, RasterPosition, Row, Vertex};
use crate::{Context, FogDistance, FogSource, GlVersion, Result};
use glam::{DVec4, Vec3, Vec4};

forms! {
    "Sets the raster position. It goes through the vertex stage and is clipped like a point.": set_raster_pos() -> Result, plain;
    (x, y): raster_pos2s raster_pos2sv i16, raster_pos2i raster_pos2iv i32,
        raster_pos2f raster_pos2fv f32, raster_pos2d raster_pos2dv f64;
    (x, y, z): raster_pos3s raster_pos3sv i16, raster_pos3i raster_pos3iv i32,
        raster_pos3f raster_pos3fv f32, raster_pos3d raster_pos3dv f64;
    (x, y, z, w): raster_pos4s raster_pos4sv i16, raster_pos4i raster_pos4iv i32,
        raster_pos4f raster_pos4fv f32, raster_pos4d raster_pos4dv f64;
}

forms! {
    "Sets the raster position in window coordinates, with the current values as they are.":
    set_window_pos() -> Result, plain;
    (x, y): window_pos2s window_pos2sv i16, window_pos2i window_pos2iv i32,
        window_pos2f window_pos2fv f32, window_pos2d window_pos2dv f64;
    (x, y, z): window_pos3s window_pos3sv i16, window_pos3i window_pos3iv i32,
        window_pos3f window_pos3fv f32, window_pos3d window_pos3dv f64;
}

impl Context {
    fn set_raster_pos(&mut self, position: Row) -> Result {
        self.command("glRasterPos", move |gl| {
            gl.follow_float_buffers();
            let state = &gl.state;
            let (stage, given) =
                (VertexStage::new(state, gl.config.index_bits > 0), Vertex { position, ..state.current });
            let placed = stage.place(position.into(), || given);
            if !ClipVolume::new(state).contains(&placed) {
                gl.state.raster_position.valid = false;
                return Ok(());
            }
            let clip = placed.clip.as_vec4();
            // Only under `GL_DEPTH_CLAMP` can it lie beyond the near or the far plane.
            let position = state.viewport.to_window(clip.with_z(clip.z.clamp(-clip.w, clip.w))).extend(clip.w).into();
            let mut vertex = Vertex { position, ..given };
            for unit in 0..if state.version == GlVersion::V1_5 { MAX_TEXTURE_UNITS } else { MAX_TEXTURE_COORDS } {
                vertex.set(Attribute::tex_coord(unit), stage.tex_coord(&given, placed.eye, unit).as_vec4().into());
            }
            let colors = stage.colors(&given, placed.eye, &state.lighting.materials, false);
            let fog_coord = stage.fog_coord(&given);
            gl.place_raster(vertex, placed.eye.truncate().as_vec3(), colors);
            if let Some(fog_coord) = fog_coord {
                (gl.state.raster_position.vertex.fog_coord, gl.state.raster_position.distance) = (fog_coord, fog_coord);
            }
            Ok(())
        })
    }

    fn set_window_pos(&mut self, [x, y, z, _]: Row) -> Result {
        self.command("glWindowPos", move |gl| {
            gl.follow_float_buffers();
            let state = &gl.state;
            let [near, far] = state.viewport.depth_range;
            let position = [x, y, (near + f64::from(saturate(z)) * (far - near)) as f32, 1.0];
            let colors = VertexStage::new(state, gl.config.index_bits > 0).unlit_colors(&state.current);
            gl.place_raster(Vertex { position, ..state.current }, Vec3::ZERO, colors);
            Ok(())
        })
    }

    /// Makes a valid raster position of `vertex`, which is at `eye` in eye space.
    fn place_raster(&mut self, mut vertex: Vertex, eye: Vec3, colors: [DVec4; 2]) {
        let [primary, secondary] = colors.map(|color| color.as_vec4());
        // What belongs to the other colour mode keeps its initial value.
        let (color, index) = if self.config.index_bits > 0 { (Vec4::ONE, primary.x) } else { (primary, 1.0) };
        (vertex.color, vertex.secondary_color, vertex.index) = (color.into(), secondary.truncate().into(), index);
        let fog = &self.state.fog;
        let mut distance = vertex.fog_coord;
        if fog.source != FogSource::FogCoord {
            distance = eye.length();
            // As for any other vertex, so that an image is fogged like the geometry around it.
            vertex.fog_coord = match fog.distance {
                FogDistance::EyePlaneAbsolute => eye.z.abs(),
                FogDistance::EyePlane => eye.z,
                FogDistance::EyeRadial => distance,
            };
        }
        self.state.raster_position = RasterPosition { vertex, distance, valid: true };
        self.traps.color_was_used();
        self.capture.hit(vertex.position[2].into());
    }
}
