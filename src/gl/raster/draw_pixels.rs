//! Bitmaps, pixel rectangles and the polygon stipple.

use crate::draw::{Dirty, ImageKind, ImageWords, WindowImage};
use crate::pixels::{Layout, Luminance, Pixels, PixelsMut, checked_pixel_count};
use crate::state::{Packing, WordFormat};
use crate::sync::own;
use crate::{ClampTarget, Context, FeedbackToken, GlEnum, GlVersion, PixelFormat, PixelType, Result};
use glam::{DVec2, Vec2};
use std::ops::Range;

/// The longest side of the pieces in which an image goes to the device.
const TILE: usize = WindowImage::MAX_WORDS.isqrt() / 2;

fn bitmap_layout(call: &'static str, packing: &Packing, size: [i32; 2]) -> Result<Layout> {
    Layout::new(call, GlVersion::V1_5, packing, &size, PixelFormat::ColorIndex, PixelType::Bitmap)
}

impl Context {
    /// Draws the set bits of an image in the raster colour, with its point `xorig`, `yorig` at the
    /// raster position. Then moves the raster position.
    #[doc(alias = "glBitmap")]
    pub fn bitmap(
        &mut self,
        width: i32,
        height: i32,
        xorig: f32,
        yorig: f32,
        xmove: f32,
        ymove: f32,
        bitmap: &[u8],
    ) -> Result {
        const CALL: &str = "glBitmap";
        let layout = bitmap_layout(CALL, &self.state.pixel_store.unpack, [width, height]);
        self.command_with_pixels(CALL, layout, bitmap, move |gl, pixels| {
            pixels.check(CALL)?;
            gl.update_target(CALL)?;
            if !gl.state.raster_position.valid {
                return Ok(());
            }
            // So that a whole position which the matrices left a little short does not fall back a pixel.
            let corner = (gl.raster_xy() - Vec2::new(xorig, yorig).as_dvec2() + 1e-4).floor();
            if !gl.captures_pixels(FeedbackToken::Bitmap) {
                gl.draw_tiles(CALL, ImageKind::Bitmap, pixels, corner, DVec2::ONE)?;
            }
            let [x, y, ..] = &mut gl.state.raster_position.vertex.position;
            (*x, *y) = (*x + xmove, *y + ymove);
            Ok(())
        })
    }

    /// Draws an image, bottom row first, with its corner at the raster position.
    #[doc(alias = "glDrawPixels")]
    pub fn draw_pixels(
        &mut self,
        width: i32,
        height: i32,
        format: PixelFormat,
        pixel_type: PixelType,
        pixels: &[u8],
    ) -> Result {
        const CALL: &str = "glDrawPixels";
        let layout =
            Layout::new(CALL, self.version(), &self.state.pixel_store.unpack, &[width, height], format, pixel_type);
        self.command_with_pixels(CALL, layout, pixels, move |gl, pixels| {
            let kinds = gl.image_kinds(CALL, format)?;
            pixels.check(CALL)?;
            if !gl.state.raster_position.valid || gl.captures_pixels(FeedbackToken::DrawPixel) {
                return Ok(());
            }
            let are_bytes =
                pixel_type == PixelType::UnsignedByte && !format.is_index() && gl.state.transfer().keeps_colors();
            let kinds = if kinds == [ImageKind::Color] && !are_bytes && gl.draws_fine_colors() {
                &[ImageKind::FloatColor]
            } else {
                kinds
            };
            kinds.iter().try_for_each(|&kind| gl.draw_tiles(CALL, kind, pixels, gl.raster_xy(), gl.zoom()))
        })
    }

    /// Sets the pattern of polygon stipple from a bitmap of 32 by 32.
    #[doc(alias = "glPolygonStipple")]
    pub fn polygon_stipple(&mut self, mask: &[u8]) -> Result {
        const CALL: &str = "glPolygonStipple";
        let layout = bitmap_layout(CALL, &self.state.pixel_store.unpack, [32; 2]);
        self.command_with_pixels(CALL, layout, mask, |gl, pixels| {
            pixels.check(CALL)?;
            let mut rows = Vec::with_capacity(32);
            pixels.bits([0..32, 0..32], &mut rows);
            gl.change(Dirty::SETUP).polygon_stipple.copy_from_slice(&rows);
            Ok(())
        })
    }

    /// Reads the pattern of polygon stipple as a bitmap of 32 by 32.
    #[doc(alias = "glGetPolygonStipple")]
    pub fn get_polygon_stipple(&self, mask: &mut [u8]) -> Result {
        const CALL: &str = "glGetPolygonStipple";
        self.outside_begin_end(CALL)?;
        let mut image = PixelsMut::new(CALL, bitmap_layout(CALL, &self.state.pixel_store.pack, [32; 2])?, mask)?;
        for (y, row) in self.state.polygon_stipple.iter().enumerate() {
            let bits: [u32; 32] = std::array::from_fn(|x| row >> x & 1);
            let source = Pixels::of_words(WordFormat::ColorIndexes, [32, 1, 1], &bits);
            image.pack([y, 0], 0, source.row([0, 0]), self.state.no_transfer(), Luminance::Red);
        }
        Ok(())
    }

