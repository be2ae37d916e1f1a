//! A shared device under the Vulkan validation layer, and small helpers.

use gouraud::*;
use std::ops::{Deref, DerefMut};
use std::sync::{LazyLock, Mutex};

/// What wgpu and the validation layer have complained of.
static COMPLAINTS: Mutex<Vec<String>> = Mutex::new(Vec::new());

/// The descriptions of those pipelines, from all tests.
pub static COMPILED_IN_BACKGROUND: Mutex<Vec<String>> = Mutex::new(Vec::new());

thread_local! {
    static WARNINGS: std::cell::RefCell<Vec<String>> = const { std::cell::RefCell::new(Vec::new()) };
    static COMPILED: std::cell::RefCell<Vec<Compiled>> = const { std::cell::RefCell::new(Vec::new()) };
}

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Compiled {
    Uber,
    Variant,
}

struct Logger;

impl log::Log for Logger {
    fn enabled(&self, metadata: &log::Metadata) -> bool {
        metadata.level() <= log::Level::Warn || metadata.target() == "gouraud::pipeline"
    }

    fn log(&self, record: &log::Record) {
        if !self.enabled(record.metadata()) {
            return;
        }
        let message = record.args().to_string();
        if record.target() == "gouraud::pipeline" {
            let kind = if message.contains("SPECIALISED") { Compiled::Variant } else { Compiled::Uber };
            COMPILED.with_borrow_mut(|compiled| compiled.push(kind));
            if std::thread::current().name() == Some("gouraud compiler") {
                COMPILED_IN_BACKGROUND.lock().unwrap().push(message);
            }
        } else if record.level() == log::Level::Error {
            // wgpu hears the layer only in debug mode, where it names WGSL as the source, which older layers do not know.
            // Wine lacks the factory for media, and wgpu does without it.
            let harmless = ["Invalid source language operand", "create_factory_media failed"];
            if !harmless.iter().any(|words| message.contains(words)) && !message.starts_with('\t') {
                COMPLAINTS.lock().unwrap().push(message);
            }
        } else if record.target().starts_with("gouraud") {
            WARNINGS.with_borrow_mut(|warnings| warnings.push(message));
        }
    }

    fn flush(&self) {}
}

/// The warnings that the library has logged on this thread since the last call.
pub fn take_warnings() -> Vec<String> {
    WARNINGS.take()
}

/// The pipelines that this thread has waited for since the last call.
pub fn take_compiled() -> Vec<Compiled> {
    COMPILED.take()
}

/// Default features and limits.
pub fn gpu() -> &'static Gpu {
    static GPU: LazyLock<Gpu> = LazyLock::new(|| {
        log::set_logger(&Logger).unwrap();
        log::set_max_level(log::LevelFilter::Debug);
        let mut descriptor = wgpu::InstanceDescriptor::new_without_display_handle();
        descriptor.backends = wgpu::Backends::PRIMARY;
        descriptor.flags = wgpu::InstanceFlags::VALIDATION | wgpu::InstanceFlags::DEBUG;
        Gpu::from_instance(wgpu::Instance::new(descriptor.with_env())).unwrap()
    });
    &GPU
}

/// A context that fails its test if the device has complained.
pub struct Checked(pub Context);

impl Deref for Checked {
    type Target = Context;

    fn deref(&self) -> &Context {
        &self.0
    }
}

impl DerefMut for Checked {
    fn deref_mut(&mut self) -> &mut Context {
        &mut self.0
    }
}

impl Drop for Checked {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            self.0.submit().unwrap();
            gpu().wait_idle().unwrap();
            let complaints = std::mem::take(&mut *COMPLAINTS.lock().unwrap());
            assert!(complaints.is_empty(), "{complaints:#?}");
        }
    }
}

/// In repeatable mode, with identity matrices.
pub fn context_with(width: u32, height: u32, config: Config) -> Checked {
    let mut gl = Context::offscreen(gpu(), width, height, config).unwrap();
    gl.set_specialization(Specialization::Never);
    Checked(gl)
}

