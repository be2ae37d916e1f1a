//! Writes each kind of shader, for `make test-web` to give to Chromium's compiler, Tint.

use super::*;

#[test]
#[ignore = "make test-web runs it"]
fn write_every_kind() {
    let folder = std::path::PathBuf::from(std::env::var_os("WGSL_FOLDER").expect("WGSL_FOLDER is not set"));
    let mut random = fastrand::Rng::with_seed(10);
    let mut shapes = hlsl_files::kinds_of_shape();
    shapes.extend((0..200).map(|number| (format!("random-{number}"), random_shape(&mut random))));
    let draws = shapes.into_iter().map(|(name, shape)| (name, uber_shader(&shape, 0b101)));
    let blits =
        (0..80).map(|_| random_blit(&mut random)).map(|shape| (format!("blit-{:x}", shape.bits()), blit(shape)));
    for (name, text) in draws.chain(blits) {
        validate(&text);
        std::fs::write(folder.join(name + ".wgsl"), text).unwrap();
    }
}
