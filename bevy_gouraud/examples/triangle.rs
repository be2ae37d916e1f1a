//! The first program of docs/embedding.md.

use bevy::prelude::*;
use bevy_gouraud::gouraud::{Capability, Primitive};
use bevy_gouraud::{DrawGl, Gl, GouraudPlugin};

fn main() {
    let mut app = App::new();
    app.add_plugins((DefaultPlugins, GouraudPlugin)).add_systems(DrawGl, draw);
    app.world_mut().spawn((Camera3d::default(), Transform::from_xyz(0.0, 0.0, 4.0)));
    app.run();
}

fn draw(mut gl: ResMut<Gl>) -> Result {
    gl.enable(Capability::Lighting)?;
    gl.enable(Capability::Light0)?;
    let corners = [[-1.0, -1.0, 0.0], [1.0, -1.0, 0.0], [0.0, 1.0, 0.0]];
    Ok(gl.primitive(Primitive::Triangles, |gl| corners.into_iter().for_each(|corner| gl.vertex(corner)))?)
}
