//! The library in a browser. `run.py` calls each function, and fails if it throws.
#![cfg(target_family = "wasm")]

#[allow(dead_code)]
#[path = "../../../../tests/library/reference.rs"]
mod reference;

use gouraud::*;
use reference::Random;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use wasm_bindgen::prelude::*;

fn check(holds: bool, message: impl FnOnce() -> String) -> Result<(), JsError> {
    if holds { Ok(()) } else { Err(JsError::new(&message())) }
}

async fn context(width: u32, height: u32) -> Result<Context> {
    Context::offscreen(&Gpu::new_async().await?, width, height, Config::default())
}

/// Returns the largest error, in 255ths.
#[wasm_bindgen]
pub async fn random_lighting_follows_the_formula() -> Result<f64, JsError> {
    const SIDE: u32 = 32;
    let (mut gl, mut random, mut cases) = (context(SIDE, SIDE).await?, Random(fastrand::Rng::with_seed(1)), Vec::new());
    for y in 0..SIDE {
        let scene = random.scene();
        scene.apply(&mut gl)?;
        gl.shade_model(ShadeModel::Flat)?;
        for x in 0..SIDE {
            let point = random.point();
            gl.viewport(x as i32, (SIDE - 1 - y) as i32, 1, 1)?;
            scene.cover(&mut gl, &point)?;
            cases.push((scene.clone(), point, x, y));
        }
    }
    let picture = gl.picture_async().await?;
    let errors =
        cases.iter().filter_map(|(scene, point, x, y)| scene.error(point, picture.pixel(*x, *y), Config::default()));
    let (count, largest) = errors.fold((0, 0.0), |(count, largest), error| (count + 1, error.max(largest)));
    check(count > 1000 && largest <= 1.0, || format!("{largest}/255 off among {count} vertices")).map(|()| largest)
}

/// Each names its async form, which then works.
#[wasm_bindgen]
pub async fn calls_that_would_block_are_refused() -> Result<(), JsError> {
    let mut gl = context(4, 4).await?;
    gl.clear(ClearMask::DEPTH)?;
    gl.enable(Capability::DepthTest)?;
    gl.begin_query(QueryTarget::SamplesPassed, 1)?;
    gl.rectf(-1.0, -1.0, 0.0, 1.0)?;
    gl.end_query(QueryTarget::SamplesPassed)?;
    let (format, pixel_type) = (PixelFormat::DepthComponent, PixelType::Float);
    for (error, instead) in [
        (Gpu::new().err(), "new_async"),
        (gl.picture().err(), "picture_async"),
        (gl.read_pixels(0, 0, 1, 1, format, pixel_type, &mut [0; 4]).err(), "read_pixels_async"),
        (gl.get_query_objectuiv(1, QueryObjectParam::Result).err(), "query_result_async"),
        (gl.finish().err(), "finish_async"),
    ] {
        let is_right =
            error.as_ref().is_some_and(|it| it.kind() == ErrorKind::WouldBlock && it.to_string().contains(instead));
        check(is_right, || format!("{error:?} should name {instead}"))?;
    }
    let count = gl.query_result_async(1).await?;
    check(count == 8, || format!("{count} samples passed"))?;
    let depths: Vec<f32> = bytemuck::pod_collect_to_vec(&gl.read_pixels_async(1, 0, 2, 1, format, pixel_type).await?);
    check((depths[0] - 0.5).abs() < 1e-6 && depths[1] == 1.0, || format!("the depths are {depths:?}"))?;
    Ok(gl.finish_async().await?)
}

