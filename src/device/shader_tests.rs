//! naga's and wgpu's verdicts on the shaders, with no real device.

mod first_index;
mod hlsl_files;
mod samples;
mod wgsl_files;

use super::adapter::{needed_limits, tests::gpu_with};
use super::blit::{BlitBlock, BlitShape};
use super::source::blit;
use crate::program::*;
use naga::back::{hlsl, msl, spv};
use naga::valid::{Capabilities, ModuleInfo, ValidationFlags, Validator};
use samples::Sample;
use std::collections::BTreeSet;
use std::mem::offset_of;

fn validate(text: &str) -> (naga::Module, ModuleInfo) {
    let module = naga::front::wgsl::parse_str(text).unwrap_or_else(|error| panic!("{}", error.emit_to_string(text)));
    let info = Validator::new(ValidationFlags::all(), Capabilities::default()).validate(&module);
    let info = info.unwrap_or_else(|error| panic!("{}", error.emit_to_string(text)));
    (module, info)
}

fn translate(text: &str) {
    let (module, info) = validate(text);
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

#[test]
fn every_part_of_the_shaders_translates_to_spirv_msl_and_hlsl() {
    let (mut random, mut seen) = (fastrand::Rng::with_seed(7), BTreeSet::new());
    for number in 0..3_000 {
        let sample = Sample::random(&mut random);
        // Translating is slow, so later samples only supply the rare features that the first ones missed.
        if number < 120 || !seen.is_superset(&sample.features()) {
            seen.extend(sample.features());
            sample.sources().iter().for_each(|source| translate(source));
        }
    }
    assert!(seen.is_superset(&samples::all_flag_names()));
}

#[test]
fn every_pipeline_of_the_fixed_function_fits_the_limits_that_are_asked_for() -> crate::Result {
    let (gpu, mut random) = (gpu_with(needed_limits())?, fastrand::Rng::with_seed(9));
    for sample in (0..160).map(|_| Sample::random(&mut random)) {
        let built = gpu.0.pipelines.builder.build(&sample.pipeline_key(), sample.objects, sample.known.as_ref());
        assert!(built.is_ok() || sample.program.is_some());
        gpu.check("build")?;
    }
    Ok(())
}

/// Both stages of a plain lit draw, which declare all the blocks.
fn plain_sources() -> [String; 2] {
    let unit = ImageKey {
        target: crate::TextureTarget::Texture2D,
        sampling: Sampling::Plain,
        is_swizzled: false,
        is_float: false,
    };
    let key = ShaderKey {
        vertex: VertexKey::LIT | VertexKey::NORMAL,
        fragment: FragmentKey::COLOR | FragmentKey::TEXTURED,
        units: [Some(unit), None, None, None],
        tex_coords: 1,
        ..ShaderKey::default()
    };
    Sample { key, ..Sample::default() }.sources()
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
        _ => {
            B::TO_COLORS
                | one_of(&[none, colors])
                | one_of(&[none, B::COLOR_TABLES, B::KEEPS, B::LINEAR_OUTPUT, B::TO_SHORTS_IN_FLOATS])
        }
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
    if shape.contains(B::FROM_SAMPLES) && !shape.contains(B::RESOLVES) {
        shape |= one_of(&[none, B::ONE_SAMPLE]);
    }
    shape
}

#[test]
fn the_blits_translate_and_lighting_stands_alone() {
    let (mut random, mut seen) = (fastrand::Rng::with_seed(8), BlitShape::empty());
    for _ in 0..80 {
        let shape = random_blit(&mut random);
        seen |= shape;
        translate(&blit(shape));
    }
    assert_eq!(seen, BlitShape::all());
    let (module, _) = validate(LIGHTING_WGSL);
    assert!(module.global_variables.is_empty() && module.entry_points.is_empty());
}

#[test]
fn struct_layouts_match() {
    let [vertex, fragment] = plain_sources();
    let modules = [vertex, fragment, LIGHTING_WGSL.into(), blit(BlitShape::TO_COLORS)].map(|text| validate(&text).0);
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
        "View" ViewBlock: projection, slack, clip_planes, fog_color, fog, alpha_reference, blend_color,
            viewport_scale, logic_op, viewport_offset, alpha_level, window_scale, logic_write_mask, window_offset, index_mask,
            fragment_to_window, samples, outline_offsets, facing, line_pattern, point_attenuation, line_factor, point_limits,
            sample_mask, sample_offset, fill_offset, clip_conversion, sprite_direction, scissor_corner, blend_factors,
            blend_modes, outline_depths, alpha_func;
        "Unit" UnitBlock: matrix, planes, env_color, image;
        "Image" ImageBlock: border_color, size, lod_bias, min_lod, max_lod, last_level, swizzle;
        "Control" Control: color_combiners, alpha_combiners, samplers, generators, fog_mode;
        "ControlBlock" ControlBlock: control, polygon_stipple;
        "PackedMaterial" PackedMaterial: emission_shininess, ambient as "ambient_flags", diffuse, specular as "specular_back";
        "Object" Object: modelview, material, color, size as "size_tile";
        "Blit" BlitBlock: scale, bias, table_starts, table_lengths, area, corner, step, index_shift, index_offset, slice,
            next_slice_share, keep, sample;
    }
}

#[test]
fn flags_match() {
    let text =
        [LIGHTING_WGSL, include_str!("../../shaders/fixed/light.wgsl"), include_str!("../../shaders/fragment.wgsl")]
            .concat();
    for (name, value) in [
        ("GL_LOCAL_VIEWER", flag::LOCAL_VIEWER),
        ("GL_TWO_SIDE", flag::TWO_SIDE),
        ("GL_SEPARATE_SPECULAR", flag::SEPARATE_SPECULAR),
        ("GL_NORMALIZE", flag::NORMALIZE),
        ("GL_RESCALE_NORMAL", flag::RESCALE_NORMAL),
        ("GL_COLOR_INDEX", flag::COLOR_INDEX),
        ("REPLACES_COORDS", REPLACES_COORDS),
        ("PROJECTIVE", flag::PROJECTIVE),
        ("HIGHLIGHTS", flag::HIGHLIGHTS),
        ("OWN_BACK_MATERIAL", flag::OWN_BACK_MATERIAL),
    ] {
        assert!(text.contains(&format!("const {name} = 1u << {}u;", value.ilog2())), "{name}");
    }
}
