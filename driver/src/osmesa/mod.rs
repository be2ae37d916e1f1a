//! OSMesa: rendering into the program's memory. `GL/osmesa.h` documents each function.

mod image;

use std::ffi::{c_char, c_int, c_uint, c_void};
use std::ptr::{null, null_mut};
use std::sync::{Arc, Mutex};

use gouraud::{Config, Error, ErrorKind, Framebuffer};

use self::image::{Format, Image, copy_depths};
use crate::attributes::pairs;
use crate::binding::Targets;
use crate::context::Context;
use crate::device::gpu;
use crate::diagnostics::{Failure, Result, log_failure};
use crate::drawable::{Drawable, MAX_SIZE, Shown};
use crate::handles::{Handle, Table, handle_of, lock, store, text};
use crate::process;
use crate::refusal::{accept_version, refuse};
use crate::thread::guard;

const ROW_LENGTH: c_int = 0x10;
const Y_UP: c_int = 0x11;
const WIDTH: c_int = 0x20;
const HEIGHT: c_int = 0x21;
const FORMAT: c_int = 0x22;
const TYPE: c_int = 0x23;
const MAX_WIDTH: c_int = 0x24;
const MAX_HEIGHT: c_int = 0x25;
const DEPTH_BITS: c_int = 0x30;
const STENCIL_BITS: c_int = 0x31;
const ACCUM_BITS: c_int = 0x32;
const PROFILE: c_int = 0x33;
const CORE_PROFILE: c_int = 0x34;
const COMPAT_PROFILE: c_int = 0x35;
const MAJOR_VERSION: c_int = 0x36;
const MINOR_VERSION: c_int = 0x37;

struct OsMesa {
    context: Arc<Context>,
    /// Has no pixels until the context is first made current.
    drawable: Arc<Drawable>,
    image: Arc<Mutex<Image>>,
}

static CONTEXTS: Table<OsMesa> = Table::new();

fn current() -> Option<Arc<OsMesa>> {
    CONTEXTS.get(handle_of(&Context::current()?))
}

fn find(context: Handle) -> Result<Arc<OsMesa>> {
    process::check_usable()?;
    CONTEXTS.get(context).ok_or_else(|| Failure::other(format_args!("{context:?} is not a live OSMesaContext")))
}

/// Runs an entry point. OSMesa has no error codes, so a failure is explained on standard error.
fn run<R: Copy>(name: &str, failed: R, call: impl FnOnce() -> Result<R>) -> R {
    guard(Ok(failed), call).unwrap_or_else(|failure| {
        failure.report(format_args!("{name}: "));
        failed
    })
}

#[unsafe(no_mangle)]
extern "system" fn OSMesaCreateContext(format: c_int, share: Handle) -> Handle {
    OSMesaCreateContextExt(format, 24, 8, 0, share)
}

#[unsafe(no_mangle)]
extern "system" fn OSMesaCreateContextExt(
    format: c_int,
    depth: c_int,
    stencil: c_int,
    accum: c_int,
    share: Handle,
) -> Handle {
    create(&[(FORMAT, format), (DEPTH_BITS, depth), (STENCIL_BITS, stencil), (ACCUM_BITS, accum)], share)
}

#[unsafe(no_mangle)]
unsafe extern "system" fn OSMesaCreateContextAttribs(list: *const c_int, share: Handle) -> Handle {
    // SAFETY: the header asks for a list that ends in 0.
    create(&unsafe { pairs(list, 0) }, share)
}

fn create(attributes: &[(c_int, c_int)], share: Handle) -> Handle {
    run("OSMesaCreateContext", null_mut(), || {
        let (mut format, mut depth_bits, mut major, mut minor) = (Format::Rgba, 0, 1, 0);
        let mut config = Config::default();
        (config.stencil, config.accum) = (false, false);
        for &(name, value) in attributes {
            let unknown = || Failure::other(format_args!("attribute {name:#x} with value {value:#x} is not OSMesa's"));
            match (name, value) {
                (FORMAT, _) => format = Format::from_code(value).ok_or_else(unknown)?,
                (DEPTH_BITS, 0..) => depth_bits = value,
                (STENCIL_BITS, 0..) => config.stencil = value > 0,
                (ACCUM_BITS, 0..) => config.accum = value > 0,
                (MAJOR_VERSION, _) => major = value,
                (MINOR_VERSION, _) => minor = value,
                (PROFILE, COMPAT_PROFILE) => {}
                (PROFILE, CORE_PROFILE) => {
                    refuse("a core profile");
                    return Ok(null_mut());
                }
                _ => return Err(unknown()),
            }
        }
        if !accept_version(major, minor) {
            return Ok(null_mut());
        }
        (config.alpha, config.depth, config.double_buffered) = (format.has_alpha(), depth_bits > 0, false);
        config.samples = 1;
        if format == Format::Index {
            (config.index_bits, config.accum) = (8, false);
        }
        let image = Arc::new(Mutex::new(Image {
            format,
            data_type: image::UNSIGNED_BYTE,
            buffer: null_mut(),
            row_length: 0,
            y_up: true,
            is_written: false,
            depth_size: if depth_bits < 24 && !config.stencil { 2 } else { 4 },
            depths: None,
        }));
        let share = (!share.is_null()).then(|| find(share)).transpose()?;
        let context = Context::new(config, share.as_ref().map(|share| &*share.context))?;
        let (host, destination) = (image.clone(), image.clone());
        let framebuffer = Framebuffer::callback(gpu()?, 0, 0, config, move |size, rows| {
            lock(&destination).copy_colors(size, rows);
            Ok(())
        })?;
        let drawable = Drawable::new(framebuffer, Shown::FrontAtFlush, host);
        Ok(CONTEXTS.insert(handle_of(&context), OsMesa { context, drawable, image }))
    })
}

