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
mod fences;
mod fragment;
mod framebuffers;
mod generic_attributes;
mod get;
mod lighting;
mod lists;
mod occlusion;
mod pixels;
mod pointer;
mod raster_position;
mod samplers;
mod shaders;
mod texture_images;
mod textures;
mod transform;
mod uniforms;
mod vertex;

use std::collections::HashMap;
use std::ffi::c_void;
use std::sync::LazyLock;

const TABLES: &[&[table::Section]] = &[
    arrays::SECTIONS,
    fragment::SECTIONS,
    framebuffers::SECTIONS,
    debug::SECTIONS,
    extensions::SECTIONS,
    get::SECTIONS,
    attrib_stacks::SECTIONS,
    capture::SECTIONS,
    evaluators::SECTIONS,
    occlusion::SECTIONS,
    raster_position::SECTIONS,
    lighting::SECTIONS,
    lists::SECTIONS,
    pixels::SECTIONS,
    texture_images::SECTIONS,
    textures::SECTIONS,
    transform::SECTIONS,
    vertex::SECTIONS,
    samplers::SECTIONS,
    shaders::SECTIONS,
    uniforms::SECTIONS,
    fences::SECTIONS,
    generic_attributes::SECTIONS,
];

/// The entry point of this name, such as `glBegin` or `glActiveTextureARB`, if the version on offer has it.
pub(crate) fn address(name: &str) -> Option<*const c_void> {
    find(name).filter(|(since, _)| *since <= crate::version::offered()).map(|(_, address)| address)
}

/// Like [`address`], for libglvnd. That gives programs an address for any name, so they may call a later version's.
pub(crate) fn address_in_any_version(name: &str) -> Option<*const c_void> {
    find(name).map(|(_, address)| address)
}

/// libglvnd asks for thousands of names as a program starts.
fn find(name: &str) -> Option<(gouraud::GlVersion, *const c_void)> {
    static BY_NAME: LazyLock<HashMap<String, (gouraud::GlVersion, usize)>> = LazyLock::new(|| {
        let sections = TABLES.iter().copied().flatten();
        let entries = sections.flat_map(|section| section.entries.iter().map(|entry| (section.traits.version, entry)));
        let rows =
            entries.flat_map(|(since, entry)| entry.names().map(move |name| (name, (since, entry.address as usize))));
        // Where two rows have a name, the first counts.
        rows.rev().collect()
    });
    BY_NAME.get(name).map(|&(since, address)| (since, address as _))
}
