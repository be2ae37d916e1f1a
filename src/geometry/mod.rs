//! Vertices and indices as plain data: their layouts, their assembly into primitives, and what stays on the device.

mod columns;
mod conversions;
mod layout;
mod mesh;
mod mesh_builder;
mod mirror;
mod outline;
mod primitives;
mod resident;
mod stream;

pub(crate) use columns::*;
pub(crate) use conversions::*;
pub(crate) use layout::*;
pub(crate) use mesh::*;
pub(crate) use mesh_builder::MeshBuilder;
pub(crate) use mirror::*;
pub(crate) use outline::*;
pub(crate) use primitives::*;
pub(crate) use resident::*;
pub(crate) use stream::Stream;
