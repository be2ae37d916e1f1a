//! The context, as a resource.

use bevy::ecs::schedule::ScheduleLabel;
use bevy::prelude::*;
use bevy::render::render_asset::RenderAssets;
use bevy::render::renderer::{RenderDevice, RenderQueue};
use bevy::render::texture::GpuImage;
use gouraud::{
    Capability, Context, FrontFace, GetParam, GlEnum, Gpu, MatrixMode, PassFormat, PassRect, ShareGroup, View, wgpu,
};

/// The app's one GL context. It derefs to [`Context`], whose methods are GL's calls.
///
/// Any system may set state or make lists and textures, from `Startup` on. They last from frame to frame, unless Bevy
/// replaces a lost device. Only what [`DrawGl`](crate::DrawGl) and [`DrawGlImage`](crate::DrawGlImage) draw is shown.
/// Unlike in GL, the depth test starts out on.
#[derive(Resource, Deref, DerefMut)]
pub struct Gl {
    #[deref]
    context: Context,
    pub(crate) gpu: Gpu,
    target: Option<Entity>,
    /// Empty outside the GL schedules.
    pub(crate) images: RenderAssets<GpuImage>,
}

/// Where one run of a schedule draws.
pub(crate) struct Target {
    pub entity: Entity,
    pub format: PassFormat,
    pub area: PassRect,
    /// Whether the matrices reverse the winding of polygons.
    pub is_mirrored: bool,
    pub projection: Mat4,
    pub modelview: Mat4,
}

impl Gl {
    /// The camera or [`GlImage`](crate::GlImage) that is being drawn for. `None` outside the GL schedules.
    pub fn target(&self) -> Option<Entity> {
        self.target
    }

    /// Has the bound 2D texture sample a Bevy image, with t = 0 at its top. Filters and wrap modes stay GL's.
    ///
    /// Call it at each run of a GL schedule. It returns false, and does nothing, until the image is on the device.
    ///
    /// # Errors
    ///
    /// `InvalidValue` unless the image is 2D, with one layer, and of a colour format that can be filtered.
    pub fn sample_image(&mut self, image: impl Into<AssetId<Image>>) -> gouraud::Result<bool> {
        let Some(image) = self.images.get(image) else { return Ok(false) };
        self.context.tex_image_host(&image.texture).map(|()| true)
    }

    pub(crate) fn on_device_of(world: &World) -> Option<Self> {
        let gpu =
            Gpu::from_device(world.get_resource::<RenderDevice>()?.wgpu_device(), world.get_resource::<RenderQueue>()?);
        let format = PassFormat::new(wgpu::TextureFormat::Rgba8Unorm, None);
        let mut context = Context::embedded(&ShareGroup::new(&gpu), format, 0, 0).ok()?;
        context.enable(Capability::DepthTest).ok()?;
        Some(Self { context, gpu, target: None, images: default() })
    }

    pub(crate) fn is_on_device_of(&self, world: &World) -> bool {
        world.get_resource::<RenderDevice>().is_none_or(|device| device.wgpu_device() == self.gpu.device())
    }

    /// Returns the front face to go back to, if it had to change.
    fn begin_target(&mut self, target: &Target) -> gouraud::Result<Option<FrontFace>> {
        self.begin_view(target.format, target.area)?;
        for (mode, matrix) in [(MatrixMode::Projection, target.projection), (MatrixMode::Modelview, target.modelview)] {
            self.matrix_mode(mode)?;
            self.load_matrix(matrix.to_cols_array_2d())?;
        }
        self.target = Some(target.entity);
        target.is_mirrored.then(|| self.reverse_front_face()).transpose()
    }

    /// Returns the one that it had.
    fn reverse_front_face(&mut self) -> gouraud::Result<FrontFace> {
        let mut code = [0];
        self.get_integerv(GetParam::FrontFace, &mut code)?;
        let is_clockwise = code[0] as u32 == FrontFace::Cw.to_gl();
        self.front_face(if is_clockwise { FrontFace::Ccw } else { FrontFace::Cw })?;
        Ok(if is_clockwise { FrontFace::Cw } else { FrontFace::Ccw })
    }

    fn end_target(&mut self, front_face: Option<FrontFace>) -> gouraud::Result<View> {
        self.target = None;
        // A system that failed between Begin and End must not stop all later frames.
        let view = self.end_view().inspect_err(|_| _ = self.end());
        front_face.map_or(Ok(()), |usual| self.front_face(usual)).and(view)
    }
}

impl Target {
    /// `None` after an error, which is logged.
    pub fn run(&self, world: &mut World, schedule: impl ScheduleLabel) -> Option<View> {
        let begun = world.resource_mut::<Gl>().begin_target(self);
        let view = begun.and_then(|front_face| {
            world.run_schedule(schedule);
            world.resource_mut::<Gl>().end_target(front_face)
        });
        view.inspect_err(|error| error!("GL cannot draw for {}: {error}", self.entity)).ok()
    }
}
