//! The library's tests, in one binary on one shared device.

mod arrays;
mod fragments;
mod lighting_random;
mod lighting_rules;
mod lighting_state;
mod lists;
mod matrices;
mod primitives;
mod reference;
mod snapshots;
mod support;
