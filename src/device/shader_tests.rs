//! naga's and wgpu's verdicts on the shaders, with no real device.

mod first_index;
mod hlsl_files;
mod wgsl_files;

use super::adapter::{needed_limits, tests::gpu_with};
use super::blit::{BlitBlock, BlitShape};
use super::inputs::Inputs;
use super::pipeline::{Constants, Formats, PipelineKey};
use super::source::{LIGHTING_WGSL, blit, uber_shader};
use crate::draw::*;
use crate::state::{Attribute, Attributes};
use crate::{Face, GlEnum, MaterialParam, TextureTarget};
use naga::back::{hlsl, msl, pipeline_constants, spv};
use naga::valid::{Capabilities, ModuleInfo, ValidationFlags, Validator};
use std::mem::offset_of;

fn validate(text: &str) -> (naga::Module, ModuleInfo) {
    let module = naga::front::wgsl::parse_str(text).unwrap_or_else(|error| panic!("{}", error.emit_to_string(text)));
    let info = Validator::new(ValidationFlags::all(), Capabilities::default()).validate(&module);
    let info = info.unwrap_or_else(|error| panic!("{}", error.emit_to_string(text)));
    (module, info)
}

fn translate(text: &str, overrides: Vec<(String, f64)>) {
    let (module, info) = validate(text);
    let overrides = overrides.into_iter().collect();
    let (module, info) = pipeline_constants::process_overrides(&module, &info, None, &overrides).unwrap();
    assert!(!spv::write_vec(&module, &info, &spv::Options::default(), None).unwrap().is_empty());

    // Metal 2.1 is the first with invariance.
    let options = msl::Options { lang_version: (2, 1), ..Default::default() };
    let (_, translation) = msl::write_string(&module, &info, &options, &Default::default()).unwrap();
    assert!(translation.entry_point_names.iter().all(Result::is_ok));

    let mut text = String::new();
    let reflection =
        hlsl::Writer::new(&mut text, &Default::default(), &Default::default()).write(&module, &info, None).unwrap();
    assert!(reflection.entry_point_names.iter().all(Result::is_ok));
}

/// A shape that the recorder could make.
fn random_shape(random: &mut fastrand::Rng) -> Shape {
    use Features as F;
    let mut one_of = |choices: &[F]| choices[random.usize(..choices.len())];
    let none = F::empty();
    let mut features = one_of(&[none, none, none, F::INDEXED]) | one_of(&[none, F::FOG, F::FOG | F::FOG_COORD]);
    features |= one_of(&[none, F::LOGIC, F::BLENDED_LOGIC]) | one_of(&[none, F::SCISSOR]);
    for optional in
        [F::BACK_STENCIL, F::ALPHA_TEST, F::ALPHA_TO_COVERAGE, F::ALPHA_TO_ONE, F::SAMPLE_COVERAGE, F::SCALE_SOURCE]
    {
        features |= one_of(&[none, optional]);
    }
    features |= one_of(&[none, F::OBJECT_TEXTURES]) | one_of(&[none, F::LINEAR_OUTPUT]) | one_of(&[none, F::TEXTURED]);
    features |= one_of(&[none, none, F::POINTS, F::LINES, F::LINES, F::WIDE_POINTS, F::WINDOW]);
    if features.contains(F::WINDOW) {
        features |= one_of(&[none, F::COLOR_IMAGE, F::DEPTH_IMAGE, F::STENCIL_IMAGE, F::BITMAP]);
        if features.intersects(F::COLOR_IMAGE | F::DEPTH_IMAGE | F::STENCIL_IMAGE) {
            features |= one_of(&[none, F::COPIED_IMAGE]);
        }
        features |= one_of(&[none, F::COLOR_SUM | F::SECONDARY]);
        features.set(F::FOG_COORD, features.contains(F::FOG));
    } else {
        features |=
            one_of(&[none, F::LIT | F::NORMAL, F::LIT | F::NORMAL, F::COLOR_SUM]) | one_of(&[none, F::SECONDARY]);
        features |= one_of(&[none, F::CLIP, F::CLIP | F::MORE_CLIP]) | one_of(&[none, F::TEXGEN | F::NORMAL]);
        let lit = |extra| if features.contains(F::LIT) { extra } else { none };
        let extras = match features & F::OUTLINE {
            F::LINES => [F::FLAT, F::FACING, F::LINE_STIPPLE, one_of(&[F::SMOOTH_LINE, F::ALIASED])],
            F::WIDE_POINTS => {
                [F::FLAT, F::FACING, F::POINT_TRIANGLE, one_of(&[F::SMOOTH_POINT, F::SPRITE, F::ALIASED])]
            }
            _ => [F::FLAT, lit(F::BACK_COLORS), F::POLYGON_STIPPLE, none],
        };
        features |= extras.into_iter().map(|extra| one_of(&[none, extra])).collect();
        if features.contains(F::LIT) && !features.contains(F::FLAT) {
            features |= one_of(&[none, F::PER_PIXEL]);
        }
        features |= one_of(&[none, F::ALIGNED, if features.contains(F::POINTS) { none } else { F::CENTERED }]);
        features |= one_of(&[none, F::SPECIALISED, F::SPECIALISED | F::INSTANCED]);
    }

    if features.contains(F::INSTANCED) {
        features |= F::VARYING.iter().map(|part| one_of(&[none, part])).collect();
    }

    let mut shape = Shape { features, rows: 9, outputs: random.u8(..5), ..Shape::default() };
    let color = if features.contains(F::INDEXED) { Attribute::Index } else { Attribute::Color };
    if features.contains(F::LIT) && random.bool() {
        let mut changed = ListedMaterials::default();
        changed.set(Face::Front, MaterialParam::AmbientAndDiffuse, [1.0; 4]);
        changed.set(Face::Back, MaterialParam::Shininess, [2.0; 4]);
        shape.columns = Columns::new(&[ListedMaterials::default(), changed]);
    }
    shape.supplied = Attributes::NONE.with(color, random.bool()).with(Attribute::SecondaryColor, random.bool());
    for unit in 0..shape.units.len() {
        let target = TextureTarget::ALL[random.usize(..TextureTarget::ALL.len())];
        let sampling = [
            Sampling::Plain,
            Sampling::Exact,
            Sampling::Border,
            Sampling::BorderByLevel,
            Sampling::Srgb,
            Sampling::Shadow,
        ];
        let sampling = match target {
            TextureTarget::Texture3D => sampling[random.usize(..5)],
            _ if random.u8(..6) == 0 => Sampling::Depth,
            TextureTarget::TextureCubeMap => sampling[random.usize(..2)],
            _ => sampling[random.usize(..6)],
        };
        if features.contains(F::TEXTURED) && random.bool() {
            shape.units[unit] = Some(UnitShape { target, sampling });
            shape.supplied = shape.supplied.with(Attribute::tex_coord(unit), random.bool());
        }
    }
    if shape.units[0].is_some_and(|unit| unit.target == TextureTarget::Texture2D)
        && !features.intersects(F::WINDOW | F::PER_PIXEL)
    {
        shape.units[0] = Some(UnitShape { target: TextureTarget::Texture2D, sampling: Sampling::Tile });
        shape.features |= F::TILED;
    }
    if !Inputs::has_room_for_object(&shape) {
        shape.features -= F::INSTANCED | F::VARYING;
    }
    shape
}

