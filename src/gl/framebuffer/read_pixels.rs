//! Reading from the framebuffer.

use crate::pixels::{Layout, Luminance, Pixels, PixelsMut, depth_stencil_word};
use crate::render::Plane;
use crate::state::Rect;
use crate::{Config, Context, GlEnum, PixelFormat, PixelType, Result};

/// The part of a wanted rectangle that lies within the framebuffer.
pub(crate) struct Readback {
    pub words: Vec<u32>,
    /// From the corner of the wanted rectangle.
    pub offset: [u32; 2],
    size: [u32; 3],
    format: PixelFormat,
}

impl Readback {
    pub fn pixels(&self) -> Pixels<'_> {
        Pixels::of_words(self.format, self.size, &self.words)
    }
}

/// Fails unless there is a depth or stencil buffer, if `format` needs one.
pub(crate) fn check_buffer(call: &'static str, config: Config, format: PixelFormat) -> Result {
    let missing = match format {
        PixelFormat::DepthComponent | PixelFormat::DepthStencil if !config.depth => "depth",
        PixelFormat::StencilIndex | PixelFormat::DepthStencil if !config.stencil => "stencil",
        _ => return Ok(()),
    };
    bail!(InvalidOperation, call, "the framebuffer has no {missing} buffer")
}

impl Context {
    /// Reads a rectangle of the framebuffer, bottom row first. What lies outside it stays as it is in `pixels`.
    ///
    /// A colour-index buffer is read as indexes, or as colours through the maps from `IToR` to `IToA`.
    pub fn read_pixels(
        &mut self,
        x: i32,
        y: i32,
        width: i32,
        height: i32,
        format: PixelFormat,
        pixel_type: PixelType,
        pixels: &mut [u8],
    ) -> Result {
        const CALL: &str = "glReadPixels";
        self.outside_begin_end(CALL)?;
        let layout = Layout::new(CALL, &self.state.pixel_store.pack, &[width, height], format, pixel_type)?;
        let exists = format != PixelFormat::ColorIndex || self.config.index_bits > 0;
        ensure!(exists, InvalidOperation, CALL, "format is {}; the framebuffer holds RGBA", format.gl_name());
        let read = self.read_back(CALL, format, Rect { x, y, width, height })?;
        let (source, mut image) = (read.pixels(), PixelsMut::new(CALL, layout, pixels)?);
        let [left, bottom] = read.offset.map(|offset| offset as usize);
        for [y, _] in source.layout.rows() {
            image.pack([bottom + y, 0], left, source.row([y, 0]), self.state.transfer(), Luminance::Sum);
        }
        Ok(())
    }

    /// Reads the buffer that pixels of this format come from. The size of `wanted` must not be negative.
    pub(crate) fn read_back(&mut self, call: &'static str, format: PixelFormat, wanted: Rect) -> Result<Readback> {
        check_buffer(call, self.framebuffers(call)?[1].config(), format)?;
        self.submit()?;
        let (plane, format) = match format {
            PixelFormat::DepthComponent | PixelFormat::DepthStencil => (Plane::Depth, format),
            PixelFormat::StencilIndex => (Plane::Stencil, format),
            _ if self.config.index_bits > 0 => (self.read_plane(), PixelFormat::ColorIndex),
            _ => (self.read_plane(), PixelFormat::Rgba),
        };
        let framebuffer = self.framebuffers(call)?[1];
        let area = wanted.intersect(Rect::of_size(framebuffer.size()));
        let (offset, size) = match area.is_empty() {
            true => ([0; 2], [0; 3]),
            false => {
                ([area.x.abs_diff(wanted.x), area.y.abs_diff(wanted.y)], [area.width as u32, area.height as u32, 1])
            }
        };
        let mut words = framebuffer.read(call, plane, area)?;
        if format == PixelFormat::DepthStencil {
            for (word, stencil) in words.iter_mut().zip(framebuffer.read(call, Plane::Stencil, area)?) {
                *word = depth_stencil_word(f32::from_bits(*word), stencil);
            }
        }
        Ok(Readback { words, offset, size, format })
    }
}
