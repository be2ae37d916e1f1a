//! Shader and program objects, by their names in OpenGL 2.0 and in `ARB_shader_objects`.

use super::argument::{Argument, Enum};
use super::pointer::{Pointer, buffer_size};
use gouraud::{ActiveVariable, GlEnum, ProgramParam, Result, ShaderKind, ShaderParam};
use std::ffi::c_char;

/// What `glGetUniformLocation` and `glGetAttribLocation` return. On an error that is -1.
struct Location(i32);

impl Default for Location {
    fn default() -> Self {
        Self(-1)
    }
}

impl super::argument::IntoC<i32> for Location {
    fn into_c(self) -> i32 {
        self.0
    }
}

fn store_shaders(attached: &[u32], room: i32, count: Pointer<i32>, shaders: Pointer<u32>) -> Result {
    let kept = &attached[..attached.len().min(buffer_size("glGetAttachedShaders", room)?)];
    shaders.store_if_wanted(kept.iter().copied())?;
    count.store_if_wanted([kept.len() as i32].into_iter())
}

fn store_size_and_type(variable: &ActiveVariable, size: Pointer<i32>, kind: Pointer<u32>) -> Result {
    size.store_if_wanted([variable.size].into_iter())?;
    kind.store_if_wanted([variable.kind.to_gl()].into_iter())
}

entry_points! {
    listed since_2_1 {
        glUseProgram(program: u32) => use_program;
        glUseProgramObjectARB(program: u32) => use_program;
    }
    immediate since_2_1 {
        glCreateShader(kind: Enum<ShaderKind>) -> u32 => create_shader;
        glDeleteShader(shader: u32) => delete_shader;
        glIsShader(shader: u32) -> u8 => is_shader;
        glShaderSource ARB(shader: u32, count: i32, strings: Pointer<*mut c_char>, lengths: Pointer<i32>) => { |gl| {
            // With a name that is no shader's, the strings are not read.
            let is_read = gl.is_shader(shader)?;
            gl.shader_source(shader, &strings.joined_text(if is_read { count } else { 0 }, &lengths)?)
        } };
        glCompileShader ARB(shader: u32) => compile_shader;
        glGetShaderiv(shader: u32, pname: Enum<ShaderParam>, params: Pointer<i32>) =>
            { |gl| params.store(gl.get_shaderiv(shader, pname)?) };
        glGetShaderInfoLog(shader: u32, room: i32, length: Pointer<i32>, log: Pointer<c_char>) =>
            { |gl| log.store_text(room, length, &gl.get_shader_info_log(shader)?) };
        glGetShaderSource ARB(shader: u32, room: i32, length: Pointer<i32>, source: Pointer<c_char>) =>
            { |gl| source.store_text(room, length, &gl.get_shader_source(shader)?) };

        glCreateProgram() -> u32 => create_program;
        glDeleteProgram(program: u32) => delete_program;
        glIsProgram(program: u32) -> u8 => is_program;
        glAttachShader(program: u32, shader: u32) => attach_shader;
        glDetachShader(program: u32, shader: u32) => detach_shader;
        glGetAttachedShaders(program: u32, room: i32, count: Pointer<i32>, shaders: Pointer<u32>) =>
            { |gl| store_shaders(&gl.get_attached_shaders(program)?, room, count, shaders) };
        glBindAttribLocation ARB(program: u32, index: u32, name: Pointer<c_char>) =>
            { |gl| gl.bind_attrib_location(program, index, &name.text(-1)?) };
        glLinkProgram ARB(program: u32) => link_program;
        glValidateProgram ARB(program: u32) => validate_program;
        glGetProgramiv(program: u32, pname: Enum<ProgramParam>, params: Pointer<i32>) =>
            { |gl| params.store(gl.get_programiv(program, pname)?) };
        glGetProgramInfoLog(program: u32, room: i32, length: Pointer<i32>, log: Pointer<c_char>) =>
            { |gl| log.store_text(room, length, &gl.get_program_info_log(program)?) };
        glGetUniformLocation ARB(program: u32, name: Pointer<c_char>) -> i32 =>
            { |gl| gl.get_uniform_location(program, &name.text(-1)?).map(Location) };
        glGetAttribLocation ARB(program: u32, name: Pointer<c_char>) -> i32 =>
            { |gl| gl.get_attrib_location(program, &name.text(-1)?).map(Location) };
        glGetActiveUniform ARB(
            program: u32, index: u32, room: i32, length: Pointer<i32>, size: Pointer<i32>, kind: Pointer<u32>,
            name: Pointer<c_char>
        ) => { |gl| {
            let variable = gl.get_active_uniform(program, index)?;
            name.store_text(room, length, &variable.name).and_then(|()| store_size_and_type(&variable, size, kind))
        } };
        glGetActiveAttrib ARB(
            program: u32, index: u32, room: i32, length: Pointer<i32>, size: Pointer<i32>, kind: Pointer<u32>,
            name: Pointer<c_char>
        ) => { |gl| {
            let variable = gl.get_active_attrib(program, index)?;
            name.store_text(room, length, &variable.name).and_then(|()| store_size_and_type(&variable, size, kind))
        } };

        glCreateShaderObjectARB(kind: Enum<ShaderKind>) -> u32 => create_shader;
        glCreateProgramObjectARB() -> u32 => create_program;
        glDeleteObjectARB(object: u32) => delete_object_arb;
        glAttachObjectARB(program: u32, shader: u32) => attach_shader;
        glDetachObjectARB(program: u32, shader: u32) => detach_shader;
        glGetAttachedObjectsARB(program: u32, room: i32, count: Pointer<i32>, shaders: Pointer<u32>) =>
            { |gl| store_shaders(&gl.get_attached_shaders(program)?, room, count, shaders) };
        glGetHandleARB(pname: u32) -> u32 => get_handle_arb;
        glGetObjectParameterivARB(object: u32, pname: u32, params: Pointer<i32>) =>
            { |gl| params.store(gl.get_object_parameteriv_arb(object, pname)?) };
        glGetObjectParameterfvARB(object: u32, pname: u32, params: Pointer<f32>) =>
            { |gl| params.store(gl.get_object_parameteriv_arb(object, pname)? as f32) };
        glGetInfoLogARB(object: u32, room: i32, length: Pointer<i32>, log: Pointer<c_char>) =>
            { |gl| log.store_text(room, length, &gl.get_info_log_arb(object)?) };
    }
}
