//! The same programs on Gouraud and on the system's Mesa.

use crate::support::*;
use std::process::Command;

const SCENES: usize = 40;
const PIXELS: usize = 128 * 128;

fn close(a: &[u8; 4], b: &[u8; 4]) -> bool {
    a.iter().zip(b).all(|(a, b)| a.abs_diff(*b) <= 2)
}

fn matching_share<'a>(pairs: impl Iterator<Item = (&'a [u8; 4], &'a [u8; 4])> + Clone) -> f64 {
    pairs.clone().filter(|(a, b)| close(a, b)).count() as f64 / pairs.count() as f64
}

fn scenes(command: &mut Command, renderer: &str) -> Vec<u8> {
    let file = tempfile::NamedTempFile::new().unwrap();
    let outcome = succeed(command.args(["1", &SCENES.to_string()]).arg(file.path()));
    // The validation layer prints to standard output.
    assert!(outcome.stdout.contains(renderer) && outcome.stdout.lines().count() == 1, "{outcome:?}");
    std::fs::read(file).unwrap()
}

#[test]
fn random_lit_scenes_match_within_2_of_255_in_99_percent_of_pixels() {
    let program = program("scenes", &["-lOSMesa"]);
    let ours = scenes(launch(&[], &program).env("WGPU_VALIDATION", "1"), "Gouraud");
    let [llvmpipe, softpipe] =
        ["llvmpipe", "softpipe"].map(|name| scenes(limited(&program).env("GALLIUM_DRIVER", name), name));
    let (mut lowest, mut disputed) = (1.0_f64, 0);
    for scene in 0..SCENES {
        let [ours, llvmpipe, softpipe] =
            [&ours, &llvmpipe, &softpipe].map(|all| all.as_chunks().0.chunks(PIXELS).nth(scene).unwrap());
        assert!(llvmpipe.iter().filter(|&&pixel| pixel != [0; 4]).count() > 1000, "scene {scene} is blank");
        let mut share = matching_share(ours.iter().zip(llvmpipe));
        // Mesa 22.3 sometimes draws a back face in arbitrary colours, different in its two rasterisers.
        // Then only the pixels on which they agree count. The formula itself is tested in the library.
        if share < 0.99 && matching_share(llvmpipe.iter().zip(softpipe)) < 0.99 {
            let agreed = ours.iter().zip(llvmpipe).zip(softpipe).filter(|((_, a), b)| close(a, b));
            share = matching_share(agreed.map(|(pair, _)| pair));
            disputed += 1;
        }
        assert!(share >= 0.99, "scene {scene}: only {share} of the pixels match");
        lowest = lowest.min(share);
    }
    assert!(disputed <= SCENES / 10);
    println!("the lowest share of matching pixels is {lowest}; Mesa disagrees with itself in {disputed} scenes");
}
