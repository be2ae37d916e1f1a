//! NaN, infinite and vast numbers neither crash nor hang the device.

use crate::calls::registry::{REGISTRY, gl};
use crate::calls::{Afterwards, Context, WILD_FLOATS, faults, reset};
use crate::support::in_own_process;

/// Draws a triangle, its edges and its corners, with `wild` in the places of the vertices that `mask` has bits for.
fn draw(wild: f64, mask: u32) {
    for mode in ["GL_TRIANGLES", "GL_LINE_LOOP", "GL_POINTS"] {
        gl!(glBegin({ REGISTRY.enums[mode] }));
        for (corner, [x, y]) in [[-1.0, -1.0], [1.0, -0.9], [0.0, 1.0]].into_iter().enumerate() {
            let tame: [f64; 8] = [x, y, 0.0, 1.0, x, y, 0.5, 1.0];
            // Bit 8 spares all corners but the first.
            let is_wild = |place: usize| mask >> place & 1 == 1 && (corner == 0 || mask >> 8 == 0);
            let [x, y, z, w, s, t, r, q] =
                std::array::from_fn(|i| if is_wild(i) { wild * tame[i].signum() } else { tame[i] });
            gl!(glTexCoord4d({ s }, { t }, { r }, { q }));
            gl!(glVertex4d({ x }, { y }, { z }, { w }));
        }
        gl!(glEnd());
    }
}

fn survive(flags: u32, body: impl Fn(f64)) {
    in_own_process(&[], || {
        faults::watch();
        let _context = Context::new(flags, None);
        for wild in WILD_FLOATS {
            println!("with {wild}");
            body(wild);
            gl!(glFinish());
        }
        reset::reset();
        assert_eq!((reset::check_drawing(Afterwards::Draws), faults::take()), (Ok(()), vec![]));
    });
}

fn geometry(wild: f64) {
    gl!(glEnable(GL_DEPTH_TEST));
    gl!(glEnable(GL_POLYGON_OFFSET_FILL));
    (0..16).for_each(|mask| [0, 256].into_iter().for_each(|spared| draw(wild, mask | spared)));
    for matrix in ["GL_MODELVIEW", "GL_PROJECTION"] {
        gl!(glMatrixMode({ REGISTRY.enums[matrix] }));
        for place in 0..16 {
            let values: [f64; 16] = std::array::from_fn(|i| if i == place { wild } else { f64::from(i % 5 == 0) });
            gl!(glLoadMatrixd({ values.as_ptr().expose_provenance() }));
            draw(0.0, 0);
        }
        gl!(glLoadIdentity());
    }
    gl!(glPointSize({ wild }));
    gl!(glLineWidth({ wild }));
    gl!(glDepthRange({ wild }, { -wild }));
    let (far, near) = (wild as i32, (wild as i32).saturating_neg());
    for [x, y, width, height] in [[far, 0, 16, 16], [near, near, far, far], [0, 0, far, 0], [-4000, -8000, far, far]] {
        gl!(glViewport({ x }, { y }, { width }, { height }));
        draw(0.0, 0);
        draw(wild, 3);
    }
    gl!(glViewport(0, 0, 16, 16));
}

#[test]
fn in_vertices_matrices_viewports_and_sizes() {
    survive(2, geometry);
}

#[test]
fn in_multisampled_geometry() {
    survive(2 | 32, geometry);
}

#[test]
fn in_texture_coordinates() {
    survive(0, |wild| {
        for (target, wrap) in [
            ("GL_TEXTURE_2D", "GL_REPEAT"),
            ("GL_TEXTURE_2D", "GL_CLAMP"),
            ("GL_TEXTURE_3D", "GL_MIRRORED_REPEAT"),
            ("GL_TEXTURE_CUBE_MAP", "GL_CLAMP_TO_EDGE"),
        ] {
            let [target, wrap, first_face] =
                [target, wrap, "GL_TEXTURE_CUBE_MAP_POSITIVE_X"].map(|it| REGISTRY.enums[it]);
            gl!(glTexParameteri({ target }, GL_GENERATE_MIPMAP, 1));
            gl!(glTexParameteri({ target }, GL_TEXTURE_WRAP_S, { wrap }));
            gl!(glTexParameteri({ target }, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR));
            gl!(glTexImage2D(GL_TEXTURE_2D, 0, 3, 5, 8, 0, GL_RGB, GL_BYTE, 0));
            gl!(glTexImage3D(GL_TEXTURE_3D, 0, 3, 4, 4, 3, 0, GL_RGB, GL_BYTE, 0));
            (first_face..first_face + 6)
                .for_each(|face| _ = gl!(glTexImage2D({ face }, 0, 3, 4, 4, 0, GL_RGB, GL_BYTE, 0)));
            gl!(glEnable({ target }));
            for bias in [0.0, wild] {
                gl!(glTexParameterf({ target }, GL_TEXTURE_LOD_BIAS, { bias }));
                (1..16).for_each(|mask| [0, 256].into_iter().for_each(|spared| draw(wild, mask << 4 | spared)));
            }
            gl!(glDisable({ target }));
        }
        assert_eq!(gl!(glGetError()), 0);
    });
}
