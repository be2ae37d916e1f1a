//! Reading from the framebuffer.

use super::planes::Source;
use crate::pixels::{Layout, Luminance, Pixels, PixelsMut, interleave};
use crate::record::{Surface, Values};
use crate::state::Rect;
use crate::sync::lock;
use crate::{BaseFormat, Context, GlEnum, Picture, PixelFormat, PixelType, Result};

/// The part of a wanted rectangle that lies within the framebuffer.
pub(crate) struct Readback {
    words: Vec<[u8; 4]>,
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
        let (bounds, sources) = self.sources(call, format, BaseFormat::Rgba)?;
        self.submit()?;
        let area = wanted.intersect(bounds);
        let (offset, size) = match area.is_empty() {
            true => ([0; 2], [0; 3]),
            false => {
                ([area.x.abs_diff(wanted.x), area.y.abs_diff(wanted.y)], [area.width as u32, area.height as u32, 1])
            }
        };
        let read = |Source { plane, values, .. }: &Source| {
            let mut words = self.read_surface(call, &plane.surface, *values, area)?;
            plane.format.base().expose_all(&mut words);
            Ok(words)
        };
        let words = interleave(sources.iter().map(read).collect::<Result<_>>()?);
        let format = match format {
            PixelFormat::DepthComponent | PixelFormat::DepthStencil | PixelFormat::StencilIndex => format,
            _ if self.config.index_bits > 0 => PixelFormat::ColorIndex,
            _ => PixelFormat::Rgba,
        };
        Ok(Readback { words, offset, size, format })
    }

    /// A word for each pixel of an area within the surface, as far as it has been submitted.
    pub(crate) fn read_surface(
        &self,
        call: &'static str,
        surface: &Surface,
        values: Values,
        area: Rect,
    ) -> Result<Vec<[u8; 4]>> {
        match *surface {
            Surface::Stored(_) if area.is_empty() => Ok(Vec::new()),
            Surface::Stored(ref slot) => lock(&self.outlet).renderer.read(self.gpu(call)?, call, slot, values, area),
            Surface::Drawn(buffer) => self.framebuffers(call)?[0].read(call, buffer, values, area),
            Surface::Read(buffer) => self.framebuffers(call)?[1].read(call, buffer, values, area),
        }
    }

    /// [`picture`](Self::picture) where a framebuffer object is bound for reading. It may be multisampled.
    pub(crate) fn picture_of_object(&mut self) -> Result<Picture> {
        const CALL: &str = "picture";
        let planes = self.read_planes(CALL)?;
        let (plane, (width, height)) = (planes.of(CALL, Values::Colors, false)?, planes.size);
        self.submit()?;
        let mut words = self.read_surface(CALL, &plane.surface, Values::Colors, planes.rect())?;
        plane.format.base().expose_all(&mut words);
        words.reverse();
        words.chunks_exact_mut(width as usize).for_each(<[_]>::reverse);
        Ok(Picture { width, height, rgba: words.into_flattened() })
    }
}
