//! Evaluators, mostly seen through feedback.

use crate::support::*;
use MapTarget::*;
use gouraud::*;

fn enable(gl: &mut Context, target: MapTarget) -> Result {
    gl.enable(Capability::from_gl(target.to_gl()).unwrap())
}

/// Defines and enables a curve over 0 to 1.
fn curve<const N: usize>(gl: &mut Context, target: MapTarget, points: &[[f32; N]]) -> Result {
    gl.map1f(target, 0.0, 1.0, N as i32, points.len() as i32, points.as_flattened())?;
    enable(gl, target)
}

/// The square from 0 to 4, with x along u.
fn square(gl: &mut Context) -> Result {
    let corners = [[0.0, 0.0, 0.0], [4.0, 0.0, 0.0], [0.0, 4.0, 0.0], [4.0, 4.0, 0.0]];
    gl.map2f(Map2Vertex3, 0.0, 1.0, 3, 2, 0.0, 1.0, 6, 2, corners.as_flattened())?;
    enable(gl, Map2Vertex3)
}

/// The feedback of one point, without its token.
fn point(gl: &mut Context, give: impl FnOnce(&mut Context) -> Result) -> Vec<f32> {
    let values =
        feedback(gl, FeedbackType::XyzColorTexture, |gl| gl.begin(Primitive::Points).and(give(gl)).and(gl.end()));
    values.into_iter().skip(1).collect()
}

#[test]
fn curves_give_attributes_and_leave_the_current_values() -> Result {
    let mut gl = context(8, 8);
    curve(&mut gl, Map1Color4, &[[0.0, 1.0, 0.0, 1.0], [1.0, 0.0, 0.0, 1.0]])?;
    assert_eq!(point(&mut gl, |gl| gl.eval_coord1f(0.5)), []);
    curve(&mut gl, Map1Vertex3, &[[0.0; 3], [0.0, 8.0, 0.0], [8.0, 8.0, 0.0], [8.0, 0.0, 0.0]])?;
    curve(&mut gl, Map1TextureCoord1, &[[9.0]])?;
    curve(&mut gl, Map1TextureCoord2, &[[0.0, 2.0], [4.0, 2.0]])?;
    let expected = [1.25, 4.5, 0.5, 0.25, 0.75, 0.0, 1.0, 1.0, 2.0, 0.0, 1.0];
    assert_close(&point(&mut gl, |gl| gl.eval_coord1d(0.25)), &expected);
    gl.map_grid1f(8, 0.0, 2.0)?;
    assert_close(&point(&mut gl, |gl| gl.eval_point1(1)), &expected);
    assert_eq!(get(&gl, GetParam::CurrentColor), [1.0; 4]);

    curve(&mut gl, Map1Vertex4, &[[2.0, 4.0, 0.0, 2.0]])?;
    assert_close(&point(&mut gl, |gl| gl.eval_coord1f(0.25))[..2], &[1.0, 2.0]);
    Ok(())
}

#[test]
fn the_highest_order_is_exact() -> Result {
    // Evenly spaced control points give a straight line at constant speed.
    let mut gl = context(32, 32);
    let order = limits::MAX_EVAL_ORDER as i32;
    let points: Vec<f64> = (0..order * order).flat_map(|i| [(i / order).into(), (i % order).into(), 0.0]).collect();
    gl.map2d(Map2Vertex3, 1.0, 3.0, 3 * order, order, 1.0, 0.0, 3, order, &points)?;
    enable(&mut gl, Map2Vertex3)?;
    let last = f64::from(order - 1);
    assert_close(&point(&mut gl, |gl| gl.eval_coord2f(1.5, 0.25))[..2], &[0.25 * last, 0.75 * last]);
    Ok(())
}

#[test]
fn automatic_normals_are_unit_and_follow_a_rational_surface() -> Result {
    let mut gl = context(8, 8);
    // The plane z = -0.75 x, with unequal weights.
    let corners = [[0.0, 0.0, 0.0, 1.0], [2.0, 0.0, -1.5, 2.0], [0.0, 3.0, 0.0, 3.0], [1.0, 1.0, -0.75, 1.0]];
    gl.map2f(Map2Vertex4, 0.0, 1.0, 4, 2, 0.0, 1.0, 8, 2, corners.as_flattened())?;
    gl.map2f(Map2Normal, 0.0, 1.0, 3, 1, 0.0, 1.0, 3, 1, &[0.0, 2.0, 0.0])?;
    [Map2Vertex4, Map2Normal].into_iter().try_for_each(|target| enable(&mut gl, target))?;
    for (coord, switch) in
        TexCoordName::ALL.iter().zip([Capability::TextureGenS, Capability::TextureGenT, Capability::TextureGenR])
    {
        gl.tex_geni(*coord, TexGenParam::Mode, TexGenMode::NormalMap)?;
        gl.enable(switch)?;
    }
    assert_close(&point(&mut gl, |gl| gl.eval_coord2f(0.3, 0.6))[7..10], &[0.0, 2.0, 0.0]);
    gl.enable(Capability::AutoNormal)?;
    assert_close(&point(&mut gl, |gl| gl.eval_coord2f(0.3, 0.6))[7..10], &[0.6, 0.0, 0.8]);
    assert_eq!(get(&gl, GetParam::CurrentNormal), [0.0, 0.0, 1.0]);
    Ok(())
}

