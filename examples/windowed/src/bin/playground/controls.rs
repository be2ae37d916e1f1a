//! The side panel.

use crate::scene::{Lamp, Scene, Surface};
use eframe::egui::{CollapsingHeader, Slider, Ui};

pub fn show(ui: &mut Ui, scene: &mut Scene) {
    ui.heading("Light model");
    ui.checkbox(&mut scene.two_side, "two-side");
    ui.checkbox(&mut scene.local_viewer, "local viewer");
    ui.checkbox(&mut scene.separate_specular, "separate specular");
    color(ui, &mut scene.ambient, "scene ambient");
    ui.checkbox(&mut scene.color_material, "colour material");
    ui.checkbox(&mut scene.textured, "texture");
    ui.checkbox(&mut scene.flat, "flat shading");

    ui.heading("Lights");
    for (i, light) in scene.lamps.iter_mut().enumerate() {
        CollapsingHeader::new(format!("light {i}")).default_open(i == 0).show(ui, |ui| lamp(ui, light));
    }
    ui.heading("Materials");
    for (name, material) in ["front", "back"].into_iter().zip(&mut scene.surfaces) {
        CollapsingHeader::new(name).default_open(name == "front").show(ui, |ui| surface(ui, material));
    }
}

fn color(ui: &mut Ui, value: &mut [u8; 3], name: &str) {
    ui.horizontal(|ui| {
        ui.color_edit_button_srgb(value);
        ui.label(name);
    });
}

fn lamp(ui: &mut Ui, lamp: &mut Lamp) {
    ui.horizontal(|ui| {
        ui.color_edit_button_srgb(&mut lamp.color);
        ui.checkbox(&mut lamp.on, "on");
        ui.checkbox(&mut lamp.directional, "directional");
        ui.checkbox(&mut lamp.spot, "spot");
    });
    for (part, name) in lamp.position.iter_mut().zip(["x", "y", "z"]) {
        ui.add(Slider::new(part, -5.0..=5.0).text(name));
    }
    ui.add_enabled(lamp.spot, Slider::new(&mut lamp.cutoff, 0.0..=90.0).text("cutoff"));
    ui.add_enabled(lamp.spot, Slider::new(&mut lamp.exponent, 0.0..=128.0).text("exponent"));
    ui.add_enabled(!lamp.directional, Slider::new(&mut lamp.attenuation, 0.0..=0.5).text("attenuation"));
}

fn surface(ui: &mut Ui, surface: &mut Surface) {
    color(ui, &mut surface.color, "ambient and diffuse");
    color(ui, &mut surface.specular, "specular");
    color(ui, &mut surface.emission, "emission");
    ui.add(Slider::new(&mut surface.shininess, 0.0..=128.0).text("shininess"));
}
