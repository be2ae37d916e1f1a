//! Names for primitives, transforms, lists and rasterisation.

gl_enum! {
    /// What a sequence of vertices draws.
    Primitive {
        Points = GL_POINTS 0x0000,
        Lines = GL_LINES 0x0001,
        LineLoop = GL_LINE_LOOP 0x0002,
        LineStrip = GL_LINE_STRIP 0x0003,
        Triangles = GL_TRIANGLES 0x0004,
        TriangleStrip = GL_TRIANGLE_STRIP 0x0005,
        TriangleFan = GL_TRIANGLE_FAN 0x0006,
        Quads = GL_QUADS 0x0007,
        QuadStrip = GL_QUAD_STRIP 0x0008,
        Polygon = GL_POLYGON 0x0009,
    }
}

gl_enum! {
    /// One or both sides of a polygon.
    Face {
        Front = GL_FRONT 0x0404,
        Back = GL_BACK 0x0405,
        FrontAndBack = GL_FRONT_AND_BACK 0x0408,
    }
}

gl_enum! {
    /// The winding, in the window, of a polygon that faces front.
    FrontFace {
        Cw = GL_CW 0x0900,
        Ccw = GL_CCW 0x0901,
    }
}

gl_enum! {
    /// How a polygon is rasterised.
    PolygonMode {
        Point = GL_POINT 0x1B00,
        Line = GL_LINE 0x1B01,
        Fill = GL_FILL 0x1B02,
    }
}

gl_enum! {
    /// The stack that matrix calls act on.
    MatrixMode {
        Modelview = GL_MODELVIEW 0x1700,
        Projection = GL_PROJECTION 0x1701,
        Texture = GL_TEXTURE 0x1702,
    }
}

gl_enum! {
    /// A client-defined clip plane.
    ClipPlane {
        Plane0 = GL_CLIP_PLANE0 0x3000,
        Plane1 = GL_CLIP_PLANE1 0x3001,
        Plane2 = GL_CLIP_PLANE2 0x3002,
        Plane3 = GL_CLIP_PLANE3 0x3003,
        Plane4 = GL_CLIP_PLANE4 0x3004,
        Plane5 = GL_CLIP_PLANE5 0x3005,
    }
}

gl_enum! {
    /// A parameter of `glPointParameter`.
    PointParam {
        SizeMin = GL_POINT_SIZE_MIN 0x8126,
        SizeMax = GL_POINT_SIZE_MAX 0x8127,
        FadeThresholdSize = GL_POINT_FADE_THRESHOLD_SIZE 0x8128,
        DistanceAttenuation = GL_POINT_DISTANCE_ATTENUATION 0x8129,
    }
    since V2_1 {
        SpriteCoordOrigin = GL_POINT_SPRITE_COORD_ORIGIN 0x8CA0,
    }
}

gl_enum! {
    /// Whether calls also run while a display list is compiled.
    ListMode {
        Compile = GL_COMPILE 0x1300,
        CompileAndExecute = GL_COMPILE_AND_EXECUTE 0x1301,
    }
}

gl_enum! {
    /// How `glCallLists` reads its names.
    ListNameType {
        Byte = GL_BYTE 0x1400,
        UnsignedByte = GL_UNSIGNED_BYTE 0x1401,
        Short = GL_SHORT 0x1402,
        UnsignedShort = GL_UNSIGNED_SHORT 0x1403,
        Int = GL_INT 0x1404,
        UnsignedInt = GL_UNSIGNED_INT 0x1405,
        Float = GL_FLOAT 0x1406,
        TwoBytes = GL_2_BYTES 0x1407,
        ThreeBytes = GL_3_BYTES 0x1408,
        FourBytes = GL_4_BYTES 0x1409,
    }
}

gl_enum! {
    /// Where primitives go.
    RenderMode {
        Render = GL_RENDER 0x1C00,
        Select = GL_SELECT 0x1C02,
        Feedback = GL_FEEDBACK 0x1C01,
    }
}

gl_enum! {
    /// The corner of the viewport at which x and y in clip space are lowest.
    ClipOrigin {
        LowerLeft = GL_LOWER_LEFT 0x8CA1,
        UpperLeft = GL_UPPER_LEFT 0x8CA2,
    }
}

gl_enum! {
    /// The range of z / w between the near and the far plane.
    ClipDepthMode {
        NegativeOneToOne = GL_NEGATIVE_ONE_TO_ONE 0x935E,
        ZeroToOne = GL_ZERO_TO_ONE 0x935F,
    }
}
