//! A lit ring that turns in a resizable winit window.
//!
//!     cargo run --release -p gouraud-windowed --bin window

use gouraud::{Capability, ClearMask, Config, Context, Framebuffer, Gpu, ListMode, MatrixMode};
use std::sync::Arc;
use std::time::Instant;
use winit::application::ApplicationHandler;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::window::{Window, WindowId};

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

struct Scene {
    gl: Context,
    framebuffer: Framebuffer,
    window: Arc<Window>,
    ring: u32,
    started: Instant,
}

impl Scene {
    fn open(events: &ActiveEventLoop) -> Result<Self> {
        let window = Arc::new(events.create_window(Window::default_attributes().with_title("Gouraud"))?);
        let gpu = Gpu::new()?;
        let surface = gpu.instance().ok_or("the Gpu has no instance")?.create_surface(window.clone())?;
        let mut config = Config::default();
        config.double_buffered = true;
        let size = window.inner_size();
        let framebuffer = Framebuffer::window(&gpu, surface, size.width, size.height, config)?;

        let mut gl = Context::with_framebuffer(&framebuffer)?;
        for capability in [Capability::DepthTest, Capability::Lighting, Capability::Light0, Capability::ColorMaterial] {
            gl.enable(capability)?;
        }
        gl.clear_color(0.1, 0.1, 0.2, 1.0)?;
        let ring = gl.gen_lists(1)?;
        gl.new_list(ring, ListMode::Compile)?;
        gl.solid_torus(0.4, 1.0, 64, 64)?;
        gl.end_list()?;
        Ok(Self { gl, framebuffer, window, ring, started: Instant::now() })
    }

    fn draw(&mut self) -> Result {
        let (gl, size) = (&mut self.gl, self.window.inner_size());
        self.framebuffer.resize(size.width, size.height)?;
        gl.viewport(0, 0, size.width as i32, size.height as i32)?;
        gl.clear(ClearMask::COLOR | ClearMask::DEPTH)?;

        gl.matrix_mode(MatrixMode::Projection)?;
        gl.load_identity()?;
        gl.perspective(44.0, f64::from(size.width.max(1)) / f64::from(size.height.max(1)), 1.0, 10.0)?;
        gl.matrix_mode(MatrixMode::Modelview)?;
        gl.load_identity()?;
        gl.translatef(0.0, 0.0, -4.5)?;
        gl.rotatef(40.0 * self.started.elapsed().as_secs_f32(), 1.0, 0.6, 0.0)?;
        gl.call_list(self.ring)?;
        gl.swap_buffers()?;
        self.window.request_redraw();
        Ok(())
    }
}

struct App {
    scene: Option<Scene>,
    outcome: Result,
}

impl ApplicationHandler for App {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        self.outcome = Scene::open(events).map(|scene| self.scene = Some(scene));
        if self.outcome.is_err() {
            events.exit();
        }
    }

    fn window_event(&mut self, events: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        if let (WindowEvent::RedrawRequested, Some(scene)) = (&event, &mut self.scene) {
            self.outcome = scene.draw();
        }
        if event == WindowEvent::CloseRequested || self.outcome.is_err() {
            self.scene = None;
            events.exit();
        }
    }
}

fn main() -> Result {
    let mut app = App { scene: None, outcome: Ok(()) };
    EventLoop::new()?.run_app(&mut app)?;
    app.outcome
}
