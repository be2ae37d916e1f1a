//! The library's tests, in one binary on one shared device.

mod accumulation;
mod arrays;
mod embedding;
mod fragments;
mod gallery;
mod lighting_random;
mod lighting_rules;
mod lighting_state;
mod lists;
mod matrices;
mod pixel_drawing;
mod pixel_formats;
mod primitives;
mod reference;
mod snapshots;
mod support;
mod texture_env;
mod texture_images;
mod texture_sampling;
mod texture_state;
mod texture_support;
