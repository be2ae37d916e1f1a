//! Drawing inside the main pass of each 3D camera.

use crate::DrawGl;
use crate::gl::Target;
use bevy::camera::MainPassResolutionOverride;
use bevy::core_pipeline::core_3d::CORE_3D_DEPTH_FORMAT;
use bevy::ecs::entity::EntityHashMap;
use bevy::prelude::*;
use bevy::render::camera::CameraMainPassTextureFormats;
use bevy::render::render_resource::{RenderPassDescriptor, StoreOp};
use bevy::render::renderer::{RenderContext, ViewQuery};
use bevy::render::sync_world::RenderEntity;
use bevy::render::view::{ViewDepthStencilTexture, ViewTarget};
use gouraud::{PassFormat, PassRect, View};

/// This frame's drawing and the whole of its target, by the camera's entity in the render world.
#[derive(Resource, Default)]
pub(crate) struct Views(EntityHashMap<(View, PassRect)>);

/// Bevy's depth runs from 1 at the near plane to 0, and GL's from -1 to 1.
const GL_FROM_BEVY_CLIP: Mat4 =
    Mat4::from_cols(Vec4::X, Vec4::Y, Vec4::new(0.0, 0.0, -2.0, 0.0), Vec4::new(0.0, 0.0, 1.0, 1.0));

type CameraParts<'a> = (Entity, &'a RenderEntity, &'a Camera, &'a GlobalTransform, &'a Msaa);

pub(crate) fn record(world: &mut World, render_world: &mut World) {
    let formats = render_world.resource::<CameraMainPassTextureFormats>();
    let describe = |(entity, in_render_world, camera, transform, msaa): CameraParts| {
        // Only cameras that will render have a format.
        let mut format = PassFormat::new(*formats.get(&in_render_world.id())?, Some(CORE_3D_DEPTH_FORMAT));
        (format.samples, format.reversed_z) = (msaa.samples(), true);
        // Whatever its format: Bevy honours a `CompositingSpace` only for 2D cameras.
        format.linear = true;
        let (viewport, whole) = (camera.physical_viewport_rect()?, camera.physical_target_size()?);
        let size =
            render_world.get::<MainPassResolutionOverride>(in_render_world.id()).map_or(viewport.size(), |size| size.0);
        let target = Target {
            entity,
            format,
            area: PassRect::new(viewport.min.x as i32, viewport.min.y as i32, size.x, size.y),
            is_mirrored: camera.invert_culling,
            projection: GL_FROM_BEVY_CLIP * camera.clip_from_view(),
            modelview: transform.to_matrix().inverse(),
        };
        Some((camera.order, in_render_world.id(), target, PassRect::new(0, 0, whole.x, whole.y)))
    };
    let mut cameras: Vec<_> =
        world.query_filtered::<CameraParts, With<Camera3d>>().iter(world).filter_map(describe).collect();
    cameras.sort_by_key(|(order, ..)| *order);
    let views = &mut render_world.resource_mut::<Views>().0;
    views.clear();
    for (_, camera, target, whole) in cameras {
        views.extend(target.run(world, DrawGl).filter(|view| !view.is_empty()).map(|view| (camera, (view, whole))));
    }
}

pub(crate) fn paint(
    camera: ViewQuery<(&ViewTarget, &ViewDepthStencilTexture)>,
    views: Res<Views>,
    mut context: RenderContext,
) {
    let Some((view, whole)) = views.0.get(&camera.entity()) else { return };
    let (color, depth) = camera.into_inner();
    let descriptor = RenderPassDescriptor {
        label: Some("gouraud"),
        color_attachments: &[Some(color.get_color_attachment())],
        depth_stencil_attachment: Some(depth.get_attachment(StoreOp::Store)),
        ..default()
    };
    view.render(&mut context.command_encoder().begin_render_pass(&descriptor), *whole);
}