#[unsafe(no_mangle)]
extern "system" fn OSMesaDestroyContext(context: Handle) {
    guard((), || {
        let Some(osmesa) = CONTEXTS.remove(context) else { return };
        // Programs often free the buffer first.
        lock(&osmesa.image).buffer = null_mut();
        if osmesa.context.is_current() {
            Context::release_current();
        }
    });
}

#[unsafe(no_mangle)]
unsafe extern "system" fn OSMesaMakeCurrent(
    context: Handle,
    buffer: *mut c_void,
    data_type: c_uint,
    width: c_int,
    height: c_int,
) -> u8 {
    run("OSMesaMakeCurrent", 0, || {
        if context.is_null() && buffer.is_null() {
            Context::release_current();
            return Ok(1);
        }
        let (osmesa, size) = (find(context)?, (width as u32, height as u32));
        if buffer.is_null() || ![size.0, size.1].iter().all(|side| (1..=MAX_SIZE).contains(side)) {
            let given = format!("{buffer:?}, {width} by {height}");
            return Err(Failure::other(format_args!("needs a buffer of 1 to {MAX_SIZE} pixels a side, not {given}")));
        }
        if lock(&osmesa.image).format.pixel_size(data_type).is_none() {
            return Err(Failure::other(format_args!("type {data_type:#x} does not go with the context's format")));
        }
        let replace_buffer = |gl: &mut gouraud::Context| -> Result<()> {
            if osmesa.drawable.framebuffer.size() != size {
                // What was drawn at the earlier size goes nowhere: its buffer may have been freed.
                lock(&osmesa.image).buffer = null_mut();
                log_failure(gl.flush());
                osmesa.drawable.resize(Some(gl), size)?;
            }
            let mut image = lock(&osmesa.image);
            (image.buffer, image.data_type) = (buffer, data_type);
            Ok(())
        };
        // SAFETY: no GL call encloses this one.
        unsafe { osmesa.context.with_gl(replace_buffer) }??;
        osmesa.context.make_current(Some(Targets::both(&osmesa.drawable)))?;
        Ok(1)
    })
}

#[unsafe(no_mangle)]
extern "system" fn OSMesaGetCurrentContext() -> Handle {
    current().map_or(null_mut(), |osmesa| handle_of(&osmesa.context))
}

#[unsafe(no_mangle)]
extern "system" fn OSMesaPixelStore(name: c_int, value: c_int) {
    let Some(osmesa) = current() else { return };
    const CALL: &str = "OSMesaPixelStore";
    match (name, value) {
        (ROW_LENGTH, 0..) => lock(&osmesa.image).row_length = value as usize,
        (Y_UP, _) => lock(&osmesa.image).y_up = value != 0,
        (ROW_LENGTH, _) => {
            raise(ErrorKind::InvalidValue, CALL, format!("the row length is {value}; accepted: 0 or more"))
        }
        _ => {
            raise(ErrorKind::InvalidEnum, CALL, format!("pname is {name:#x}; accepted: OSMESA_ROW_LENGTH, OSMESA_Y_UP"))
        }
    }
}

/// Leaves an error for `glGetError`, as Mesa does for a bad name or value.
fn raise(kind: ErrorKind, call: &'static str, reason: String) {
    crate::current::with(|_| Err(Error::new(kind, call, reason)))
}

