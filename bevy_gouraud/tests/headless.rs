//! Renders with no window, and with pipelined rendering. It is one app, since Bevy's shaders take long to compile.

use bevy::asset::RenderAssetUsages;
use bevy::camera::visibility::RenderLayers;
use bevy::camera::{Hdr, MainPassResolutionOverride, RenderTarget, ScalingMode, Viewport};
use bevy::pbr::ScreenSpaceTransmission;
use bevy::prelude::*;
use bevy::render::gpu_readback::{Readback, ReadbackComplete};
use bevy::render::pipelined_rendering::PipelinedRenderingPlugin;
use bevy::render::render_resource::{Extent3d, TextureDimension, TextureFormat, TextureUsages};
use bevy::render::sync_world::RenderEntity;
use bevy::render::view::Tonemapping;
use bevy::render::{Extract, RenderApp, RenderPlugin};
use bevy::window::ExitCondition;
use bevy::winit::WinitPlugin;
use bevy_gouraud::gouraud::{self, *};
use bevy_gouraud::{DrawGl, DrawGlImage, Gl, GlImage, GouraudPlugin};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

/// The diffuse colour at a cosine of 0.8.
const LIT: [u8; 3] = [204, 102, 51];
const BACK: [u8; 3] = [0, 51, 153];
const BOARD: [u8; 3] = [0, 255, 0];
const BLACK: [u8; 3] = [0; 3];
const SAMPLED: [[u8; 3]; 2] = [[200, 10, 90], [30, 220, 140]];

#[derive(Resource)]
struct Sampled(Handle<Image>);

/// A square of 2 by 2 in the plane z = 0, and above it a strip that shows the sampled image.
fn draw(mut gl: ResMut<Gl>, sampled: Res<Sampled>) -> bevy::prelude::Result {
    gl.with_attrib(AttribMask::all(), |gl| {
        gl.enable(Capability::Lighting)?;
        gl.enable(Capability::Light0)?;
        gl.light_modeli(LightModelParam::TwoSide, true)?;
        gl.light_modelfv(LightModelParam::Ambient, &[0.0; 4])?;
        gl.light(Light::Light0, LightParam::Position, [0.0, 0.6, 0.8, 0.0])?;
        gl.material(gouraud::Face::Front, MaterialParam::Diffuse, [1.0, 0.5, 0.25, 1.0])?;
        gl.material(gouraud::Face::Back, MaterialParam::Emission, [0.0, 0.2, 0.6, 1.0])?;
        gl.rectf(-1.0, -1.0, 1.0, 1.0)
    })?;
    if gl.sample_image(&sampled.0)? {
        gl.with_attrib(AttribMask::all(), |gl| {
            gl.enable(Capability::Texture2D)?;
            gl.tex_parameteri(TextureTarget::Texture2D, TexParam::MinFilter, TextureFilter::Nearest)?;
            gl.tex_parameteri(TextureTarget::Texture2D, TexParam::MagFilter, TextureFilter::Nearest)?;
            gl.primitive(Primitive::Quads, |gl| {
                for [s, y] in [[0.0, 1.2], [1.0, 1.2], [1.0, 1.8], [0.0, 1.8]] {
                    gl.tex_coord([s, 0.0]);
                    gl.vertex([2.0 * s - 1.0, y, 0.0]);
                }
            })
        })?;
    }
    Ok(())
}

/// Red above. A farther quad follows, which the depth test must hide.
fn draw_image(mut gl: ResMut<Gl>) -> bevy::prelude::Result {
    gl.clear_color(0.0, 0.2, 0.6, 1.0)?;
    gl.clear(ClearMask::COLOR)?;
    for color in [[1.0, 0.0, 0.0, 1.0], [1.0; 4]] {
        gl.color(color);
        gl.rectf(-1.0, 0.0, 1.0, 1.0)?;
        gl.translate(Vec3::Z * 0.5)?;
    }
    Ok(())
}

/// Marks a camera whose main pass is 32 pixels each way, as under an upscaler.
#[derive(Component)]
struct Reduced;

fn reduce(mut commands: Commands, cameras: Extract<Query<&RenderEntity, With<Reduced>>>) {
    for camera in &cameras {
        commands.entity(camera.id()).insert(MainPassResolutionOverride(UVec2::splat(32)));
    }
}

/// An image that is read back at every frame, and what points of it should show.
struct Case {
    name: &'static str,
    image: Handle<Image>,
    bytes: Arc<Mutex<Vec<u8>>>,
    /// From -1 to 1 each way, with y up.
    expected: Vec<([f32; 2], [u8; 3])>,
}

