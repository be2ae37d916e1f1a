//! Names for texture images, and the parameters of the texture calls.

gl_enum! {
    /// The texture, cube-map face or proxy that an image belongs to.
    ImageTarget {
        Texture1D = GL_TEXTURE_1D 0x0DE0,
        Texture2D = GL_TEXTURE_2D 0x0DE1,
        Texture3D = GL_TEXTURE_3D 0x806F,
        TextureCubeMapPositiveX = GL_TEXTURE_CUBE_MAP_POSITIVE_X 0x8515,
        TextureCubeMapNegativeX = GL_TEXTURE_CUBE_MAP_NEGATIVE_X 0x8516,
        TextureCubeMapPositiveY = GL_TEXTURE_CUBE_MAP_POSITIVE_Y 0x8517,
        TextureCubeMapNegativeY = GL_TEXTURE_CUBE_MAP_NEGATIVE_Y 0x8518,
        TextureCubeMapPositiveZ = GL_TEXTURE_CUBE_MAP_POSITIVE_Z 0x8519,
        TextureCubeMapNegativeZ = GL_TEXTURE_CUBE_MAP_NEGATIVE_Z 0x851A,
        ProxyTexture1D = GL_PROXY_TEXTURE_1D 0x8063,
        ProxyTexture2D = GL_PROXY_TEXTURE_2D 0x8064,
        ProxyTexture3D = GL_PROXY_TEXTURE_3D 0x8070,
        ProxyTextureCubeMap = GL_PROXY_TEXTURE_CUBE_MAP 0x851B,
        TextureRectangle = GL_TEXTURE_RECTANGLE 0x84F5,
        ProxyTextureRectangle = GL_PROXY_TEXTURE_RECTANGLE 0x84F7,
    }
}

gl_enum! {
    /// The texture or proxy that gets all its images at once.
    StorageTarget {
        Texture1D = GL_TEXTURE_1D 0x0DE0,
        Texture2D = GL_TEXTURE_2D 0x0DE1,
        Texture3D = GL_TEXTURE_3D 0x806F,
        TextureCubeMap = GL_TEXTURE_CUBE_MAP 0x8513,
        TextureRectangle = GL_TEXTURE_RECTANGLE 0x84F5,
        ProxyTexture1D = GL_PROXY_TEXTURE_1D 0x8063,
        ProxyTexture2D = GL_PROXY_TEXTURE_2D 0x8064,
        ProxyTexture3D = GL_PROXY_TEXTURE_3D 0x8070,
        ProxyTextureCubeMap = GL_PROXY_TEXTURE_CUBE_MAP 0x851B,
        ProxyTextureRectangle = GL_PROXY_TEXTURE_RECTANGLE 0x84F7,
    }
}

