//! A lighting playground: GL draws inside egui's own render pass, under live controls.
//!
//!     cargo run --release -p gouraud-windowed --bin playground

mod controls;
mod scene;
#[allow(dead_code)]
#[path = "../../../../common/shapes.rs"]
mod shapes;

use eframe::{egui, egui_wgpu};
use gouraud::{Context, Gpu, PassFormat, ShareGroup, wgpu};
use scene::Scene;

const DEPTH_BITS: u8 = 24;

struct Playground(Scene);

impl eframe::App for Playground {
    fn ui(&mut self, ui: &mut egui::Ui, _: &mut eframe::Frame) {
        egui::Panel::left("controls").exact_size(290.0).show(ui, |ui| {
            egui::ScrollArea::vertical().show(ui, |ui| controls::show(ui, &mut self.0));
        });
        egui::CentralPanel::default().show(ui, |ui| {
            let (rect, response) = ui.allocate_exact_size(ui.available_size(), egui::Sense::drag());
            self.0.turn[0] += 0.5 * response.drag_delta().y;
            self.0.turn[1] += 0.5 * response.drag_delta().x;
            ui.painter().add(egui_wgpu::Callback::new_paint_callback(rect, View { scene: self.0, rect }));
        });
    }
}

/// One frame's request to draw. The context lives in egui's callback resources.
struct View {
    scene: Scene,
    rect: egui::Rect,
}

impl egui_wgpu::CallbackTrait for View {
    fn prepare(
        &self,
        _: &wgpu::Device,
        _: &wgpu::Queue,
        screen: &egui_wgpu::ScreenDescriptor,
        _: &mut wgpu::CommandEncoder,
        resources: &mut egui_wgpu::CallbackResources,
    ) -> Vec<wgpu::CommandBuffer> {
        let area =
            egui::epaint::ViewportInPixels::from_points(&self.rect, screen.pixels_per_point, screen.size_in_pixels);
        let draw = |gl: &mut Context| {
            gl.set_pass_area(area.left_px as u32, area.top_px as u32, area.width_px as u32, area.height_px as u32)?;
            self.scene.draw(gl, area.width_px, area.height_px)?;
            gl.prepare()
        };
        if let Some(Err(error)) = resources.get_mut().map(draw) {
            eprintln!("{error}");
        }
        Vec::new()
    }

    fn paint(
        &self,
        _: egui::PaintCallbackInfo,
        pass: &mut wgpu::RenderPass<'static>,
        resources: &egui_wgpu::CallbackResources,
    ) {
        if let Some(Err(error)) = resources.get::<Context>().map(|gl| gl.render(pass)) {
            eprintln!("{error}");
        }
    }
}

fn main() -> eframe::Result {
    let viewport = egui::ViewportBuilder::default().with_inner_size([900.0, 640.0]);
    let options = eframe::NativeOptions { viewport, depth_buffer: DEPTH_BITS, ..Default::default() };
    eframe::run_native(
        "Gouraud playground",
        options,
        Box::new(|creation| {
            let host = creation.wgpu_render_state.as_ref().ok_or("eframe is not on wgpu")?;
            let format = PassFormat::new(host.target_format, egui_wgpu::depth_format_from_bits(DEPTH_BITS, 0));
            let mut gl =
                Context::embedded(&ShareGroup::new(&Gpu::from_device(&host.device, &host.queue)), format, 0, 0)?;
            scene::compile_shapes(&mut gl)?;
            host.renderer.write().callback_resources.insert(gl);
            Ok(Box::new(Playground(Scene::default())))
        }),
    )
}
