//! OpenGL's fixed-function drawing inside Bevy's 3D pass, through [Gouraud](gouraud).
//!
//! Add [`GouraudPlugin`], and put systems that make GL calls in the [`DrawGl`] schedule.
//!
//! ```no_run
//! use bevy::prelude::*;
//! use bevy_gouraud::{DrawGl, Gl, GouraudPlugin, gouraud::Capability};
//!
//! fn draw(mut gl: ResMut<Gl>) -> Result {
//!     gl.enable(Capability::Lighting)?;
//!     gl.enable(Capability::Light0)?;
//!     Ok(gl.solid_torus(0.3, 1.0, 24, 48)?)
//! }
//!
//! App::new().add_plugins((DefaultPlugins, GouraudPlugin)).add_systems(DrawGl, draw).run();
//! ```

mod cameras;
mod gl;
mod images;
mod order;

use bevy::core_pipeline::core_3d::{main_opaque_pass_3d, main_transparent_pass_3d};
use bevy::core_pipeline::{Core3d, Core3dSystems};
use bevy::ecs::schedule::ScheduleLabel;
use bevy::prelude::*;
use bevy::render::camera::extract_cameras;
use bevy::render::render_asset::RenderAssets;
use bevy::render::texture::GpuImage;
use bevy::render::{MainWorld, RenderApp};

pub use gl::Gl;
pub use gouraud;
pub use images::GlImage;

/// Adds the [`Gl`] resource, and runs the [`DrawGlImage`] and [`DrawGl`] schedules at the end of each frame.
#[derive(Default)]
pub struct GouraudPlugin;

/// Runs once for each active 3D camera, after `Last`.
///
/// The viewport and the projection are the camera's, and the modelview matrix is its view, so vertices are in world
/// space. GL draws straight after Bevy's opaque meshes, with the same depth buffer. For a camera with `invert_culling`,
/// the front face is the opposite of the usual one while the schedule runs.
#[derive(ScheduleLabel, Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct DrawGl;

/// Runs once for each [`GlImage`], before [`DrawGl`]. Both matrices are the identity, and the viewport is the image.
#[derive(ScheduleLabel, Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct DrawGlImage;

impl Plugin for GouraudPlugin {
    fn build(&self, app: &mut App) {
        app.init_schedule(DrawGl).init_schedule(DrawGlImage);
    }

    fn finish(&self, app: &mut App) {
        let Some(render_app) = app.get_sub_app_mut(RenderApp) else { return };
        render_app
            .init_resource::<cameras::Views>()
            .init_resource::<images::DepthBuffers>()
            .add_systems(ExtractSchedule, (add_pass.run_if(run_once), record.after(extract_cameras)));
    }

    // Only now has every plug-in finished, and the renderer its device.
    fn cleanup(&self, app: &mut App) {
        if let Some(gl) = Gl::on_device_of(app.world()) {
            app.insert_resource(gl);
        }
    }
}

/// This waits for the first frame, when all plug-ins have added their passes.
fn add_pass(mut schedules: ResMut<Schedules>) {
    let paint = cameras::paint.before(main_transparent_pass_3d).in_set(Core3dSystems::MainPass);
    order::add_directly_after(schedules.entry(Core3d), main_opaque_pass_3d, paint);
}

/// Runs the GL schedules. During extraction the render thread is idle, so what GL submits for itself cannot meet a
/// window that is being resized, nor overtake the last frame.
fn record(render_world: &mut World) {
    render_world.resource_scope(|render_world, mut world: Mut<MainWorld>| {
        if !world.get_resource::<Gl>().is_some_and(|gl| gl.is_on_device_of(render_world)) {
            let Some(gl) = Gl::on_device_of(render_world) else { return };
            world.insert_resource(gl);
        }
        exchange_images(&mut world, render_world);
        images::record(&mut world, render_world);
        cameras::record(&mut world, render_world);
        exchange_images(&mut world, render_world);
    });
}

/// Lends the device's images to [`Gl`], or gives them back.
fn exchange_images(world: &mut World, render_world: &mut World) {
    let mut images = render_world.resource_mut::<RenderAssets<GpuImage>>();
    std::mem::swap(&mut world.resource_mut::<Gl>().images, images.bypass_change_detection());
}

/// Compiles the guide's example.
#[cfg(doctest)]
#[doc = include_str!("../../docs/bevy.md")]
struct Guide;
