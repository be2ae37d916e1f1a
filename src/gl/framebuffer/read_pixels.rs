//! Reading from the framebuffer.

use super::planes::{Plane, Source};
use crate::device::Fetch;
use crate::draw::{Surface, Values};
use crate::memory::reserve;
use crate::pixels::{Layout, Luminance, Pixels, PixelsMut, Transfer, interleave};
use crate::state::{Format, Rect, State, WordFormat};
use crate::{BaseFormat, ClampTarget, Context, GlEnum, Picture, PixelFormat, PixelType, Result};

const READ_PIXELS: &str = "glReadPixels";
const PICTURE: &str = "picture";

/// The part of a wanted rectangle that lies within the framebuffer.
pub(crate) struct Readback {
    words: Vec<[u8; 4]>,
    /// From the corner of the wanted rectangle.
    pub offset: [u32; 2],
    size: [u32; 3],
    format: WordFormat,
}

impl Readback {
    pub fn pixels(&self) -> Pixels<'_> {
        Pixels::of_words(self.format, self.size, &self.words)
    }

    fn pack(&self, state: &State, layout: Layout, pixels: &mut [u8]) -> Result {
        let (source, mut image) = (self.pixels(), PixelsMut::new(READ_PIXELS, layout, pixels)?);
        let [left, bottom] = self.offset.map(|offset| offset as usize);
        let transfer =
            Transfer { clamps: state.clamps_for(ClampTarget::ReadColor, self.format.is_float()), ..state.transfer() };
        for [y, _] in source.layout.rows() {
            image.pack([bottom + y, 0], left, source.row([y, 0]), transfer, Luminance::Sum);
        }
        Ok(())
    }
}

/// The words of a plane, as they will be once they are there.
struct Coming {
    fetch: Option<Fetch>,
    format: Format,
}

impl Coming {
    async fn words(self) -> Result<Vec<[u8; 4]>> {
        let Some(fetch) = self.fetch else { return Ok(Vec::new()) };
        let mut words = fetch.words().await?;
        self.format.word_format().expose(self.format.base(), &mut words);
        Ok(words)
    }
}

/// A read that the device is working on, with the state that it was asked in.
pub(crate) struct StartedRead {
    layout: Layout,
    read: Readback,
    planes: Vec<Coming>,
    state: State,
}

impl StartedRead {
    pub async fn pack(self, pixels: &mut [u8]) -> Result {
        let mut planes = Vec::new();
        for plane in self.planes {
            planes.push(plane.words().await?);
        }
        Readback { words: interleave(planes), ..self.read }.pack(&self.state, self.layout, pixels)
    }
}

fn upright(words: Vec<[u8; 4]>, format: Format, (width, height): (u32, u32)) -> Picture {
    let mut words = format.word_format().to_bytes(words);
    words.reverse();
    words.chunks_exact_mut(width.max(1) as usize).for_each(<[_]>::reverse);
    Picture { width, height, rgba: words.into_flattened() }
}

