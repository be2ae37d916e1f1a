//! Names for evaluators.

gl_enum! {
    /// What a curve or a surface generates.
    MapTarget {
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
    }
}

gl_enum! {
    /// A part of a map.
    MapQuery {
        Coeff = GL_COEFF 0x0A00,
        Order = GL_ORDER 0x0A01,
        Domain = GL_DOMAIN 0x0A02,
    }
}