gl_enum! {
    /// The components that a texture should keep. Depths get at least 24 bits. Colours get 8 bits each, or from
    /// OpenGL 2.1 on 16 if they ask for more than 8, or the floats that they name.
    InternalFormat {
        Alpha = GL_ALPHA 0x1906,
        Alpha4 = GL_ALPHA4 0x803B,
        Alpha8 = GL_ALPHA8 0x803C,
        Alpha12 = GL_ALPHA12 0x803D,
        Alpha16 = GL_ALPHA16 0x803E,
        CompressedAlpha = GL_COMPRESSED_ALPHA 0x84E9,
        Luminance = GL_LUMINANCE 0x1909,
        Luminance4 = GL_LUMINANCE4 0x803F,
        Luminance8 = GL_LUMINANCE8 0x8040,
        Luminance12 = GL_LUMINANCE12 0x8041,
        Luminance16 = GL_LUMINANCE16 0x8042,
        CompressedLuminance = GL_COMPRESSED_LUMINANCE 0x84EA,
        LuminanceAlpha = GL_LUMINANCE_ALPHA 0x190A,
        Luminance4Alpha4 = GL_LUMINANCE4_ALPHA4 0x8043,
        Luminance6Alpha2 = GL_LUMINANCE6_ALPHA2 0x8044,
        Luminance8Alpha8 = GL_LUMINANCE8_ALPHA8 0x8045,
        Luminance12Alpha4 = GL_LUMINANCE12_ALPHA4 0x8046,
        Luminance12Alpha12 = GL_LUMINANCE12_ALPHA12 0x8047,
        Luminance16Alpha16 = GL_LUMINANCE16_ALPHA16 0x8048,
        CompressedLuminanceAlpha = GL_COMPRESSED_LUMINANCE_ALPHA 0x84EB,
        Intensity = GL_INTENSITY 0x8049,
        Intensity4 = GL_INTENSITY4 0x804A,
        Intensity8 = GL_INTENSITY8 0x804B,
        Intensity12 = GL_INTENSITY12 0x804C,
        Intensity16 = GL_INTENSITY16 0x804D,
        CompressedIntensity = GL_COMPRESSED_INTENSITY 0x84EC,
        Rgb = GL_RGB 0x1907,
        R3G3B2 = GL_R3_G3_B2 0x2A10,
        Rgb2 = GL_RGB2_EXT 0x804E,
        Rgb4 = GL_RGB4 0x804F,
        Rgb5 = GL_RGB5 0x8050,
        Rgb8 = GL_RGB8 0x8051,
        Rgb10 = GL_RGB10 0x8052,
        Rgb12 = GL_RGB12 0x8053,
        Rgb16 = GL_RGB16 0x8054,
        CompressedRgb = GL_COMPRESSED_RGB 0x84ED,
        Rgba = GL_RGBA 0x1908,
        Rgba2 = GL_RGBA2 0x8055,
        Rgba4 = GL_RGBA4 0x8056,
        Rgb5A1 = GL_RGB5_A1 0x8057,
        Rgba8 = GL_RGBA8 0x8058,
        Rgb10A2 = GL_RGB10_A2 0x8059,
        Rgba12 = GL_RGBA12 0x805A,
        Rgba16 = GL_RGBA16 0x805B,
        CompressedRgba = GL_COMPRESSED_RGBA 0x84EE,
        DepthComponent = GL_DEPTH_COMPONENT 0x1902,
        DepthComponent16 = GL_DEPTH_COMPONENT16 0x81A5,
        DepthComponent24 = GL_DEPTH_COMPONENT24 0x81A6,
        DepthComponent32 = GL_DEPTH_COMPONENT32 0x81A7,
        DepthStencil = GL_DEPTH_STENCIL 0x84F9,
        Depth24Stencil8 = GL_DEPTH24_STENCIL8 0x88F0,
        DepthComponent32f = GL_DEPTH_COMPONENT32F 0x8CAC,
        Depth32fStencil8 = GL_DEPTH32F_STENCIL8 0x8CAD,
    }
    since V2_1 {
        Srgb = GL_SRGB 0x8C40,
        Srgb8 = GL_SRGB8 0x8C41,
        SrgbAlpha = GL_SRGB_ALPHA 0x8C42,
        Srgb8Alpha8 = GL_SRGB8_ALPHA8 0x8C43,
        SluminanceAlpha = GL_SLUMINANCE_ALPHA 0x8C44,
        Sluminance8Alpha8 = GL_SLUMINANCE8_ALPHA8 0x8C45,
        Sluminance = GL_SLUMINANCE 0x8C46,
        Sluminance8 = GL_SLUMINANCE8 0x8C47,
        CompressedSrgb = GL_COMPRESSED_SRGB 0x8C48,
        CompressedSrgbAlpha = GL_COMPRESSED_SRGB_ALPHA 0x8C49,
        CompressedSluminance = GL_COMPRESSED_SLUMINANCE 0x8C4A,
        CompressedSluminanceAlpha = GL_COMPRESSED_SLUMINANCE_ALPHA 0x8C4B,
        Red = GL_RED 0x1903,
        R8 = GL_R8 0x8229,
        R16 = GL_R16 0x822A,
        R16f = GL_R16F 0x822D,
        R32f = GL_R32F 0x822E,
        CompressedRed = GL_COMPRESSED_RED 0x8225,
        Rg = GL_RG 0x8227,
        Rg8 = GL_RG8 0x822B,
        Rg16 = GL_RG16 0x822C,
        Rg16f = GL_RG16F 0x822F,
        Rg32f = GL_RG32F 0x8230,
        CompressedRg = GL_COMPRESSED_RG 0x8226,
        Alpha16f = GL_ALPHA16F_ARB 0x881C,
        Alpha32f = GL_ALPHA32F_ARB 0x8816,
        Luminance16f = GL_LUMINANCE16F_ARB 0x881E,
        Luminance32f = GL_LUMINANCE32F_ARB 0x8818,
        LuminanceAlpha16f = GL_LUMINANCE_ALPHA16F_ARB 0x881F,
        LuminanceAlpha32f = GL_LUMINANCE_ALPHA32F_ARB 0x8819,
        Intensity16f = GL_INTENSITY16F_ARB 0x881D,
        Intensity32f = GL_INTENSITY32F_ARB 0x8817,
        Rgb16f = GL_RGB16F 0x881B,
        Rgb32f = GL_RGB32F 0x8815,
        Rgba16f = GL_RGBA16F 0x881A,
        Rgba32f = GL_RGBA32F 0x8814,
    }
}

