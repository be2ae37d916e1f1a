//! GL's entry points, as tables. One file a topic.

#[macro_use]
mod table;

mod argument;
mod arrays;
mod attrib_stacks;
mod capture;
mod debug;
mod evaluators;
mod extensions;
mod fragment;
mod framebuffers;
mod get;
mod lighting;
mod lists;
mod occlusion;
mod pixels;
mod pointer;
mod raster_position;
mod texture_images;
mod textures;
mod transform;
mod vertex;

use std::ffi::c_void;

const TABLES: &[&[table::Entry]] = &[
    arrays::ENTRIES,
    fragment::ENTRIES,
    framebuffers::ENTRIES,
    debug::ENTRIES,
    extensions::ENTRIES,
    get::ENTRIES,
    attrib_stacks::ENTRIES,
    capture::ENTRIES,
    evaluators::ENTRIES,
    occlusion::ENTRIES,
    raster_position::ENTRIES,
    lighting::ENTRIES,
    lists::ENTRIES,
    pixels::ENTRIES,
    texture_images::ENTRIES,
    textures::ENTRIES,
    transform::ENTRIES,
    vertex::ENTRIES,
];

/// The entry point of this name, such as `glBegin` or `glActiveTextureARB`.
pub(crate) fn address(name: &str) -> Option<*const c_void> {
    TABLES.iter().flat_map(|table| table.iter()).find(|entry| entry.is_named(name)).map(|entry| entry.address)
}
