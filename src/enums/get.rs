//! Names for the queries of strings and pointers.

gl_enum! {
    /// A string that describes the implementation.
    StringName {
        Vendor = GL_VENDOR 0x1F00,
        Renderer = GL_RENDERER 0x1F01,
        Version = GL_VERSION 0x1F02,
        Extensions = GL_EXTENSIONS 0x1F03,
    }
    since V2_1 {
        ShadingLanguageVersion = GL_SHADING_LANGUAGE_VERSION 0x8B8C,
    }
}

gl_enum! {
    /// An address that the context keeps. The arrays come first, in the order of [`ClientArray`](crate::ClientArray).
    PointerParam {
        VertexArray = GL_VERTEX_ARRAY_POINTER 0x808E,
        NormalArray = GL_NORMAL_ARRAY_POINTER 0x808F,
        ColorArray = GL_COLOR_ARRAY_POINTER 0x8090,
        SecondaryColorArray = GL_SECONDARY_COLOR_ARRAY_POINTER 0x845D,
        FogCoordArray = GL_FOG_COORD_ARRAY_POINTER 0x8456,
        IndexArray = GL_INDEX_ARRAY_POINTER 0x8091,
        EdgeFlagArray = GL_EDGE_FLAG_ARRAY_POINTER 0x8093,
        TextureCoordArray = GL_TEXTURE_COORD_ARRAY_POINTER 0x8092,
        FeedbackBuffer = GL_FEEDBACK_BUFFER_POINTER 0x0DF0,
        SelectionBuffer = GL_SELECTION_BUFFER_POINTER 0x0DF3,
        DebugCallbackFunction = GL_DEBUG_CALLBACK_FUNCTION 0x8244,
        DebugCallbackUserParam = GL_DEBUG_CALLBACK_USER_PARAM 0x8245,
    }
}
