//! The options for a better picture: their variables and the values they accept. The launcher has this file too.

pub(crate) struct Choice {
    pub variable: &'static str,
    /// Without the variable.
    off: u32,
    accepts: fn(u32) -> bool,
    accepted: &'static str,
}

pub(crate) const PER_PIXEL: Choice =
    Choice { variable: "GOURAUD_PER_PIXEL", off: 0, accepts: |value| value <= 1, accepted: "0, 1" };
/// Every device has four samples, and no other count. So 2 gets four, as it does for a renderbuffer.
pub(crate) const SAMPLES: Choice =
    Choice { variable: "GOURAUD_SAMPLES", off: 1, accepts: |value| matches!(value, 1 | 2 | 4), accepted: "1, 2, 4" };
pub(crate) const ANISOTROPY: Choice =
    Choice { variable: "GOURAUD_ANISOTROPY", off: 1, accepts: |value| (1..=16).contains(&value), accepted: "1 to 16" };

impl Choice {
    pub(crate) fn parse(&self, text: &str) -> Result<u32, String> {
        let value = text.trim().parse().ok().filter(|&value| (self.accepts)(value));
        value.ok_or_else(|| format!("accepted: {}", self.accepted))
    }

    /// What its variable says.
    pub(crate) fn read(&self) -> Result<u32, String> {
        match std::env::var_os(self.variable).filter(|text| !text.is_empty()) {
            Some(text) => {
                self.parse(&text.to_string_lossy()).map_err(|why| format!("{} is {text:?}; {why}", self.variable))
            }
            None => Ok(self.off),
        }
    }
}
