//! The options for a better picture: their variables and the values they accept.

/// An option whose value is a number.
pub struct Choice {
    /// The environment variable that sets it.
    pub variable: &'static str,
    /// Its value while the variable is unset.
    off: u32,
    accepts: fn(u32) -> bool,
    accepted: &'static str,
}

/// Whether each pixel is lit, rather than each vertex.
pub const PER_PIXEL: Choice =
    Choice { variable: "GOURAUD_PER_PIXEL", off: 0, accepts: |value| value <= 1, accepted: "0, 1" };
/// Samples a pixel in windows. Every device has four, and no other count. So 2 gets four, as it does for a renderbuffer.
pub const SAMPLES: Choice =
    Choice { variable: "GOURAUD_SAMPLES", off: 1, accepts: |value| matches!(value, 1 | 2 | 4), accepted: "1, 2, 4" };
/// The least anisotropy of mipmapped textures.
pub const ANISOTROPY: Choice =
    Choice { variable: "GOURAUD_ANISOTROPY", off: 1, accepts: |value| (1..=16).contains(&value), accepted: "1 to 16" };

impl Choice {
    /// The value that `text` gives, or else a list of those that are accepted.
    pub fn parse(&self, text: &str) -> Result<u32, String> {
        let value = text.trim().parse().ok().filter(|&value| (self.accepts)(value));
        value.ok_or_else(|| format!("accepted: {}", self.accepted))
    }

    /// The value that its variable gives, or else why that is refused.
    pub fn read(&self) -> Result<u32, String> {
        match std::env::var_os(self.variable).filter(|text| !text.is_empty()) {
            Some(text) => {
                self.parse(&text.to_string_lossy()).map_err(|why| format!("{} is {text:?}; {why}", self.variable))
            }
            None => Ok(self.off),
        }
    }
}
