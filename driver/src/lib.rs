//! Gouraud's C ABI. It converts and forwards, and knows no GL rule.

mod current;
mod gl;
