//! The compiled pipelines that the driver keeps on disk.

use std::fs;
use std::os::unix::fs::MetadataExt;

use crate::support::{launch, program, succeed};

#[test]
fn a_good_file_is_kept_and_a_damaged_or_foreign_one_is_replaced() {
    let home = tempfile::tempdir().unwrap();
    let draw = || {
        let mut command = launch(&[], program("edges", &["-lOSMesa"]));
        let outcome = succeed(command.arg("lines_reach_far_beyond_the_window").env("XDG_CACHE_HOME", home.path()));
        assert_eq!(outcome.remarks(), [""; 0]);
    };
    draw();
    let folder = home.path().join("gouraud-pipelines");
    let files: Vec<_> = fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    let [file] = &files[..] else { panic!("{files:?}") };
    let (good, inode) = (fs::read(file).unwrap(), file.metadata().unwrap().ino());
    draw();
    assert_eq!(file.metadata().unwrap().ino(), inode, "it was written again");

    let start = "Gouraud pipelines 1\n".len();
    let mut flipped = good.clone();
    *flipped.last_mut().unwrap() ^= 1;
    let foreign = [&good[..start], &crc32fast::hash(&[7; 200]).to_le_bytes(), &[7; 200]].concat();
    for bad in [&good[..good.len() / 2], &flipped, &foreign, &[]] {
        fs::write(file, bad).unwrap();
        draw();
        assert_eq!(fs::read(file).unwrap().len(), good.len());
        assert_ne!(fs::read(file).unwrap(), bad);
    }

    fs::remove_dir_all(&folder).unwrap();
    fs::write(&folder, "in the way").unwrap();
    draw();
}
