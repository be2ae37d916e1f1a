//! Display lists of a font's glyphs, as GLX and WGL both make them.

use gouraud::{ClientAttribMask, Context, ListMode, PixelStoreParam, Result};

/// Character codes have 16 bits.
pub(crate) const MAX_GLYPHS: u32 = 1 << 16;

/// The arguments of `glBitmap`.
pub(crate) struct Glyph {
    pub size: (u32, u32),
    pub origin: [f32; 2],
    pub advance: [f32; 2],
    /// Bottom row first, each padded to a byte, with the leftmost pixel in the top bit.
    pub bits: Vec<u8>,
}

pub(crate) fn compile_lists<T>(
    gl: &mut Context,
    first_list: u32,
    glyphs: impl IntoIterator<Item = T>,
    draw: impl Fn(&mut Context, T) -> Result,
) -> Result {
    let lists = (0..).map(|offset| first_list.wrapping_add(offset)).zip(glyphs);
    // Programs pass 0 as the base so that a character's code is its list, though 0 itself names none.
    lists.filter(|(list, _)| *list != 0).try_for_each(|(list, glyph)| {
        gl.new_list(list, ListMode::Compile)?;
        let drawn = draw(gl, glyph);
        gl.end_list().and(drawn)
    })
}

/// Makes a list of each glyph, under pixel-store modes of our own.
pub(crate) fn compile_bitmaps(
    gl: &mut Context,
    first_list: u32,
    glyphs: impl IntoIterator<Item = Option<Glyph>>,
) -> Result {
    use PixelStoreParam::{UnpackAlignment, UnpackLsbFirst, UnpackRowLength, UnpackSkipPixels, UnpackSkipRows};
    gl.push_client_attrib(ClientAttribMask::PIXEL_STORE)?;
    for mode in [UnpackLsbFirst, UnpackRowLength, UnpackSkipPixels, UnpackSkipRows] {
        gl.pixel_storei(mode, 0)?;
    }
    gl.pixel_storei(UnpackAlignment, 1)?;
    let compiled = compile_lists(gl, first_list, glyphs, |gl, glyph| {
        let Some(Glyph { size, origin, advance, bits }) = glyph else { return Ok(()) };
        gl.bitmap(size.0 as i32, size.1 as i32, origin[0], origin[1], advance[0], advance[1], &bits)
    });
    gl.pop_client_attrib().and(compiled)
}
