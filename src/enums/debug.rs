//! Names for debug output.

gl_enum! {
    /// Who sent a debug message.
    DebugSource {
        Api = GL_DEBUG_SOURCE_API 0x8246,
        WindowSystem = GL_DEBUG_SOURCE_WINDOW_SYSTEM 0x8247,
        ShaderCompiler = GL_DEBUG_SOURCE_SHADER_COMPILER 0x8248,
        ThirdParty = GL_DEBUG_SOURCE_THIRD_PARTY 0x8249,
        Application = GL_DEBUG_SOURCE_APPLICATION 0x824A,
        Other = GL_DEBUG_SOURCE_OTHER 0x824B,
    }
}

gl_enum! {
    /// What a debug message is about.
    DebugType {
        Error = GL_DEBUG_TYPE_ERROR 0x824C,
        DeprecatedBehavior = GL_DEBUG_TYPE_DEPRECATED_BEHAVIOR 0x824D,
        UndefinedBehavior = GL_DEBUG_TYPE_UNDEFINED_BEHAVIOR 0x824E,
        Portability = GL_DEBUG_TYPE_PORTABILITY 0x824F,
        Performance = GL_DEBUG_TYPE_PERFORMANCE 0x8250,
        Other = GL_DEBUG_TYPE_OTHER 0x8251,
        Marker = GL_DEBUG_TYPE_MARKER 0x8268,
        PushGroup = GL_DEBUG_TYPE_PUSH_GROUP 0x8269,
        PopGroup = GL_DEBUG_TYPE_POP_GROUP 0x826A,
    }
}

gl_enum! {
    /// How much a debug message matters.
    DebugSeverity {
        High = GL_DEBUG_SEVERITY_HIGH 0x9146,
        Medium = GL_DEBUG_SEVERITY_MEDIUM 0x9147,
        Low = GL_DEBUG_SEVERITY_LOW 0x9148,
        Notification = GL_DEBUG_SEVERITY_NOTIFICATION 0x826B,
    }
}

gl_enum! {
    /// A kind of object that can have a label.
    ObjectKind {
        Buffer = GL_BUFFER 0x82E0,
        Query = GL_QUERY 0x82E3,
        DisplayList = GL_DISPLAY_LIST 0x82E7,
        Texture = GL_TEXTURE 0x1702,
        Renderbuffer = GL_RENDERBUFFER 0x8D41,
        Framebuffer = GL_FRAMEBUFFER 0x8D40,
    }
    since V2_1 {
        Shader = GL_SHADER 0x82E1,
        Program = GL_PROGRAM 0x82E2,
        VertexArray = GL_VERTEX_ARRAY 0x8074,
        Sampler = GL_SAMPLER 0x82E6,
    }
}
