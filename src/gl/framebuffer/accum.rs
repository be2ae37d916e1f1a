//! The accumulation buffer.

use super::planes::Plane;
use crate::draw::{Blit, Conversion, Surface, Values, WindowBuffer};
use crate::state::Rect;
use crate::sync::own;
use crate::{AccumOp, BaseFormat, Context, Result};
use glam::{IVec2, Vec4};

const CALL: &str = "glAccum";
const SUMS: Surface = Surface::Drawn(WindowBuffer::Sums);

fn blit(from: Option<Surface>, to: Surface, area: Rect, conversion: Conversion) -> Blit {
    Blit { conversion, ..Blit::new(from, IVec2::new(area.x, area.y), to, area, Values::Colors) }
}

impl Context {
    /// Sets the values to clear the accumulation buffer to, from -1 to 1.
    #[doc(alias = "glClearAccum")]
    pub fn clear_accum(&mut self, red: f32, green: f32, blue: f32, alpha: f32) -> Result {
        let clear = [red, green, blue, alpha].map(|value| if value.is_nan() { 0.0 } else { value.clamp(-1.0, 1.0) });
        self.command("glClearAccum", move |gl| {
            gl.state.clear_accum = clear;
            Ok(())
        })
    }

    /// Operates on the accumulation buffer, within the scissor.
    #[doc(alias = "glAccum")]
    pub fn accum(&mut self, op: AccumOp, value: f32) -> Result {
        self.command(CALL, move |gl| {
            let target = gl.draw_planes(CALL)?;
            let advice = "only framebuffer 0 can have an accumulation buffer; set accum in its Config";
            ensure!(gl.has_sums(), InvalidOperation, CALL, "{advice}");
            gl.gpu(CALL)?.check_now(CALL)?;
            gl.expect_room_for_sums(CALL)?;
            if gl.capture.is_on() {
                return Ok(());
            }
            let (area, scaled) =
                (gl.state.within_scissor(target.rect()), Conversion::linear(Vec4::splat(value), Vec4::ZERO));
            let update = |add, keep| Blit {
                keep: Some(keep),
                ..blit(None, SUMS, area, Conversion::linear(Vec4::ZERO, Vec4::splat(add)))
            };
            let blits = match op {
                AccumOp::Add => vec![update(value, 1.0)],
                AccumOp::Mult => vec![update(0.0, value)],
                AccumOp::Accum | AccumOp::Load => {
                    let reads_window = gl.bound_framebuffers[1].is_none();
                    ensure!(reads_window, InvalidOperation, CALL, "a framebuffer object is bound for reading");
                    let source = gl.read_planes(CALL)?;
                    let from = source.of(CALL, Values::Colors, false)?;
                    let conversion = scaled.filling(from.format.base(), BaseFormat::Rgba);
                    let load = blit(Some(from.surface.clone()), SUMS, area.intersect(source.rect()), conversion);
                    vec![Blit { keep: (op == AccumOp::Accum).then_some(1.0), ..load }]
                }
                AccumOp::Return => {
                    let write_mask = gl.state.color.write_mask;
                    let to =
                        |plane: Plane| Blit { write_mask, ..blit(Some(SUMS), plane.surface, area, scaled.clone()) };
                    target.colors.into_iter().flatten().map(to).collect()
                }
            };
            blits.into_iter().for_each(|blit| own(&mut gl.recorder).schedule(blit));
            gl.after_drawing()
        })
    }

    pub(crate) fn has_sums(&self) -> bool {
        self.window.config.accum && self.bound_framebuffers[0].is_none()
    }

    pub(super) fn expect_room_for_sums(&self, call: &'static str) -> Result {
        self.framebuffer().filter(|_| self.has_sums()).map_or(Ok(()), |window| window.expect_room_for_sums(call))
    }

    /// The accumulation buffer's share of `glClear`.
    pub(super) fn clear_accumulation(&mut self) {
        if self.has_sums() {
            let conversion = Conversion::linear(Vec4::ZERO, self.state.clear_accum.into());
            own(&mut self.recorder).schedule(blit(None, SUMS, self.state.writable_area(&self.window), conversion));
        }
    }
}
