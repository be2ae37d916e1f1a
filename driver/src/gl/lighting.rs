//! Lights, materials and the light model.

use super::argument::{Argument, Enum};
use super::pointer::Pointer;
use gouraud::{ColorMaterialMode, Face, Light, LightModelParam, LightParam, MaterialParam, ShadeModel};

entry_points! {
    listed {
        glLightf(light: Enum<Light>, pname: Enum<LightParam>, param: f32) => lightf;
        glLightfv(light: Enum<Light>, pname: Enum<LightParam>, params: Pointer<f32>) =>
            { |gl| gl.lightfv(light, pname, params.read(pname.count())?) };
        glLighti(light: Enum<Light>, pname: Enum<LightParam>, param: i32) => lighti;
        glLightiv(light: Enum<Light>, pname: Enum<LightParam>, params: Pointer<i32>) =>
            { |gl| gl.lightiv(light, pname, params.read(pname.count())?) };
        glLightModelf(pname: Enum<LightModelParam>, param: f32) => light_modelf;
        glLightModelfv(pname: Enum<LightModelParam>, params: Pointer<f32>) =>
            { |gl| gl.light_modelfv(pname, params.read(pname.count())?) };
        glLightModeli(pname: Enum<LightModelParam>, param: i32) => light_modeli;
        glLightModeliv(pname: Enum<LightModelParam>, params: Pointer<i32>) =>
            { |gl| gl.light_modeliv(pname, params.read(pname.count())?) };
        glMaterialf(face: Enum<Face>, pname: Enum<MaterialParam>, param: f32) => materialf;
        glMaterialfv(face: Enum<Face>, pname: Enum<MaterialParam>, params: Pointer<f32>) =>
            { |gl| gl.materialfv(face, pname, params.read(pname.count())?) };
        glMateriali(face: Enum<Face>, pname: Enum<MaterialParam>, param: i32) => materiali;
        glMaterialiv(face: Enum<Face>, pname: Enum<MaterialParam>, params: Pointer<i32>) =>
            { |gl| gl.materialiv(face, pname, params.read(pname.count())?) };
        glColorMaterial(face: Enum<Face>, mode: Enum<ColorMaterialMode>) => color_material;
        glShadeModel(mode: Enum<ShadeModel>) => shade_model;
    }
    immediate {
        glGetLightfv(light: Enum<Light>, pname: Enum<LightParam>, params: Pointer<f32>) =>
            { |gl| gl.get_lightfv(light, pname, &mut params.write(pname.count())?) };
        glGetLightiv(light: Enum<Light>, pname: Enum<LightParam>, params: Pointer<i32>) =>
            { |gl| gl.get_lightiv(light, pname, &mut params.write(pname.count())?) };
        glGetMaterialfv(face: Enum<Face>, pname: Enum<MaterialParam>, params: Pointer<f32>) =>
            { |gl| gl.get_materialfv(face, pname, &mut params.write(pname.count())?) };
        glGetMaterialiv(face: Enum<Face>, pname: Enum<MaterialParam>, params: Pointer<i32>) =>
            { |gl| gl.get_materialiv(face, pname, &mut params.write(pname.count())?) };
    }
}
