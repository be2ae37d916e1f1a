//! Pictures as PNG files.

use super::write_whole;
use crate::{Error, ErrorKind, GlVersion, Picture, Result};
use std::path::Path;

type AnyError = Box<dyn std::error::Error>;

/// Of the text chunk that records a version of OpenGL.
const VERSION_KEYWORD: &str = "OpenGL version";

fn file_error(call: &'static str, path: &Path, error: AnyError) -> Error {
    Error::new(ErrorKind::File, call, format!("{}: {error}", path.display()))
}

/// The version of OpenGL that a reference was drawn with, if it [records](Picture::save_png_with_version) one.
///
/// # Errors
/// If it is no PNG file, or records a version that this release does not offer.
pub fn version_of(reference: impl AsRef<Path>) -> Result<Option<GlVersion>> {
    let path = reference.as_ref();
    let read = || -> Result<Option<GlVersion>, AnyError> {
        let mut reader = png::Decoder::new(std::io::Cursor::new(std::fs::read(path)?)).read_info()?;
        // A tool that has rewritten the file may have put the text after the pixels.
        reader.finish()?;
        let recorded = reader.info().uncompressed_latin1_text.iter().find(|chunk| chunk.keyword == VERSION_KEYWORD);
        Ok(recorded.map(|chunk| chunk.text.parse()).transpose()?)
    };
    read().map_err(|error| file_error("snapshot::version_of", path, error))
}

impl Picture {
    /// Writes an 8-bit RGBA PNG file, and the folders above it. A failure leaves an older file whole. Needs the `snapshot` feature.
    pub fn save_png(&self, path: impl AsRef<Path>) -> Result {
        self.write_png(path.as_ref(), None)
    }

    /// [`save_png`](Self::save_png), and records the version of OpenGL that drew it for [`version_of`].
    pub fn save_png_with_version(&self, path: impl AsRef<Path>, version: GlVersion) -> Result {
        self.write_png(path.as_ref(), Some(version))
    }

    /// The bytes of the file that [`save_png`](Self::save_png) would write.
    pub fn to_png(&self) -> Result<Vec<u8>> {
        self.encode(None).map_err(|error| Error::new(ErrorKind::File, "Picture::to_png", error.to_string()))
    }

    fn write_png(&self, path: &Path, version: Option<GlVersion>) -> Result {
        let saved = self.encode(version).and_then(|bytes| Ok(write_whole(path, &bytes)?));
        saved.map_err(|error| file_error("Picture::save_png", path, error))
    }

    fn encode(&self, version: Option<GlVersion>) -> Result<Vec<u8>, AnyError> {
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, self.width, self.height);
        encoder.set_color(png::ColorType::Rgba);
        if let Some(version) = version {
            encoder.add_text_chunk(VERSION_KEYWORD.into(), version.to_string())?;
        }
        let mut writer = encoder.write_header()?;
        writer.write_image_data(&self.rgba)?;
        writer.finish()?;
        Ok(bytes)
    }

    /// Reads a PNG file of any colour type and depth. Needs the `snapshot` feature.
    pub fn load_png(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let load = || -> Result<Self, AnyError> {
            let mut decoder = png::Decoder::new(std::io::Cursor::new(std::fs::read(path)?));
            decoder.set_transformations(png::Transformations::normalize_to_color8());
            let mut reader = decoder.read_info()?;
            let (width, height) = reader.info().size();
            if width.max(height) > crate::limits::MAX_FRAMEBUFFER_SIZE {
                return Err(format!("{width} by {height} is larger than any framebuffer").into());
            }
            let mut samples = vec![0; reader.output_buffer_size().ok_or("too large")?];
            let frame = reader.next_frame(&mut samples)?;
            let pixels = samples[..frame.buffer_size()].chunks_exact(frame.color_type.samples());
            let rgba = pixels.flat_map(|pixel| match *pixel {
                [grey] => [grey, grey, grey, 255],
                [grey, alpha] => [grey, grey, grey, alpha],
                _ => [pixel[0], pixel[1], pixel[2], *pixel.get(3).unwrap_or(&255)],
            });
            Ok(Self { width: frame.width, height: frame.height, rgba: rgba.collect() })
        };
        load().map_err(|error| file_error("Picture::load_png", path, error))
    }
}
