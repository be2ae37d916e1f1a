//! A scrolling list of GL widgets, all drawn by one context.
//!
//!     cargo run --release -p gouraud-windowed --bin widgets

use eframe::egui;
use gouraud::{Capability, ClearMask, Context, MatrixMode, Result};
use gouraud_windowed::{DEPTH_BITS, Painter};

const SIDE: f32 = 200.0;

type Solid = fn(&mut Context) -> Result;

/// Each with its background.
const WIDGETS: [(Solid, [f32; 3]); 3] = [
    (|gl| gl.solid_torus(0.3, 0.8, 24, 48), [0.6, 0.0, 0.0]),
    (|gl| gl.solid_cube(1.3), [0.0, 0.6, 0.0]),
    (|gl| gl.solid_cone(0.8, 1.4, 32, 4), [0.0, 0.0, 0.6]),
];

fn draw(gl: &mut Context, solid: Solid, [red, green, blue]: [f32; 3]) -> Result {
    gl.clear_color(red, green, blue, 1.0)?;
    gl.clear(ClearMask::COLOR | ClearMask::DEPTH)?;
    gl.matrix_mode(MatrixMode::Projection)?;
    gl.load_identity()?;
    gl.perspective(40.0, 1.0, 1.0, 10.0)?;
    gl.matrix_mode(MatrixMode::Modelview)?;
    gl.load_identity()?;
    gl.look_at([2.0, -3.0, 2.0], [0.0; 3], [0.0, 0.0, 1.0])?;
    [Capability::DepthTest, Capability::Lighting, Capability::Light0].into_iter().try_for_each(|it| gl.enable(it))?;
    solid(gl)
}

struct Widgets(Painter);

impl eframe::App for Widgets {
    fn ui(&mut self, ui: &mut egui::Ui, _: &mut eframe::Frame) {
        egui::Panel::top("title").exact_size(40.0).show(ui, |ui| ui.heading("Scroll the solids"));
        egui::CentralPanel::default().show(ui, |ui| {
            egui::ScrollArea::vertical().show(ui, |ui| {
                for (solid, background) in WIDGETS {
                    let (rect, _) = ui.allocate_exact_size(egui::Vec2::splat(SIDE), egui::Sense::hover());
                    self.0.paint(ui, rect, |gl| draw(gl, solid, background));
                }
            })
        });
    }
}

fn main() -> eframe::Result {
    let viewport = egui::ViewportBuilder::default().with_inner_size([260.0, 400.0]);
    let options = eframe::NativeOptions { viewport, depth_buffer: DEPTH_BITS, ..Default::default() };
    eframe::run_native("Gouraud widgets", options, Box::new(|creation| Ok(Box::new(Widgets(Painter::new(creation)?)))))
}
