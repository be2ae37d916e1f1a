//! Pictures as PNG files.

use crate::{Error, ErrorKind, Picture, Result};
use std::path::Path;

type AnyError = Box<dyn std::error::Error>;

fn file_error(call: &'static str, path: &Path, error: AnyError) -> Error {
    Error::new(ErrorKind::File, call, format!("{}: {error}", path.display()))
}

impl Picture {
    /// Writes an 8-bit RGBA PNG file, and the folders above it. Needs the `snapshot` feature.
    pub fn save_png(&self, path: impl AsRef<Path>) -> Result {
        let path = path.as_ref();
        let save = || -> Result<(), AnyError> {
            let mut bytes = Vec::new();
            let mut encoder = png::Encoder::new(&mut bytes, self.width, self.height);
            encoder.set_color(png::ColorType::Rgba);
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
