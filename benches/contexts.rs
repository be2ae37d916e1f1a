//! What a further context costs on a shared device.

use gouraud::{Capability, ClearMask, Context, Primitive, Result, snapshot};
use std::time::{Duration, Instant};

fn median(mut step: impl FnMut() -> Result) -> Result<Duration> {
    let mut times = Vec::new();
    for _ in 0..201 {
        let start = Instant::now();
        step()?;
        times.push(start.elapsed());
    }
    times.sort();
    Ok(times[times.len() / 2])
}

fn lit_triangle(gl: &mut Context) -> Result {
    gl.clear(ClearMask::COLOR | ClearMask::DEPTH)?;
    gl.enable(Capability::Lighting)?;
    gl.enable(Capability::Light0)?;
    gl.begin(Primitive::Triangles)?;
    [[-1.0, -1.0], [1.0, -1.0], [0.0, 1.0]].iter().for_each(|corner| gl.vertex2fv(corner));
    gl.end()?;
    gl.picture().map(drop)
}

fn main() -> Result {
    let start = Instant::now();
    lit_triangle(&mut snapshot::context(256, 256)?)?;
    println!("| The first context, with its device and first picture | {:.2?} |", start.elapsed());
    println!("| A further context | {:.2?} |", median(|| snapshot::context(256, 256).map(drop))?);
    let with_picture = median(|| lit_triangle(&mut snapshot::context(256, 256)?))?;
    println!("| A further context, with a lit 256 x 256 picture | {with_picture:.2?} |");
    Ok(())
}
