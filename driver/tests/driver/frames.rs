//! What counts as a frame, and the keys and clicks between frames. The cases are in `c/frames.c`.

use std::path::PathBuf;

use gouraud::Picture;

use crate::render_tests::{Folder, check};
use crate::support::{Xvfb, program, screenshot};

const RED: [u8; 4] = [255, 0, 0, 255];

fn executable() -> PathBuf {
    program("frames", &["-lGL", "-lX11"])
}

fn frame(case: &str, number: u32) -> Picture {
    let server = Xvfb::start();
    screenshot(number, |options| {
        let mut command = server.launch(&[options, &["--fixed-clock"]].concat(), executable());
        command.arg(case);
        command
    })
}

/// The width, and the blue at the top right.
fn look(case: &str, number: u32) -> (u32, u8) {
    let picture = frame(case, number);
    (picture.width, picture.pixel(picture.width - 1, 0)[2])
}

#[test]
fn a_program_that_only_reads_back_shows_what_it_read() {
    let mut expected = [[0, 0, 2, 255]; 6 * 4];
    expected[18..20].fill(RED);
    assert_eq!(frame("only_reads_back", 2), Picture::new(6, 4, expected.concat()).unwrap());
    assert_eq!(look("reads_back_for_ever", 10), (6, 9));
    assert_eq!(look("reads_back_and_sleeps", 1), (6, 1));
}

#[test]
fn read_backs_and_a_loaders_flushes_are_no_frames_of_a_program_that_draws_to_its_window() {
    for case in ["reads_back_before_it_draws", "has_a_loader"] {
        assert_eq!([1, 3].map(|number| look(case, number)), [(8, 1), (8, 3)], "{case}");
    }
}

#[test]
fn flushes_before_the_first_drawing_keep_their_numbers() {
    assert_eq!([1, 2, 3].map(|number| look("finishes_before_it_draws", number).1), [1, 1, 2]);
}

fn expect(folder: &Folder, status: i32, options: &str, case: &str, said: &str) -> String {
    check(folder.command(&format!("--reference a.png {options} --")).arg(executable()).arg(case), status, said).stdout
}

#[test]
fn a_reference_from_a_release_that_counted_the_loader_matches_unless_it_is_the_loaders() {
    let (folder, first) = (Folder::new(), frame("has_a_loader", 1));
    let reference = folder.0.path().join("a.png");
    first.save_png(&reference).unwrap();
    expect(&folder, 0, "--frame 2 --tolerance 0", "has_a_loader", "matches");
    expect(&folder, 1, "--frame 3 --tolerance 0", "has_a_loader", "differ");
    Picture::new(1, 1, vec![0, 0, 0, 255]).unwrap().save_png(&reference).unwrap();
    expect(&folder, 1, "--frame 1", "has_a_loader", "is (1, 1) pixels");
}

#[test]
fn an_update_warns_of_a_reference_of_one_colour() {
    expect(
        &Folder::new(),
        0,
        "--update",
        "finishes_before_it_draws",
        "warning: a.png is all one colour, [0, 0, 1, 255]",
    );
}

#[test]
fn keys_and_clicks_come_before_the_next_frame() {
    let folder = Folder::new();
    let input = "--input 2:Enter --input 3+2:ArrowUp --input 4:A --input 6+1:10,20,right";
    let seen = expect(&folder, 0, &format!("--frame 9 --update {input}"), "prints_its_input", "is now");
    assert_eq!(seen, "3+Return 3-Return 4+Up 5+Shift_L 5+A 5-A 5-Shift_L 6-Up 7+3@10,20 8-3@10,20 ");
    expect(&folder, 125, "--frame 2 --input 2:a", "prints_its_input", "too late");
}
