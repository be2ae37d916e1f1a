//! Below the limits, work is split. Past them, or past the memory that there is, comes an error.

use crate::calls::memory::Arena;
use crate::calls::registry::gl;
use crate::calls::{self, NOOP, faults};
use crate::support::in_own_process;
use gouraud::limits::*;
use gouraud::{Capability, Context, ErrorKind, ListMode, Primitive, Result};
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

const INVALID_ENUM: u32 = 0x500;
const INVALID_VALUE: u32 = 0x501;
const STACK_OVERFLOW: u32 = 0x503;
const OUT_OF_MEMORY: u32 = 0x505;

/// A line of `/proc/self/status`, in bytes.
fn memory_status(name: &str) -> u64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let kilobytes = status.lines().find_map(|line| line.strip_prefix(name)?.strip_suffix("kB")).unwrap();
    1024 * kilobytes.trim().parse::<u64>().unwrap()
}

/// Makes allocations fail once the process has taken this much more.
fn cap_memory(megabytes: u64) {
    let most = memory_status("VmData:") + (megabytes << 20);
    // SAFETY: the pointer is to a whole `rlimit`.
    assert_eq!(unsafe { libc::setrlimit(libc::RLIMIT_DATA, &libc::rlimit { rlim_cur: most, rlim_max: most }) }, 0);
}

fn assert_fits_in_a_gigabyte(draw: impl FnOnce(&mut Context) -> Result) {
    in_own_process(&[], || {
        let mut gl = Context::headless(4, 4).unwrap();
        draw(&mut gl).unwrap();
        gl.color3f(0.0, 1.0, 0.0);
        gl.load_identity().and_then(|()| gl.rectf(-1.0, -1.0, 1.0, 1.0)).unwrap();
        assert_eq!(gl.picture().unwrap().pixel(1, 1), [0, 255, 0, 255]);
        println!("peak: {} MB", memory_status("VmHWM:") >> 20);
        assert!(memory_status("VmHWM:") < 1 << 30);
    });
}

#[test]
fn six_million_vertices_in_one_begin_end_fit_in_a_gigabyte() {
    assert_fits_in_a_gigabyte(|gl| {
        gl.begin(Primitive::Triangles)?;
        (0..6_000_000).for_each(|i| gl.vertex2i(2 + i % 3, i));
        gl.end()
    });
}

#[test]
fn a_million_draws_with_no_flush_fit_in_a_gigabyte() {
    assert_fits_in_a_gigabyte(|gl| {
        gl.enable(Capability::ScissorTest)?;
        (0..1_000_000).try_for_each(|i| {
            // A new scissor keeps draws from being merged.
            gl.scissor(0, 0, 3 + i % 2, 4)?;
            gl.translatef(1.0, 0.0, 0.0)?;
            gl.rectf(2.0, 2.0, 3.0, 3.0)
        })
    });
}

#[test]
fn draws_that_draw_nothing_do_not_pile_up() {
    in_own_process(&NOOP, || {
        let mut gl = Context::headless(4, 4).unwrap();
        gl.enable(Capability::ScissorTest).unwrap();
        cap_memory(20);
        for i in 0..200_000 {
            gl.scissor(0, 0, 3 + i % 2, 4).and_then(|()| gl.begin(Primitive::Lines)).and_then(|()| gl.end()).unwrap();
        }
    });
}

#[test]
fn clears_do_not_run_far_ahead_of_the_device() {
    in_own_process(&[], || {
        let (gpu, done) = (gouraud::Gpu::new().unwrap(), Arc::new(AtomicU32::new(0)));
        let mut gl = Context::offscreen(&gpu, 1024, 1024, gouraud::Config::default()).unwrap();
        for sent in 0..300 {
            assert!(sent - done.load(Relaxed) < 50, "{done:?} of {sent} are done");
            gl.clear(gouraud::ClearMask::COLOR).and_then(|()| gl.flush()).unwrap();
            let done = done.clone();
            gpu.queue().on_submitted_work_done(move || _ = done.fetch_add(1, Relaxed));
        }
        gl.finish().unwrap();
    });
}

