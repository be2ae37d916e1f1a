//! Names for fog, the per-fragment operations and the framebuffer.

gl_enum! {
    /// A parameter of fog.
    FogParam {
        Mode = GL_FOG_MODE 0x0B65,
        Density = GL_FOG_DENSITY 0x0B62,
        Start = GL_FOG_START 0x0B63,
        End = GL_FOG_END 0x0B64,
        Index = GL_FOG_INDEX 0x0B61,
        Color = GL_FOG_COLOR 0x0B66,
        CoordSrc = GL_FOG_COORD_SRC 0x8450,
        DistanceMode = GL_FOG_DISTANCE_MODE_NV 0x855A,
    }
}

gl_enum! {
    /// How fog thickens with distance.
    FogMode {
        Linear = GL_LINEAR 0x2601,
        Exp = GL_EXP 0x0800,
        Exp2 = GL_EXP2 0x0801,
    }
}

gl_enum! {
    /// Where fog takes its distance from.
    FogSource {
        FogCoord = GL_FOG_COORD 0x8451,
        FragmentDepth = GL_FRAGMENT_DEPTH 0x8452,
    }
}

gl_enum! {
    /// How far a vertex is from the eye, for fog.
    FogDistance {
        EyePlaneAbsolute = GL_EYE_PLANE_ABSOLUTE_NV 0x855C,
        EyePlane = GL_EYE_PLANE 0x2502,
        EyeRadial = GL_EYE_RADIAL_NV 0x855B,
    }
}

gl_enum! {
    /// The test of an incoming value against a stored or reference one.
    CompareFunc {
        Never = GL_NEVER 0x0200,
        Less = GL_LESS 0x0201,
        Equal = GL_EQUAL 0x0202,
        Lequal = GL_LEQUAL 0x0203,
        Greater = GL_GREATER 0x0204,
        Notequal = GL_NOTEQUAL 0x0205,
        Gequal = GL_GEQUAL 0x0206,
        Always = GL_ALWAYS 0x0207,
    }
}

gl_enum! {
    /// What happens to a stored stencil value.
    StencilOp {
        Keep = GL_KEEP 0x1E00,
        Zero = GL_ZERO 0x0000,
        Replace = GL_REPLACE 0x1E01,
        Incr = GL_INCR 0x1E02,
        Decr = GL_DECR 0x1E03,
        Invert = GL_INVERT 0x150A,
        IncrWrap = GL_INCR_WRAP 0x8507,
        DecrWrap = GL_DECR_WRAP 0x8508,
    }
}

gl_enum! {
    /// A weight in the blend equation.
    BlendFactor {
        Zero = GL_ZERO 0x0000,
        One = GL_ONE 0x0001,
        SrcColor = GL_SRC_COLOR 0x0300,
        OneMinusSrcColor = GL_ONE_MINUS_SRC_COLOR 0x0301,
        SrcAlpha = GL_SRC_ALPHA 0x0302,
        OneMinusSrcAlpha = GL_ONE_MINUS_SRC_ALPHA 0x0303,
        DstAlpha = GL_DST_ALPHA 0x0304,
        OneMinusDstAlpha = GL_ONE_MINUS_DST_ALPHA 0x0305,
        DstColor = GL_DST_COLOR 0x0306,
        OneMinusDstColor = GL_ONE_MINUS_DST_COLOR 0x0307,
        SrcAlphaSaturate = GL_SRC_ALPHA_SATURATE 0x0308,
        ConstantColor = GL_CONSTANT_COLOR 0x8001,
        OneMinusConstantColor = GL_ONE_MINUS_CONSTANT_COLOR 0x8002,
        ConstantAlpha = GL_CONSTANT_ALPHA 0x8003,
        OneMinusConstantAlpha = GL_ONE_MINUS_CONSTANT_ALPHA 0x8004,
    }
}

gl_enum! {
    /// How the weighted source and destination are combined.
    BlendEquation {
        FuncAdd = GL_FUNC_ADD 0x8006,
        FuncSubtract = GL_FUNC_SUBTRACT 0x800A,
        FuncReverseSubtract = GL_FUNC_REVERSE_SUBTRACT 0x800B,
        Min = GL_MIN 0x8007,
        Max = GL_MAX 0x8008,
    }
}

