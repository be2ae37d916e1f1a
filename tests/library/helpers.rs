//! The helpers that stand in for GLU and GLUT, and the forms of calls that suit Rust.

use crate::support::*;
use glam::{Vec3, vec3};
use gouraud::*;
use std::f32::consts::PI;

#[test]
fn the_matrices_are_those_of_glus_manual() -> Result {
    let mut gl = context_with(200, 100, Config::default());
    gl.perspective(90.0, 2.0, 1.0, 3.0)?;
    assert_close(gl.modelview().as_flattened(), &[0.5, 0., 0., 0., 0., 1., 0., 0., 0., 0., -2., -1., 0., 0., -3., 0.]);
    gl.load_identity()?;
    gl.look_at([5.0, 1.0, 0.0], vec3(0.0, 1.0, 0.0), mint::Vector3::from([1.0, 3.0, 0.0]))?;
    assert_close(gl.modelview().as_flattened(), &[0., 0., 1., 0., 0., 1., 0., 0., -1., 0., 0., 0., 0., -1., -5., 1.]);
    gl.load_identity()?;
    gl.viewport(10, 20, 100, 50)?;
    gl.pick_matrix(35.0, 45.0, 10.0, 2.0)?;
    assert_close(gl.modelview().as_flattened(), &[10., 0., 0., 0., 0., 25., 0., 0., 0., 0., 1., 0., 5., 0., 0., 1.]);

    let before = gl.modelview();
    for refused in [
        gl.perspective(180.0, 1.0, 1.0, 2.0),
        gl.perspective(60.0, f64::NAN, 1.0, 2.0),
        gl.perspective(60.0, 1.0, 0.0, 2.0),
        gl.look_at(Vec3::Y, Vec3::ZERO, Vec3::Y),
        gl.pick_matrix(0.0, 0.0, 0.0, 1.0),
    ] {
        assert_fails(refused, ErrorKind::InvalidValue);
    }
    assert_eq!(gl.modelview(), before);
    Ok(())
}

#[test]
fn project_agrees_with_the_raster_position_and_unproject_undoes_it() -> Result {
    let (mut gl, point) = (context_with(200, 100, Config::default()), [0.3, -0.2, 0.5]);
    gl.viewport(10, 20, 100, 50)?;
    gl.depth_range(0.9, 0.2)?;
    gl.matrix_mode(MatrixMode::Projection)?;
    gl.perspective(50.0, 2.0, 1.0, 9.0)?;
    gl.matrix_mode(MatrixMode::Modelview)?;
    gl.look_at([1.0, 2.0, 3.0], [0.0; 3], Vec3::Y)?;
    gl.raster_pos3fv(&point)?;
    assert_close(&gl.project(point)?, &get(&gl, GetParam::CurrentRasterPosition)[..3]);
    assert_close(&gl.unproject(gl.project(point)?)?, &point.map(f64::from));
    gl.load_identity()?;
    assert_fails(gl.project([1.0, 1.0, 0.0]), ErrorKind::InvalidValue);
    gl.scale([1.0, 0.0, 1.0])?;
    assert_fails(gl.unproject([1.0; 3]), ErrorKind::InvalidOperation);
    Ok(())
}

