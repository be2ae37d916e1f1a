//! Copying a rectangle of the framebuffer through the fragment operations.

use super::planes::Source;
use crate::draw::{Blit, ImageWords, Surface, WindowImage, first_pixel};
use crate::pixels::Layout;
use crate::state::{Rect, StoreFormat, Subresource};
use crate::sync::own;
use crate::{BaseFormat, Capability, Context, FeedbackToken, PixelCopyType, PixelFormat, Result};
use glam::{DVec2, IVec2, Vec2};

const CALL: &str = "glCopyPixels";

impl Context {
    /// Reads a rectangle of the framebuffer and draws it at the raster position.
    #[doc(alias = "glCopyPixels")]
    pub fn copy_pixels(&mut self, x: i32, y: i32, width: i32, height: i32, copy_type: PixelCopyType) -> Result {
        self.command(CALL, move |gl| {
            Layout::size(CALL, &[width, height])?;
            let format = match copy_type {
                PixelCopyType::Color if gl.config.index_bits > 0 => PixelFormat::ColorIndex,
                PixelCopyType::Color => PixelFormat::Rgba,
                PixelCopyType::Depth => PixelFormat::DepthComponent,
                PixelCopyType::Stencil => PixelFormat::StencilIndex,
                PixelCopyType::DepthStencil => PixelFormat::DepthStencil,
            };
            let kinds = gl.image_kinds(CALL, format)?;
            if !gl.state.raster_position.valid || gl.captures_pixels(FeedbackToken::CopyPixel) {
                return Ok(());
            }
            // Finding the source can move the target, if they are images of one texture.
            gl.read_planes(CALL)?;
            let target = gl.draw_planes(CALL)?;
            // Its alpha is needed only to be stored, unless some operation looks at it.
            let only_color = if let [only, None, ..] = &target.colors { only.as_ref() } else { None };
            let is_fine = format == PixelFormat::Rgba && gl.draws_fine_colors();
            let direct = only_color
                .filter(|_| !is_fine)
                .filter(|_| format == PixelFormat::Rgba && target.samples == 1 && gl.only_stores_fragments());
            let (bounds, mut sources) =
                gl.sources(CALL, format, direct.map_or(BaseFormat::Rgba, |to| to.format.base()))?;
            gl.gpu(CALL)?.check_now(CALL)?;
            let area = Rect { x, y, width, height }.intersect(bounds);
            if area.is_empty() {
                return Ok(());
            }
            let (from, zoom) = (IVec2::new(area.x, area.y), gl.zoom());
            let origin = (gl.raster_xy() + (from.as_dvec2() - DVec2::new(x.into(), y.into())) * zoom).as_vec2();
            let blit = |Source { plane, values, conversion }, from, to, area| Blit {
                conversion,
                ..Blit::new(Some(plane.surface), from, to, area, values)
            };

            if let (Some(to), Some(source)) = (direct, sources.pop_if(|_| direct.is_some())) {
                let corner = first_pixel(origin).clamp(Vec2::splat(-1e6), Vec2::splat(1e6)).as_ivec2();
                let area = gl.state.within_scissor(target.rect()).intersect(Rect::of_size(area.size()).moved(corner));
                let copy = blit(source, from + IVec2::new(area.x, area.y) - corner, to.surface.clone(), area);
                own(&mut gl.recorder).schedule(Blit { write_mask: gl.state.color.write_mask, ..copy });
                return gl.after_drawing();
            }
            // All is read before any is written.
            let recorder = own(&mut gl.recorder);
            let copy = |(which, source)| {
                let store = recorder.scratch(
                    which,
                    if is_fine { StoreFormat::Floats } else { StoreFormat::Color },
                    area.size(),
                );
                recorder.schedule(blit(
                    source,
                    from,
                    Surface::Stored(Subresource::first(store.clone())),
                    Rect::of_size(area.size()),
                ));
                store
            };
            let stores: Vec<_> = sources.into_iter().enumerate().map(copy).collect();
            for (&kind, store) in kinds.iter().zip(&stores) {
                gl.update_target(CALL)?;
                let image = WindowImage {
                    kind,
                    words: ImageWords::Copied(store),
                    size: area.size().into(),
                    origin,
                    zoom: zoom.as_vec2(),
                };
                own(&mut gl.recorder).draw_image(CALL, &gl.state, &image)?;
            }
            gl.after_drawing()
        })
    }

    /// Whether each pixel of an image becomes one fragment, which is stored as it is.
    fn only_stores_fragments(&self) -> bool {
        use Capability::*;
        let state = &self.state;
        ![Fog, AlphaTest, StencilTest, DepthTest, Blend, ColorLogicOp]
            .into_iter()
            .any(|capability| state.is(capability))
            && state.texturing.units.iter().all(|unit| unit.active_texture().is_none())
            && state.raster_position.vertex.secondary_color == [0.0; 3]
            && state.pixel_mode.zoom == [1.0; 2]
            && !self.queries.is_running()
    }
}
