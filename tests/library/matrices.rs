//! The matrix stacks.

use crate::support::*;
use gouraud::*;

/// A point through the modelview matrix, as a light's position reports it.
fn transformed(gl: &mut Context, point: [f32; 4]) -> Result<[f32; 4]> {
    let mut eye = [0.0; 4];
    gl.lightfv(Light::Light0, LightParam::Position, &point)?;
    gl.get_lightfv(Light::Light0, LightParam::Position, &mut eye)?;
    Ok(eye.map(|part| (part * 1000.0).round() / 1000.0))
}

#[test]
fn each_call_multiplies_on_the_right() -> Result {
    let mut gl = Context::state_only();
    gl.translated(1.0, 2.0, 3.0)?;
    gl.rotated(90.0, 0.0, 0.0, 5.0)?;
    gl.rotatef(33.0, 0.0, 0.0, 0.0)?;
    gl.scaled(2.0, 3.0, 4.0)?;
    assert_eq!(transformed(&mut gl, [1.0; 4])?, [-2.0, 4.0, 7.0, 1.0]);

    let counting: [f32; 16] = std::array::from_fn(|i| i as f32);
    gl.load_matrixf(&counting)?;
    assert_eq!(transformed(&mut gl, [0.0, 1.0, 0.0, 0.0])?, [4.0, 5.0, 6.0, 7.0]);
    gl.load_identity()?;
    gl.mult_transpose_matrixd(&counting.map(f64::from))?;
    assert_eq!(transformed(&mut gl, [0.0, 1.0, 0.0, 0.0])?, [1.0, 5.0, 9.0, 13.0]);
    Ok(())
}

#[test]
fn projections_map_their_corners_to_the_unit_cube() -> Result {
    let mut gl = Context::state_only();
    gl.frustum(-1.0, 3.0, 2.0, 4.0, 2.0, 10.0)?;
    assert_eq!(transformed(&mut gl, [-1.0, 2.0, -2.0, 1.0])?, [-2.0, -2.0, -2.0, 2.0]);
    assert_eq!(transformed(&mut gl, [15.0, 20.0, -10.0, 1.0])?, [10.0; 4]);
    gl.load_identity()?;
    gl.ortho(-1.0, 3.0, 2.0, 4.0, 2.0, 10.0)?;
    assert_eq!(transformed(&mut gl, [3.0, 2.0, -10.0, 1.0])?, [1.0, -1.0, 1.0, 1.0]);
    assert_fails(gl.frustum(0.0, 1.0, 0.0, 1.0, 0.0, 1.0), ErrorKind::InvalidValue);
    assert_fails(gl.ortho(0.0, 1.0, 1.0, 1.0, 0.0, 1.0), ErrorKind::InvalidValue);
    Ok(())
}

#[test]
fn stacks_overflow_and_underflow_without_harm() -> Result {
    let mut gl = Context::state_only();
    for _ in 1..limits::MAX_MATRIX_STACK_DEPTH {
        gl.push_matrix()?;
        gl.translatef(1.0, 0.0, 0.0)?;
    }
    assert_fails(gl.push_matrix(), ErrorKind::StackOverflow);
    gl.matrix_mode(MatrixMode::Texture)?;
    assert_fails(gl.pop_matrix(), ErrorKind::StackUnderflow);
    gl.matrix_mode(MatrixMode::Modelview)?;
    gl.pop_matrix()?;
    assert_eq!(transformed(&mut gl, [0.0, 0.0, 0.0, 1.0])?, [62.0, 0.0, 0.0, 1.0]);
    Ok(())
}