impl Case {
    fn new(app: &mut App, name: &'static str, expected: &[([f32; 2], [u8; 3])]) -> Self {
        let mut image = Image::new_target_texture(64, 64, TextureFormat::Rgba8UnormSrgb, None);
        image.texture_descriptor.usage |= TextureUsages::COPY_SRC;
        let (image, bytes) =
            (app.world_mut().resource_mut::<Assets<Image>>().add(image), Arc::<Mutex<Vec<u8>>>::default());
        let latest = bytes.clone();
        let keep = move |done: On<ReadbackComplete>| latest.lock().unwrap().clone_from(&done.data);
        app.world_mut().spawn(Readback::texture(image.clone())).observe(keep);
        Self { name, image, bytes, expected: expected.into() }
    }

    /// It sees from -2 to 2 in the plane z = 0.
    fn camera(&self, z: f32) -> impl Bundle {
        let projection = PerspectiveProjection { fov: 2.0 * 0.4_f32.atan(), ..default() };
        let place = Transform::from_xyz(0.0, 0.0, z).looking_at(Vec3::ZERO, Vec3::Y);
        (
            Camera3d::default(),
            RenderTarget::from(self.image.clone()),
            Projection::from(projection),
            Tonemapping::None,
            place,
        )
    }

    fn fault(&self, side: u32) -> Option<String> {
        let Some(picture) = Picture::new(side, side, self.bytes.lock().unwrap().clone()) else {
            return Some(format!("{}: no picture of that size", self.name));
        };
        picture.save_png(format!("{}/{}.png", env!("CARGO_TARGET_TMPDIR"), self.name)).unwrap();
        self.expected.iter().find_map(|&([x, y], color)| {
            let found = picture.pixel(((1.0 + x) / 2.0 * side as f32) as u32, ((1.0 - y) / 2.0 * side as f32) as u32);
            let is_off = found.iter().zip(color).any(|(found, wanted)| found.abs_diff(wanted) > 1);
            is_off.then(|| format!("{}: {found:?} at {x}, {y}, for {color:?}", self.name))
        })
    }
}

/// Bevy takes some frames to get its meshes and shaders ready.
fn settle(app: &mut App, cases: &[Case], side: u32) {
    let start = Instant::now();
    loop {
        app.update();
        let faults: Vec<_> = cases.iter().filter_map(|case| case.fault(side)).collect();
        if faults.is_empty() {
            return;
        }
        assert!(start.elapsed() < Duration::from_secs(120) && app.should_exit().is_none(), "{faults:#?}");
    }
}

fn headless_app() -> App {
    let mut app = App::new();
    let plugins = DefaultPlugins
        .set(WindowPlugin { primary_window: None, exit_condition: ExitCondition::DontExit, ..default() })
        .set(RenderPlugin { synchronous_pipeline_compilation: true, ..default() })
        .disable::<WinitPlugin>();
    app.add_plugins((plugins, GouraudPlugin)).insert_resource(ClearColor(Color::BLACK));
    app.add_systems(DrawGl, draw).add_systems(DrawGlImage, draw_image);
    assert!(app.is_plugin_added::<PipelinedRenderingPlugin>());
    app.sub_app_mut(RenderApp).add_systems(ExtractSchedule, reduce);
    app.finish();
    app.cleanup();

    // A board across the lower half of GL's square. Its left is in front of that, and its right behind.
    let world = app.world_mut();
    let mesh = world.add_asset(Cuboid::new(3.0, 0.6, 0.01));
    let material =
        world.add_asset(StandardMaterial { base_color: Color::srgb(0.0, 1.0, 0.0), unlit: true, ..default() });
    let place = Transform::from_xyz(0.0, -0.5, 0.0).with_rotation(Quat::from_rotation_y(0.1));
    world.spawn((Mesh3d(mesh), MeshMaterial3d::<StandardMaterial>(material), place));
    // A pane of clear glass in front of it all, for the cameras that see layer 1.
    let mesh = world.add_asset(Rectangle::new(3.0, 3.0));
    let glass = StandardMaterial {
        specular_transmission: 1.0,
        ior: 1.0,
        perceptual_roughness: 0.0,
        reflectance: 0.0,
        ..default()
    };
    let material = MeshMaterial3d::<StandardMaterial>(world.add_asset(glass));
    world.spawn((Mesh3d(mesh), material, Transform::from_xyz(0.0, 0.0, 1.0), RenderLayers::layer(1)));
    world.insert_resource(GlobalAmbientLight::NONE);
    let (size, texels) = (Extent3d { width: 2, ..default() }, SAMPLED.map(|[r, g, b]| [r, g, b, 255]).concat());
    let image = Image::new(size, TextureDimension::D2, texels, TextureFormat::Rgba8UnormSrgb, RenderAssetUsages::all());
    let image = world.add_asset(image);
    world.insert_resource(Sampled(image));
    app
}