gl_enum! {
    /// A bitwise operation on the incoming and the stored colour.
    LogicOp {
        Clear = GL_CLEAR 0x1500,
        And = GL_AND 0x1501,
        AndReverse = GL_AND_REVERSE 0x1502,
        Copy = GL_COPY 0x1503,
        AndInverted = GL_AND_INVERTED 0x1504,
        Noop = GL_NOOP 0x1505,
        Xor = GL_XOR 0x1506,
        Or = GL_OR 0x1507,
        Nor = GL_NOR 0x1508,
        Equiv = GL_EQUIV 0x1509,
        Invert = GL_INVERT 0x150A,
        OrReverse = GL_OR_REVERSE 0x150B,
        CopyInverted = GL_COPY_INVERTED 0x150C,
        OrInverted = GL_OR_INVERTED 0x150D,
        Nand = GL_NAND 0x150E,
        Set = GL_SET 0x150F,
    }
}

gl_enum! {
    /// The colour buffers to draw to or read from.
    ColorBuffer {
        None = GL_NONE 0x0000,
        FrontLeft = GL_FRONT_LEFT 0x0400,
        FrontRight = GL_FRONT_RIGHT 0x0401,
        BackLeft = GL_BACK_LEFT 0x0402,
        BackRight = GL_BACK_RIGHT 0x0403,
        Front = GL_FRONT 0x0404,
        Back = GL_BACK 0x0405,
        Left = GL_LEFT 0x0406,
        Right = GL_RIGHT 0x0407,
        FrontAndBack = GL_FRONT_AND_BACK 0x0408,
        Aux0 = GL_AUX0 0x0409,
        Aux1 = GL_AUX1 0x040A,
        Aux2 = GL_AUX2 0x040B,
        Aux3 = GL_AUX3 0x040C,
        ColorAttachment0 = GL_COLOR_ATTACHMENT0 0x8CE0,
        ColorAttachment1 = GL_COLOR_ATTACHMENT1 0x8CE1,
        ColorAttachment2 = GL_COLOR_ATTACHMENT2 0x8CE2,
        ColorAttachment3 = GL_COLOR_ATTACHMENT3 0x8CE3,
        ColorAttachment4 = GL_COLOR_ATTACHMENT4 0x8CE4,
        ColorAttachment5 = GL_COLOR_ATTACHMENT5 0x8CE5,
        ColorAttachment6 = GL_COLOR_ATTACHMENT6 0x8CE6,
        ColorAttachment7 = GL_COLOR_ATTACHMENT7 0x8CE7,
        ColorAttachment8 = GL_COLOR_ATTACHMENT8 0x8CE8,
        ColorAttachment9 = GL_COLOR_ATTACHMENT9 0x8CE9,
        ColorAttachment10 = GL_COLOR_ATTACHMENT10 0x8CEA,
        ColorAttachment11 = GL_COLOR_ATTACHMENT11 0x8CEB,
        ColorAttachment12 = GL_COLOR_ATTACHMENT12 0x8CEC,
        ColorAttachment13 = GL_COLOR_ATTACHMENT13 0x8CED,
        ColorAttachment14 = GL_COLOR_ATTACHMENT14 0x8CEE,
        ColorAttachment15 = GL_COLOR_ATTACHMENT15 0x8CEF,
    }
}

gl_enum! {
    /// What a query object counts.
    QueryTarget {
        SamplesPassed = GL_SAMPLES_PASSED 0x8914,
    }
}

gl_enum! {
    /// A parameter of a query target.
    QueryParam {
        CurrentQuery = GL_CURRENT_QUERY 0x8865,
        CounterBits = GL_QUERY_COUNTER_BITS 0x8864,
    }
}

gl_enum! {
    /// A parameter of a query object.
    QueryObjectParam {
        Result = GL_QUERY_RESULT 0x8866,
        ResultAvailable = GL_QUERY_RESULT_AVAILABLE 0x8867,
    }
}

gl_enum! {
    /// The colours that `glClampColor` decides on.
    ClampTarget {
        VertexColor = GL_CLAMP_VERTEX_COLOR 0x891A,
        FragmentColor = GL_CLAMP_FRAGMENT_COLOR 0x891B,
        ReadColor = GL_CLAMP_READ_COLOR 0x891C,
    }
}

gl_enum! {
    /// Whether colours are clamped to 0 to 1. `FixedOnly` clamps them unless a colour buffer holds floats.
    ClampMode {
        False = GL_FALSE 0x0000,
        True = GL_TRUE 0x0001,
        FixedOnly = GL_FIXED_ONLY 0x891D,
    }
}
