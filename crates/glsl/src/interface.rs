//! The inputs and outputs of the stages. In WGSL each is a `var<private>` of type `vec4f`, with a scalar in x.

/// What a vertex stage reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum VertexInput {
    /// `gl_Vertex`.
    Vertex,
    /// `gl_Normal`.
    Normal,
    /// `gl_Color`.
    Color,
    /// `gl_SecondaryColor`.
    SecondaryColor,
    /// `gl_FogCoord`.
    FogCoord,
    /// `gl_MultiTexCoord0` to `gl_MultiTexCoord7`.
    MultiTexCoord(u8),
    /// The generic attribute at this location.
    Generic(u8),
    /// `ftransform()`: the vertex in GL's clip coordinates, exactly as the fixed function computes it.
    FixedPosition,
}

/// What a vertex stage writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum VertexOutput {
    /// `gl_Position`.
    Position,
    /// `gl_PointSize`.
    PointSize,
    /// `gl_ClipVertex`.
    ClipVertex,
    /// `gl_FrontColor`, not yet clamped.
    FrontColor,
    /// `gl_BackColor`, not yet clamped.
    BackColor,
    /// `gl_FrontSecondaryColor`, not yet clamped.
    FrontSecondaryColor,
    /// `gl_BackSecondaryColor`, not yet clamped.
    BackSecondaryColor,
    /// `gl_FogFragCoord`.
    FogFragCoord,
    /// `gl_TexCoord[n]`.
    TexCoord(u8),
    /// Four components of the program's own varyings. Slots count from 0, with no gap.
    Varying(u8),
}

/// What a fragment stage reads. The vertex stage may have left a built-in one unwritten.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum FragmentInput {
    /// `gl_FragCoord`.
    FragCoord,
    /// `gl_FrontFacing`, which is true where x is not 0.
    FrontFacing,
    /// `gl_PointCoord`.
    PointCoord,
    /// `gl_Color`.
    Color,
    /// `gl_SecondaryColor`.
    SecondaryColor,
    /// `gl_FogFragCoord`.
    FogFragCoord,
    /// `gl_TexCoord[n]`.
    TexCoord(u8),
    /// The vertex stage's [`VertexOutput::Varying`] of the same number. Only a program with both stages has any.
    Varying(u8),
}

/// What a fragment stage writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum FragmentOutput {
    /// `gl_FragColor`. A stage never has both this and `FragData`.
    FragColor,
    /// `gl_FragData[n]`.
    FragData(u8),
    /// `gl_FragDepth`.
    FragDepth,
}

/// `MultiTexCoord(1)` becomes `MultiTexCoord1`.
fn wgsl_name(direction: &str, variant: &dyn std::fmt::Debug) -> String {
    format!("glsl_{direction}_{variant:?}").replace(['(', ')'], "")
}

impl VertexInput {
    /// Its variable in the stage's WGSL.
    pub fn wgsl_name(self) -> String {
        wgsl_name("in", &self)
    }
}

impl VertexOutput {
    /// Its variable in the stage's WGSL.
    pub fn wgsl_name(self) -> String {
        wgsl_name("out", &self)
    }
}

impl FragmentInput {
    /// Its variable in the stage's WGSL.
    pub fn wgsl_name(self) -> String {
        wgsl_name("in", &self)
    }
}

impl FragmentOutput {
    /// Its variable in the stage's WGSL.
    pub fn wgsl_name(self) -> String {
        wgsl_name("out", &self)
    }
}
