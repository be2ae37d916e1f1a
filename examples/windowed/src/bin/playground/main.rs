//! The lighting playground in a window: GL draws inside egui's own render pass, under live controls.
//!
//!     cargo run --release -p gouraud-windowed --bin playground

mod controls;

use eframe::egui;
use gouraud_playground::Scene;
use gouraud_windowed::{DEPTH_BITS, Painter};

struct Playground {
    scene: Scene,
    painter: Painter,
}

impl eframe::App for Playground {
    fn ui(&mut self, ui: &mut egui::Ui, _: &mut eframe::Frame) {
        egui::Panel::left("controls").exact_size(290.0).show(ui, |ui| {
            egui::ScrollArea::vertical().show(ui, |ui| controls::show(ui, &mut self.scene));
        });
        egui::CentralPanel::default().show(ui, |ui| {
            let (rect, response) = ui.allocate_exact_size(ui.available_size(), egui::Sense::drag());
            self.scene.turn[0] += 0.5 * response.drag_delta().y;
            self.scene.turn[1] += 0.5 * response.drag_delta().x;
            self.painter.paint(ui, rect, |gl| self.scene.draw(gl));
        });
    }
}

fn main() -> eframe::Result {
    let viewport = egui::ViewportBuilder::default().with_inner_size([900.0, 640.0]);
    let options = eframe::NativeOptions { viewport, depth_buffer: DEPTH_BITS, ..Default::default() };
    eframe::run_native(
        "Gouraud playground",
        options,
        Box::new(|creation| Ok(Box::new(Playground { scene: Scene::default(), painter: Painter::new(creation)? }))),
    )
}
