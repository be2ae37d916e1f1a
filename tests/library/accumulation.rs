//! The accumulation buffer.

use crate::support::*;
use gouraud::*;

fn accumulating(width: u32) -> Checked {
    let mut config = Config::default();
    config.accum = true;
    context_with(width, 1, config)
}

fn fill(gl: &mut Context, [red, green, blue, alpha]: [f32; 4]) {
    gl.clear_color(red, green, blue, alpha).unwrap();
    gl.clear(ClearMask::COLOR).unwrap();
}

#[test]
fn the_five_operations_follow_their_formulas() {
    let mut gl = accumulating(1);
    fill(&mut gl, [1.0, 0.0, 0.4, 1.0]);
    gl.accum(AccumOp::Load, 0.5).unwrap();
    fill(&mut gl, [0.0, 1.0, 0.4, 0.0]);
    gl.accum(AccumOp::Accum, -0.25).unwrap();
    gl.accum(AccumOp::Mult, 0.4).unwrap();
    gl.accum(AccumOp::Add, 0.15).unwrap();
    gl.accum(AccumOp::Return, 2.0).unwrap();
    assert_color(pixel(&mut gl, 0, 0), [0.7, 0.1, 0.38, 0.7]);
}

#[test]
fn only_the_scissor_and_the_colour_mask_apply() {
    let mut gl = accumulating(3);
    gl.clear_accum(1.0, 5.0, 1.0, 1.0).unwrap();
    gl.color_mask(false, true, false, true).unwrap();
    gl.enable(Capability::ScissorTest).unwrap();
    gl.scissor(0, 0, 2, 1).unwrap();
    gl.clear(ClearMask::ACCUM).unwrap();
    gl.scissor(1, 0, 9, 9).unwrap();
    gl.enable(Capability::AlphaTest).unwrap();
    gl.alpha_func(CompareFunc::Never, 0.0).unwrap();
    gl.accum(AccumOp::Return, 1.0).unwrap();
    assert_eq!(art(&mut gl), [".G."]);
    gl.color_mask(true, true, true, true).unwrap();
    gl.accum(AccumOp::Return, 0.2).unwrap();
    assert_color(pixel(&mut gl, 1, 0), [0.2; 4]);
}

#[test]
fn without_the_buffer_accum_fails_and_clear_does_not() {
    let mut gl = context(1, 1);
    assert_fails(gl.accum(AccumOp::Load, 1.0), ErrorKind::InvalidOperation);
    gl.clear(ClearMask::ACCUM).unwrap();
}

#[test]
fn a_multisampled_buffer_is_loaded_with_the_mean_of_its_samples() {
    let mut config = Config::default();
    (config.accum, config.samples) = (true, 4);
    let mut gl = context_with(1, 1, config);
    fill(&mut gl, [0.0, 0.0, 0.4, 1.0]);
    gl.color3f(0.8, 0.0, 0.4);
    gl.rectf(-1.0, -1.0, 0.0, 1.0).unwrap();
    gl.accum(AccumOp::Load, 1.0).unwrap();
    fill(&mut gl, [0.0; 4]);
    gl.accum(AccumOp::Return, 1.0).unwrap();
    assert_color(pixel(&mut gl, 0, 0), [0.4, 0.0, 0.4, 1.0]);
}
