//! What a draw's shaders take from a GLSL program.

use super::follows_materials;
use crate::TextureTarget;
use crate::limits::MAX_DRAW_BUFFERS;
use crate::program::{ImageBlock, ImageKey};
use crate::state::{Attribute, Executable, Row};
use gouraud_glsl::{FragmentInput, FragmentOutput, Program, SamplerType, VertexInput, VertexOutput};
use std::hash::{Hash, Hasher};
use std::sync::Arc;

/// For a sampler slot with a complete texture: how that is read, and whether it has a bias.
type SlotKey = Option<(ImageKey, bool)>;

/// A linked program, and the state that its code depends on.
#[derive(Clone)]
pub(crate) struct ProgramKey {
    pub executable: Arc<Executable>,
    pub images: Vec<SlotKey>,
    /// The element of `gl_FragData` that each colour buffer takes.
    pub frag_data: [u8; MAX_DRAW_BUFFERS],
}

impl ProgramKey {
    const IMAGE_ROWS: usize = size_of::<ImageBlock>() / size_of::<Row>();

    fn identity(&self) -> (u64, &[SlotKey], [u8; MAX_DRAW_BUFFERS]) {
        (self.executable.id, &self.images, self.frag_data)
    }

    pub fn program(&self) -> &Program {
        &self.executable.program
    }

    /// Where a sampler slot's [`ImageBlock`] is among the uniforms: after the program's own rows and its state rows.
    pub fn image_row(&self, slot: usize) -> usize {
        self.program().initial_rows().len() + self.program().state_rows().len() + slot * Self::IMAGE_ROWS
    }

    pub fn uniform_rows(&self) -> usize {
        self.image_row(self.images.len())
    }

    /// The slots of the program's own varyings, each with whether it is interpolated at the centroid.
    pub fn varyings(&self) -> impl Iterator<Item = (u8, bool)> {
        self.program().fragment().into_iter().flat_map(|stage| {
            stage.inputs.iter().filter_map(|input| match *input {
                FragmentInput::Varying(slot) => Some((slot, stage.centroid_varyings >> slot & 1 != 0)),
                _ => None,
            })
        })
    }

    /// Whether its built-in state depends on the materials.
    pub fn reads_materials(&self) -> bool {
        self.program().state_rows().iter().any(follows_materials)
    }

    pub fn writes_frag_data(&self) -> bool {
        let outputs = self.program().fragment().into_iter().flat_map(|stage| &stage.outputs);
        outputs.into_iter().any(|output| matches!(output, FragmentOutput::FragData(_)))
    }

    pub fn uses_ftransform(&self) -> bool {
        self.program().vertex().is_some_and(|stage| stage.inputs.contains(&VertexInput::FixedPosition))
    }

    pub fn writes_clip_vertex(&self) -> bool {
        self.program().vertex().is_some_and(|stage| stage.outputs.contains(&VertexOutput::ClipVertex))
    }
}

pub(crate) fn target_of(sampler: SamplerType) -> TextureTarget {
    match sampler {
        SamplerType::D1 | SamplerType::D1Shadow => TextureTarget::Texture1D,
        SamplerType::D2 | SamplerType::D2Shadow => TextureTarget::Texture2D,
        SamplerType::D3 => TextureTarget::Texture3D,
        SamplerType::Cube => TextureTarget::TextureCubeMap,
        SamplerType::Rectangle | SamplerType::RectangleShadow => TextureTarget::TextureRectangle,
    }
}

/// `None` for the position, which generic attribute 0 is too.
pub(crate) fn attribute_of(input: VertexInput) -> Option<Attribute> {
    match input {
        VertexInput::Vertex | VertexInput::FixedPosition => None,
        VertexInput::Normal => Some(Attribute::Normal),
        VertexInput::Color => Some(Attribute::Color),
        VertexInput::SecondaryColor => Some(Attribute::SecondaryColor),
        VertexInput::FogCoord => Some(Attribute::FogCoord),
        VertexInput::MultiTexCoord(set) => Some(Attribute::tex_coord(set.into())),
        VertexInput::Generic(index) => Attribute::generic(index.into()),
    }
}

impl PartialEq for ProgramKey {
    fn eq(&self, other: &Self) -> bool {
        self.identity() == other.identity()
    }
}

impl Eq for ProgramKey {}

impl Hash for ProgramKey {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.identity().hash(hasher);
    }
}

impl std::fmt::Debug for ProgramKey {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.identity().fmt(f)
    }
}
