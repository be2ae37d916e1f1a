//! The fixed function's state, as built-in uniforms read it.

/// What one row of built-in state holds. All are floats. A scalar is in x, and spare components are never read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum StateRow {
    /// A column of `gl_ModelViewMatrix`, `gl_TextureMatrixInverseTranspose[n]` or one of their kin.
    Matrix {
        /// The matrix to start from.
        which: Matrix,
        /// Whether it is inverted.
        inverse: bool,
        /// Whether it is transposed.
        transpose: bool,
        /// The column of the result.
        column: u8,
    },
    /// A column of `gl_NormalMatrix`.
    NormalMatrix(u8),
    /// `gl_NormalScale`.
    NormalScale,
    /// A member of `gl_DepthRange`.
    DepthRange(DepthRangeField),
    /// `gl_ClipPlane[n]`, in eye coordinates.
    ClipPlane(u8),
    /// A member of `gl_Point`.
    Point(PointField),
    /// A member of `gl_FrontMaterial` or `gl_BackMaterial`.
    Material {
        /// Which of the two.
        side: Side,
        /// The member.
        field: MaterialField,
    },
    /// A member of `gl_LightSource[index]`.
    Light {
        /// The light's number.
        index: u8,
        /// The member.
        field: LightField,
    },
    /// `gl_LightModel.ambient`.
    LightModelAmbient,
    /// `gl_FrontLightModelProduct.sceneColor` or the back's: emission + ambient × the light model's ambient.
    /// Its alpha is the material's diffuse alpha.
    SceneColor(Side),
    /// A member of `gl_FrontLightProduct[index]` or the back's: the light's colour × the material's.
    LightProduct {
        /// The material's side.
        side: Side,
        /// The light's number.
        index: u8,
        /// The member.
        field: ProductField,
    },
    /// `gl_TextureEnvColor[n]`.
    TextureEnvColor(u8),
    /// `gl_EyePlaneS[set]` or one of its kin.
    EyePlane {
        /// The set of texture coordinates.
        set: u8,
        /// 0 to 3 for s, t, r and q.
        coordinate: u8,
    },
    /// `gl_ObjectPlaneS[set]` or one of its kin.
    ObjectPlane {
        /// The set of texture coordinates.
        set: u8,
        /// 0 to 3 for s, t, r and q.
        coordinate: u8,
    },
    /// A member of `gl_Fog`.
    Fog(FogField),
}

/// One of the fixed function's matrices.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Matrix {
    /// The modelview matrix.
    ModelView,
    /// The projection matrix.
    Projection,
    /// The projection matrix × the modelview matrix.
    ModelViewProjection,
    /// The matrix of a set of texture coordinates.
    Texture(u8),
}

/// A side of a polygon.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Side {
    Front,
    Back,
}

/// The members of `gl_DepthRangeParameters`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum DepthRangeField {
    Near,
    Far,
    /// Far − near.
    Diff,
}

/// The members of `gl_PointParameters`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum PointField {
    Size,
    SizeMin,
    SizeMax,
    FadeThresholdSize,
    ConstantAttenuation,
    LinearAttenuation,
    QuadraticAttenuation,
}

/// The members of `gl_MaterialParameters`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum MaterialField {
    Emission,
    Ambient,
    Diffuse,
    Specular,
    Shininess,
}

/// The members of `gl_LightSourceParameters`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum LightField {
    Ambient,
    Diffuse,
    Specular,
    /// In eye coordinates.
    Position,
    /// For a viewer at infinity: normalize(normalize(position.xyz) + (0, 0, 1)), with 1 in w.
    HalfVector,
    /// In eye coordinates.
    SpotDirection,
    SpotExponent,
    /// In degrees.
    SpotCutoff,
    /// The cosine of the cutoff.
    SpotCosCutoff,
    ConstantAttenuation,
    LinearAttenuation,
    QuadraticAttenuation,
}

/// The members of `gl_LightProducts`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum ProductField {
    Ambient,
    Diffuse,
    Specular,
}

/// The members of `gl_FogParameters`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum FogField {
    Color,
    Density,
    Start,
    End,
    /// 1 / (end − start).
    Scale,
}