#[test]
fn each_solid_encloses_its_volume_and_has_outward_unit_normals() -> Result {
    type Solid = fn(&mut Context) -> Result;
    let solids: [(Solid, f32); 5] = [
        (|gl| gl.solid_sphere(0.5, 64, 64), PI / 6.0),
        (|gl| gl.solid_cube(0.5), 0.125),
        (|gl| gl.solid_cone(0.5, 0.75, 64, 2), PI / 16.0),
        (|gl| gl.solid_cylinder(0.5, 0.5, 64, 2), PI / 8.0),
        (|gl| gl.solid_torus(0.25, 0.5, 64, 64), PI * PI / 16.0),
    ];
    for (solid, volume) in solids {
        let mut gl = context_with(2, 2, Config::default());
        // Feedback then has each normal where the texture coordinates would be.
        for (coord, generated) in [
            (TexCoordName::S, Capability::TextureGenS),
            (TexCoordName::T, Capability::TextureGenT),
            (TexCoordName::R, Capability::TextureGenR),
        ] {
            gl.tex_geni(coord, TexGenParam::Mode, TexGenMode::NormalMap)?;
            gl.enable(generated)?;
        }
        let (records, mut enclosed) = (feedback(&mut gl, FeedbackType::XyzColorTexture, solid), 0.0);
        let mut rest = &records[..];
        while let [_, count, more @ ..] = rest {
            let (vertices, after) = more.split_at(11 * *count as usize);
            let corners: Vec<_> = vertices.chunks(11).map(|it| vec3(it[0], it[1], 2.0 * it[2]) - 1.0).collect();
            let area: Vec3 =
                corners[1..].windows(2).map(|pair| (pair[0] - corners[0]).cross(pair[1] - corners[0]) / 2.0).sum();
            enclosed += area.dot(corners[0]) / 3.0;
            for normal in vertices.chunks(11).map(|it| Vec3::from_slice(&it[7..])) {
                assert!(normal.is_normalized() && (area.length() < 1e-5 || normal.dot(area.normalize()) > 0.98));
            }
            rest = after;
        }
        assert!((enclosed / volume - 1.0).abs() < 0.01, "{enclosed} for {volume}");
    }
    assert_fails(context(1, 1).solid_sphere(1.0, 2, 8), ErrorKind::InvalidValue);
    assert_fails(context(1, 1).solid_cube(f32::NAN), ErrorKind::InvalidValue);
    Ok(())
}

#[test]
fn a_pair_is_closed_whatever_its_closure_does() -> Result {
    let mut gl = Context::state_only();
    let failing = |gl: &mut Context| {
        gl.translate(Vec3::X)?;
        gl.matrix_mode(MatrixMode::Projection)?;
        gl.with_attrib(AttribMask::LINE, |gl| {
            gl.line_width(3.0)?;
            gl.primitive(Primitive::Points, |gl| gl.line_width(2.0))
        })
    };
    let list = gl.compile_list(|gl| gl.with_matrix(failing))?;
    for listed in [false, true] {
        gl.matrix_mode(MatrixMode::Modelview)?;
        assert_fails(if listed { gl.call_list(list) } else { gl.with_matrix(failing) }, ErrorKind::InvalidOperation);
        assert_eq!(gl.modelview()[3], [0.0, 0.0, 0.0, 1.0]);
        for (state, value) in
            [(GetParam::ModelviewStackDepth, 1.0), (GetParam::AttribStackDepth, 0.0), (GetParam::LineWidth, 1.0)]
        {
            assert_eq!(gl.get_floats(state)?, [value]);
        }
    }
    assert_fails(gl.compile_list(|gl| gl.solid_cube(0.0)), ErrorKind::InvalidValue);
    assert!(!gl.is_list(list + 1)?);
    assert_fails(gl.get_floats::<3>(GetParam::Viewport), ErrorKind::InvalidValue);
    Ok(())
}

#[test]
fn literals_of_the_wrong_type_are_refused_and_other_puns_stay_legal() -> Result {
    let mut gl = context(2, 1);
    gl.use_array(ClientArray::Vertex, [[0.5, 0.5], [1.5, 0.5]])?;
    for refused in [
        gl.vertex_pointer(2, DataType::Float, 0, vec![0.0, 0.0]),
        gl.vertex_pointer(2, DataType::Int, 0, &[[0.0; 2]; 2]),
        gl.interleaved_arrays(InterleavedFormat::V2f, 0, &[0.0; 4]),
        gl.draw_elements(Primitive::Points, 2, IndexType::UnsignedShort, &[0, 1]),
        gl.draw_range_elements(Primitive::Points, 0, 1, 2, IndexType::UnsignedByte, vec![[0, 1]]),
        gl.draw_indexed(Primitive::Points, &[0, -1]),
    ] {
        assert_fails(refused, ErrorKind::InvalidOperation);
    }
    assert_fails(gl.use_array(ClientArray::Normal, [[0.0; 2]]), ErrorKind::InvalidValue);
    assert_eq!(art(&mut gl), [".."]);

    gl.color_pointer(4, DataType::UnsignedByte, 0, vec![u32::from_ne_bytes([255, 0, 0, 255]); 2])?;
    gl.enable_client_state(ClientArray::Color)?;
    gl.draw_elements(Primitive::Points, 1, IndexType::UnsignedInt, &[0])?;
    gl.color_pointer(4, DataType::UnsignedByte, 0, vec![-1; 2])?;
    gl.draw_indexed(Primitive::Points, &[1_u8])?;
    assert_eq!(art(&mut gl), ["R#"]);
    Ok(())
}