#[test]
fn deleted_images_do_not_pile_up() {
    in_own_process(&[], || {
        use gouraud::{Attachment::Color0, FramebufferTarget::Framebuffer, RenderbufferTarget::Renderbuffer};
        use gouraud::{ClearMask, ImageTarget, InternalFormat::Rgba8, PixelFormat, PixelType, TextureTarget};
        let mut gl = Context::headless(4, 4).unwrap();
        gl.rectf(-1.0, -1.0, 1.0, 1.0).and_then(|()| gl.finish()).unwrap();
        let before = memory_status("VmHWM:");
        let mut use_and_delete = |is_texture: bool| {
            gl.bind_framebuffer(Framebuffer, 1)?;
            if is_texture {
                let (image, format, byte) = (ImageTarget::Texture2D, PixelFormat::Rgba, PixelType::UnsignedByte);
                gl.bind_texture(TextureTarget::Texture2D, 1)?;
                gl.tex_image_2d(image, 0, Rgba8, 2048, 2048, 0, format, byte, None)?;
                gl.framebuffer_texture_2d(Framebuffer, Color0, image, 1, 0)?;
            } else {
                gl.bind_renderbuffer(Renderbuffer, 1)?;
                gl.renderbuffer_storage(Renderbuffer, Rgba8, 2048, 2048)?;
                gl.framebuffer_renderbuffer(Framebuffer, Color0, Renderbuffer, 1)?;
            }
            gl.clear(ClearMask::COLOR)?;
            gl.delete_framebuffers(&[1])?;
            gl.delete_textures(&[1])?;
            gl.delete_renderbuffers(&[1])
        };
        (0..60).try_for_each(|round| use_and_delete(round >= 30)).and_then(|()| gl.finish()).unwrap();
        let grown = (memory_status("VmHWM:") - before) >> 20;
        assert!(grown < 160, "60 images of 16 MB, one at a time, took {grown} MB");
    });
}

#[test]
fn a_renderbuffer_without_room_is_refused_and_keeps_its_image() {
    in_own_process(&[], || {
        use gouraud::{InternalFormat::Rgba8, RenderbufferParam::Width, RenderbufferTarget::Renderbuffer};
        let mut gl = Context::headless(4, 4).unwrap();
        gl.bind_renderbuffer(Renderbuffer, 1)
            .and_then(|()| gl.renderbuffer_storage(Renderbuffer, Rgba8, 3, 3))
            .unwrap();
        cap_memory(400);
        let error = gl.renderbuffer_storage_multisample(Renderbuffer, 4, Rgba8, 8192, 8192).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::OutOfMemory);
        assert_eq!(gl.get_renderbuffer_parameteriv(Renderbuffer, Width).unwrap(), 3);
        // Each of these would fit alone.
        let mut make = |name| {
            gl.bind_renderbuffer(Renderbuffer, name)
                .and_then(|()| gl.renderbuffer_storage(Renderbuffer, Rgba8, 8192, 4096))
        };
        assert_eq!((2..8).find_map(|name| make(name).err()).map(|error| error.kind()), Some(ErrorKind::OutOfMemory));
        gl.rectf(-1.0, -1.0, 1.0, 1.0).unwrap();
    });
}

#[test]
fn the_deepest_texture_with_a_border_is_sampled_at_both_ends() {
    in_own_process(&[], || {
        use gouraud::{ImageTarget, PixelFormat, PixelType, TexParam, TextureTarget};
        let (mut gl, slices) = (Context::headless(1, 1).unwrap(), MAX_3D_TEXTURE_SIZE as i32 + 2);
        let texels: Vec<u8> = (0..slices).flat_map(|slice| [[slice as u8, 0, 0, 255]; 9]).flatten().collect();
        let (format, byte) = (PixelFormat::Rgba, PixelType::UnsignedByte);
        gl.tex_image_3d(ImageTarget::Texture3D, 0, 4, 3, 3, slices, 1, format, byte, Some(&texels)).unwrap();
        gl.tex_parameteri(TextureTarget::Texture3D, TexParam::MaxLevel, 0).unwrap();
        gl.enable(Capability::Texture3D).unwrap();
        for slice in [1, 7, slices - 2] {
            gl.tex_coord3f(0.5, 0.5, (slice as f32 - 0.5) / MAX_3D_TEXTURE_SIZE as f32);
            gl.rectf(-1.0, -1.0, 1.0, 1.0).unwrap();
            assert_eq!(gl.picture().unwrap().pixel(0, 0), [slice as u8, 0, 0, 255]);
        }
    });
}