#[test]
fn gl_and_meshes_hide_each_other_for_every_kind_of_camera() {
    let app = &mut headless_app();
    let front = [
        ([0.0, 0.25], LIT),
        ([-0.25, -0.25], BOARD),
        ([0.25, -0.25], LIT),
        ([0.62, -0.25], BOARD),
        ([0.9, 0.9], BLACK),
        ([-0.25, 0.75], SAMPLED[0]),
        ([0.25, 0.75], SAMPLED[1]),
    ];
    let [plain, multisampled, hdr, parallel] =
        ["plain", "multisampled", "hdr", "parallel"].map(|name| Case::new(app, name, &front));
    let behind = Case::new(app, "behind", &[([0.0, 0.25], BACK), ([-0.25, -0.25], BOARD), ([0.25, -0.25], BACK)]);
    let split =
        Case::new(app, "split", &[([-0.5, 0.6], LIT), ([0.5, -0.4], BACK), ([0.5, 0.6], BLACK), ([0.0, 0.0], BLACK)]);
    // Its eight linear bits cannot hold the darker colours.
    let srgb = Case::new(app, "srgb", &front[..5]);
    let mirrored = Case::new(app, "mirrored", &front.map(|([x, y], color)| ([-x, y], color)));
    let mut in_corner = front.map(|([x, y], color)| ([(x - 1.0) / 2.0, (y + 1.0) / 2.0], color)).to_vec();
    in_corner.push(([0.25, -0.25], BLACK));
    let reduced = Case::new(app, "reduced", &in_corner);
    let through_glass = Case::new(app, "through_glass", &[([0.0, 0.25], LIT), ([0.9, 0.9], BLACK)]);
    let drawn = Case::new(app, "drawn", &[([0.0, 0.5], [255, 0, 0]), ([0.0, -0.5], BACK)]);

    let world = app.world_mut();
    world.spawn((plain.camera(5.0), Msaa::Off));
    world.spawn((multisampled.camera(5.0), Msaa::Sample4));
    world.spawn((hdr.camera(5.0), Hdr, Msaa::Sample4));
    let scaling_mode = ScalingMode::FixedVertical { viewport_height: 4.0 };
    let projection = OrthographicProjection { scaling_mode, ..OrthographicProjection::default_3d() };
    world.spawn((parallel.camera(5.0), Msaa::Off)).insert(Projection::from(projection));
    world.spawn((behind.camera(-5.0), Msaa::Off));
    for (order, z) in [(0, 5.0), (1, -5.0)] {
        let viewport =
            Viewport { physical_position: UVec2::splat(32 * order), physical_size: UVec2::splat(32), ..default() };
        world.spawn((
            split.camera(z),
            Msaa::Off,
            Camera { viewport: Some(viewport), order: order as isize, ..default() },
        ));
    }
    world.spawn((srgb.camera(5.0), Msaa::Off, CompositingSpace::Srgb));
    let mirror = Transform::from_xyz(0.0, 0.0, 5.0).with_scale(Vec3::new(-1.0, 1.0, 1.0));
    world.spawn((mirrored.camera(5.0), Msaa::Off, Camera { invert_culling: true, ..default() })).insert(mirror);
    world.spawn((reduced.camera(5.0), Msaa::Off, Reduced));
    world.spawn((through_glass.camera(5.0), Msaa::Off, RenderLayers::layer(1), ScreenSpaceTransmission::default()));
    world.spawn(GlImage(drawn.image.clone()));
    let mut cases =
        vec![plain, multisampled, hdr, parallel, behind, srgb, mirrored, through_glass, drawn, split, reduced];
    settle(app, &cases, 64);

    // The last two have sizes of their own.
    cases.truncate(cases.len() - 2);
    for case in &cases {
        let mut images = app.world_mut().resource_mut::<Assets<Image>>();
        images.get_mut(&case.image).unwrap().resize(Extent3d { width: 128, height: 128, ..default() });
    }
    settle(app, &cases, 128);
}

#[test]
fn the_first_program_of_the_manual_is_the_one_that_is_built() {
    let (_, program) = include_str!("../examples/triangle.rs").split_once("\n\n").unwrap();
    assert!(include_str!("../../docs/embedding.md").contains(program));
}
