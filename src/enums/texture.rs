//! Names for texture objects, units and coordinate generation.

gl_enum! {
    /// A texture unit.
    TextureUnit {
        Texture0 = GL_TEXTURE0 0x84C0,
        Texture1 = GL_TEXTURE1 0x84C1,
        Texture2 = GL_TEXTURE2 0x84C2,
        Texture3 = GL_TEXTURE3 0x84C3,
    }
    since V2_1 {
        Texture4 = GL_TEXTURE4 0x84C4,
        Texture5 = GL_TEXTURE5 0x84C5,
        Texture6 = GL_TEXTURE6 0x84C6,
        Texture7 = GL_TEXTURE7 0x84C7,
        Texture8 = GL_TEXTURE8 0x84C8,
        Texture9 = GL_TEXTURE9 0x84C9,
        Texture10 = GL_TEXTURE10 0x84CA,
        Texture11 = GL_TEXTURE11 0x84CB,
        Texture12 = GL_TEXTURE12 0x84CC,
        Texture13 = GL_TEXTURE13 0x84CD,
        Texture14 = GL_TEXTURE14 0x84CE,
        Texture15 = GL_TEXTURE15 0x84CF,
        Texture16 = GL_TEXTURE16 0x84D0,
        Texture17 = GL_TEXTURE17 0x84D1,
        Texture18 = GL_TEXTURE18 0x84D2,
        Texture19 = GL_TEXTURE19 0x84D3,
        Texture20 = GL_TEXTURE20 0x84D4,
        Texture21 = GL_TEXTURE21 0x84D5,
        Texture22 = GL_TEXTURE22 0x84D6,
        Texture23 = GL_TEXTURE23 0x84D7,
        Texture24 = GL_TEXTURE24 0x84D8,
        Texture25 = GL_TEXTURE25 0x84D9,
        Texture26 = GL_TEXTURE26 0x84DA,
        Texture27 = GL_TEXTURE27 0x84DB,
        Texture28 = GL_TEXTURE28 0x84DC,
        Texture29 = GL_TEXTURE29 0x84DD,
        Texture30 = GL_TEXTURE30 0x84DE,
        Texture31 = GL_TEXTURE31 0x84DF,
    }
}

gl_enum! {
    /// The kind of a texture object. A rectangle is 2D, has one level, and takes its coordinates in texels.
    TextureTarget {
        Texture1D = GL_TEXTURE_1D 0x0DE0,
        Texture2D = GL_TEXTURE_2D 0x0DE1,
        Texture3D = GL_TEXTURE_3D 0x806F,
        TextureCubeMap = GL_TEXTURE_CUBE_MAP 0x8513,
        TextureRectangle = GL_TEXTURE_RECTANGLE 0x84F5,
    }
}

gl_enum! {
    /// How texels are weighted.
    TextureFilter {
        Nearest = GL_NEAREST 0x2600,
        Linear = GL_LINEAR 0x2601,
        NearestMipmapNearest = GL_NEAREST_MIPMAP_NEAREST 0x2700,
        LinearMipmapNearest = GL_LINEAR_MIPMAP_NEAREST 0x2701,
        NearestMipmapLinear = GL_NEAREST_MIPMAP_LINEAR 0x2702,
        LinearMipmapLinear = GL_LINEAR_MIPMAP_LINEAR 0x2703,
    }
}

gl_enum! {
    /// What coordinates outside 0 to 1 address.
    TextureWrap {
        Repeat = GL_REPEAT 0x2901,
        MirroredRepeat = GL_MIRRORED_REPEAT 0x8370,
        ClampToEdge = GL_CLAMP_TO_EDGE 0x812F,
        Clamp = GL_CLAMP 0x2900,
        ClampToBorder = GL_CLAMP_TO_BORDER 0x812D,
    }
}

gl_enum! {
    /// Whether a depth texture is compared with the r coordinate.
    TextureCompareMode {
        None = GL_NONE 0x0000,
        CompareRToTexture = GL_COMPARE_R_TO_TEXTURE 0x884E,
    }
}

gl_enum! {
    /// The components that a texture keeps.
    BaseFormat {
        Alpha = GL_ALPHA 0x1906,
        Luminance = GL_LUMINANCE 0x1909,
        LuminanceAlpha = GL_LUMINANCE_ALPHA 0x190A,
        Intensity = GL_INTENSITY 0x8049,
        Rgb = GL_RGB 0x1907,
        Rgba = GL_RGBA 0x1908,
        DepthComponent = GL_DEPTH_COMPONENT 0x1902,
    }
    since V2_1 {
        Red = GL_RED 0x1903,
        Rg = GL_RG 0x8227,
    }
}

gl_enum! {
    /// Where a component of a look-up's result comes from.
    TextureSwizzle {
        Red = GL_RED 0x1903,
        Green = GL_GREEN 0x1904,
        Blue = GL_BLUE 0x1905,
        Alpha = GL_ALPHA 0x1906,
        Zero = GL_ZERO 0x0000,
        One = GL_ONE 0x0001,
    }
}

gl_enum! {
    /// How a texture's colour meets the fragment's.
    TexEnvMode {
        Replace = GL_REPLACE 0x1E01,
        Modulate = GL_MODULATE 0x2100,
        Decal = GL_DECAL 0x2101,
        Blend = GL_BLEND 0x0BE2,
        Add = GL_ADD 0x0104,
        Combine = GL_COMBINE 0x8570,
    }
}

gl_enum! {
    /// The function of a texture combiner.
    CombineFunc {
        Replace = GL_REPLACE 0x1E01,
        Modulate = GL_MODULATE 0x2100,
        Add = GL_ADD 0x0104,
        AddSigned = GL_ADD_SIGNED 0x8574,
        Interpolate = GL_INTERPOLATE 0x8575,
        Subtract = GL_SUBTRACT 0x84E7,
        Dot3Rgb = GL_DOT3_RGB 0x86AE,
        Dot3Rgba = GL_DOT3_RGBA 0x86AF,
        Dot3RgbExt = GL_DOT3_RGB_EXT 0x8740,
        Dot3RgbaExt = GL_DOT3_RGBA_EXT 0x8741,
    }
}

gl_enum! {
    /// Where a combiner's argument comes from.
    CombineSource {
        Texture0 = GL_TEXTURE0 0x84C0,
        Texture1 = GL_TEXTURE1 0x84C1,
        Texture2 = GL_TEXTURE2 0x84C2,
        Texture3 = GL_TEXTURE3 0x84C3,
        Texture = GL_TEXTURE 0x1702,
        Constant = GL_CONSTANT 0x8576,
        PrimaryColor = GL_PRIMARY_COLOR 0x8577,
        Previous = GL_PREVIOUS 0x8578,
    }
}

gl_enum! {
    /// The part of a source that a combiner's argument takes.
    CombineOperand {
        SrcColor = GL_SRC_COLOR 0x0300,
        OneMinusSrcColor = GL_ONE_MINUS_SRC_COLOR 0x0301,
        SrcAlpha = GL_SRC_ALPHA 0x0302,
        OneMinusSrcAlpha = GL_ONE_MINUS_SRC_ALPHA 0x0303,
    }
}

gl_enum! {
    /// How a texture coordinate is generated.
    TexGenMode {
        ObjectLinear = GL_OBJECT_LINEAR 0x2401,
        EyeLinear = GL_EYE_LINEAR 0x2400,
        SphereMap = GL_SPHERE_MAP 0x2402,
        ReflectionMap = GL_REFLECTION_MAP 0x8512,
        NormalMap = GL_NORMAL_MAP 0x8511,
    }
}
