//! The same programs on Gouraud and on the system's Mesa.

use crate::support::*;
use std::process::Command;

const SCENES: usize = 40;
const SCENE_BYTES: usize = 128 * 128 * 4;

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
    let mesa = scenes(limited(&program).env("GALLIUM_DRIVER", "llvmpipe"), "llvmpipe");
    assert_eq!([ours.len(), mesa.len()], [SCENES * SCENE_BYTES; 2]);
    let mut lowest = 1.0_f64;
    for (seed, (ours, mesa)) in (1..).zip(ours.chunks(SCENE_BYTES).zip(mesa.chunks(SCENE_BYTES))) {
        let pixels = || ours.chunks(4).zip(mesa.chunks(4));
        assert!(pixels().filter(|(_, mesa)| *mesa != [0; 4]).count() > 1000, "scene {seed} is blank");
        let close = pixels().filter(|(ours, mesa)| ours.iter().zip(*mesa).all(|(a, b)| a.abs_diff(*b) <= 2)).count();
        let share = close as f64 / pixels().count() as f64;
        assert!(share >= 0.99, "scene {seed}: only {share} of the pixels match");
        lowest = lowest.min(share);
    }
    println!("the lowest share of matching pixels is {lowest}");
}