    pub(crate) fn raster_xy(&self) -> DVec2 {
        Vec2::from_slice(&self.state.raster_position.vertex.position).as_dvec2()
    }

    pub(crate) fn zoom(&self) -> DVec2 {
        Vec2::from(self.state.pixel_mode.zoom).as_dvec2()
    }

    /// What pixels of this format are drawn as, if the framebuffer can take them.
    pub(crate) fn image_kinds(&mut self, call: &'static str, format: PixelFormat) -> Result<&'static [ImageKind]> {
        self.update_target(call)?;
        let config = own(&mut self.recorder).target().config;
        Ok(match format {
            PixelFormat::DepthComponent | PixelFormat::DepthStencil if !config.depth => {
                bail!(InvalidOperation, call, "the framebuffer has no depth buffer")
            }
            PixelFormat::StencilIndex | PixelFormat::DepthStencil if !config.stencil => {
                bail!(InvalidOperation, call, "the framebuffer has no stencil buffer")
            }
            PixelFormat::DepthComponent => &[ImageKind::Depth],
            PixelFormat::StencilIndex => &[ImageKind::Stencil],
            PixelFormat::DepthStencil => &[ImageKind::UntestedDepth, ImageKind::Stencil],
            _ => {
                let suits = format == PixelFormat::ColorIndex || self.config.index_bits == 0;
                ensure!(suits, InvalidOperation, call, "format is {}; the framebuffer holds indexes", format.gl_name());
                &[ImageKind::Color]
            }
        })
    }

    /// Whether rounding an image's colours to bytes would lose what the next draw can show.
    pub(crate) fn draws_fine_colors(&mut self) -> bool {
        let is_unbounded = !self.state.clamps(ClampTarget::FragmentColor) || self.state.program.is_some();
        self.config.index_bits == 0 && (is_unbounded || own(&mut self.recorder).target().is_finer_than_bytes())
    }

    /// Converts and records the part of an image that can be seen.
    fn draw_tiles(
        &mut self,
        call: &'static str,
        kind: ImageKind,
        pixels: Pixels,
        corner: DVec2,
        zoom: DVec2,
    ) -> Result {
        self.update_target(call)?;
        let area = self.state.writable_area(own(&mut self.recorder).target());
        let columns = visible(pixels.layout.size[0], corner.x, zoom.x, area.x, area.width);
        let rows = visible(pixels.layout.size[1], corner.y, zoom.y, area.y, area.height);
        if checked_pixel_count(call, [columns.len() as u32, rows.len() as u32, 1])? == 0 {
            return Ok(());
        }
        let into = match kind {
            ImageKind::Depth | ImageKind::UntestedDepth => WordFormat::Depths,
            ImageKind::FloatColor => WordFormat::Floats,
            ImageKind::Stencil => WordFormat::StencilValues,
            _ if self.config.index_bits > 0 => WordFormat::ColorIndexes,
            _ => WordFormat::Bytes,
        };
        let pieces =
            |whole: Range<usize>| whole.clone().step_by(TILE).map(move |start| start..whole.end.min(start + TILE));
        for rows in pieces(rows) {
            for columns in pieces(columns.clone()) {
                self.update_target(call)?;
                let words = &mut self.image_scratch;
                words.clear();
                if kind == ImageKind::Bitmap {
                    pixels.bits([columns.clone(), rows.clone()], words);
                } else {
                    words.resize(columns.len() * rows.len() * into.words(), 0);
                    let transfer = self.state.transfer();
                    for (y, row) in rows.clone().zip(words.chunks_exact_mut(columns.len() * into.words())) {
                        pixels.row([y, 0]).unpack(transfer, into, columns.start, bytemuck::cast_slice_mut(row));
                    }
                }
                let origin = (corner + DVec2::new(columns.start as f64, rows.start as f64) * zoom).as_vec2();
                let size = [columns.len() as u32, rows.len() as u32];
                let image = WindowImage { kind, words: ImageWords::Given(words), size, origin, zoom: zoom.as_vec2() };
                own(&mut self.recorder).draw_image(call, &self.state, &image)?;
                self.after_drawing()?;
            }
        }
        Ok(())
    }
}

/// Along one axis: those of `count` pixels that can touch the window from `start` on for `length`.
fn visible(count: u32, corner: f64, zoom: f64, start: i32, length: i32) -> Range<usize> {
    let [a, b] = [0, length].map(|offset| (f64::from(start) + f64::from(offset) - corner) / zoom);
    if length == 0 || !(a.is_finite() && b.is_finite() && zoom.is_finite()) {
        return 0..0;
    }
    let pixel = |place: f64| (place as usize).min(count as usize);
    pixel(a.min(b))..pixel(a.max(b).ceil())
}