#[test]
fn past_each_limit_comes_an_error() {
    in_own_process(&NOOP, || {
        faults::watch();
        let (arena, _context) = (Arena::new(), calls::Context::new(0, None));
        let vast = arena.last(Arena::SIZE as u128, &[]);
        gl!(glGetError());
        cap_memory(400);
        macro_rules! refused {
            ($error:expr, $($call:tt)*) => {
                gl!($($call)*);
                assert_eq!((gl!(glGetError()), faults::take()), ($error, vec![]), "{}", stringify!($($call)*));
            };
        }
        refused!(INVALID_ENUM, glEnable({ 0x4000 + MAX_LIGHTS }));
        refused!(INVALID_ENUM, glEnable({ 0x3000 + MAX_CLIP_PLANES }));
        refused!(INVALID_ENUM, glActiveTexture({ 0x84C0 + MAX_COMBINED_TEXTURE_IMAGE_UNITS }));
        (1..MAX_MATRIX_STACK_DEPTH).for_each(|_| _ = gl!(glPushMatrix()));
        (0..MAX_ATTRIB_STACK_DEPTH).for_each(|_| _ = (gl!(glPushAttrib(0)), gl!(glPushClientAttrib(0))));
        refused!(0, glSelectBuffer({ i32::MAX }, { vast }));
        refused!(STACK_OVERFLOW, glPushMatrix());
        refused!(STACK_OVERFLOW, glPushAttrib(0));
        refused!(STACK_OVERFLOW, glPushClientAttrib(0));
        gl!(glRenderMode(GL_SELECT));
        (0..MAX_NAME_STACK_DEPTH).for_each(|_| _ = gl!(glPushName(0)));
        refused!(STACK_OVERFLOW, glPushName(0));
        refused!(0, glRenderMode(GL_RENDER));

        refused!(INVALID_VALUE, glMap1f(GL_MAP1_VERTEX_3, 0, 1, 3, { MAX_EVAL_ORDER + 1 }, { vast }));
        gl!(glEnable(GL_MAP2_VERTEX_3));
        refused!(OUT_OF_MEMORY, glEvalMesh2(GL_FILL, 0, { MAX_EVAL_MESH_SIDE }, 0, 1));
        refused!(OUT_OF_MEMORY, glEvalMesh2(GL_FILL, 0, { (MAX_EVAL_MESH_WORK / 16).isqrt() }, 1, 2048));
        refused!(INVALID_VALUE, glPixelMapfv(GL_PIXEL_MAP_R_TO_R, { MAX_PIXEL_MAP_TABLE + 1 }, { vast }));

        let (side, deep, cube) = (MAX_TEXTURE_SIZE + 1, MAX_3D_TEXTURE_SIZE + 1, MAX_CUBE_MAP_TEXTURE_SIZE + 1);
        refused!(INVALID_VALUE, glTexImage2D(GL_TEXTURE_2D, 0, 4, { side }, 1, 0, GL_RGB, GL_BYTE, { vast }));
        refused!(INVALID_VALUE, glTexImage3D(GL_TEXTURE_3D, 0, 4, 1, 1, { deep }, 0, GL_RGB, GL_BYTE, { vast }));
        refused!(
            INVALID_VALUE,
            glCopyTexImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_X, 0, GL_RGB, 0, 0, { cube }, { cube }, 0)
        );
        refused!(OUT_OF_MEMORY, glTexImage3D(GL_TEXTURE_3D, 0, 4, 512, 512, 512, 0, GL_RGB, GL_BYTE, 0));
        gl!(glPixelZoom(1e-6, 1e-6));
        gl!(glWindowPos2i(0, 0));
        refused!(OUT_OF_MEMORY, glDrawPixels({ MAX_IMAGE_PIXELS / 1024 }, 1025, GL_RED, GL_BYTE, { vast }));

        gl!(glBindBuffer(GL_ARRAY_BUFFER, 1));
        refused!(OUT_OF_MEMORY, glBufferData(GL_ARRAY_BUFFER, { MAX_BUFFER_SIZE + 1 }, 0, GL_STATIC_DRAW));
        refused!(OUT_OF_MEMORY, glBufferData(GL_ARRAY_BUFFER, { MAX_BUFFER_SIZE }, 0, GL_STATIC_DRAW));
        gl!(glBindBuffer(GL_ARRAY_BUFFER, 0));
        gl!(glInterleavedArrays(GL_V2F, 0, { vast }));
        refused!(OUT_OF_MEMORY, glDrawArrays(GL_POINTS, 0, { MAX_DRAW_COUNT + 1 }));
        refused!(OUT_OF_MEMORY, glDrawElements(GL_POINTS, { i32::MAX }, GL_UNSIGNED_INT, { vast }));
        refused!(OUT_OF_MEMORY, glMultiDrawElements(GL_POINTS, { vast }, GL_UNSIGNED_INT, { vast }, { i32::MAX }));
        refused!(OUT_OF_MEMORY, glCallLists({ MAX_DRAW_COUNT + 1 }, GL_BYTE, { vast }));
        gl!(glNewList(1, GL_COMPILE));
        refused!(OUT_OF_MEMORY, glCallLists({ MAX_DRAW_COUNT }, GL_INT, { vast }));
        gl!(glEndList());
        refused!(OUT_OF_MEMORY, glPrioritizeTextures({ i32::MAX }, { vast }, { vast }));

        gl!(glNewList(1, GL_COMPILE));
        refused!(OUT_OF_MEMORY, glDrawArrays(GL_POINTS, 0, { MAX_LIST_COMMANDS + 1 }));
        refused!(OUT_OF_MEMORY, glDrawArrays(GL_POINTS, 0, { MAX_LIST_COMMANDS }));
        gl!(glCallList(1));
        gl!(glCallList(1));
        refused!(0, glEndList());
        refused!(OUT_OF_MEMORY, glCallList(1));

        refused!(OUT_OF_MEMORY, glGenLists({ MAX_NAMES }));
        refused!(OUT_OF_MEMORY, glGenTextures({ MAX_NAMES + 1 }, { vast }));
        refused!(0, glGenTextures({ MAX_NAMES }, { vast }));
        refused!(OUT_OF_MEMORY, glBindTexture(GL_TEXTURE_2D, { u32::MAX }));
        refused!(0, glBindTexture(GL_TEXTURE_2D, 1));
    });
}

