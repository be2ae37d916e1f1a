//! Names for lights, materials and the light model.

gl_enum! {
    /// A light source.
    Light {
        Light0 = GL_LIGHT0 0x4000,
        Light1 = GL_LIGHT1 0x4001,
        Light2 = GL_LIGHT2 0x4002,
        Light3 = GL_LIGHT3 0x4003,
        Light4 = GL_LIGHT4 0x4004,
        Light5 = GL_LIGHT5 0x4005,
        Light6 = GL_LIGHT6 0x4006,
        Light7 = GL_LIGHT7 0x4007,
    }
}

gl_enum! {
    /// A parameter of a light.
    LightParam {
        Ambient = GL_AMBIENT 0x1200,
        Diffuse = GL_DIFFUSE 0x1201,
        Specular = GL_SPECULAR 0x1202,
        Position = GL_POSITION 0x1203,
        SpotDirection = GL_SPOT_DIRECTION 0x1204,
        SpotExponent = GL_SPOT_EXPONENT 0x1205,
        SpotCutoff = GL_SPOT_CUTOFF 0x1206,
        ConstantAttenuation = GL_CONSTANT_ATTENUATION 0x1207,
        LinearAttenuation = GL_LINEAR_ATTENUATION 0x1208,
        QuadraticAttenuation = GL_QUADRATIC_ATTENUATION 0x1209,
    }
}

gl_enum! {
    /// A parameter of the light model.
    LightModelParam {
        Ambient = GL_LIGHT_MODEL_AMBIENT 0x0B53,
        LocalViewer = GL_LIGHT_MODEL_LOCAL_VIEWER 0x0B51,
        TwoSide = GL_LIGHT_MODEL_TWO_SIDE 0x0B52,
        ColorControl = GL_LIGHT_MODEL_COLOR_CONTROL 0x81F8,
    }
}

gl_enum! {
    /// Whether the highlight is added before or after texturing.
    ColorControl {
        SingleColor = GL_SINGLE_COLOR 0x81F9,
        SeparateSpecularColor = GL_SEPARATE_SPECULAR_COLOR 0x81FA,
    }
}

gl_enum! {
    /// A parameter of a material.
    MaterialParam {
        Ambient = GL_AMBIENT 0x1200,
        Diffuse = GL_DIFFUSE 0x1201,
        Specular = GL_SPECULAR 0x1202,
        Emission = GL_EMISSION 0x1600,
        Shininess = GL_SHININESS 0x1601,
        AmbientAndDiffuse = GL_AMBIENT_AND_DIFFUSE 0x1602,
        ColorIndexes = GL_COLOR_INDEXES 0x1603,
    }
}

gl_enum! {
    /// The material colours that follow the current colour.
    ColorMaterialMode {
        Emission = GL_EMISSION 0x1600,
        Ambient = GL_AMBIENT 0x1200,
        Diffuse = GL_DIFFUSE 0x1201,
        Specular = GL_SPECULAR 0x1202,
        AmbientAndDiffuse = GL_AMBIENT_AND_DIFFUSE 0x1602,
    }
}

gl_enum! {
    /// Whether colours are interpolated across a primitive.
    ShadeModel {
        Flat = GL_FLAT 0x1D00,
        Smooth = GL_SMOOTH 0x1D01,
        Phong = GL_PHONG_WIN 0x80EA,
    }
}
