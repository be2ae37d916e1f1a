//! Occlusion queries. The counts are exact on software adapters. Others may count too many.

use crate::support::*;
use QueryTarget::SamplesPassed;
use gouraud::*;

fn count(gl: &mut Context, draw: impl FnOnce(&mut Context) -> Result) -> Result<u32> {
    gl.begin_query(SamplesPassed, 1)?;
    draw(gl)?;
    gl.end_query(SamplesPassed)?;
    gl.get_query_objectuiv(1, QueryObjectParam::Result)
}

#[track_caller]
fn assert_count(actual: u32, expected: u32) {
    let info = gpu().adapter_info();
    if info.backend == wgpu::Backend::Vulkan && info.device_type == wgpu::DeviceType::Cpu {
        assert_eq!(actual, expected);
    }
    assert!(actual >= expected && (actual > 0) == (expected > 0), "{actual} for {expected}");
}

#[test]
fn only_fragments_that_pass_are_counted() -> Result {
    let mut gl = context(8, 8);
    gl.clear(ClearMask::DEPTH)?;
    gl.enable(Capability::DepthTest)?;
    gl.recti(0, 0, 8, 2)?;
    assert_count(count(&mut gl, |gl| gl.recti(0, 0, 8, 5))?, 24);
    assert_count(count(&mut gl, |gl| gl.recti(0, 0, 8, 5))?, 0);
    gl.color_mask(false, false, false, false)?;
    gl.depth_mask(false)?;
    assert_count(count(&mut gl, |gl| gl.recti(0, 0, 8, 8))?, 24);
    gl.enable(Capability::AlphaTest)?;
    gl.alpha_func(CompareFunc::Less, 0.5)?;
    assert_count(count(&mut gl, |gl| gl.recti(0, 0, 8, 8))?, 0);
    Ok(())
}

#[test]
fn a_query_outlasts_passes_and_submissions_and_counts_no_clear() -> Result {
    let mut gl = context(8, 8);
    let samples = count(&mut gl, |gl| {
        gl.recti(0, 0, 2, 2)?;
        gl.clear(ClearMask::COLOR)?;
        gl.bitmap(3, 1, 0.0, 0.0, 0.0, 0.0, &[0xff; 4])?;
        gl.finish()?;
        gl.enable(Capability::ScissorTest)?;
        (0..1500).try_for_each(|i| gl.scissor(i % 2, 0, 1, 1).and(gl.recti(0, 0, 8, 8)))?;
        gl.clear(ClearMask::COLOR)
    })?;
    assert_count(samples, 1507);
    Ok(())
}

#[test]
fn results_arrive_in_order_and_without_a_flush() -> Result {
    let mut gl = context(8, 8);
    gl.new_list(1, ListMode::Compile)?;
    gl.begin_query(SamplesPassed, 7)?;
    gl.recti(0, 0, 8, 8)?;
    gl.end_query(SamplesPassed)?;
    gl.end_list()?;
    assert!(!gl.is_query(7)?);
    gl.call_list(1)?;
    assert_count(count(&mut gl, |_| Ok(()))?, 0);
    assert_eq!(gl.get_query_objectiv(7, QueryObjectParam::ResultAvailable)?, 1);

    gl.call_list(1)?;
    gl.call_list(1)?;
    while gl.get_query_objectiv(7, QueryObjectParam::ResultAvailable)? == 0 {
        std::thread::yield_now();
    }
    assert_count(gl.get_query_objectuiv(7, QueryObjectParam::Result)?, 64);
    Ok(())
}

#[test]
fn names_and_misuse() -> Result {
    let (mut gl, mut ids) = (Context::state_only(), [0; 2]);
    gl.gen_queries(&mut ids)?;
    assert_fails(gl.get_query_objectiv(ids[0], QueryObjectParam::Result), ErrorKind::InvalidOperation);
    assert_fails(gl.end_query(SamplesPassed), ErrorKind::InvalidOperation);
    assert_fails(gl.begin_query(SamplesPassed, 0), ErrorKind::InvalidOperation);
    gl.begin_query(SamplesPassed, ids[0])?;
    assert_eq!((gl.is_query(ids[0])?, gl.is_query(ids[1])?), (true, false));
    assert_eq!(gl.get_queryiv(SamplesPassed, QueryParam::CurrentQuery)?, ids[0] as i32);
    assert_fails(gl.begin_query(SamplesPassed, ids[1]), ErrorKind::InvalidOperation);
    assert_fails(gl.get_query_objectiv(ids[0], QueryObjectParam::Result), ErrorKind::InvalidOperation);
    gl.delete_queries(&ids)?;
    assert_eq!((gl.is_query(ids[0])?, gl.get_queryiv(SamplesPassed, QueryParam::CurrentQuery)?), (false, 0));

    let format = PassFormat::new(wgpu::TextureFormat::Rgba8Unorm, None);
    let mut embedded = Context::embedded(&ShareGroup::new(gpu()), format, 1, 1)?;
    assert_fails(embedded.begin_query(SamplesPassed, 1), ErrorKind::BorrowedPass);
    Ok(())
}