impl Context {
    /// Reads a rectangle of the framebuffer, bottom row first. What lies outside it stays as it is in `pixels`.
    ///
    /// A colour-index buffer is read as indexes, or as colours through the maps from `IToR` to `IToA`.
    ///
    /// ```
    /// use gouraud::{ClearMask, Context, PixelFormat, PixelType, bytemuck};
    ///
    /// let (mut gl, mut depth) = (Context::headless(8, 8)?, [0.0_f32]);
    /// gl.clear(ClearMask::DEPTH)?;
    /// gl.read_pixels(4, 4, 1, 1, PixelFormat::DepthComponent, PixelType::Float, bytemuck::cast_slice_mut(&mut depth))?;
    /// assert_eq!(depth, [1.0]);
    /// # Ok::<(), gouraud::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `InvalidOperation` if the framebuffer lacks that buffer, `BorrowedPass` in a host's pass, and `WouldBlock` in a
    /// browser. `pixels` must be long enough.
    #[doc(alias = "glReadPixels")]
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
        let wanted = Rect { x, y, width, height };
        let layout = self.layout_to_read(wanted, format, pixel_type)?;
        self.read_back(READ_PIXELS, format, wanted)?.pack(&self.state, layout, pixels)
    }

    /// [`read_pixels`](Self::read_pixels) without blocking. It reads what has been drawn before this call, and the
    /// context is free while the result is awaited.
    pub fn read_pixels_async(
        &mut self,
        x: i32,
        y: i32,
        width: i32,
        height: i32,
        format: PixelFormat,
        pixel_type: PixelType,
    ) -> impl Future<Output = Result<Vec<u8>>> + use<> {
        let started = self.start_reading(Rect { x, y, width, height }, format, pixel_type);
        let length = self.pack_len(width, height, format, pixel_type);
        async move {
            let (started, mut pixels) = (started?, reserve(READ_PIXELS, length)?);
            pixels.resize(length, 0);
            started.pack(&mut pixels).await.map(|()| pixels)
        }
    }

    pub(crate) fn start_reading(
        &mut self,
        wanted: Rect,
        format: PixelFormat,
        pixel_type: PixelType,
    ) -> Result<StartedRead> {
        let layout = self.layout_to_read(wanted, format, pixel_type)?;
        let (read, area, sources) = self.plan_read(READ_PIXELS, format, wanted)?;
        let start = |source: &Source| self.start_read(READ_PIXELS, &source.plane, source.values, area);
        let (planes, mut state) = (sources.iter().map(start).collect::<Result<_>>()?, self.state.clone());
        // A buffer may hold this read, and must not keep itself alive.
        state.buffer_bindings().for_each(|binding| *binding = None);
        Ok(StartedRead { layout, read, planes, state })
    }

    /// [`picture`](Self::picture) without blocking. It shows what has been drawn before this call, and the context is
    /// free while the result is awaited.
    ///
    /// ```
    /// use gouraud::{Config, Context, Gpu};
    ///
    /// # pollster::block_on(async {
    /// let mut gl = Context::offscreen(&Gpu::new_async().await?, 8, 8, Config::default())?;
    /// gl.rectf(-1.0, -1.0, 1.0, 1.0)?;
    /// assert_eq!(gl.picture_async().await?.pixel(4, 4), [255; 4]);
    /// # Ok::<(), gouraud::Error>(()) }).unwrap();
    /// ```
    pub fn picture_async(&mut self) -> impl Future<Output = Result<Picture>> + use<> {
        self.follow_resize();
        let started = self.read_planes(PICTURE).and_then(|planes| {
            let plane = planes.of(PICTURE, Values::Colors, false)?;
            self.submit()?;
            Ok((self.start_read(PICTURE, plane, Values::Colors, planes.rect())?, planes.size))
        });
        async move {
            let (coming, size) = started?;
            let format = coming.format;
            Ok(upright(coming.words().await?, format, size))
        }
    }

    /// [`picture`](Self::picture) where a framebuffer object is bound for reading. It may be multisampled.
    pub(crate) fn picture_of_object(&mut self) -> Result<Picture> {
        let planes = self.read_planes(PICTURE)?;
        let plane = planes.of(PICTURE, Values::Colors, false)?;
        self.submit()?;
        Ok(upright(self.read_plane(PICTURE, plane, Values::Colors, planes.rect())?, plane.format, planes.size))
    }

    fn layout_to_read(&self, wanted: Rect, format: PixelFormat, pixel_type: PixelType) -> Result<Layout> {
        self.outside_begin_end(READ_PIXELS)?;
        let extents = [wanted.width, wanted.height];
        let layout =
            Layout::new(READ_PIXELS, self.version(), &self.state.pixel_store.pack, &extents, format, pixel_type)?;
        let exists = format != PixelFormat::ColorIndex || self.config.index_bits > 0;
        ensure!(exists, InvalidOperation, READ_PIXELS, "format is {}; the framebuffer holds RGBA", format.gl_name());
        Ok(layout)
    }

    /// Reads the buffer that pixels of this format come from. The size of `wanted` must not be negative.
    pub(crate) fn read_back(&mut self, call: &'static str, format: PixelFormat, wanted: Rect) -> Result<Readback> {
        let (read, area, sources) = self.plan_read(call, format, wanted)?;
        let planes = sources.iter().map(|source| self.read_plane(call, &source.plane, source.values, area));
        Ok(Readback { words: interleave(planes.collect::<Result<_>>()?), ..read })
    }

    /// Returns the result but for its words, and the area and the planes that those come from.
    fn plan_read(
        &mut self,
        call: &'static str,
        format: PixelFormat,
        wanted: Rect,
    ) -> Result<(Readback, Rect, Vec<Source>)> {
        let (bounds, sources) = self.sources(call, format, BaseFormat::Rgba)?;
        self.return_loan();
        let area = wanted.intersect(bounds);
        let (offset, size) = match area.is_empty() {
            true => ([0; 2], [0; 3]),
            false => {
                ([area.x.abs_diff(wanted.x), area.y.abs_diff(wanted.y)], [area.width as u32, area.height as u32, 1])
            }
        };
        let format = match format {
            PixelFormat::DepthComponent => WordFormat::Depths,
            PixelFormat::DepthStencil => WordFormat::DepthsAndStencil,
            PixelFormat::StencilIndex => WordFormat::StencilValues,
            _ if self.config.index_bits > 0 => WordFormat::ColorIndexes,
            _ => sources[0].plane.format.word_format(),
        };
        Ok((Readback { words: Vec::new(), offset, size, format }, area, sources))
    }

    fn read_plane(&self, call: &'static str, plane: &Plane, values: Values, area: Rect) -> Result<Vec<[u8; 4]>> {
        let mut words = self.read_surface(call, &plane.surface, values, area)?;
        plane.format.word_format().expose(plane.format.base(), &mut words);
        Ok(words)
    }

    fn start_read(&self, call: &'static str, plane: &Plane, values: Values, area: Rect) -> Result<Coming> {
        let start = || self.reading(call, &plane.surface, values, |reading| reading.start(area));
        Ok(Coming { fetch: (!area.is_empty()).then(start).transpose()?, format: plane.format })
    }

    /// A word for each pixel of an area within the surface.
    pub(crate) fn read_surface(
        &self,
        call: &'static str,
        surface: &Surface,
        values: Values,
        area: Rect,
    ) -> Result<Vec<[u8; 4]>> {
        if area.is_empty() {
            Ok(Vec::new())
        } else {
            self.reading(call, surface, values, |reading| reading.words(area))
        }
    }
}
