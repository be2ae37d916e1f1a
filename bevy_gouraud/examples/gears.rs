//! Three gears, lit by GL, that turn among Bevy's PBR meshes.
//!
//!     cargo run --release --example gears

use bevy::prelude::*;
use bevy::render::view::Tonemapping;
use bevy_gouraud::gouraud::{self, Capability, Context, Face, Light, LightParam, MaterialParam, Primitive};
use bevy_gouraud::{DrawGl, Gl, GouraudPlugin};
use std::f32::consts::TAU;

/// Along the pitch circle, from one tooth to the next.
const PITCH: f32 = 0.4;

#[derive(Component)]
struct Gear {
    list: u32,
    color: Srgba,
    /// In radians a second.
    speed: f32,
}

fn main() -> AppExit {
    App::new()
        .add_plugins((DefaultPlugins, GouraudPlugin))
        .add_systems(Startup, (spawn_stage, spawn_gears))
        .add_systems(Update, turn)
        .add_systems(DrawGl, draw)
        .run()
}

fn spawn_stage(
    mut commands: Commands,
    mut meshes: ResMut<Assets<Mesh>>,
    mut materials: ResMut<Assets<StandardMaterial>>,
) {
    commands.spawn((
        Camera3d::default(),
        Tonemapping::Linear,
        Transform::from_xyz(2.5, 3.5, 7.0).looking_at(Vec3::Y * 1.2, Vec3::Y),
    ));
    commands.spawn((
        DirectionalLight { illuminance: 2500.0, ..default() },
        Transform::from_xyz(2.0, 4.0, 3.0).looking_at(Vec3::ZERO, Vec3::Y),
    ));
    for (mesh, color, place) in [
        (meshes.add(Plane3d::new(Vec3::Y, Vec2::splat(4.0))), Color::srgb(0.5, 0.5, 0.55), Vec3::ZERO),
        (meshes.add(Sphere::new(0.6)), Color::srgb(0.9, 0.75, 0.3), Vec3::new(-1.3, 0.6, 0.9)),
        (meshes.add(Cuboid::new(1.2, 2.6, 0.8)), Color::srgb(0.8, 0.8, 0.8), Vec3::new(1.7, 1.3, -1.2)),
    ] {
        commands.spawn((Mesh3d(mesh), MeshMaterial3d(materials.add(color)), Transform::from_translation(place)));
    }
}

fn spawn_gears(mut commands: Commands, mut gl: ResMut<Gl>) -> Result {
    let (hub, reach) = (Vec3::new(-0.5, 0.9, 0.0), 30.0 * PITCH / TAU);
    for (teeth, color, offset, phase) in [
        (20, Srgba::rgb(0.8, 0.1, 0.0), Vec3::ZERO, 0.0),
        (10, Srgba::rgb(0.0, 0.8, 0.2), Vec3::X * reach, TAU / 20.0),
        (10, Srgba::rgb(0.2, 0.2, 1.0), Vec3::Y * reach, 0.0),
    ] {
        let gear =
            Gear { list: gl.compile_list(|gl| gear(gl, teeth))?, color, speed: if teeth == 20 { 0.5 } else { -1.0 } };
        commands.spawn((gear, Transform::from_translation(hub + offset).with_rotation(Quat::from_rotation_z(phase))));
    }
    Ok(())
}

/// Around the z axis, with a tooth on the x axis.
fn gear(gl: &mut Context, teeth: u32) -> gouraud::Result {
    let radius = teeth as f32 * PITCH / TAU;
    let corner = |i: u32| {
        let (share, height) = [(-0.3, -0.1), (-0.13, 0.1), (0.13, 0.1), (0.3, -0.1)][i as usize % 4];
        Vec2::from_angle(((i / 4) as f32 + share) / teeth as f32 * TAU) * (radius + height)
    };
    gl.primitive(Primitive::Quads, |gl| {
        for [a, b] in (0..4 * teeth).map(|i| [corner(i), corner(i + 1)]) {
            let [inner_a, inner_b] = [a, b].map(|outer| outer.normalize() * 0.25);
            let front = |point: Vec2| point.extend(0.2);
            let back = |point: Vec2| point.extend(-0.2);
            for quad in [
                [front(inner_a), front(a), front(b), front(inner_b)],
                [front(a), back(a), back(b), front(b)],
                [back(inner_b), back(b), back(a), back(inner_a)],
                [front(inner_b), back(inner_b), back(inner_a), front(inner_a)],
            ] {
                gl.normal((quad[2] - quad[0]).cross(quad[3] - quad[1]).normalize());
                quad.into_iter().for_each(|point| gl.vertex(point));
            }
        }
    })
}

fn turn(time: Res<Time>, gears: Query<(&Gear, &mut Transform)>) {
    for (gear, mut transform) in gears {
        transform.rotate_z(gear.speed * time.delta_secs());
    }
}

fn draw(mut gl: ResMut<Gl>, gears: Query<(&Gear, &GlobalTransform)>) -> Result {
    gl.enable(Capability::Lighting)?;
    gl.enable(Capability::Light0)?;
    gl.light(Light::Light0, LightParam::Position, [2.0, 4.0, 6.0, 0.0])?;
    for (gear, transform) in gears {
        gl.material(Face::Front, MaterialParam::AmbientAndDiffuse, gear.color.to_f32_array())?;
        gl.with_matrix(|gl| {
            gl.mult_matrix(transform.to_matrix().to_cols_array_2d())?;
            gl.call_list(gear.list)
        })?;
    }
    Ok(())
}
