//! Fetches a glyph's outline from GDI, and makes its curves into lines.

use std::ptr::null_mut;

use lyon_tessellation::geom::QuadraticBezierSegment;
use lyon_tessellation::math::{Point, point};
use windows_sys::Win32::Foundation::ERROR_INVALID_DATA;
use windows_sys::Win32::Graphics::Gdi::*;
use windows_sys::Win32::Graphics::OpenGL::{GLYPHMETRICSFLOAT, POINTFLOAT};

use crate::wgl::bitmap_fonts::Encoding;
use crate::wgl::error::{Error, Result};
use crate::win32::MemoryDc;

/// Programs pass a deviation of 0 to ask for the best.
const LEAST_DEVIATION: f32 = 0.001;

/// A closed loop, with the glyph's inside on its left.
pub(super) type Contour = Vec<Point>;

#[derive(Default)]
pub(super) struct Outline {
    pub contours: Vec<Contour>,
    pub metrics: GLYPHMETRICSFLOAT,
}

/// A font at the size that it was designed at, where nothing is rounded.
pub(super) struct Font {
    dc: MemoryDc,
    em: f32,
}

impl Font {
    pub(super) fn of(source: HDC) -> Result<Self> {
        let (mut dc, mut metrics, mut font) = (MemoryDc::new()?, OUTLINETEXTMETRICW::default(), LOGFONTW::default());
        // SAFETY: GDI checks its handles, and each structure has its stated size.
        unsafe {
            if GetOutlineTextMetricsW(source, size_of_val(&metrics) as u32, &mut metrics) == 0 {
                return Err(Error::new(ERROR_INVALID_DATA, "the HDC's font has no outlines; select a TrueType font"));
            }
            GetObjectW(GetCurrentObject(source, OBJ_FONT as u32), size_of_val(&font) as i32, (&raw mut font).cast());
            (font.lfHeight, font.lfWidth) = (-(metrics.otmEMSquare as i32), 0);
            (font.lfEscapement, font.lfOrientation, font.lfOutPrecision) = (0, 0, OUT_OUTLINE_PRECIS);
            dc.adopt(CreateFontIndirectW(&font))?;
        }
        Ok(Self { dc, em: metrics.otmEMSquare as f32 })
    }

    /// Empty if the font cannot give it.
    pub(super) fn outline(&self, code: u32, encoding: Encoding, deviation: f32) -> Outline {
        let (one, mut found) = (FIXED { fract: 0, value: 1 }, GLYPHMETRICS::default());
        let (upright, format) = (MAT2 { eM11: one, eM22: one, ..MAT2::default() }, GGO_NATIVE | GGO_UNHINTED);
        let mut fetch = |room, out| match encoding {
            // SAFETY: `out` is null, or has `room` bytes.
            Encoding::Ansi => unsafe { GetGlyphOutlineA(self.dc.raw(), code, format, &mut found, room, out, &upright) },
            // SAFETY: as above.
            Encoding::Wide => unsafe { GetGlyphOutlineW(self.dc.raw(), code, format, &mut found, room, out, &upright) },
        };
        let Ok(length) = i32::try_from(fetch(0, null_mut())) else { return Outline::default() };
        let mut words = vec![0_i32; (length as usize).div_ceil(4)];
        if length > 0 && fetch(length as u32, words.as_mut_ptr().cast()) == u32::MAX {
            return Outline::default();
        }
        let in_ems = |length: i32| length as f32 / self.em;
        let metrics = GLYPHMETRICSFLOAT {
            gmfBlackBoxX: in_ems(found.gmBlackBoxX as i32),
            gmfBlackBoxY: in_ems(found.gmBlackBoxY as i32),
            gmfptGlyphOrigin: POINTFLOAT { x: in_ems(found.gmptGlyphOrigin.x), y: in_ems(found.gmptGlyphOrigin.y) },
            gmfCellIncX: in_ems(found.gmCellIncX.into()),
            gmfCellIncY: in_ems(found.gmCellIncY.into()),
        };
        Outline { contours: self.contours(&words, deviation.max(LEAST_DEVIATION)).unwrap_or_default(), metrics }
    }

    /// Reads `TTPOLYGONHEADER`s, each with its `TTPOLYCURVE`s. Coordinates have 16 bits of fraction.
    fn contours(&self, mut words: &[i32], deviation: f32) -> Option<Vec<Contour>> {
        let at = |&[x, y]: &[i32; 2]| point(x as f32, y as f32) / (65536.0 * self.em);
        let mut contours = Vec::new();
        while let [bytes, _, x, y, ..] = *words {
            let (mut curves, mut contour) = (words.split_off(..bytes as usize / 4)?.get(4..)?, vec![at(&[x, y])]);
            while let Some(&header) = curves.split_off_first() {
                let (kind, count) = (header as u32 & 0xffff, header as u32 >> 16);
                let points: Vec<_> = curves.split_off(..2 * count as usize)?.as_chunks().0.iter().map(at).collect();
                if kind == TT_PRIM_LINE { contour.extend(points) } else { add_spline(&mut contour, &points, deviation) }
            }
            contour.dedup();
            contour.truncate(contour.len() - usize::from(contour.first() == contour.last()));
            contours.extend(Some(contour).filter(|contour| contour.len() > 2));
        }
        // TrueType's outer contours run clockwise, and PostScript's the other way.
        let area: f32 = contours.iter().flat_map(edges).map(|(a, b)| a.to_vector().cross(b.to_vector())).sum();
        contours.iter_mut().filter(|_| area < 0.0).for_each(|contour| contour.reverse());
        Some(contours)
    }
}

/// All of `points` but the last are control points, and the curve passes midway between each two of those.
fn add_spline(contour: &mut Contour, points: &[Point], deviation: f32) {
    for (number, pair) in points.windows(2).enumerate() {
        let to = if number + 2 == points.len() { pair[1] } else { pair[0].lerp(pair[1], 0.5) };
        let curve = QuadraticBezierSegment { from: contour[contour.len() - 1], ctrl: pair[0], to };
        curve.for_each_flattened(deviation, &mut |line| contour.push(line.to));
    }
}

pub(super) fn edges(contour: &Contour) -> impl Iterator<Item = (Point, Point)> {
    contour.iter().copied().zip(contour.iter().copied().cycle().skip(1))
}