gl_enum! {
    /// An internal format that keeps each block of 4 by 4 texels in 8 or 16 bytes (S3TC).
    CompressedFormat {
        RgbDxt1 = GL_COMPRESSED_RGB_S3TC_DXT1_EXT 0x83F0,
        RgbaDxt1 = GL_COMPRESSED_RGBA_S3TC_DXT1_EXT 0x83F1,
        RgbaDxt3 = GL_COMPRESSED_RGBA_S3TC_DXT3_EXT 0x83F2,
        RgbaDxt5 = GL_COMPRESSED_RGBA_S3TC_DXT5_EXT 0x83F3,
    }
    since V2_1 {
        SrgbDxt1 = GL_COMPRESSED_SRGB_S3TC_DXT1_EXT 0x8C4C,
        SrgbAlphaDxt1 = GL_COMPRESSED_SRGB_ALPHA_S3TC_DXT1_EXT 0x8C4D,
        SrgbAlphaDxt3 = GL_COMPRESSED_SRGB_ALPHA_S3TC_DXT3_EXT 0x8C4E,
        SrgbAlphaDxt5 = GL_COMPRESSED_SRGB_ALPHA_S3TC_DXT5_EXT 0x8C4F,
    }
}

gl_enum! {
    /// A parameter of a texture object.
    TexParam {
        MinFilter = GL_TEXTURE_MIN_FILTER 0x2801,
        MagFilter = GL_TEXTURE_MAG_FILTER 0x2800,
        WrapS = GL_TEXTURE_WRAP_S 0x2802,
        WrapT = GL_TEXTURE_WRAP_T 0x2803,
        WrapR = GL_TEXTURE_WRAP_R 0x8072,
        BorderColor = GL_TEXTURE_BORDER_COLOR 0x1004,
        Priority = GL_TEXTURE_PRIORITY 0x8066,
        Resident = GL_TEXTURE_RESIDENT 0x8067,
        MinLod = GL_TEXTURE_MIN_LOD 0x813A,
        MaxLod = GL_TEXTURE_MAX_LOD 0x813B,
        LodBias = GL_TEXTURE_LOD_BIAS 0x8501,
        BaseLevel = GL_TEXTURE_BASE_LEVEL 0x813C,
        MaxLevel = GL_TEXTURE_MAX_LEVEL 0x813D,
        DepthTextureMode = GL_DEPTH_TEXTURE_MODE 0x884B,
        CompareMode = GL_TEXTURE_COMPARE_MODE 0x884C,
        CompareFunc = GL_TEXTURE_COMPARE_FUNC 0x884D,
        GenerateMipmap = GL_GENERATE_MIPMAP 0x8191,
        MaxAnisotropy = GL_TEXTURE_MAX_ANISOTROPY_EXT 0x84FE,
    }
    since V2_1 {
        SwizzleR = GL_TEXTURE_SWIZZLE_R 0x8E42,
        SwizzleG = GL_TEXTURE_SWIZZLE_G 0x8E43,
        SwizzleB = GL_TEXTURE_SWIZZLE_B 0x8E44,
        SwizzleA = GL_TEXTURE_SWIZZLE_A 0x8E45,
        SwizzleRgba = GL_TEXTURE_SWIZZLE_RGBA 0x8E46,
        ImmutableFormat = GL_TEXTURE_IMMUTABLE_FORMAT 0x912F,
    }
}

