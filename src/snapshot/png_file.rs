//! Pictures as PNG files.

use crate::{Error, ErrorKind, GlVersion, Picture, Result};
use std::path::Path;

type AnyError = Box<dyn std::error::Error>;

/// Of the text chunk that records a version of OpenGL.
const VERSION_KEYWORD: &str = "OpenGL version";

fn file_error(call: &'static str, path: &Path, error: AnyError) -> Error {
    Error::new(ErrorKind::File, call, format!("{}: {error}", path.display()))
}

/// The version of OpenGL that a reference was drawn with. One that [records](Picture::save_png_with_version) none is from
/// before there was a choice, and so of 1.5.
///
/// # Errors
/// If it is no PNG file, or records a version that this release does not offer.
pub fn version_of(reference: impl AsRef<Path>) -> Result<GlVersion> {
    let path = reference.as_ref();
    let read = || -> Result<GlVersion, AnyError> {
        let mut reader = png::Decoder::new(std::io::Cursor::new(std::fs::read(path)?)).read_info()?;
        // A tool that has rewritten the file may have put the text after the pixels.
        reader.finish()?;
        let recorded = reader.info().uncompressed_latin1_text.iter().find(|chunk| chunk.keyword == VERSION_KEYWORD);
        Ok(recorded.map_or(Ok(GlVersion::V1_5), |chunk| chunk.text.parse())?)
    };
    read().map_err(|error| file_error("snapshot::version_of", path, error))
}

impl Picture {
    /// Writes an 8-bit RGBA PNG file, and the folders above it. Needs the `snapshot` feature.
    pub fn save_png(&self, path: impl AsRef<Path>) -> Result {
        self.write_png(path.as_ref(), None)
    }

    /// [`save_png`](Self::save_png), and records the version of OpenGL that drew it for [`version_of`].
    pub fn save_png_with_version(&self, path: impl AsRef<Path>, version: GlVersion) -> Result {
        self.write_png(path.as_ref(), Some(version))
    }

    pub(super) fn write_png(&self, path: &Path, version: Option<GlVersion>) -> Result {
        let save = || -> Result<(), AnyError> {
            let mut bytes = Vec::new();
            let mut encoder = png::Encoder::new(&mut bytes, self.width, self.height);
            encoder.set_color(png::ColorType::Rgba);
            if let Some(version) = version {
                encoder.add_text_chunk(VERSION_KEYWORD.into(), version.to_string())?;
            }
            let mut writer = encoder.write_header()?;
            writer.write_image_data(&self.rgba)?;
            writer.finish()?;
            path.parent().map(std::fs::create_dir_all).transpose()?;
            Ok(std::fs::write(path, bytes)?)
        };
        save().map_err(|error| file_error("Picture::save_png", path, error))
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
