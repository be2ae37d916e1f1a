//! Names for pixel rectangles and their transfer.

gl_enum! {
    /// The components of a pixel in client memory.
    PixelFormat {
        ColorIndex = GL_COLOR_INDEX 0x1900,
        StencilIndex = GL_STENCIL_INDEX 0x1901,
        DepthComponent = GL_DEPTH_COMPONENT 0x1902,
        DepthStencil = GL_DEPTH_STENCIL 0x84F9,
        Red = GL_RED 0x1903,
        Green = GL_GREEN 0x1904,
        Blue = GL_BLUE 0x1905,
        Alpha = GL_ALPHA 0x1906,
        Rgb = GL_RGB 0x1907,
        Rgba = GL_RGBA 0x1908,
        Bgr = GL_BGR 0x80E0,
        Bgra = GL_BGRA 0x80E1,
        Abgr = GL_ABGR_EXT 0x8000,
        Luminance = GL_LUMINANCE 0x1909,
        LuminanceAlpha = GL_LUMINANCE_ALPHA 0x190A,
    }
    since V2_1 {
        Rg = GL_RG 0x8227,
    }
}

gl_enum! {
    /// The type of a pixel's components in client memory, or of the word into which they are packed.
    PixelType {
        UnsignedByte = GL_UNSIGNED_BYTE 0x1401,
        Byte = GL_BYTE 0x1400,
        UnsignedShort = GL_UNSIGNED_SHORT 0x1403,
        Short = GL_SHORT 0x1402,
        UnsignedInt = GL_UNSIGNED_INT 0x1405,
        Int = GL_INT 0x1404,
        Float = GL_FLOAT 0x1406,
        Bitmap = GL_BITMAP 0x1A00,
        UnsignedByte332 = GL_UNSIGNED_BYTE_3_3_2 0x8032,
        UnsignedByte233Rev = GL_UNSIGNED_BYTE_2_3_3_REV 0x8362,
        UnsignedShort565 = GL_UNSIGNED_SHORT_5_6_5 0x8363,
        UnsignedShort565Rev = GL_UNSIGNED_SHORT_5_6_5_REV 0x8364,
        UnsignedShort4444 = GL_UNSIGNED_SHORT_4_4_4_4 0x8033,
        UnsignedShort4444Rev = GL_UNSIGNED_SHORT_4_4_4_4_REV 0x8365,
        UnsignedShort5551 = GL_UNSIGNED_SHORT_5_5_5_1 0x8034,
        UnsignedShort1555Rev = GL_UNSIGNED_SHORT_1_5_5_5_REV 0x8366,
        UnsignedInt8888 = GL_UNSIGNED_INT_8_8_8_8 0x8035,
        UnsignedInt8888Rev = GL_UNSIGNED_INT_8_8_8_8_REV 0x8367,
        UnsignedInt1010102 = GL_UNSIGNED_INT_10_10_10_2 0x8036,
        UnsignedInt2101010Rev = GL_UNSIGNED_INT_2_10_10_10_REV 0x8368,
        UnsignedInt248 = GL_UNSIGNED_INT_24_8 0x84FA,
        Float32UnsignedInt248Rev = GL_FLOAT_32_UNSIGNED_INT_24_8_REV 0x8DAD,
    }
    since V2_1 {
        HalfFloat = GL_HALF_FLOAT 0x140B,
    }
}

gl_enum! {
    /// A parameter of `glPixelStore`.
    PixelStoreParam {
        PackSwapBytes = GL_PACK_SWAP_BYTES 0x0D00,
        PackLsbFirst = GL_PACK_LSB_FIRST 0x0D01,
        PackRowLength = GL_PACK_ROW_LENGTH 0x0D02,
        PackImageHeight = GL_PACK_IMAGE_HEIGHT 0x806C,
        PackSkipPixels = GL_PACK_SKIP_PIXELS 0x0D04,
        PackSkipRows = GL_PACK_SKIP_ROWS 0x0D03,
        PackSkipImages = GL_PACK_SKIP_IMAGES 0x806B,
        PackAlignment = GL_PACK_ALIGNMENT 0x0D05,
        UnpackSwapBytes = GL_UNPACK_SWAP_BYTES 0x0CF0,
        UnpackLsbFirst = GL_UNPACK_LSB_FIRST 0x0CF1,
        UnpackRowLength = GL_UNPACK_ROW_LENGTH 0x0CF2,
        UnpackImageHeight = GL_UNPACK_IMAGE_HEIGHT 0x806E,
        UnpackSkipPixels = GL_UNPACK_SKIP_PIXELS 0x0CF4,
        UnpackSkipRows = GL_UNPACK_SKIP_ROWS 0x0CF3,
        UnpackSkipImages = GL_UNPACK_SKIP_IMAGES 0x806D,
        UnpackAlignment = GL_UNPACK_ALIGNMENT 0x0CF5,
    }
}

gl_enum! {
    /// A parameter of `glPixelTransfer`.
    PixelTransferParam {
        MapColor = GL_MAP_COLOR 0x0D10,
        MapStencil = GL_MAP_STENCIL 0x0D11,
        IndexShift = GL_INDEX_SHIFT 0x0D12,
        IndexOffset = GL_INDEX_OFFSET 0x0D13,
        RedScale = GL_RED_SCALE 0x0D14,
        GreenScale = GL_GREEN_SCALE 0x0D18,
        BlueScale = GL_BLUE_SCALE 0x0D1A,
        AlphaScale = GL_ALPHA_SCALE 0x0D1C,
        DepthScale = GL_DEPTH_SCALE 0x0D1E,
        RedBias = GL_RED_BIAS 0x0D15,
        GreenBias = GL_GREEN_BIAS 0x0D19,
        BlueBias = GL_BLUE_BIAS 0x0D1B,
        AlphaBias = GL_ALPHA_BIAS 0x0D1D,
        DepthBias = GL_DEPTH_BIAS 0x0D1F,
    }
}

gl_enum! {
    /// A look-up table of pixel transfer.
    PixelMap {
        IToI = GL_PIXEL_MAP_I_TO_I 0x0C70,
        SToS = GL_PIXEL_MAP_S_TO_S 0x0C71,
        IToR = GL_PIXEL_MAP_I_TO_R 0x0C72,
        IToG = GL_PIXEL_MAP_I_TO_G 0x0C73,
        IToB = GL_PIXEL_MAP_I_TO_B 0x0C74,
        IToA = GL_PIXEL_MAP_I_TO_A 0x0C75,
        RToR = GL_PIXEL_MAP_R_TO_R 0x0C76,
        GToG = GL_PIXEL_MAP_G_TO_G 0x0C77,
        BToB = GL_PIXEL_MAP_B_TO_B 0x0C78,
        AToA = GL_PIXEL_MAP_A_TO_A 0x0C79,
    }
}

gl_enum! {
    /// What `glCopyPixels` copies.
    PixelCopyType {
        Color = GL_COLOR 0x1800,
        Depth = GL_DEPTH 0x1801,
        Stencil = GL_STENCIL 0x1802,
        DepthStencil = GL_DEPTH_STENCIL 0x84F9,
    }
}

gl_enum! {
    /// An operation on the accumulation buffer.
    AccumOp {
        Accum = GL_ACCUM 0x0100,
        Load = GL_LOAD 0x0101,
        Return = GL_RETURN 0x0102,
        Mult = GL_MULT 0x0103,
        Add = GL_ADD 0x0104,
    }
}
