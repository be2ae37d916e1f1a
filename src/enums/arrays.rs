//! Names for vertex arrays and buffer objects.

gl_enum! {
    /// A vertex array.
    ClientArray {
        Vertex = GL_VERTEX_ARRAY 0x8074,
        Normal = GL_NORMAL_ARRAY 0x8075,
        Color = GL_COLOR_ARRAY 0x8076,
        SecondaryColor = GL_SECONDARY_COLOR_ARRAY 0x845E,
        FogCoord = GL_FOG_COORD_ARRAY 0x8457,
        Index = GL_INDEX_ARRAY 0x8077,
        EdgeFlag = GL_EDGE_FLAG_ARRAY 0x8079,
        TextureCoord = GL_TEXTURE_COORD_ARRAY 0x8078,
    }
}

gl_enum! {
    /// The type of an array's components.
    DataType {
        Byte = GL_BYTE 0x1400,
        UnsignedByte = GL_UNSIGNED_BYTE 0x1401,
        Short = GL_SHORT 0x1402,
        UnsignedShort = GL_UNSIGNED_SHORT 0x1403,
        Int = GL_INT 0x1404,
        UnsignedInt = GL_UNSIGNED_INT 0x1405,
        Float = GL_FLOAT 0x1406,
        Double = GL_DOUBLE 0x140A,
    }
}

gl_enum! {
    /// The type of the indices of `glDrawElements`.
    IndexType {
        UnsignedByte = GL_UNSIGNED_BYTE 0x1401,
        UnsignedShort = GL_UNSIGNED_SHORT 0x1403,
        UnsignedInt = GL_UNSIGNED_INT 0x1405,
    }
}

gl_enum! {
    /// A layout of `glInterleavedArrays`.
    InterleavedFormat {
        V2f = GL_V2F 0x2A20,
        V3f = GL_V3F 0x2A21,
        C4ubV2f = GL_C4UB_V2F 0x2A22,
        C4ubV3f = GL_C4UB_V3F 0x2A23,
        C3fV3f = GL_C3F_V3F 0x2A24,
        N3fV3f = GL_N3F_V3F 0x2A25,
        C4fN3fV3f = GL_C4F_N3F_V3F 0x2A26,
        T2fV3f = GL_T2F_V3F 0x2A27,
        T4fV4f = GL_T4F_V4F 0x2A28,
        T2fC4ubV3f = GL_T2F_C4UB_V3F 0x2A29,
        T2fC3fV3f = GL_T2F_C3F_V3F 0x2A2A,
        T2fN3fV3f = GL_T2F_N3F_V3F 0x2A2B,
        T2fC4fN3fV3f = GL_T2F_C4F_N3F_V3F 0x2A2C,
        T4fC4fN3fV4f = GL_T4F_C4F_N3F_V4F 0x2A2D,
    }
}

gl_enum! {
    /// Where a buffer object is bound.
    BufferTarget {
        ArrayBuffer = GL_ARRAY_BUFFER 0x8892,
        ElementArrayBuffer = GL_ELEMENT_ARRAY_BUFFER 0x8893,
        PixelPackBuffer = GL_PIXEL_PACK_BUFFER 0x88EB,
        PixelUnpackBuffer = GL_PIXEL_UNPACK_BUFFER 0x88EC,
    }
    since V2_1 {
        CopyReadBuffer = GL_COPY_READ_BUFFER 0x8F36,
        CopyWriteBuffer = GL_COPY_WRITE_BUFFER 0x8F37,
    }
}

gl_enum! {
    /// How a buffer object is expected to be used.
    BufferUsage {
        StreamDraw = GL_STREAM_DRAW 0x88E0,
        StreamRead = GL_STREAM_READ 0x88E1,
        StreamCopy = GL_STREAM_COPY 0x88E2,
        StaticDraw = GL_STATIC_DRAW 0x88E4,
        StaticRead = GL_STATIC_READ 0x88E5,
        StaticCopy = GL_STATIC_COPY 0x88E6,
        DynamicDraw = GL_DYNAMIC_DRAW 0x88E8,
        DynamicRead = GL_DYNAMIC_READ 0x88E9,
        DynamicCopy = GL_DYNAMIC_COPY 0x88EA,
    }
}

gl_enum! {
    /// What may be done with a mapped buffer.
    BufferAccess {
        ReadOnly = GL_READ_ONLY 0x88B8,
        WriteOnly = GL_WRITE_ONLY 0x88B9,
        ReadWrite = GL_READ_WRITE 0x88BA,
    }
}

gl_enum! {
    /// A parameter of a buffer object.
    BufferParam {
        Size = GL_BUFFER_SIZE 0x8764,
        Usage = GL_BUFFER_USAGE 0x8765,
        Access = GL_BUFFER_ACCESS 0x88BB,
        Mapped = GL_BUFFER_MAPPED 0x88BC,
    }
    since V2_1 {
        AccessFlags = GL_BUFFER_ACCESS_FLAGS 0x911F,
        MapLength = GL_BUFFER_MAP_LENGTH 0x9120,
        MapOffset = GL_BUFFER_MAP_OFFSET 0x9121,
    }
}

gl_enum! {
    /// The current value of a generic attribute, or a property of its array.
    VertexAttribParam {
        ArrayEnabled = GL_VERTEX_ATTRIB_ARRAY_ENABLED 0x8622,
        ArraySize = GL_VERTEX_ATTRIB_ARRAY_SIZE 0x8623,
        ArrayStride = GL_VERTEX_ATTRIB_ARRAY_STRIDE 0x8624,
        ArrayType = GL_VERTEX_ATTRIB_ARRAY_TYPE 0x8625,
        ArrayNormalized = GL_VERTEX_ATTRIB_ARRAY_NORMALIZED 0x886A,
        ArrayBufferBinding = GL_VERTEX_ATTRIB_ARRAY_BUFFER_BINDING 0x889F,
        Current = GL_CURRENT_VERTEX_ATTRIB 0x8626,
    }
}