#[unsafe(no_mangle)]
unsafe extern "system" fn OSMesaGetIntegerv(name: c_int, out: *mut c_int) {
    let value = match (name, current()) {
        (MAX_WIDTH | MAX_HEIGHT, _) => MAX_SIZE as c_int,
        (WIDTH, Some(osmesa)) => osmesa.drawable.framebuffer.size().0 as c_int,
        (HEIGHT, Some(osmesa)) => osmesa.drawable.framebuffer.size().1 as c_int,
        (FORMAT, Some(osmesa)) => lock(&osmesa.image).format as c_int,
        (TYPE, Some(osmesa)) => lock(&osmesa.image).data_type as c_int,
        (ROW_LENGTH, Some(osmesa)) => lock(&osmesa.image).row_length as c_int,
        (Y_UP, Some(osmesa)) => lock(&osmesa.image).y_up.into(),
        _ => {
            return raise(
                ErrorKind::InvalidEnum,
                "OSMesaGetIntegerv",
                format!("pname is {name:#x}, which is not OSMesa's"),
            );
        }
    };
    // SAFETY: the header asks for a pointer to one integer.
    unsafe { store(out, value) };
}

#[unsafe(no_mangle)]
unsafe extern "system" fn OSMesaGetDepthBuffer(
    context: Handle,
    width: *mut c_int,
    height: *mut c_int,
    value_size: *mut c_int,
    buffer: *mut *mut c_void,
) -> u8 {
    let describe = |osmesa: &OsMesa| {
        let framebuffer = &osmesa.drawable.framebuffer;
        if !framebuffer.config().depth {
            return Ok(None);
        }
        let depths = copy_depths(&osmesa.image, framebuffer)?;
        Ok(Some((lock(&osmesa.image).depth_size as c_int, depths)))
    };
    // SAFETY: the header asks for valid pointers.
    unsafe { get_buffer("OSMesaGetDepthBuffer", context, [width, height, value_size], buffer, describe) }
}

#[unsafe(no_mangle)]
unsafe extern "system" fn OSMesaGetColorBuffer(
    context: Handle,
    width: *mut c_int,
    height: *mut c_int,
    format: *mut c_int,
    buffer: *mut *mut c_void,
) -> u8 {
    let describe = |osmesa: &OsMesa| {
        let image = lock(&osmesa.image);
        Ok(Some((image.format as c_int, image.buffer)))
    };
    // SAFETY: the header asks for valid pointers.
    unsafe { get_buffer("OSMesaGetColorBuffer", context, [width, height, format], buffer, describe) }
}

/// Stores a buffer's width, height, and the number and address that `describe` gives; or zeros if there is none.
///
/// # Safety
/// Each pointer is null or valid for a write.
unsafe fn get_buffer(
    name: &str,
    context: Handle,
    numbers: [*mut c_int; 3],
    buffer: *mut *mut c_void,
    describe: impl FnOnce(&OsMesa) -> Result<Option<(c_int, *mut c_void)>>,
) -> u8 {
    let found = run(name, None, || {
        let osmesa = find(context)?;
        let (width, height) = osmesa.drawable.framebuffer.size();
        if width == 0 {
            return Ok(None);
        }
        // SAFETY: no GL call encloses this one.
        if let Ok(submitted) = unsafe { osmesa.context.with_gl(|gl| gl.submit()) } {
            log_failure(submitted);
        }
        Ok(describe(&osmesa)?.map(|(number, address)| ([width as c_int, height as c_int, number], address)))
    });
    let (values, address) = found.unwrap_or(([0; 3], null_mut()));
    // SAFETY: the caller's promise.
    unsafe {
        numbers.into_iter().zip(values).for_each(|(out, value)| store(out, value));
        store(buffer, address);
    }
    found.is_some().into()
}

/// Colours have 8 bits and are always clamped, whatever the type of the program's buffer.
#[unsafe(no_mangle)]
extern "system" fn OSMesaColorClamp(enable: u8) {
    if enable == 0 {
        log::warn!("OSMesaColorClamp(GL_FALSE): colours are always clamped");
    }
}

/// The filters belong to Mesa's Gallium, which also ignores the names it does not know.
#[unsafe(no_mangle)]
extern "system" fn OSMesaPostprocess(_context: Handle, _filter: *const c_char, quality: c_uint) {
    if quality != 0 {
        log::warn!("OSMesaPostprocess: there are no filters");
    }
}

#[unsafe(no_mangle)]
unsafe extern "system" fn OSMesaGetProcAddress(name: *const c_char) -> *const c_void {
    macro_rules! address {
        ($name:expr; $($function:ident)*) => {
            match $name {
                $(stringify!($function) => Some($function as *const c_void),)*
                name => crate::gl::address(name),
            }
        };
    }
    // SAFETY: the header asks for a C string.
    let name = unsafe { text(name) }.unwrap_or_default();
    let found = address!(name;
        OSMesaCreateContext OSMesaCreateContextExt OSMesaCreateContextAttribs OSMesaDestroyContext OSMesaMakeCurrent
        OSMesaGetCurrentContext OSMesaPixelStore OSMesaGetIntegerv OSMesaGetDepthBuffer OSMesaGetColorBuffer
        OSMesaGetProcAddress OSMesaColorClamp OSMesaPostprocess
    );
    found.unwrap_or(null())
}
