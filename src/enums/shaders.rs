//! Names for shaders, programs and sync objects.

gl_enum! {
    /// The stage that a shader is written for.
    ShaderKind {
        Vertex = GL_VERTEX_SHADER 0x8B31,
        Fragment = GL_FRAGMENT_SHADER 0x8B30,
    }
}

gl_enum! {
    /// A property of a shader object.
    ShaderParam {
        ShaderType = GL_SHADER_TYPE 0x8B4F,
        DeleteStatus = GL_DELETE_STATUS 0x8B80,
        CompileStatus = GL_COMPILE_STATUS 0x8B81,
        InfoLogLength = GL_INFO_LOG_LENGTH 0x8B84,
        ShaderSourceLength = GL_SHADER_SOURCE_LENGTH 0x8B88,
    }
}

gl_enum! {
    /// A property of a program object.
    ProgramParam {
        DeleteStatus = GL_DELETE_STATUS 0x8B80,
        LinkStatus = GL_LINK_STATUS 0x8B82,
        ValidateStatus = GL_VALIDATE_STATUS 0x8B83,
        InfoLogLength = GL_INFO_LOG_LENGTH 0x8B84,
        AttachedShaders = GL_ATTACHED_SHADERS 0x8B85,
        ActiveUniforms = GL_ACTIVE_UNIFORMS 0x8B86,
        ActiveUniformMaxLength = GL_ACTIVE_UNIFORM_MAX_LENGTH 0x8B87,
        ActiveAttributes = GL_ACTIVE_ATTRIBUTES 0x8B89,
        ActiveAttributeMaxLength = GL_ACTIVE_ATTRIBUTE_MAX_LENGTH 0x8B8A,
    }
}

gl_enum! {
    /// The type of a uniform or an attribute, or of its elements.
    VariableType {
        Float = GL_FLOAT 0x1406,
        Vec2 = GL_FLOAT_VEC2 0x8B50,
        Vec3 = GL_FLOAT_VEC3 0x8B51,
        Vec4 = GL_FLOAT_VEC4 0x8B52,
        Int = GL_INT 0x1404,
        IVec2 = GL_INT_VEC2 0x8B53,
        IVec3 = GL_INT_VEC3 0x8B54,
        IVec4 = GL_INT_VEC4 0x8B55,
        Bool = GL_BOOL 0x8B56,
        BVec2 = GL_BOOL_VEC2 0x8B57,
        BVec3 = GL_BOOL_VEC3 0x8B58,
        BVec4 = GL_BOOL_VEC4 0x8B59,
        Mat2 = GL_FLOAT_MAT2 0x8B5A,
        Mat3 = GL_FLOAT_MAT3 0x8B5B,
        Mat4 = GL_FLOAT_MAT4 0x8B5C,
        Mat2x3 = GL_FLOAT_MAT2x3 0x8B65,
        Mat2x4 = GL_FLOAT_MAT2x4 0x8B66,
        Mat3x2 = GL_FLOAT_MAT3x2 0x8B67,
        Mat3x4 = GL_FLOAT_MAT3x4 0x8B68,
        Mat4x2 = GL_FLOAT_MAT4x2 0x8B69,
        Mat4x3 = GL_FLOAT_MAT4x3 0x8B6A,
        Sampler1D = GL_SAMPLER_1D 0x8B5D,
        Sampler2D = GL_SAMPLER_2D 0x8B5E,
        Sampler3D = GL_SAMPLER_3D 0x8B5F,
        SamplerCube = GL_SAMPLER_CUBE 0x8B60,
        Sampler1DShadow = GL_SAMPLER_1D_SHADOW 0x8B61,
        Sampler2DShadow = GL_SAMPLER_2D_SHADOW 0x8B62,
        Sampler2DRect = GL_SAMPLER_2D_RECT 0x8B63,
        Sampler2DRectShadow = GL_SAMPLER_2D_RECT_SHADOW 0x8B64,
    }
}

gl_enum! {
    /// What a fence waits for.
    SyncCondition {
        GpuCommandsComplete = GL_SYNC_GPU_COMMANDS_COMPLETE 0x9117,
    }
}

gl_enum! {
    /// A property of a sync object.
    SyncParam {
        ObjectType = GL_OBJECT_TYPE 0x9112,
        Condition = GL_SYNC_CONDITION 0x9113,
        Status = GL_SYNC_STATUS 0x9114,
        Flags = GL_SYNC_FLAGS 0x9115,
    }
}

gl_enum! {
    /// How a wait for a sync object has ended.
    WaitOutcome {
        AlreadySignaled = GL_ALREADY_SIGNALED 0x911A,
        TimeoutExpired = GL_TIMEOUT_EXPIRED 0x911B,
        ConditionSatisfied = GL_CONDITION_SATISFIED 0x911C,
    }
}
