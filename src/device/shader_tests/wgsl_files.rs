//! Writes each kind of shader, for `make test-web` to give to Chromium's compiler, Tint.

use super::*;

#[test]
#[ignore = "make test-web runs it"]
fn write_every_kind() {
    let folder = std::path::PathBuf::from(std::env::var_os("WGSL_FOLDER").expect("WGSL_FOLDER is not set"));
    let mut random = fastrand::Rng::with_seed(10);
    let mut samples = Sample::of_every_kind();
    samples.extend((0..200).map(|number| (format!("random-{number}"), Sample::random(&mut random))));
    let draws = samples.into_iter().flat_map(|(name, sample)| {
        [format!("{name}-vertex"), format!("{name}-fragment")].into_iter().zip(sample.sources())
    });
    let blits =
        (0..80).map(|_| random_blit(&mut random)).map(|shape| (format!("blit-{:x}", shape.bits()), blit(shape)));
    for (name, text) in draws.chain(blits) {
        validate(&text);
        std::fs::write(folder.join(name + ".wgsl"), text).unwrap();
    }
}
