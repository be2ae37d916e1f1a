//! The snapshot helper, and the repeatable mode.

use crate::support::*;
use gouraud::snapshot::{Mismatch, Tolerance, UPDATE_VARIABLE, check};
use gouraud::*;
use std::path::{Path, PathBuf};

fn folder(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    let _ = std::fs::remove_dir_all(&folder);
    folder
}

fn grey(changes: &[(usize, u8)]) -> Picture {
    let mut rgba = [100, 100, 100, 255].repeat(20);
    changes.iter().for_each(|&(pixel, red)| rgba[4 * pixel] = red);
    Picture::new(5, 4, rgba).unwrap()
}

/// `check`, in a process where the update variable has this value.
fn check_in_child(reference: &Path, update: &str) -> bool {
    let mut child = std::process::Command::new(std::env::current_exe().unwrap());
    child.args(["--exact", "snapshots::the_variable_updates_the_reference"]).env("REFERENCE", reference);
    child.env(UPDATE_VARIABLE, update).output().unwrap().status.success()
}

#[test]
fn the_variable_updates_the_reference() -> Result {
    if let Some(reference) = std::env::var_os("REFERENCE") {
        snapshot::assert_matches(&grey(&[]), reference);
        return Ok(());
    }
    let reference = folder("update").join("new/grey.png");
    assert!(!check_in_child(&reference, "0") && !reference.exists());
    assert!(check_in_child(&reference, "1"));
    assert_eq!(Picture::load_png(&reference)?, grey(&[]));
    assert!(check_in_child(&reference, ""));
    std::fs::write(&reference, "damaged").unwrap();
    assert!(check_in_child(&reference, "1"));
    assert_eq!(Picture::load_png(&reference)?, grey(&[]));
    Ok(())
}

#[test]
fn a_mismatch_says_where_and_by_how_much_and_leaves_pictures() -> Result {
    if std::env::var_os(UPDATE_VARIABLE).is_some() {
        // Mismatches cannot fail here, so the test runs again without it.
        let mut child = std::process::Command::new(std::env::current_exe().unwrap());
        assert!(child.arg("snapshots::a_mismatch").env_remove(UPDATE_VARIABLE).output().unwrap().status.success());
        return Ok(());
    }
    let folder = folder("mismatch");
    let reference = folder.join("grey.png");
    let missing = check(&grey(&[]), &reference, Tolerance::default()).unwrap_err();
    assert!(matches!(missing, Mismatch::Missing(_)) && missing.to_string().contains(UPDATE_VARIABLE));
    assert_eq!(Picture::load_png(folder.join("grey.actual.png"))?, grey(&[]));

    grey(&[]).save_png(&reference)?;
    let changed = grey(&[(0, 102), (8, 110), (11, 60)]);
    let message = check(&changed, &reference, Tolerance::default()).unwrap_err().to_string();
    let expected =
        "2 pixels differ, from (1, 1) to (3, 2); the worst, by 40/255, is at (1, 2), which is [60, 100, 100, 255]";
    assert!(message.contains(expected), "{message}");
    assert_eq!(Picture::load_png(folder.join("grey.actual.png"))?, changed);
    let marked = Picture::load_png(folder.join("grey.diff.png"))?;
    assert_eq!([marked.pixel(1, 2), marked.pixel(0, 0)], [[148, 0, 0, 255], [24, 24, 24, 255]]);

    assert!(check(&changed, &reference, Tolerance::new(2, 0.09)).is_err());
    assert!(check(&changed, &reference, Tolerance::new(2, 0.1)).is_ok());
    assert_eq!(std::fs::read_dir(&folder).unwrap().count(), 1);

    let small = Picture::new(1, 1, vec![0; 4]).unwrap();
    assert!(matches!(check(&small, &reference, Tolerance::EXACT), Err(Mismatch::Size { expected: (5, 4), .. })));
    let bytes = std::fs::read(&reference).unwrap();
    std::fs::write(&reference, &bytes[..bytes.len() / 2]).unwrap();
    let damaged = check(&changed, &reference, Tolerance::EXACT).unwrap_err();
    assert!(matches!(damaged, Mismatch::File(_)) && damaged.to_string().contains("grey.png"));
    Ok(())
}

fn shiny_fan(gl: &mut Context) -> Result<Picture> {
    gl.clear(ClearMask::COLOR)?;
    gl.enable(Capability::Lighting)?;
    gl.enable(Capability::Light0)?;
    gl.materialfv(Face::Front, MaterialParam::Specular, &[0.4; 4])?;
    gl.materialf(Face::Front, MaterialParam::Shininess, 9.0)?;
    gl.begin(Primitive::TriangleFan)?;
    for i in 0..40_000 {
        let (y, x) = (i as f32 / 6400.0).sin_cos();
        gl.normal3f(0.6 * x, 0.3 * y, 0.7);
        gl.vertex2f(x * x * x.signum(), y);
    }
    gl.end()?;
    gl.picture()
}

#[test]
fn repeatable_contexts_give_the_same_bytes_in_parallel_while_another_makes_the_state_hot() -> Result {
    let first = shiny_fan(&mut context_with(32, 32, Config::default()))?;
    assert!(first.pixel(16, 16)[0] > 100);
    std::thread::scope(|scope| {
        for specialization in [Specialization::WhenHot, Specialization::Never, Specialization::Never] {
            let first = &first;
            scope.spawn(move || {
                let mut gl = context_with(32, 32, Config::default());
                gl.set_specialization(specialization);
                for _ in 0..8 {
                    let picture = shiny_fan(&mut gl).unwrap();
                    assert!(specialization == Specialization::WhenHot || picture == *first);
                    gpu().wait_idle().unwrap();
                }
            });
        }
    });
    Ok(())
}