#[test]
fn every_part_of_the_uber_shader_translates_to_spirv_msl_and_hlsl() {
    let (mut random, mut seen) = (fastrand::Rng::with_seed(7), Features::empty());
    for number in 0..10_000 {
        let shape = random_shape(&mut random);
        // Translating is slow, so later shapes only supply the rare features that the first ones missed.
        if number >= 120 && seen.contains(shape.features) {
            continue;
        }
        seen |= shape.features;
        let (any_flags, control) = (random.u32(..), bytemuck::Zeroable::zeroed());
        let constants =
            Constants { common_flags: any_flags & random.u32(..), any_flags, light_kinds: random.u32(..), control };
        let overrides =
            if shape.features.contains(Features::SPECIALISED) { constants.overrides(&shape) } else { Vec::new() };
        translate(&uber_shader(&shape, any_flags as u8), overrides);
    }
    assert_eq!(seen, Features::all());
}

#[test]
fn every_pipeline_fits_the_limits_that_are_asked_for() -> crate::Result {
    let (gpu, mut random) = (gpu_with(needed_limits())?, fastrand::Rng::with_seed(9));
    let (color, depth_stencil) = (wgpu::TextureFormat::Rgba8Unorm, Some(wgpu::TextureFormat::Depth24PlusStencil8));
    for _ in 0..120 {
        let (shape, formats) = (random_shape(&mut random), Formats { color, depth_stencil, samples: 4 });
        let constants =
            Constants { common_flags: 0, any_flags: 1, light_kinds: 0, control: bytemuck::Zeroable::zeroed() };
        let constants = shape.features.contains(Features::SPECIALISED).then_some(&constants);
        gpu.0.pipelines.builder.build(&PipelineKey { shape, raster: RasterState::INERT, formats }, constants);
        gpu.check("build")?;
    }
    Ok(())
}

