//! Names for feedback.

gl_enum! {
    /// What feedback reports of each vertex.
    FeedbackType {
        Xy = GL_2D 0x0600,
        Xyz = GL_3D 0x0601,
        XyzColor = GL_3D_COLOR 0x0602,
        XyzColorTexture = GL_3D_COLOR_TEXTURE 0x0603,
        XyzwColorTexture = GL_4D_COLOR_TEXTURE 0x0604,
    }
}

gl_enum! {
    /// What a feedback record stands for.
    FeedbackToken {
        PassThrough = GL_PASS_THROUGH_TOKEN 0x0700,
        Point = GL_POINT_TOKEN 0x0701,
        Line = GL_LINE_TOKEN 0x0702,
        Polygon = GL_POLYGON_TOKEN 0x0703,
        Bitmap = GL_BITMAP_TOKEN 0x0704,
        DrawPixel = GL_DRAW_PIXEL_TOKEN 0x0705,
        CopyPixel = GL_COPY_PIXEL_TOKEN 0x0706,
        LineReset = GL_LINE_RESET_TOKEN 0x0707,
    }
}
