//! Pixels read back from a framebuffer.

/// An 8-bit RGBA picture.
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Picture {
    /// In pixels.
    pub width: u32,
    /// In pixels.
    pub height: u32,
    /// Four bytes a pixel, top row first as in image files.
    pub rgba: Vec<u8>,
}

impl Picture {
    /// A picture of the given bytes, top row first. `None` unless there are four for each pixel.
    pub fn new(width: u32, height: u32, rgba: Vec<u8>) -> Option<Self> {
        (rgba.len() as u128 == 4 * u128::from(width) * u128::from(height)).then_some(Self { width, height, rgba })
    }

    /// The pixel in column `x` and row `y`, counted from the top left.
    ///
    /// # Panics
    /// If it lies outside the picture.
    pub fn pixel(&self, x: u32, y: u32) -> [u8; 4] {
        assert!(
            x < self.width && y < self.height,
            "({x}, {y}) is outside a picture of {} by {}",
            self.width,
            self.height
        );
        self.rgba.as_chunks().0[y as usize * self.width as usize + x as usize]
    }
}

impl std::fmt::Debug for Picture {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Picture({} by {})", self.width, self.height)
    }
}