#[test]
fn a_mesh_is_the_calls_that_define_it() -> Result {
    let mut gl = context(4, 4);
    square(&mut gl)?;
    gl.map_grid2f(4, 0.0, 1.0, 2, 0.0, 1.0)?;
    type Blocks = Vec<Vec<[i32; 2]>>;
    let rows: Blocks = (0..=2).map(|j| (1..=3).map(|i| [i, j]).collect()).collect();
    let columns: Blocks = (1..=3).map(|i| (0..=2).map(|j| [i, j]).collect()).collect();
    let strips: Blocks = (0..2).map(|j| (1..=3).flat_map(|i| [[i, j], [i, j + 1]]).collect()).collect();
    for (mode, primitive, blocks) in [
        (PolygonMode::Point, Primitive::Points, rows.clone()),
        (PolygonMode::Line, Primitive::LineStrip, [rows, columns].concat()),
        (PolygonMode::Fill, Primitive::QuadStrip, strips),
    ] {
        let by_hand = feedback(&mut gl, FeedbackType::Xy, |gl| {
            for block in blocks {
                draw(gl, primitive, &block.iter().map(|&[i, j]| [i as f32, 2.0 * j as f32]).collect::<Vec<_>>());
            }
            Ok(())
        });
        assert_eq!(feedback(&mut gl, FeedbackType::Xy, |gl| gl.eval_mesh2(mode, 1, 3, 0, 2)), by_hand);
    }
    Ok(())
}

#[test]
fn a_fine_mesh_in_a_list_is_drawn_with_the_maps_of_the_moment() -> Result {
    let mut gl = context(4, 2);
    gl.new_list(1, ListMode::Compile)?;
    gl.map_grid2f(1200, 0.0, 1.0, 2, 0.0, 1.0)?;
    gl.eval_mesh2(PolygonMode::Fill, 0, 900, 0, 1)?;
    gl.end_list()?;
    square(&mut gl)?;
    gl.map2f(Map2Color4, 0.0, 1.0, 4, 1, 0.0, 1.0, 4, 1, &[0.0, 1.0, 0.0, 1.0])?;
    enable(&mut gl, Map2Color4)?;
    gl.call_list(1)?;
    gl.recti(3, 0, 4, 1)?;
    assert_eq!(art(&mut gl), ["GGG.", "GGG#"]);
    Ok(())
}

#[test]
fn maps_are_read_back_packed() -> Result {
    let mut gl = Context::state_only();
    let read = |gl: &Context, target, query| {
        let mut values = vec![0.0; gl.map_query_count(target, query)];
        gl.get_mapfv(target, query, &mut values).map(|()| values)
    };
    assert_eq!(read(&gl, Map1Normal, MapQuery::Coeff)?, [0.0, 0.0, 1.0]);
    assert_eq!(read(&gl, Map2Index, MapQuery::Coeff)?, [1.0]);
    assert_eq!(read(&gl, Map1Vertex4, MapQuery::Domain)?, [0.0, 1.0]);
    gl.map2f(Map2Index, 1.0, 2.0, 1, 2, 3.0, 4.0, 3, 3, &[1.0, 2.0, 0.0, 3.0, 4.0, 0.0, 5.0, 6.0])?;
    assert_eq!(read(&gl, Map2Index, MapQuery::Coeff)?, [1.0, 3.0, 5.0, 2.0, 4.0, 6.0]);
    assert_eq!(read(&gl, Map2Index, MapQuery::Order)?, [2.0, 3.0]);
    assert_eq!(read(&gl, Map2Index, MapQuery::Domain)?, [1.0, 2.0, 3.0, 4.0]);
    Ok(())
}

#[test]
fn bad_maps_and_vast_meshes_are_refused() -> Result {
    let (mut gl, points) = (Context::state_only(), [0.0; 100]);
    assert_fails(gl.map1f(Map2Index, 0.0, 1.0, 1, 1, &points), ErrorKind::InvalidEnum);
    for (u2, stride, order) in [(0.0, 3, 1), (1.0, 2, 1), (1.0, 3, 0), (1.0, 3, 31), (1.0, i32::MAX, 30)] {
        assert_fails(gl.map1f(Map1Vertex3, 0.0, u2, stride, order, &points), ErrorKind::InvalidValue);
    }
    assert_fails(gl.map_grid2f(1, 0.0, 1.0, 0, 0.0, 1.0), ErrorKind::InvalidValue);
    assert_fails(gl.eval_mesh1(PolygonMode::Fill, 0, 1), ErrorKind::InvalidEnum);
    square(&mut gl)?;
    assert_fails(gl.eval_mesh2(PolygonMode::Fill, i32::MIN, i32::MAX, i32::MIN, i32::MAX), ErrorKind::OutOfMemory);
    assert_fails(gl.eval_mesh2(PolygonMode::Fill, 0, 9999, 0, 9999), ErrorKind::OutOfMemory);
    gl.eval_mesh2(PolygonMode::Line, 1, 0, i32::MIN, i32::MAX)?;
    gl.eval_mesh2(PolygonMode::Fill, i32::MAX - 1, i32::MAX, i32::MAX - 1, i32::MAX)?;
    gl.active_texture(TextureUnit::Texture1)?;
    assert_fails(gl.map1f(Map1Index, 0.0, 1.0, 1, 1, &points), ErrorKind::InvalidOperation);
    Ok(())
}
