//! Names for capabilities and hints.

gl_enum! {
    /// A switch of `glEnable` and `glDisable`.
    Capability {
        Light0 = GL_LIGHT0 0x4000,
        Light1 = GL_LIGHT1 0x4001,
        Light2 = GL_LIGHT2 0x4002,
        Light3 = GL_LIGHT3 0x4003,
        Light4 = GL_LIGHT4 0x4004,
        Light5 = GL_LIGHT5 0x4005,
        Light6 = GL_LIGHT6 0x4006,
        Light7 = GL_LIGHT7 0x4007,
        ClipPlane0 = GL_CLIP_PLANE0 0x3000,
        ClipPlane1 = GL_CLIP_PLANE1 0x3001,
        ClipPlane2 = GL_CLIP_PLANE2 0x3002,
        ClipPlane3 = GL_CLIP_PLANE3 0x3003,
        ClipPlane4 = GL_CLIP_PLANE4 0x3004,
        ClipPlane5 = GL_CLIP_PLANE5 0x3005,
        Lighting = GL_LIGHTING 0x0B50,
        ColorMaterial = GL_COLOR_MATERIAL 0x0B57,
        Normalize = GL_NORMALIZE 0x0BA1,
        RescaleNormal = GL_RESCALE_NORMAL 0x803A,
        Fog = GL_FOG 0x0B60,
        ColorSum = GL_COLOR_SUM 0x8458,
        PointSmooth = GL_POINT_SMOOTH 0x0B10,
        LineSmooth = GL_LINE_SMOOTH 0x0B20,
        LineStipple = GL_LINE_STIPPLE 0x0B24,
        CullFace = GL_CULL_FACE 0x0B44,
        PolygonSmooth = GL_POLYGON_SMOOTH 0x0B41,
        PolygonStipple = GL_POLYGON_STIPPLE 0x0B42,
        PolygonOffsetPoint = GL_POLYGON_OFFSET_POINT 0x2A01,
        PolygonOffsetLine = GL_POLYGON_OFFSET_LINE 0x2A02,
        PolygonOffsetFill = GL_POLYGON_OFFSET_FILL 0x8037,
        Multisample = GL_MULTISAMPLE 0x809D,
        SampleAlphaToCoverage = GL_SAMPLE_ALPHA_TO_COVERAGE 0x809E,
        SampleAlphaToOne = GL_SAMPLE_ALPHA_TO_ONE 0x809F,
        SampleCoverage = GL_SAMPLE_COVERAGE 0x80A0,
        ScissorTest = GL_SCISSOR_TEST 0x0C11,
        AlphaTest = GL_ALPHA_TEST 0x0BC0,
        StencilTest = GL_STENCIL_TEST 0x0B90,
        DepthTest = GL_DEPTH_TEST 0x0B71,
        Blend = GL_BLEND 0x0BE2,
        Dither = GL_DITHER 0x0BD0,
        IndexLogicOp = GL_INDEX_LOGIC_OP 0x0BF1,
        ColorLogicOp = GL_COLOR_LOGIC_OP 0x0BF2,
        AutoNormal = GL_AUTO_NORMAL 0x0D80,
        Map1Color4 = GL_MAP1_COLOR_4 0x0D90,
        Map1Index = GL_MAP1_INDEX 0x0D91,
        Map1Normal = GL_MAP1_NORMAL 0x0D92,
        Map1TextureCoord1 = GL_MAP1_TEXTURE_COORD_1 0x0D93,
        Map1TextureCoord2 = GL_MAP1_TEXTURE_COORD_2 0x0D94,
        Map1TextureCoord3 = GL_MAP1_TEXTURE_COORD_3 0x0D95,
        Map1TextureCoord4 = GL_MAP1_TEXTURE_COORD_4 0x0D96,
        Map1Vertex3 = GL_MAP1_VERTEX_3 0x0D97,
        Map1Vertex4 = GL_MAP1_VERTEX_4 0x0D98,
        Map2Color4 = GL_MAP2_COLOR_4 0x0DB0,
        Map2Index = GL_MAP2_INDEX 0x0DB1,
        Map2Normal = GL_MAP2_NORMAL 0x0DB2,
        Map2TextureCoord1 = GL_MAP2_TEXTURE_COORD_1 0x0DB3,
        Map2TextureCoord2 = GL_MAP2_TEXTURE_COORD_2 0x0DB4,
        Map2TextureCoord3 = GL_MAP2_TEXTURE_COORD_3 0x0DB5,
        Map2TextureCoord4 = GL_MAP2_TEXTURE_COORD_4 0x0DB6,
        Map2Vertex3 = GL_MAP2_VERTEX_3 0x0DB7,
        Map2Vertex4 = GL_MAP2_VERTEX_4 0x0DB8,
        Texture1D = GL_TEXTURE_1D 0x0DE0,
        Texture2D = GL_TEXTURE_2D 0x0DE1,
        Texture3D = GL_TEXTURE_3D 0x806F,
        TextureCubeMap = GL_TEXTURE_CUBE_MAP 0x8513,
        TextureGenS = GL_TEXTURE_GEN_S 0x0C60,
        TextureGenT = GL_TEXTURE_GEN_T 0x0C61,
        TextureGenR = GL_TEXTURE_GEN_R 0x0C62,
        TextureGenQ = GL_TEXTURE_GEN_Q 0x0C63,
        TextureRectangle = GL_TEXTURE_RECTANGLE 0x84F5,
        PointSprite = GL_POINT_SPRITE 0x8861,
        StencilTestTwoSide = GL_STENCIL_TEST_TWO_SIDE_EXT 0x8910,
        DebugOutput = GL_DEBUG_OUTPUT 0x92E0,
        DebugOutputSynchronous = GL_DEBUG_OUTPUT_SYNCHRONOUS 0x8242,
    }
    since V2_1 {
        VertexProgramPointSize = GL_VERTEX_PROGRAM_POINT_SIZE 0x8642,
        VertexProgramTwoSide = GL_VERTEX_PROGRAM_TWO_SIDE 0x8643,
        DepthClamp = GL_DEPTH_CLAMP 0x864F,
        FramebufferSrgb = GL_FRAMEBUFFER_SRGB 0x8DB9,
    }
}

gl_enum! {
    /// What a hint is about.
    HintTarget {
        PerspectiveCorrection = GL_PERSPECTIVE_CORRECTION_HINT 0x0C50,
        PointSmooth = GL_POINT_SMOOTH_HINT 0x0C51,
        LineSmooth = GL_LINE_SMOOTH_HINT 0x0C52,
        PolygonSmooth = GL_POLYGON_SMOOTH_HINT 0x0C53,
        Fog = GL_FOG_HINT 0x0C54,
        GenerateMipmap = GL_GENERATE_MIPMAP_HINT 0x8192,
        TextureCompression = GL_TEXTURE_COMPRESSION_HINT 0x84EF,
        Phong = GL_PHONG_HINT_WIN 0x80EB,
    }
    since V2_1 {
        FragmentShaderDerivative = GL_FRAGMENT_SHADER_DERIVATIVE_HINT 0x8B8B,
    }
}

gl_enum! {
    /// The preference that a hint states.
    HintMode {
        DontCare = GL_DONT_CARE 0x1100,
        Fastest = GL_FASTEST 0x1101,
        Nicest = GL_NICEST 0x1102,
    }
}
