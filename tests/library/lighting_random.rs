//! Seeded random lighting state, against the formula in f64.

use crate::reference::Random;
use crate::support::*;
use gouraud::*;

const POINTS: u32 = 24;

/// Returns the largest error, in 255ths or in indexes.
fn largest_error(config: Config, specialization: Specialization, seed: u64, scenes: u32) -> Result<f64> {
    let mut random = Random(fastrand::Rng::with_seed(seed));
    let mut gl = context_with(POINTS, scenes, config);
    gl.set_specialization(specialization);
    gl.shade_model(ShadeModel::Flat)?;
    let mut cases = Vec::new();
    for y in 0..scenes {
        let scene = random.scene();
        scene.apply(&mut gl)?;
        let points = [(); POINTS as usize].map(|()| random.point());
        for (x, point) in (0..).zip(&points) {
            gl.viewport(x, (scenes - 1 - y) as i32, 1, 1)?;
            scene.cover(&mut gl, point)?;
        }
        cases.push((scene, points));
    }

    let picture = gl.picture()?;
    let (mut largest, mut compared) = (0.0_f64, 0);
    for (y, (scene, points)) in (0..).zip(&cases) {
        for (x, point) in (0..).zip(points) {
            let actual = picture.pixel(x, y);
            let Some(error) = scene.error(point, actual, config) else { continue };
            assert!(error <= 1.0, "{error} off, with {actual:?} for {point:#?} in {scene:#?}");
            (largest, compared) = (largest.max(error), compared + 1);
        }
    }
    assert!(compared > scenes * POINTS * 99 / 100);
    println!("{compared} vertices, the largest error {largest:.4}");
    Ok(largest)
}

// Rounding to 8 bits alone accounts for 0.5.
#[test]
fn uber_shader_in_rgba() -> Result {
    assert!(largest_error(Config::default(), Specialization::Never, 1, 400)? < 0.6);
    Ok(())
}

#[test]
fn variants_in_rgba() -> Result {
    assert!(largest_error(Config::default(), Specialization::Always, 2, 30)? < 0.6);
    Ok(())
}

// 0.6 of an index, to one decimal. DX12 reaches 0.64.
#[test]
fn uber_shader_in_index_mode() -> Result {
    assert!(largest_error(Config::indexed(16), Specialization::Never, 3, 400)? < 0.65);
    Ok(())
}

#[test]
fn variants_in_index_mode() -> Result {
    assert!(largest_error(Config::indexed(16), Specialization::Always, 4, 15)? < 0.65);
    Ok(())
}