gl_enum! {
    /// A property of one image of a texture.
    TexLevelParam {
        Width = GL_TEXTURE_WIDTH 0x1000,
        Height = GL_TEXTURE_HEIGHT 0x1001,
        Depth = GL_TEXTURE_DEPTH 0x8071,
        Border = GL_TEXTURE_BORDER 0x1005,
        InternalFormat = GL_TEXTURE_INTERNAL_FORMAT 0x1003,
        RedSize = GL_TEXTURE_RED_SIZE 0x805C,
        GreenSize = GL_TEXTURE_GREEN_SIZE 0x805D,
        BlueSize = GL_TEXTURE_BLUE_SIZE 0x805E,
        AlphaSize = GL_TEXTURE_ALPHA_SIZE 0x805F,
        LuminanceSize = GL_TEXTURE_LUMINANCE_SIZE 0x8060,
        IntensitySize = GL_TEXTURE_INTENSITY_SIZE 0x8061,
        DepthSize = GL_TEXTURE_DEPTH_SIZE 0x884A,
        StencilSize = GL_TEXTURE_STENCIL_SIZE 0x88F1,
        Compressed = GL_TEXTURE_COMPRESSED 0x86A1,
        CompressedImageSize = GL_TEXTURE_COMPRESSED_IMAGE_SIZE 0x86A0,
    }
    since V2_1 {
        RedType = GL_TEXTURE_RED_TYPE 0x8C10,
        GreenType = GL_TEXTURE_GREEN_TYPE 0x8C11,
        BlueType = GL_TEXTURE_BLUE_TYPE 0x8C12,
        AlphaType = GL_TEXTURE_ALPHA_TYPE 0x8C13,
        LuminanceType = GL_TEXTURE_LUMINANCE_TYPE 0x8C14,
        IntensityType = GL_TEXTURE_INTENSITY_TYPE 0x8C15,
        DepthType = GL_TEXTURE_DEPTH_TYPE 0x8C16,
    }
}

gl_enum! {
    /// A group of parameters of `glTexEnv`.
    TexEnvTarget {
        TextureEnv = GL_TEXTURE_ENV 0x2300,
        TextureFilterControl = GL_TEXTURE_FILTER_CONTROL 0x8500,
        PointSprite = GL_POINT_SPRITE 0x8861,
    }
}

gl_enum! {
    /// A parameter of a unit's texture environment.
    TexEnvParam {
        Mode = GL_TEXTURE_ENV_MODE 0x2200,
        Color = GL_TEXTURE_ENV_COLOR 0x2201,
        LodBias = GL_TEXTURE_LOD_BIAS 0x8501,
        CombineRgb = GL_COMBINE_RGB 0x8571,
        RgbScale = GL_RGB_SCALE 0x8573,
        Src0Rgb = GL_SRC0_RGB 0x8580,
        Src1Rgb = GL_SRC1_RGB 0x8581,
        Src2Rgb = GL_SRC2_RGB 0x8582,
        Operand0Rgb = GL_OPERAND0_RGB 0x8590,
        Operand1Rgb = GL_OPERAND1_RGB 0x8591,
        Operand2Rgb = GL_OPERAND2_RGB 0x8592,
        CombineAlpha = GL_COMBINE_ALPHA 0x8572,
        AlphaScale = GL_ALPHA_SCALE 0x0D1C,
        Src0Alpha = GL_SRC0_ALPHA 0x8588,
        Src1Alpha = GL_SRC1_ALPHA 0x8589,
        Src2Alpha = GL_SRC2_ALPHA 0x858A,
        Operand0Alpha = GL_OPERAND0_ALPHA 0x8598,
        Operand1Alpha = GL_OPERAND1_ALPHA 0x8599,
        Operand2Alpha = GL_OPERAND2_ALPHA 0x859A,
        CoordReplace = GL_COORD_REPLACE 0x8862,
    }
}

gl_enum! {
    /// One of the four texture coordinates.
    TexCoordName {
        S = GL_S 0x2000,
        T = GL_T 0x2001,
        R = GL_R 0x2002,
        Q = GL_Q 0x2003,
    }
}

gl_enum! {
    /// A parameter of texture-coordinate generation.
    TexGenParam {
        Mode = GL_TEXTURE_GEN_MODE 0x2500,
        ObjectPlane = GL_OBJECT_PLANE 0x2501,
        EyePlane = GL_EYE_PLANE 0x2502,
    }
}
