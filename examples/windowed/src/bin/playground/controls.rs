//! The side panel.

use eframe::egui::{CollapsingHeader, ComboBox, Slider, Ui};
use gouraud_playground::{Control, Field, Scene};

pub fn show(ui: &mut Ui, scene: &mut Scene) {
    for (place, group) in scene.groups().to_vec().into_iter().enumerate() {
        CollapsingHeader::new(group.title).default_open(group.is_open).show(ui, |ui| {
            for (row, control) in group.controls.iter().enumerate() {
                let edited = ui.push_id(row, |ui| edit(ui, control)).inner;
                if edited != control.values {
                    scene.set(place, row, 0, &edited);
                }
            }
        });
    }
    if ui.button("Copy the C").clicked() {
        ui.copy_text(scene.c_source());
    }
}

/// Returns the new values.
fn edit(ui: &mut Ui, control: &Control) -> Vec<f32> {
    let (mut values, mut first) = (control.values.clone(), 0);
    if !matches!(control.fields[0], Field::Switch | Field::Color) {
        ui.label(control.name());
    }
    for field in &control.fields {
        let own = &mut values[first..first + field.width()];
        match field {
            Field::Switch => {
                let mut is_on = own[0] != 0.0;
                ui.checkbox(&mut is_on, control.name());
                own[0] = is_on.into();
            }
            Field::Color => {
                _ = ui.horizontal(|ui| {
                    let mut bytes = [0, 1, 2].map(|part| (own[part] * 255.0).round() as u8);
                    if ui.color_edit_button_srgb(&mut bytes).changed() {
                        own.copy_from_slice(&bytes.map(|byte| f32::from(byte) / 255.0));
                    }
                    ui.label(control.name());
                })
            }
            &Field::Slider(name, least, most) => _ = ui.add(Slider::new(&mut own[0], least..=most).text(name)),
            Field::Choice(choices) => {
                let chosen = choices.iter().find(|choice| choice.1 == own[0]).map_or("", |choice| choice.0);
                ComboBox::from_id_salt(first).selected_text(chosen).show_ui(ui, |ui| {
                    choices.iter().for_each(|&(name, value)| _ = ui.selectable_value(&mut own[0], value, name));
                });
            }
        }
        first += field.width();
    }
    if !control.hint().is_empty() {
        ui.weak(control.hint());
    }
    values
}