#[test]
fn a_list_that_outgrows_memory_is_dropped() {
    in_own_process(&NOOP, || {
        let mut gl = Context::headless(4, 4).unwrap();
        cap_memory(100);
        let calls: [fn(&mut Context); 2] = [|gl| gl.vertex2i(0, 0), |gl| gl.load_matrixf(&[0.0; 16]).unwrap()];
        for call in calls {
            gl.new_list(1, ListMode::Compile).unwrap();
            (0..5_000_000).for_each(|_| call(&mut gl));
            assert_eq!(gl.end_list().unwrap_err().kind(), ErrorKind::OutOfMemory);
            assert!(!gl.is_list(1).unwrap());
        }
    });
}

#[test]
fn a_list_stops_growing_at_its_limit() {
    in_own_process(&NOOP, || {
        let mut gl = Context::state_only();
        gl.new_list(1, ListMode::Compile).unwrap();
        (0..=MAX_LIST_COMMANDS).for_each(|_| gl.vertex2i(0, 0));
        assert_eq!(gl.end_list().unwrap_err().kind(), ErrorKind::OutOfMemory);
    });
}

#[test]
fn a_framebuffer_that_outgrows_memory_gives_errors() {
    in_own_process(&[], || {
        let (gpu, mut config) = (gouraud::Gpu::new().unwrap(), gouraud::Config::default());
        config.accum = true;
        let create = |side| Context::offscreen(&gpu, side, side, config);
        assert_eq!(create(MAX_FRAMEBUFFER_SIZE + 1).unwrap_err().kind(), ErrorKind::InvalidValue);
        let (mut small, mut vast) = (create(4).unwrap(), create(MAX_FRAMEBUFFER_SIZE).unwrap());
        small.clear(gouraud::ClearMask::COLOR).and_then(|()| small.picture()).unwrap();
        cap_memory(100);
        assert_eq!(vast.clear(gouraud::ClearMask::ACCUM).unwrap_err().kind(), ErrorKind::OutOfMemory);
        assert_eq!(vast.picture().unwrap_err().kind(), ErrorKind::OutOfMemory);
        small.clear_color(0.0, 1.0, 0.0, 1.0).and_then(|()| small.clear(gouraud::ClearMask::COLOR)).unwrap();
        assert_eq!(small.picture().unwrap().pixel(0, 0), [0, 255, 0, 255]);
    });
}
