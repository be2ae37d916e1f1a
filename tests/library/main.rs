//! The library's tests, in one binary on one shared device.

mod primitives;
mod support;
