//! A lost device gives errors.

use crate::calls::{Afterwards, NOOP};
use crate::sequences::run_seeds;
use crate::support::in_own_process;
use gouraud::{
    AccumOp, Capability, ClearMask, Config, Context, ErrorKind, Gpu, ImageTarget, InternalFormat, ListMode,
    PixelCopyType, PixelFormat, PixelType, Primitive, QueryObjectParam, QueryTarget, Result, TexParam, TextureTarget,
};

#[test]
fn any_sequence_survives_it() {
    in_own_process(&NOOP, || {
        let gpu = gouraud_driver::gpu().unwrap();
        gpu.device().destroy();
        assert_eq!(gpu.wait_idle().unwrap_err().kind(), ErrorKind::Device);
        run_seeds(200..220, 4096, Afterwards::Fails, drop);
    });
}

/// Records work that needs new buffers, a texture, a pipeline and a query.
fn draw(gl: &mut Context) -> Result {
    let (target, texel) = (ImageTarget::Texture2D, Some(&[9; 4][..]));
    gl.tex_parameteri(TextureTarget::Texture2D, TexParam::MaxLevel, 0)?;
    gl.tex_image_2d(target, 0, 4, 1, 1, 0, PixelFormat::Rgba, PixelType::UnsignedByte, texel)?;
    gl.enable(Capability::Texture2D)?;
    gl.new_list(1, ListMode::Compile)?;
    gl.begin(Primitive::Triangles)?;
    (0..300).for_each(|i| gl.vertex2i(i % 3, i));
    gl.end()?;
    gl.end_list()?;
    gl.clear(ClearMask::COLOR)?;
    gl.begin_query(QueryTarget::SamplesPassed, 1)?;
    gl.call_list(1)?;
    gl.end_query(QueryTarget::SamplesPassed)
}

const WAITING_CALLS: [fn(&mut Context) -> Result; 8] = [
    Context::finish,
    |gl| gl.picture().map(drop),
    |gl| gl.read_pixels(0, 0, 1, 1, PixelFormat::DepthComponent, PixelType::Float, &mut [0; 4]),
    |gl| gl.copy_pixels(0, 0, 1, 1, PixelCopyType::Stencil),
    |gl| gl.copy_tex_image_2d(ImageTarget::Texture2D, 0, InternalFormat::Rgba, 0, 0, 1, 1, 0),
    |gl| gl.accum(AccumOp::Load, 1.0),
    |gl| gl.get_query_objectuiv(1, QueryObjectParam::Result).and_then(|_| gl.finish()),
    |gl| gl.swap_buffers().and_then(|()| gl.finish()),
];

#[test]
fn each_call_that_waits_for_it_fails() {
    in_own_process(&[], || {
        let mut config = Config::default();
        config.accum = true;
        for (number, call) in WAITING_CALLS.into_iter().enumerate() {
            // With work under way or with none, and on a host's device, whose loss nobody tells us of.
            for (under_way, of_host) in [(false, false), (true, false), (false, true)] {
                println!("call {number}, under way {under_way}, of host {of_host}");
                let opened = Gpu::new().unwrap();
                if of_host {
                    opened.device().on_uncaptured_error(std::sync::Arc::new(|error| panic!("{error}")));
                }
                let gpu = if of_host { Gpu::from_device(opened.device(), opened.queue()) } else { opened };
                let mut gl = Context::offscreen(&gpu, 8, 8, config).unwrap();
                if under_way {
                    gl.clear(ClearMask::COLOR).and_then(|()| gl.flush()).unwrap();
                }
                draw(&mut gl).unwrap();
                gpu.device().destroy();
                assert_eq!(call(&mut gl).unwrap_err().kind(), ErrorKind::Device);
                assert_eq!(draw(&mut gl).and_then(|()| call(&mut gl)).unwrap_err().kind(), ErrorKind::Device);
            }
        }
    });
}
