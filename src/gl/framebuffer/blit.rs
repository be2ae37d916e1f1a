//! Copying between framebuffers, with stretching and past the fragment operations.

use super::planes::Plane;
use crate::draw::{Blit, Conversion, ExactCopy, Values};
use crate::state::Rect;
use crate::sync::own;
use crate::{Capability, ClearMask, Context, GlEnum, Result, TextureFilter};
use glam::{IVec2, Vec2};

const CALL: &str = "glBlitFramebuffer";

/// The part of a blit along one axis that reads and writes existing pixels.
struct Stretch {
    start: i32,
    length: i32,
    /// Where the edge at `start` is in the source.
    source: f32,
    step: f32,
}

impl Stretch {
    /// `from` and `to` are the program's pairs of edges. `None` if nothing is left.
    fn new(from: [i32; 2], to: [i32; 2], source_size: u32, (start, length): (i32, i32)) -> Option<Self> {
        let [from, to] = [from, to].map(|edges| edges.map(f64::from));
        let step = Some((from[1] - from[0]) / (to[1] - to[0])).filter(|step| step.is_normal())?;
        // The pixels whose centres come from within the source.
        let [a, b] = [0.0, source_size.into()].map(|edge: f64| (to[0] + (edge - from[0]) / step - 0.5).ceil());
        let first = a.min(b).max(to[0].min(to[1])).max(start.into());
        let end = a.max(b).min(to[0].max(to[1])).min((start + length).into());
        let source = (from[0] + (first - to[0]) * step) as f32;
        (first < end).then_some(Self { start: first as i32, length: (end - first) as i32, source, step: step as f32 })
    }
}

impl Context {
    /// Copies a rectangle of the read framebuffer to one of the draw framebuffer, within the scissor. Each is given by
    /// two corners, and swapping them mirrors it. This is also how a multisampled framebuffer object is resolved.
    #[doc(alias = "glBlitFramebuffer")]
    pub fn blit_framebuffer(
        &mut self,
        src_x0: i32,
        src_y0: i32,
        src_x1: i32,
        src_y1: i32,
        dst_x0: i32,
        dst_y0: i32,
        dst_x1: i32,
        dst_y1: i32,
        mask: ClearMask,
        filter: TextureFilter,
    ) -> Result {
        let (from, to) = ([[src_x0, src_x1], [src_y0, src_y1]], [[dst_x0, dst_x1], [dst_y0, dst_y1]]);
        self.command(CALL, move |gl| gl.blit(from, to, mask, filter))
    }

    fn blit(&mut self, from: [[i32; 2]; 2], to: [[i32; 2]; 2], mask: ClearMask, filter: TextureFilter) -> Result {
        let known = (ClearMask::all() - ClearMask::ACCUM).contains(mask);
        ensure!(known, InvalidValue, CALL, "mask is {:#x}; accepted: the colour, depth and stencil bits", mask.bits());
        ensure!(
            !filter.uses_mipmaps(),
            InvalidEnum,
            CALL,
            "filter is {}; accepted: GL_NEAREST, GL_LINEAR",
            filter.gl_name()
        );
        let suits = filter == TextureFilter::Nearest || (mask - ClearMask::COLOR).is_empty();
        ensure!(suits, InvalidOperation, CALL, "filter is GL_LINEAR; accepted for depth and stencil: GL_NEAREST");
        let (source, target) = (self.read_planes(CALL)?, self.draw_planes(CALL)?);
        let [source_size, target_size] = [from, to].map(|axes| axes.map(|[a, b]| a.abs_diff(b)));
        let can_stretch = source.samples <= 1 && target.samples <= 1;
        ensure!(
            can_stretch || source_size == target_size,
            InvalidOperation,
            CALL,
            "the rectangles' sizes differ, and a framebuffer is multisampled"
        );
        // A buffer that either lacks is left out.
        let [depths, stencils] =
            [(ClearMask::DEPTH, &source.depth, &target.depth), (ClearMask::STENCIL, &source.stencil, &target.stencil)]
                .map(|(bit, from, to)| from.as_ref().zip(to.as_ref()).filter(|_| mask.contains(bit)));
        let alike = depths.is_none_or(|(from, to)| from.format.has_float_depth() == to.format.has_float_depth());
        ensure!(alike, InvalidOperation, CALL, "one depth buffer holds floats and the other does not");

        let writable = self.state.within_scissor(target.rect());
        let x = Stretch::new(from[0], to[0], source.size.0, (writable.x, writable.width));
        let y = Stretch::new(from[1], to[1], source.size.1, (writable.y, writable.height));
        let (Some(x), Some(y)) = (x, y) else { return Ok(()) };
        let area = Rect { x: x.start, y: y.start, width: x.length, height: y.length };
        let (corner, step) = (Vec2::new(x.source, y.source), Vec2::new(x.step, y.step));
        let linear = (filter == TextureFilter::Linear && source_size != target_size).then_some(0.0);
        let blit = |(from, to): (&Plane, &Plane), values| {
            let plain = Blit::new(Some(from.surface.clone()), IVec2::ZERO, to.surface.clone(), area, values);
            Blit { corner, step, linear, ..plain }
        };
        let (converts_srgb, recorder) = (self.state.is(Capability::FramebufferSrgb), own(&mut self.recorder));
        if let Some(from) = source.colors[0].as_ref().filter(|_| mask.contains(ClearMask::COLOR)) {
            for to in target.colors.iter().flatten() {
                let conversion = Conversion::NONE.filling(from.format.base(), to.format.base());
                let converts_srgb = converts_srgb && (from.format.is_srgb() || to.format.is_srgb());
                recorder.schedule(Blit { conversion, converts_srgb, ..blit((from, to), Values::Colors) });
            }
        }
        if let (Some((from, to)), Some(_), Vec2::ONE) = (depths, stencils, step) {
            let copy = ExactCopy::in_place(from.surface.clone(), to.surface.clone(), area);
            recorder.schedule(ExactCopy { corner: corner.as_ivec2(), ..copy });
        } else {
            for (pair, values) in [(depths, Values::Depths), (stencils, Values::Indexes)] {
                pair.inspect(|&pair| recorder.schedule(blit(pair, values)));
            }
        }
        self.after_drawing()
    }
}
