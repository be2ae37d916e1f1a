//! The version of OpenGL that programs are offered.

use gouraud::GlVersion;

/// The version while nothing chooses another.
pub const DEFAULT: GlVersion = GlVersion::V2_1;

/// The environment variable that chooses it.
pub const VARIABLE: &str = "GOURAUD_GL";

/// The version that `text` names, or else a list of those that are accepted.
pub fn parse(text: &str) -> Result<GlVersion, &'static str> {
    text.parse().or(Err("accepted: 1.5, 2.1"))
}

/// The version that [`VARIABLE`] gives, or else why that is refused.
pub fn read() -> Result<GlVersion, String> {
    let Some(text) = std::env::var_os(VARIABLE).filter(|text| !text.is_empty()) else { return Ok(DEFAULT) };
    parse(&text.to_string_lossy()).map_err(|why| format!("{VARIABLE} is {text:?}; {why}"))
}
