//! The state that may change within one draw: the modelview matrix, the material and the lighting flags.

use super::{Draw, Features, Recording, flag};
use crate::state::{Material, Row, State};
use bytemuck::{Pod, Zeroable};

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

/// Read by the shader as instance attributes or from a storage buffer.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Object {
    pub modelview: [Row; 4],
    pub material: PackedMaterial,
    pub color: Row,
}

impl Recording {
    /// The parts of the object that the shader reads and that change from vertex to vertex in this draw.
    pub fn varying_parts(&self, draw: &Draw) -> Features {
        let mut parts = Features::empty();
        let objects = &self.objects[draw.objects.start as usize..draw.objects.end as usize];
        let (Some((first, rest)), true) = (objects.split_first(), draw.mixes_objects()) else { return parts };
        let mut note = |part, differs: &dyn Fn(&Object) -> bool| parts.set(part, rest.iter().any(differs));
        note(Features::VARYING_MODELVIEW, &|object| object.modelview != first.modelview);
        let shared = &first.material;
        if draw.shape.features.contains(Features::NORMAL) {
            note(Features::VARYING_AMBIENT, &|Object { material, .. }| {
                (material.ambient, material.flags) != (shared.ambient, shared.flags)
            });
        }
        if draw.shape.features.contains(Features::LIT) {
            note(Features::VARYING_EMISSION, &|Object { material, .. }| {
                material.emission_shininess != shared.emission_shininess
            });
            note(Features::VARYING_DIFFUSE, &|Object { material, .. }| material.diffuse != shared.diffuse);
            note(Features::VARYING_SPECULAR, &|Object { material, .. }| {
                (material.specular, material.back) != (shared.specular, shared.back)
            });
        }
        parts
    }

    /// Appends an object and returns its flags. Flags that cannot affect the result are left
    /// clear, so that more draws share a specialised variant.
    #[inline]
    pub(super) fn push_object(&mut self, state: &State, materials: &[Material; 2], features: Features) -> u32 {
        let indexed = features.contains(Features::INDEXED);
        let modelview = state.matrices.modelview.top.to_cols_array_2d();
        let mut material = PackedMaterial::new(&materials[0], indexed);
        let mut flags = 0;
        if features.contains(Features::LIT) {
            flags = state.lighting_flags(indexed);
            let mut shines = indexed || material.specular != [0.0; 3];
            if flags & flag::TWO_SIDE != 0 {
                let back = PackedMaterial::new(&materials[1], indexed);
                if back != material {
                    if self.back_materials.last() != Some(&back) {
                        self.back_materials.push(back);
                    }
                    material.back = self.back_materials.len() as u32 - 1;
                    flags |= flag::OWN_BACK_MATERIAL;
                    shines |= back.specular != [0.0; 3];
                }
            }
            if shines || flags & flag::TRACKS_SPECULAR != 0 {
                flags |= flag::HIGHLIGHTS;
            }
        }
        if features.contains(Features::NORMAL) {
            let last_row = modelview.map(|column| column[3]);
            flags |= state.normal_flags() | (flag::PROJECTIVE * u32::from(last_row != [0.0, 0.0, 0.0, 1.0]));
        }
        material.flags = flags;
        let color = if indexed { [state.current.index; 4] } else { state.current.color };
        self.objects.push(Object { modelview, material, color });
        flags
    }
}