/// Each query counts what passes the tests at its own moment, and the counting leaves no trace.
#[wasm_bindgen]
pub async fn occlusion_queries_count_samples() -> Result<(), JsError> {
    for samples in [1, 4] {
        let mut config = Config::default();
        config.samples = samples;
        let mut gl = Context::offscreen(&Gpu::new_async().await?, 100, 4, config)?;
        gl.clear(ClearMask::COLOR | ClearMask::DEPTH | ClearMask::STENCIL)?;
        gl.enable(Capability::DepthTest)?;
        gl.enable(Capability::StencilTest)?;
        gl.stencil_func(CompareFunc::Equal, 0, 0xff)?;
        gl.stencil_op(StencilOp::Keep, StencilOp::Keep, StencilOp::Incr)?;
        let cases = [(1, 0.0, true, 200), (2, 0.0, true, 0), (3, 0.5, false, 100)];
        for (query, right, paints, _) in cases {
            gl.color_mask(paints, paints, paints, paints)?;
            gl.begin_query(QueryTarget::SamplesPassed, query)?;
            gl.rectf(-1.0, -1.0, right, 1.0)?;
            gl.end_query(QueryTarget::SamplesPassed)?;
        }
        for (query, _, _, pixels) in cases {
            let count = gl.query_result_async(query).await?;
            check(count == pixels * samples, || format!("query {query} counts {count} with {samples} samples"))?;
        }
        let picture = gl.picture_async().await?;
        let found = [49, 50].map(|x| picture.pixel(x, 0));
        check(found == [[255; 4], [0; 4]], || format!("{found:?}"))?;
    }
    Ok(())
}

/// They are compiled without a thread, and draw the same.
#[wasm_bindgen]
pub async fn hot_states_get_their_variants() -> Result<(), JsError> {
    static VARIANTS: AtomicU32 = AtomicU32::new(0);
    struct Counter;
    impl log::Log for Counter {
        fn enabled(&self, _: &log::Metadata) -> bool {
            true
        }

        fn log(&self, record: &log::Record) {
            VARIANTS.fetch_add(record.args().to_string().contains("SPECIALISED").into(), Relaxed);
        }

        fn flush(&self) {}
    }
    log::set_logger(&Counter).map_err(|_| JsError::new("there is a logger"))?;
    log::set_max_level(log::LevelFilter::Debug);

    let mut gl = context(512, 512).await?;
    gl.enable(Capability::Lighting)?;
    // More states than a software adapter compiles at once.
    for light in [Capability::Light3, Capability::Light2, Capability::Light1, Capability::Light0] {
        gl.enable(light)?;
        gl.rectf(-1.0, -1.0, 1.0, 1.0)?;
        gl.flush()?;
    }
    let before = VARIANTS.load(Relaxed);
    for _ in 0..10 {
        gl.rectf(-1.0, -1.0, 1.0, 1.0)?;
        let pixel = gl.picture_async().await?.pixel(9, 9);
        check(pixel == [214, 214, 214, 255], || format!("the quad is {pixel:?}"))?;
    }
    check(VARIANTS.load(Relaxed) == before + 1, || format!("{before} variants, then {VARIANTS:?}"))
}

/// Textures, framebuffer objects, lines, copies and logic operations, each through its own path on the device.
#[wasm_bindgen]
pub async fn the_rest_of_the_pipeline_draws() -> Result<(), JsError> {
    let mut gl = context(4, 1).await?;
    let (target, format, pixel_type) = (ImageTarget::Texture2D, PixelFormat::Rgba, PixelType::UnsignedByte);
    gl.bind_texture(TextureTarget::Texture2D, 1)?;
    gl.tex_image_2d(target, 0, InternalFormat::Rgba8, 2, 2, 0, format, pixel_type, None)?;
    gl.bind_framebuffer(FramebufferTarget::Framebuffer, 1)?;
    gl.framebuffer_texture_2d(FramebufferTarget::Framebuffer, Attachment::Color0, target, 1, 0)?;
    gl.clear_color(0.2, 0.4, 0.6, 1.0)?;
    gl.clear(ClearMask::COLOR)?;
    gl.bind_framebuffer(FramebufferTarget::Framebuffer, 0)?;
    gl.generate_mipmap(TextureTarget::Texture2D)?;
    gl.with_attrib(AttribMask::ENABLE, |gl| gl.enable(Capability::Texture2D).and(gl.rectf(-1.0, -1.0, -0.5, 1.0)))?;
    gl.window_pos2i(1, 0)?;
    gl.copy_pixels(0, 0, 1, 1, PixelCopyType::Color)?;
    gl.enable(Capability::ColorLogicOp)?;
    gl.logic_op(LogicOp::Xor)?;
    gl.color4ub(1, 2, 3, 0);
    gl.primitive(Primitive::Lines, |gl| [-0.25, 0.75].into_iter().for_each(|x| gl.vertex2f(x, 0.0)))?;
    let found = gl.picture_async().await?.rgba;
    check(found == [[51, 102, 153, 255], [50, 100, 154, 255], [1, 2, 3, 0], [0; 4]].concat(), || format!("{found:?}"))
}
