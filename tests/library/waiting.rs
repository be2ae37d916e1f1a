//! The `async` forms of the calls that wait for the device.

use crate::support::*;
use gouraud::*;
use pollster::block_on;

#[test]
fn results_are_those_of_the_moment_of_the_call() -> Result {
    let mut config = Config::default();
    (config.alpha, config.samples) = (false, 4);
    for config in [Config::default(), config] {
        let mut gl = context_with(3, 2, config);
        use_pixel_coordinates(&mut gl, 3, 2);
        gl.clear(ClearMask::COLOR | ClearMask::DEPTH)?;
        gl.enable(Capability::DepthTest)?;
        gl.begin_query(QueryTarget::SamplesPassed, 1)?;
        gl.recti(0, 0, 2, 1)?;
        gl.end_query(QueryTarget::SamplesPassed)?;
        gl.pixel_transferf(PixelTransferParam::RedScale, 0.0)?;
        let (picture, count) = (gl.picture_async(), gl.query_result_async(1));
        let colors = gl.read_pixels_async(-1, 0, 2, 1, PixelFormat::Rgb, PixelType::UnsignedByte);
        let depths = gl.read_pixels_async(1, 0, 2, 1, PixelFormat::DepthComponent, PixelType::UnsignedByte);
        gl.pixel_transferf(PixelTransferParam::RedScale, 1.0)?;
        gl.clear(ClearMask::COLOR | ClearMask::DEPTH)?;
        block_on(gl.finish_async())?;

        let (black, white) = ([0, 0, 0, if config.alpha { 0 } else { 255 }], [255; 4]);
        assert_eq!(block_on(picture)?.rgba, [black, black, black, white, white, black].concat());
        assert_eq!(block_on(colors)?, [0, 0, 0, 0, 255, 255]);
        assert!(matches!(block_on(depths)?[..], [127 | 128, 255]));
        assert!(block_on(count)? >= 2 * config.samples);
    }
    Ok(())
}

#[test]
fn errors_come_through_the_future_and_a_dropped_one_does_no_harm() -> Result {
    let mut gl = context(1, 1);
    drop(gl.picture_async());
    assert_fails(block_on(gl.query_result_async(7)), ErrorKind::InvalidOperation);
    assert_fails(
        block_on(gl.read_pixels_async(0, 0, -1, 1, PixelFormat::Rgb, PixelType::Float)),
        ErrorKind::InvalidValue,
    );
    assert_fails(block_on(Context::state_only().picture_async()), ErrorKind::InvalidOperation);
    assert!(block_on(context_with(0, 0, Config::default()).picture_async())?.rgba.is_empty());
    assert_eq!(block_on(gl.picture_async())?.rgba, [0; 4]);
    Ok(())
}