fn random_blit(random: &mut fastrand::Rng) -> BlitShape {
    use BlitShape as B;
    let none = B::empty();
    let mut one_of = |choices: &[B]| choices[random.usize(..choices.len())];
    let colors = B::FROM_FLOATS | B::FROM_COLORS;
    let mut shape = match one_of(&[none, B::DEPTHS, B::INDEXES]) {
        B::DEPTHS => B::DEPTHS | one_of(&[colors, B::FROM_FLOATS]) | one_of(&[none, B::TO_COLORS]),
        B::INDEXES => {
            B::INDEXES
                | one_of(&[colors, B::FROM_STENCIL])
                | one_of(&[none, B::TO_COLORS])
                | one_of(&[none, B::INDEX_TABLE, B::COLOR_TABLES])
        }
        _ => B::TO_COLORS | one_of(&[none, colors]) | one_of(&[none, B::COLOR_TABLES, B::KEEPS, B::LINEAR_OUTPUT]),
    };
    if shape.contains(B::FROM_FLOATS) {
        shape |= one_of(&[none, B::LINEAR, B::LINEAR | B::FROM_VOLUME, B::FROM_SKEWED_DEPTHS]);
    }
    if shape.intersects(B::FROM_FLOATS | B::FROM_STENCIL) && !shape.contains(B::LINEAR) {
        shape |= one_of(&[none, B::FROM_SAMPLES, B::FROM_SAMPLES | B::EACH_SAMPLE]);
    }
    if shape.contains(B::FROM_SAMPLES | B::FROM_COLORS) && !shape.contains(B::EACH_SAMPLE) {
        shape |= B::RESOLVES;
    }
    shape
}

#[test]
fn the_blits_translate_and_lighting_stands_alone() {
    let (mut random, mut seen) = (fastrand::Rng::with_seed(8), BlitShape::empty());
    for _ in 0..80 {
        let shape = random_blit(&mut random);
        seen |= shape;
        translate(&blit(shape), Vec::new());
    }
    assert_eq!(seen, BlitShape::all());
    let (module, _) = validate(LIGHTING_WGSL);
    assert!(module.global_variables.is_empty() && module.entry_points.is_empty());
}

#[test]
fn struct_layouts_match() {
    let modules = [uber_shader(&Shape::default(), 0), blit(BlitShape::TO_COLORS)].map(|text| validate(&text).0);
    let layout_of = |name: &str| {
        let found = modules
            .iter()
            .flat_map(|module| module.types.iter())
            .find(|(_, found)| found.name.as_deref() == Some(name));
        let Some((_, naga::Type { inner: naga::TypeInner::Struct { members, span }, .. })) = found else {
            panic!("no {name}")
        };
        (
            members.iter().map(|member| (member.name.clone().unwrap(), member.offset as usize)).collect::<Vec<_>>(),
            *span as usize,
        )
    };
    macro_rules! same {
        ($($wgsl:literal $rust:ty: $($field:ident $(as $name:literal)?),*;)*) => {$(
            let fields = vec![$(([$($name,)? stringify!($field)][0].to_owned(), offset_of!($rust, $field))),*];
            assert_eq!(layout_of($wgsl), (fields, size_of::<$rust>()), $wgsl);
        )*};
    }
    same! {
        "GlLight" LightBlock: position, positional, ambient, constant_attenuation, diffuse, linear_attenuation, specular,
            quadratic_attenuation, spot_direction, spot_cosine, half_vector, spot_exponent;
        "GlLights" LightsBlock: lights, scene_ambient;
        "GlMaterial" MaterialBlock: emission, ambient, diffuse, specular, color_indexes, shininess;
        "GlLighting" LightingBlock: scene, front, back;
        "View" ViewBlock: projection, slack, clip_planes, fog_color, fog, alpha_reference, source_scale, alpha_func,
            viewport_scale, logic_op, viewport_offset, alpha_level, window_scale, logic_write_mask, window_offset, index_mask,
            fragment_to_window, samples, outline_offsets, facing, line_pattern, point_attenuation, line_factor, point_limits,
            sample_mask, sample_offset, scissor_corner;
        "Unit" UnitBlock: matrix, planes, env_color, border_color, size, lod_bias, min_lod, max_lod, last_level;
        "Control" Control: units, fog_mode;
        "ControlBlock" ControlBlock: control, polygon_stipple;
        "PackedMaterial" PackedMaterial: emission_shininess, ambient as "ambient_flags", diffuse, specular as "specular_back";
        "Object" Object: modelview, material, color, size as "size_tile";
        "Blit" BlitBlock: scale, bias, table_starts, table_lengths, area, corner, step, index_shift, index_offset, slice,
            next_slice_share, keep;
    }
}

#[test]
fn flags_match() {
    let text = uber_shader(&Shape::default(), 0);
    for (name, value) in [
        ("GL_LOCAL_VIEWER", flag::LOCAL_VIEWER),
        ("GL_TWO_SIDE", flag::TWO_SIDE),
        ("GL_SEPARATE_SPECULAR", flag::SEPARATE_SPECULAR),
        ("GL_NORMALIZE", flag::NORMALIZE),
        ("GL_RESCALE_NORMAL", flag::RESCALE_NORMAL),
        ("GL_COLOR_INDEX", flag::COLOR_INDEX),
        ("PROJECTIVE", flag::PROJECTIVE),
        ("HIGHLIGHTS", flag::HIGHLIGHTS),
        ("OWN_BACK_MATERIAL", flag::OWN_BACK_MATERIAL),
    ] {
        assert!(text.contains(&format!("const {name} = 1u << {}u;", value.ilog2())), "{name}");
    }
}
