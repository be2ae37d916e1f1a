//! Texture objects, their parameters, the environment and coordinate generation.

use super::argument::{Argument, Enum};
use super::pointer::Pointer;
use gouraud::{TexCoordName, TexEnvParam, TexEnvTarget, TexGenParam, TexParam, TextureTarget, TextureUnit};

entry_points! {
    listed {
        glActiveTexture ARB(texture: Enum<TextureUnit>) => active_texture;
        glBindTexture EXT(target: Enum<TextureTarget>, texture: u32) => bind_texture;
        glPrioritizeTextures EXT(n: i32, textures: Pointer<u32>, priorities: Pointer<f32>) => { |gl| {
            match textures.read(n).and_then(|textures| Ok((textures, priorities.read(n)?))) {
                Ok((textures, priorities)) => gl.prioritize_textures(textures, priorities),
                Err(error) => gl.raise(error),
            }
        } };
        glTexParameterf(target: Enum<TextureTarget>, pname: Enum<TexParam>, param: f32) => tex_parameterf;
        glTexParameterfv(target: Enum<TextureTarget>, pname: Enum<TexParam>, params: Pointer<f32>) =>
            { |gl| gl.tex_parameterfv(target, pname, params.read(pname.count())?) };
        glTexParameteri(target: Enum<TextureTarget>, pname: Enum<TexParam>, param: i32) => tex_parameteri;
        glTexParameteriv(target: Enum<TextureTarget>, pname: Enum<TexParam>, params: Pointer<i32>) =>
            { |gl| gl.tex_parameteriv(target, pname, params.read(pname.count())?) };
        glTexEnvf(target: Enum<TexEnvTarget>, pname: Enum<TexEnvParam>, param: f32) => tex_envf;
        glTexEnvfv(target: Enum<TexEnvTarget>, pname: Enum<TexEnvParam>, params: Pointer<f32>) =>
            { |gl| gl.tex_envfv(target, pname, params.read(pname.count())?) };
        glTexEnvi(target: Enum<TexEnvTarget>, pname: Enum<TexEnvParam>, param: i32) => tex_envi;
        glTexEnviv(target: Enum<TexEnvTarget>, pname: Enum<TexEnvParam>, params: Pointer<i32>) =>
            { |gl| gl.tex_enviv(target, pname, params.read(pname.count())?) };
        glTexGenf(coord: Enum<TexCoordName>, pname: Enum<TexGenParam>, param: f32) => tex_genf;
        glTexGenfv(coord: Enum<TexCoordName>, pname: Enum<TexGenParam>, params: Pointer<f32>) =>
            { |gl| gl.tex_genfv(coord, pname, params.read(pname.count())?) };
        glTexGeni(coord: Enum<TexCoordName>, pname: Enum<TexGenParam>, param: i32) => tex_geni;
        glTexGeniv(coord: Enum<TexCoordName>, pname: Enum<TexGenParam>, params: Pointer<i32>) =>
            { |gl| gl.tex_geniv(coord, pname, params.read(pname.count())?) };
        glTexGend(coord: Enum<TexCoordName>, pname: Enum<TexGenParam>, param: f64) => tex_gend;
        glTexGendv(coord: Enum<TexCoordName>, pname: Enum<TexGenParam>, params: Pointer<f64>) =>
            { |gl| gl.tex_gendv(coord, pname, params.read(pname.count())?) };
    }
    immediate {
        glGenTextures EXT(n: i32, textures: Pointer<u32>) => { |gl| gl.gen_textures(&mut textures.write(n)?) };
        glDeleteTextures EXT(n: i32, textures: Pointer<u32>) => { |gl| gl.delete_textures(textures.read(n)?) };
        glIsTexture EXT(texture: u32) -> u8 => is_texture;
        // GL leaves `residences` alone when all are resident.
        glAreTexturesResident EXT(n: i32, textures: Pointer<u32>, _residences: Pointer<u8>) -> u8 =>
            { |gl| gl.are_textures_resident(textures.read(n)?) };
        glGetTexParameterfv(target: Enum<TextureTarget>, pname: Enum<TexParam>, params: Pointer<f32>) =>
            { |gl| gl.get_tex_parameterfv(target, pname, &mut params.write(pname.count())?) };
        glGetTexParameteriv(target: Enum<TextureTarget>, pname: Enum<TexParam>, params: Pointer<i32>) =>
            { |gl| gl.get_tex_parameteriv(target, pname, &mut params.write(pname.count())?) };
        glGetTexEnvfv(target: Enum<TexEnvTarget>, pname: Enum<TexEnvParam>, params: Pointer<f32>) =>
            { |gl| gl.get_tex_envfv(target, pname, &mut params.write(pname.count())?) };
        glGetTexEnviv(target: Enum<TexEnvTarget>, pname: Enum<TexEnvParam>, params: Pointer<i32>) =>
            { |gl| gl.get_tex_enviv(target, pname, &mut params.write(pname.count())?) };
        glGetTexGenfv(coord: Enum<TexCoordName>, pname: Enum<TexGenParam>, params: Pointer<f32>) =>
            { |gl| gl.get_tex_genfv(coord, pname, &mut params.write(pname.count())?) };
        glGetTexGeniv(coord: Enum<TexCoordName>, pname: Enum<TexGenParam>, params: Pointer<i32>) =>
            { |gl| gl.get_tex_geniv(coord, pname, &mut params.write(pname.count())?) };
        glGetTexGendv(coord: Enum<TexCoordName>, pname: Enum<TexGenParam>, params: Pointer<f64>) =>
            { |gl| gl.get_tex_gendv(coord, pname, &mut params.write(pname.count())?) };
    }
}
