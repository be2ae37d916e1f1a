//! The state that may change within one draw: the modelview matrix, the material, the lighting flags, and a few sizes.

use super::flag;
use crate::program::{FragmentKey, PrimitiveKey, ShaderKey, VertexKey};
use crate::state::{Material, Row, State};
use bytemuck::{Pod, Zeroable, bytes_of};

/// Where a texture is in the atlas: x, y, width and height.
pub(crate) type Tile = [u16; 4];

bitflags::bitflags! {
    /// The parts of an [`Object`], but for its colour. The four of the material hold more than their names say.
    #[derive(Clone, Copy, Default, PartialEq, Eq, Hash, Debug)]
    pub(crate) struct ObjectParts: u8 {
        const MODELVIEW = 1;
        const EMISSION = 1 << 1;
        const AMBIENT = 1 << 2;
        const DIFFUSE = 1 << 3;
        const SPECULAR = 1 << 4;
        const SIZE_TILE = 1 << 5;
    }
}

#[derive(Clone, Copy, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct PackedMaterial {
    pub emission_shininess: Row,
    pub ambient: [f32; 3],
    pub flags: u32,
    pub diffuse: Row,
    pub specular: [f32; 3],
    pub back: u32,
}

impl PackedMaterial {
    #[inline]
    fn new(material: &Material, indexed: bool) -> Self {
        let rgb = |[r, g, b, _]: Row| [r, g, b];
        let [r, g, b] = if indexed { material.color_indexes } else { rgb(material.emission) };
        Self {
            emission_shininess: [r, g, b, material.shininess],
            ambient: rgb(material.ambient),
            flags: 0,
            diffuse: material.diffuse,
            specular: rgb(material.specular),
            back: 0,
        }
    }
}

/// Read by the shader as instance attributes, or by its place among the recording's.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Object {
    pub modelview: [Row; 4],
    pub material: PackedMaterial,
    pub color: Row,
    /// Of lines or points.
    pub size: f32,
    tile: Tile,
    padding: u32,
}

impl Object {
    /// The object with no material yet. Flags that cannot affect the result are left clear, so that more draws share
    /// a specialised variant.
    #[inline]
    pub fn new(state: &State, key: &ShaderKey, tile: Tile) -> Self {
        let indexed = key.has(FragmentKey::INDEXED);
        let modelview = state.matrices.modelview.top.to_cols_array_2d();
        let mut flags = if key.has(VertexKey::LIT) { state.lighting_flags(indexed) } else { 0 };
        flags |= flag::HIGHLIGHTS * u32::from(key.columns.has_specular());
        if key.has(VertexKey::NORMAL) {
            let [x, y, z, w] = modelview;
            let is_projective = (x[3], y[3], z[3], w[3]) != (0.0, 0.0, 0.0, 1.0);
            flags |= state.normal_flags() | (flag::PROJECTIVE * u32::from(is_projective));
        }
        let color = if indexed { [state.current.index; 4] } else { state.current.color };
        let size = match () {
            () if key.has(PrimitiveKey::LINES) => state.line_width(),
            () if key.has(PrimitiveKey::WIDE_POINTS) => state.point.size,
            () => 0.0,
        };
        let tile = if key.has(FragmentKey::TILED) { tile } else { [0; 4] };
        Self { modelview, material: PackedMaterial { flags, ..Zeroable::zeroed() }, color, size, tile, padding: 0 }
    }

    /// The back material goes to `backs` if it matters.
    #[inline]
    pub fn with_materials(self, materials: &[Material; 2], backs: &mut Vec<PackedMaterial>) -> Self {
        Self { material: pack(materials, self.material.flags, backs), ..self }
    }

    /// The parts in which the two differ, other than the colour. A part that the shader does not read is always zero.
    #[inline]
    pub fn differences(&self, other: &Self) -> ObjectParts {
        let [ours, theirs] = [&self.material, &other.material].map(bytemuck::cast_ref::<_, [[u32; 4]; 4]>);
        let mut parts = ObjectParts::empty();
        parts.set(ObjectParts::MODELVIEW, bytes_of(&self.modelview) != bytes_of(&other.modelview));
        parts.set(ObjectParts::EMISSION, ours[0] != theirs[0]);
        parts.set(ObjectParts::AMBIENT, ours[1] != theirs[1]);
        parts.set(ObjectParts::DIFFUSE, ours[2] != theirs[2]);
        parts.set(ObjectParts::SPECULAR, ours[3] != theirs[3]);
        parts.set(ObjectParts::SIZE_TILE, (self.size, self.tile) != (other.size, other.tile));
        parts
    }
}

/// The front material, with `flags` and those that the materials call for. The back one goes to `backs` if it matters.
#[inline]
fn pack([front, back]: &[Material; 2], mut flags: u32, backs: &mut Vec<PackedMaterial>) -> PackedMaterial {
    let indexed = flags & flag::COLOR_INDEX != 0;
    let mut material = PackedMaterial::new(front, indexed);
    let mut shines = indexed || material.specular != [0.0; 3];
    if flags & flag::TWO_SIDE != 0 {
        let back = PackedMaterial::new(back, indexed);
        if back != material {
            if backs.last() != Some(&back) {
                backs.push(back);
            }
            material.back = backs.len() as u32 - 1;
            flags |= flag::OWN_BACK_MATERIAL;
            shines |= back.specular != [0.0; 3];
        }
    }
    if shines || flags & flag::TRACKS_SPECULAR != 0 {
        flags |= flag::HIGHLIGHTS;
    }
    PackedMaterial { flags, ..material }
}