/// RGBA with depth and stencil. Object coordinates are pixels, and z from -1 to 1 is depth from 1 to 0.
pub fn context(width: u32, height: u32) -> Checked {
    let mut gl = context_with(width, height, Config::default());
    use_pixel_coordinates(&mut gl, width, height);
    gl
}

pub fn use_pixel_coordinates(gl: &mut Context, width: u32, height: u32) {
    gl.matrix_mode(MatrixMode::Projection).unwrap();
    gl.ortho(0.0, width.into(), 0.0, height.into(), -1.0, 1.0).unwrap();
    gl.matrix_mode(MatrixMode::Modelview).unwrap();
}

/// Draws 2D vertices.
pub fn draw(gl: &mut Context, mode: Primitive, vertices: &[[f32; 2]]) {
    gl.begin(mode).unwrap();
    vertices.iter().for_each(|vertex| gl.vertex2fv(vertex));
    gl.end().unwrap();
}

/// The pixel at GL's window coordinates.
pub fn pixel(gl: &mut Context, x: u32, y: u32) -> [u8; 4] {
    let picture = gl.picture().unwrap();
    picture.pixel(x, picture.height - 1 - y)
}

/// The picture as text, top row first: `.` for black, `R`, `G`, `B` and `#` (white), or `?`.
pub fn art(gl: &mut Context) -> Vec<String> {
    let picture = gl.picture().unwrap();
    let letter = |x, y| match picture.pixel(x, y) {
        [0, 0, 0, _] => '.',
        [255, 0, 0, _] => 'R',
        [0, 255, 0, _] => 'G',
        [0, 0, 255, _] => 'B',
        [255, 255, 255, _] => '#',
        _ => '?',
    };
    (0..picture.height).map(|y| (0..picture.width).map(|x| letter(x, y)).collect()).collect()
}

/// Within 1/255 of components from 0 to 1.
#[track_caller]
pub fn assert_color<const N: usize>(actual: [u8; 4], expected: [f64; N]) {
    let close =
        actual.iter().zip(expected).all(|(&actual, expected)| (f64::from(actual) - expected * 255.0).abs() <= 1.0);
    assert!(close, "got {actual:?}, expected {:?}", expected.map(|part| part * 255.0));
}

#[track_caller]
pub fn assert_fails<T>(outcome: Result<T>, kind: ErrorKind) {
    assert_eq!(outcome.err().map(|error| error.kind()), Some(kind));
}

/// All the values of a piece of state.
pub fn get(gl: &Context, pname: impl Into<StateName>) -> Vec<f64> {
    let pname = pname.into();
    let mut values = vec![f64::NAN; pname.count()];
    gl.get_doublev(pname, &mut values).unwrap();
    values
}

/// The feedback of what `draw` draws.
pub fn feedback(gl: &mut Context, layout: FeedbackType, draw: impl FnOnce(&mut Context) -> Result) -> Vec<f32> {
    gl.feedback_buffer(1 << 20, layout).unwrap();
    gl.render_mode(RenderMode::Feedback).unwrap();
    draw(gl).unwrap();
    let captured = gl.render_mode(RenderMode::Render).unwrap();
    assert_eq!(captured.count as usize, captured.feedback.len());
    captured.feedback
}

/// As many values, each within 0.0001.
#[track_caller]
pub fn assert_close<T: Copy + Into<f64> + std::fmt::Debug>(actual: &[T], expected: &[f64]) {
    let close = actual.iter().zip(expected).all(|(&actual, expected)| (actual.into() - expected).abs() < 1e-4);
    assert!(close && actual.len() == expected.len(), "got {actual:?}, expected {expected:?}");
}

/// `gl`, offering OpenGL 2.1.
pub fn at_2_1(mut gl: Context) -> Context {
    gl.set_version(GlVersion::V2_1).unwrap();
    gl
}

/// [`context`], offering OpenGL 2.1.
pub fn context_2_1(width: u32, height: u32) -> Checked {
    let mut gl = context(width, height);
    gl.set_version(GlVersion::V2_1).unwrap();
    gl
}
