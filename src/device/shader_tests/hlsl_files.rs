//! Writes each kind of shader as HLSL, for `make test-hlsl` to give to Microsoft's compilers.

use super::*;
use std::collections::BTreeMap;
use std::path::Path;

fn write(folder: &Path, name: &str, text: &str, overrides: &[(String, f64)]) {
    let ((module, info), overrides) = (validate(text), overrides.iter().cloned().collect());
    for entry in &module.entry_points {
        let chosen = Some((entry.stage, entry.name.as_str()));
        let (module, info) = pipeline_constants::process_overrides(&module, &info, chosen, &overrides).unwrap();
        let (mut text, only) =
            (String::new(), hlsl::PipelineOptions { entry_point: Some((entry.stage, entry.name.clone())) });
        let written = hlsl::Writer::new(&mut text, &Default::default(), &only).write(&module, &info, None).unwrap();
        let stage = if entry.stage == naga::ShaderStage::Vertex { "vs" } else { "ps" };
        let file = folder.join(format!("{}.{stage}.hlsl", name.to_lowercase()));
        std::fs::write(file, format!("// {}\n{text}", written.entry_point_names[0].as_ref().unwrap())).unwrap();
    }
}

/// For each feature and each way to read a texture, the plainest shape that has it. Then a few with much in them.
pub(super) fn kinds_of_shape() -> BTreeMap<String, Shape> {
    let size = |shape: &Shape| {
        let lighting = if shape.features.contains(Features::LIT) { 4 } else { 0 };
        shape.features.bits().count_ones() as usize + lighting + 4 * shape.units.iter().flatten().count()
    };
    let (mut random, mut kinds) = (fastrand::Rng::with_seed(9), BTreeMap::<String, Shape>::new());
    for shape in (0..300_000).map(|_| random_shape(&mut random)).filter(|shape| shape.outputs == 1) {
        let features = shape.features.iter_names().map(|(name, _)| format!("feature-{name}"));
        let units = shape.units.iter().flatten().map(|unit| format!("read-{:?}-{:?}", unit.target, unit.sampling));
        for name in features.chain(units) {
            kinds.entry(name).and_modify(|kept| *kept = std::cmp::min_by_key(*kept, shape, size)).or_insert(shape);
        }
        let fullest = kinds.entry("mixed-fullest".into()).or_insert(shape);
        *fullest = std::cmp::max_by_key(*fullest, shape, size);
    }
    assert_eq!(kinds.values().map(|shape| shape.features).collect::<Features>(), Features::all());
    kinds.extend((0..12).map(|number| (format!("mixed-{number}"), random_shape(&mut random))));
    kinds
}

#[test]
#[ignore = "make test-hlsl runs it"]
fn write_every_kind() {
    let folder = std::path::PathBuf::from(std::env::var_os("HLSL_FOLDER").expect("HLSL_FOLDER is not set"));
    // Two lights, and the texture environments that zeros give.
    let flags = 0b11 | flag::NORMALIZE | flag::HIGHLIGHTS;
    let constants =
        Constants { common_flags: flags, any_flags: flags, light_kinds: 0, control: bytemuck::Zeroable::zeroed() };
    for (name, shape) in kinds_of_shape() {
        let is_specialised = shape.features.contains(Features::SPECIALISED);
        let overrides = if is_specialised { constants.overrides(&shape) } else { Vec::new() };
        write(&folder, &name, &uber_shader(&shape, flags as u8), &overrides);
    }
    let mut random = fastrand::Rng::with_seed(8);
    for shape in (0..80).map(|_| random_blit(&mut random)) {
        write(&folder, &format!("blit-{:x}", shape.bits()), &blit(shape), &[]);
    }
}
