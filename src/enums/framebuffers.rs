//! Names for framebuffer objects and renderbuffers.

gl_enum! {
    /// Where a framebuffer object is bound: for drawing, for reading, or for both.
    FramebufferTarget {
        Framebuffer = GL_FRAMEBUFFER 0x8D40,
        DrawFramebuffer = GL_DRAW_FRAMEBUFFER 0x8CA9,
        ReadFramebuffer = GL_READ_FRAMEBUFFER 0x8CA8,
    }
}

gl_enum! {
    /// Where a renderbuffer is bound.
    RenderbufferTarget {
        Renderbuffer = GL_RENDERBUFFER 0x8D41,
    }
}

gl_enum! {
    /// A place for an image in a framebuffer object. Those from `FrontLeft` on name a window's buffers, in queries.
    Attachment {
        Color0 = GL_COLOR_ATTACHMENT0 0x8CE0,
        Color1 = GL_COLOR_ATTACHMENT1 0x8CE1,
        Color2 = GL_COLOR_ATTACHMENT2 0x8CE2,
        Color3 = GL_COLOR_ATTACHMENT3 0x8CE3,
        Color4 = GL_COLOR_ATTACHMENT4 0x8CE4,
        Color5 = GL_COLOR_ATTACHMENT5 0x8CE5,
        Color6 = GL_COLOR_ATTACHMENT6 0x8CE6,
        Color7 = GL_COLOR_ATTACHMENT7 0x8CE7,
        Color8 = GL_COLOR_ATTACHMENT8 0x8CE8,
        Color9 = GL_COLOR_ATTACHMENT9 0x8CE9,
        Color10 = GL_COLOR_ATTACHMENT10 0x8CEA,
        Color11 = GL_COLOR_ATTACHMENT11 0x8CEB,
        Color12 = GL_COLOR_ATTACHMENT12 0x8CEC,
        Color13 = GL_COLOR_ATTACHMENT13 0x8CED,
        Color14 = GL_COLOR_ATTACHMENT14 0x8CEE,
        Color15 = GL_COLOR_ATTACHMENT15 0x8CEF,
        Depth = GL_DEPTH_ATTACHMENT 0x8D00,
        Stencil = GL_STENCIL_ATTACHMENT 0x8D20,
        DepthStencil = GL_DEPTH_STENCIL_ATTACHMENT 0x821A,
        FrontLeft = GL_FRONT_LEFT 0x0400,
        FrontRight = GL_FRONT_RIGHT 0x0401,
        BackLeft = GL_BACK_LEFT 0x0402,
        BackRight = GL_BACK_RIGHT 0x0403,
        WindowDepth = GL_DEPTH 0x1801,
        WindowStencil = GL_STENCIL 0x1802,
    }
}

gl_enum! {
    /// Whether a framebuffer can be drawn to and read, or why not.
    FramebufferStatus {
        Complete = GL_FRAMEBUFFER_COMPLETE 0x8CD5,
        IncompleteAttachment = GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT 0x8CD6,
        IncompleteMissingAttachment = GL_FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT 0x8CD7,
        IncompleteMultisample = GL_FRAMEBUFFER_INCOMPLETE_MULTISAMPLE 0x8D56,
        Unsupported = GL_FRAMEBUFFER_UNSUPPORTED 0x8CDD,
        Undefined = GL_FRAMEBUFFER_UNDEFINED 0x8219,
    }
}

gl_enum! {
    /// A property of what is attached.
    AttachmentParam {
        ObjectType = GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE 0x8CD0,
        ObjectName = GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME 0x8CD1,
        TextureLevel = GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_LEVEL 0x8CD2,
        TextureCubeMapFace = GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_CUBE_MAP_FACE 0x8CD3,
        TextureLayer = GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_LAYER 0x8CD4,
        ColorEncoding = GL_FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING 0x8210,
        ComponentType = GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE 0x8211,
        RedSize = GL_FRAMEBUFFER_ATTACHMENT_RED_SIZE 0x8212,
        GreenSize = GL_FRAMEBUFFER_ATTACHMENT_GREEN_SIZE 0x8213,
        BlueSize = GL_FRAMEBUFFER_ATTACHMENT_BLUE_SIZE 0x8214,
        AlphaSize = GL_FRAMEBUFFER_ATTACHMENT_ALPHA_SIZE 0x8215,
        DepthSize = GL_FRAMEBUFFER_ATTACHMENT_DEPTH_SIZE 0x8216,
        StencilSize = GL_FRAMEBUFFER_ATTACHMENT_STENCIL_SIZE 0x8217,
    }
}

gl_enum! {
    /// What is attached.
    AttachmentType {
        None = GL_NONE 0x0000,
        FramebufferDefault = GL_FRAMEBUFFER_DEFAULT 0x8218,
        Texture = GL_TEXTURE 0x1702,
        Renderbuffer = GL_RENDERBUFFER 0x8D41,
    }
}

gl_enum! {
    /// How an attachment's values are stored.
    ComponentType {
        None = GL_NONE 0x0000,
        UnsignedNormalized = GL_UNSIGNED_NORMALIZED 0x8C17,
        Float = GL_FLOAT 0x1406,
        Index = GL_INDEX 0x8222,
    }
}

gl_enum! {
    /// A property of a renderbuffer.
    RenderbufferParam {
        Width = GL_RENDERBUFFER_WIDTH 0x8D42,
        Height = GL_RENDERBUFFER_HEIGHT 0x8D43,
        InternalFormat = GL_RENDERBUFFER_INTERNAL_FORMAT 0x8D44,
        Samples = GL_RENDERBUFFER_SAMPLES 0x8CAB,
        RedSize = GL_RENDERBUFFER_RED_SIZE 0x8D50,
        GreenSize = GL_RENDERBUFFER_GREEN_SIZE 0x8D51,
        BlueSize = GL_RENDERBUFFER_BLUE_SIZE 0x8D52,
        AlphaSize = GL_RENDERBUFFER_ALPHA_SIZE 0x8D53,
        DepthSize = GL_RENDERBUFFER_DEPTH_SIZE 0x8D54,
        StencilSize = GL_RENDERBUFFER_STENCIL_SIZE 0x8D55,
    }
}

gl_enum! {
    /// The internal format of a renderbuffer that holds only stencil values. Whatever the size, they get 8 bits.
    StencilFormat {
        StencilIndex = GL_STENCIL_INDEX 0x1901,
        StencilIndex1 = GL_STENCIL_INDEX1 0x8D46,
        StencilIndex4 = GL_STENCIL_INDEX4 0x8D47,
        StencilIndex8 = GL_STENCIL_INDEX8 0x8D48,
        StencilIndex16 = GL_STENCIL_INDEX16 0x8D49,
    }
}
