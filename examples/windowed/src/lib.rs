//! GL widgets for eframe. Any number of them share one context, and they may lie in scroll areas.

use eframe::{egui, egui_wgpu};
use gouraud::{Context, Gpu, PassFormat, PassRect, ShareGroup, View, wgpu};

/// For `NativeOptions::depth_buffer`.
pub const DEPTH_BITS: u8 = 24;

/// A context on eframe's device.
pub struct Painter {
    gl: Context,
    format: PassFormat,
}

impl Painter {
    /// Fails unless eframe draws with wgpu.
    pub fn new(creation: &eframe::CreationContext) -> Result<Self, Box<dyn std::error::Error + Send + Sync>> {
        let host = creation.wgpu_render_state.as_ref().ok_or("eframe is not on wgpu")?;
        let format = PassFormat::new(host.target_format, egui_wgpu::depth_format_from_bits(DEPTH_BITS, 0));
        let gl = Context::embedded(&ShareGroup::new(&Gpu::from_device(&host.device, &host.queue)), format, 0, 0)?;
        Ok(Self { gl, format })
    }

    /// Shows what `draw` draws in `rect`, which is its viewport.
    pub fn paint(&mut self, ui: &egui::Ui, rect: egui::Rect, draw: impl FnOnce(&mut Context) -> gouraud::Result) {
        let pixels = rect * ui.pixels_per_point();
        let (corner, size) = (pixels.min.round(), pixels.max.round() - pixels.min.round());
        let area = PassRect::new(corner.x as i32, corner.y as i32, size.x as u32, size.y as u32);
        let gl = &mut self.gl;
        match gl.begin_view(self.format, area).and_then(|()| draw(gl)).and_then(|()| gl.end_view()) {
            Ok(view) => _ = ui.painter().add(egui_wgpu::Callback::new_paint_callback(rect, Painting(view))),
            Err(error) => eprintln!("{error}"),
        }
    }
}

struct Painting(View);

impl egui_wgpu::CallbackTrait for Painting {
    fn paint(
        &self,
        info: egui::PaintCallbackInfo,
        pass: &mut wgpu::RenderPass<'static>,
        _: &egui_wgpu::CallbackResources,
    ) {
        let clip = info.clip_rect_in_pixels();
        self.0.render(pass, PassRect::new(clip.left_px, clip.top_px, clip.width_px as u32, clip.height_px as u32));
    }
}
