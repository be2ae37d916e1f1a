//! Merges draws: vertices of many objects share a stream, repeats of a mesh become instances, and small textures
//! share an atlas.

mod atlas;
mod meshes;
mod regroup;
mod streaming;

pub(crate) use atlas::ATLAS_SIDE;
pub(super) use atlas::Atlas;
pub(super) use meshes::Repeats;
pub(super) use streaming::Opening;
pub(crate) use streaming::few_vertices;
