//! The accumulation buffer.

use crate::pixels::to_byte;
use crate::record::{ImageKind, WindowImage};
use crate::state::Rect;
use crate::{AccumOp, Context, Framebuffer, PixelFormat, Result};
use glam::{Vec2, Vec4};

const CALL: &str = "glAccum";

/// Runs `change` on each row of `area` in the accumulation buffer, with the row's number within the area.
fn for_rows(framebuffer: &Framebuffer, area: Rect, mut change: impl FnMut(usize, &mut [[f32; 4]])) -> Result {
    framebuffer.with_accumulation(CALL, |sums, width| {
        let rows = sums.chunks_exact_mut(width.max(1)).skip(area.y as usize).take(area.height as usize);
        // Another thread may have made the framebuffer smaller.
        let parts = rows.filter_map(|row| row.get_mut(area.x as usize..(area.x + area.width) as usize));
        parts.enumerate().for_each(|(y, row)| change(y, row));
    })
}

impl Context {
    /// Sets the values to clear the accumulation buffer to, from -1 to 1.
    pub fn clear_accum(&mut self, red: f32, green: f32, blue: f32, alpha: f32) -> Result {
        let clear = [red, green, blue, alpha].map(|value| if value.is_nan() { 0.0 } else { value.clamp(-1.0, 1.0) });
        self.command("glClearAccum", move |gl| {
            gl.state.clear_accum = clear;
            Ok(())
        })
    }

    /// Operates on the accumulation buffer, within the scissor.
    pub fn accum(&mut self, op: AccumOp, value: f32) -> Result {
        self.command(CALL, move |gl| {
            let framebuffer = gl.framebuffers(CALL)?[0].clone();
            let exists = framebuffer.config().accum;
            ensure!(
                exists,
                InvalidOperation,
                CALL,
                "the framebuffer has no accumulation buffer; set accum in its Config"
            );
            if gl.capture.is_on() {
                return Ok(());
            }
            gl.follow_resize();
            let area = gl.state.writable_area(&gl.recorder.target);
            let update = |new: fn(f32, f32) -> f32| {
                for_rows(&framebuffer, area, |_, row| {
                    row.as_flattened_mut().iter_mut().for_each(|sum| *sum = new(*sum, value));
                })
            };
            match op {
                _ if area.is_empty() => {}
                AccumOp::Add => update(|sum, value| sum + value)?,
                AccumOp::Mult => update(|sum, value| sum * value)?,
                AccumOp::Accum | AccumOp::Load => gl.accumulate(&framebuffer, area, op == AccumOp::Accum, value)?,
                AccumOp::Return => gl.return_sums(&framebuffer, area, value)?,
            }
            Ok(())
        })
    }

    /// The accumulation buffer's share of `glClear`.
    pub(crate) fn clear_accumulation(&self) -> Result {
        let area = self.state.writable_area(&self.recorder.target);
        if let Some(framebuffer) = self.framebuffer().filter(|buffers| buffers.config().accum && !area.is_empty()) {
            for_rows(framebuffer, area, |_, row| row.fill(self.state.clear_accum))?;
        }
        Ok(())
    }

    fn accumulate(&mut self, framebuffer: &Framebuffer, area: Rect, keep: bool, value: f32) -> Result {
        let read = self.read_back(CALL, PixelFormat::Rgba, area)?;
        let mut rows = read.words.chunks_exact(read.pixels().layout.size[0].max(1) as usize);
        for_rows(framebuffer, area, |_, sums| {
            for (sum, word) in sums.iter_mut().zip(rows.next().unwrap_or_default()) {
                let share = Vec4::from(word.to_le_bytes().map(f32::from)) * (value / 255.0);
                *sum = (if keep { Vec4::from(*sum) + share } else { share }).into();
            }
        })
    }

    fn return_sums(&mut self, framebuffer: &Framebuffer, area: Rect, value: f32) -> Result {
        let band_height = WindowImage::MAX_WORDS / area.width as usize;
        for y in (area.y..area.y + area.height).step_by(band_height) {
            let band = area.intersect(Rect { y, height: band_height as i32, ..area });
            let size = [band.width as u32, band.height as u32];
            let mut words = vec![0; size[0] as usize * size[1] as usize];
            for_rows(framebuffer, band, |y, sums| {
                for (word, sum) in words[y * sums.len()..].iter_mut().zip(sums) {
                    *word = u32::from_le_bytes(sum.map(|component| to_byte(component * value)));
                }
            })?;
            let origin = Vec2::new(band.x as f32, band.y as f32);
            let image = WindowImage { kind: ImageKind::Color, words: &words, size, origin, zoom: Vec2::ONE };
            self.recorder.write_colors(&self.state, &image);
            self.after_drawing()?;
        }
        Ok(())
    }
}
