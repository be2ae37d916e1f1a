//! What `playground.js` calls: the scene on a canvas, and its controls as HTML.
#![cfg(target_family = "wasm")]

use gouraud::{Config, Context, Framebuffer, Gpu, wgpu};
use gouraud_playground::{Control, Field, Scene};
use wasm_bindgen::prelude::*;
use web_sys::HtmlCanvasElement;

/// The scene, and the context that shows it.
#[wasm_bindgen]
pub struct Playground {
    scene: Scene,
    framebuffer: Framebuffer,
    gl: Context,
}

#[wasm_bindgen]
impl Playground {
    /// Fails, with a reason for the user, where there is no WebGPU.
    pub async fn open(canvas: HtmlCanvasElement) -> Result<Self, JsError> {
        let gpu = Gpu::new_async().await?;
        let instance = gpu.instance().ok_or_else(|| JsError::new("the device has no instance"))?;
        let mut config = Config::default();
        (config.double_buffered, config.alpha, config.samples) = (true, false, 4);
        let framebuffer =
            Framebuffer::window(&gpu, instance.create_surface(wgpu::SurfaceTarget::Canvas(canvas))?, 1, 1, config)?;
        Ok(Self { scene: Scene::default(), gl: Context::with_framebuffer(&framebuffer)?, framebuffer })
    }

    /// The size is in the screen's pixels.
    pub fn draw(&mut self, width: u16, height: u16) -> Result<(), JsError> {
        self.framebuffer.resize(width.into(), height.into())?;
        self.gl.viewport(0, 0, width.into(), height.into())?;
        self.scene.draw(&mut self.gl)?;
        Ok(self.gl.swap_buffers()?)
    }

    /// See [`Scene::set`].
    pub fn set(&mut self, group: usize, control: usize, first: usize, values: &[f32]) {
        self.scene.set(group, control, first, values);
    }

    /// All of one control's.
    pub fn values(&self, group: usize, control: usize) -> Option<Vec<f32>> {
        Some(self.scene.groups().get(group)?.controls.get(control)?.values.clone())
    }

    /// By so many degrees.
    pub fn turn(&mut self, about_x: f32, about_y: f32) {
        self.scene.turn = [self.scene.turn[0] + about_x, self.scene.turn[1] + about_y];
    }

    /// See [`Scene::c_source`].
    pub fn c_source(&self) -> String {
        self.scene.c_source()
    }

    /// Each input has the first three arguments of [`set`](Self::set) in its `data-place`, and no value yet.
    pub fn controls_html(&self) -> String {
        let groups = self.scene.groups().iter().enumerate().map(|(place, group)| {
            let rows = group
                .controls
                .iter()
                .enumerate()
                .map(|(row, control)| control_html(&format!("{place} {row}"), control));
            let (open, rows) = (if group.is_open { " open" } else { "" }, rows.collect::<String>());
            format!("<details{open}><summary>{}</summary>{rows}</details>", group.title)
        });
        groups.collect()
    }
}

fn control_html(place: &str, control: &Control) -> String {
    let (name, mut first, mut inputs) = (control.name(), 0, String::new());
    for field in &control.fields {
        let part = if let Field::Slider(part, ..) = field { part } else { "" };
        let common = format!(r#"data-place="{place} {first}" aria-label="{}""#, format!("{name} {part}").trim());
        inputs += &match field {
            Field::Switch => format!(r#"<input type="checkbox" {common}>"#),
            Field::Color => format!(r#"<input type="color" {common}>"#),
            Field::Slider(_, least, most) => format!(
                r#"<label><span>{part}</span><input type="range" min="{least}" max="{most}" step="0.01" {common}><output></output></label>"#
            ),
            Field::Choice(choices) => {
                let options = choices.iter().map(|(name, value)| format!(r#"<option value="{value}">{name}</option>"#));
                format!("<select {common}>{}</select>", options.collect::<String>())
            }
        };
        first += field.width();
    }
    format!(r#"<div class="control"><code>{name}</code>{inputs}<small>{}</small></div>"#, control.hint())
}
