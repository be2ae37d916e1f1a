//! Writes each kind of shader as HLSL, for `make test-hlsl` to give to Microsoft's compilers.

use super::*;
use std::path::Path;

fn write(folder: &Path, name: &str, text: &str) {
    let (module, info) = validate(text);
    for entry in &module.entry_points {
        let (mut text, only) =
            (String::new(), hlsl::PipelineOptions { entry_point: Some((entry.stage, entry.name.clone())) });
        let written = hlsl::Writer::new(&mut text, &Default::default(), &only).write(&module, &info, None).unwrap();
        let stage = if entry.stage == naga::ShaderStage::Vertex { "vs" } else { "ps" };
        let file = folder.join(format!("{}.{stage}.hlsl", name.to_lowercase()));
        std::fs::write(file, format!("// {}\n{text}", written.entry_point_names[0].as_ref().unwrap())).unwrap();
    }
}

#[test]
#[ignore = "make test-hlsl runs it"]
fn write_every_kind() {
    let folder = std::path::PathBuf::from(std::env::var_os("HLSL_FOLDER").expect("HLSL_FOLDER is not set"));
    for (name, sample) in Sample::of_every_kind() {
        sample.sources().iter().for_each(|source| write(&folder, &name, source));
    }
    let mut random = fastrand::Rng::with_seed(8);
    for shape in (0..80).map(|_| random_blit(&mut random)) {
        write(&folder, &format!("blit-{:x}", shape.bits()), &blit(shape));
    }
}
