//! The values of uniforms.

use super::argument::Argument;
use super::pointer::Pointer;
use gouraud::limits::MAX_UNIFORM_COMPONENTS;
use gouraud::{Context, Result};

/// Gives `call` the `count` values of `size` numbers each. Those that no array could hold are ignored, and not read.
#[inline(always)]
fn with_values<T: Copy>(
    gl: &mut Context,
    values: &Pointer<T>,
    count: i32,
    size: i32,
    call: impl FnOnce(&mut Context, &[T]) -> Result,
) -> Result {
    match values.read(count.clamp(-1, MAX_UNIFORM_COMPONENTS as i32) * size) {
        Ok(values) => call(gl, values),
        Err(error) => gl.raise(error),
    }
}

fn store_all<T: Copy>(params: Pointer<T>, values: &[T]) -> Result {
    params.write(values.len()).map(|mut params| params.copy_from_slice(values))
}

entry_points! {
    listed since_2_1 {
        glUniform1f ARB(location: i32, x: f32) => uniform1f;
        glUniform2f ARB(location: i32, x: f32, y: f32) => uniform2f;
        glUniform3f ARB(location: i32, x: f32, y: f32, z: f32) => uniform3f;
        glUniform4f ARB(location: i32, x: f32, y: f32, z: f32, w: f32) => uniform4f;
        glUniform1i ARB(location: i32, x: i32) => uniform1i;
        glUniform2i ARB(location: i32, x: i32, y: i32) => uniform2i;
        glUniform3i ARB(location: i32, x: i32, y: i32, z: i32) => uniform3i;
        glUniform4i ARB(location: i32, x: i32, y: i32, z: i32, w: i32) => uniform4i;
        glUniform1fv ARB(location: i32, count: i32, values: Pointer<f32>) =>
            { |gl| with_values(gl, &values, count, 1, |gl, values| gl.uniform1fv(location, values)) };
        glUniform2fv ARB(location: i32, count: i32, values: Pointer<f32>) =>
            { |gl| with_values(gl, &values, count, 2, |gl, values| gl.uniform2fv(location, values)) };
        glUniform3fv ARB(location: i32, count: i32, values: Pointer<f32>) =>
            { |gl| with_values(gl, &values, count, 3, |gl, values| gl.uniform3fv(location, values)) };
        glUniform4fv ARB(location: i32, count: i32, values: Pointer<f32>) =>
            { |gl| with_values(gl, &values, count, 4, |gl, values| gl.uniform4fv(location, values)) };
        glUniform1iv ARB(location: i32, count: i32, values: Pointer<i32>) =>
            { |gl| with_values(gl, &values, count, 1, |gl, values| gl.uniform1iv(location, values)) };
        glUniform2iv ARB(location: i32, count: i32, values: Pointer<i32>) =>
            { |gl| with_values(gl, &values, count, 2, |gl, values| gl.uniform2iv(location, values)) };
        glUniform3iv ARB(location: i32, count: i32, values: Pointer<i32>) =>
            { |gl| with_values(gl, &values, count, 3, |gl, values| gl.uniform3iv(location, values)) };
        glUniform4iv ARB(location: i32, count: i32, values: Pointer<i32>) =>
            { |gl| with_values(gl, &values, count, 4, |gl, values| gl.uniform4iv(location, values)) };
        glUniformMatrix2fv ARB(location: i32, count: i32, transpose: bool, values: Pointer<f32>) =>
            { |gl| with_values(gl, &values, count, 4, |gl, values| gl.uniform_matrix2fv(location, transpose, values)) };
        glUniformMatrix3fv ARB(location: i32, count: i32, transpose: bool, values: Pointer<f32>) =>
            { |gl| with_values(gl, &values, count, 9, |gl, values| gl.uniform_matrix3fv(location, transpose, values)) };
        glUniformMatrix4fv ARB(location: i32, count: i32, transpose: bool, values: Pointer<f32>) =>
            { |gl| with_values(gl, &values, count, 16, |gl, values| gl.uniform_matrix4fv(location, transpose, values)) };
        glUniformMatrix2x3fv(location: i32, count: i32, transpose: bool, values: Pointer<f32>) =>
            { |gl| with_values(gl, &values, count, 6, |gl, values| gl.uniform_matrix2x3fv(location, transpose, values)) };
        glUniformMatrix2x4fv(location: i32, count: i32, transpose: bool, values: Pointer<f32>) =>
            { |gl| with_values(gl, &values, count, 8, |gl, values| gl.uniform_matrix2x4fv(location, transpose, values)) };
        glUniformMatrix3x2fv(location: i32, count: i32, transpose: bool, values: Pointer<f32>) =>
            { |gl| with_values(gl, &values, count, 6, |gl, values| gl.uniform_matrix3x2fv(location, transpose, values)) };
        glUniformMatrix3x4fv(location: i32, count: i32, transpose: bool, values: Pointer<f32>) =>
            { |gl| with_values(gl, &values, count, 12, |gl, values| gl.uniform_matrix3x4fv(location, transpose, values)) };
        glUniformMatrix4x2fv(location: i32, count: i32, transpose: bool, values: Pointer<f32>) =>
            { |gl| with_values(gl, &values, count, 8, |gl, values| gl.uniform_matrix4x2fv(location, transpose, values)) };
        glUniformMatrix4x3fv(location: i32, count: i32, transpose: bool, values: Pointer<f32>) =>
            { |gl| with_values(gl, &values, count, 12, |gl, values| gl.uniform_matrix4x3fv(location, transpose, values)) };
    }
    immediate since_2_1 {
        glGetUniformfv ARB(program: u32, location: i32, params: Pointer<f32>) =>
            { |gl| store_all(params, &gl.get_uniformfv(program, location)?) };
        glGetUniformiv ARB(program: u32, location: i32, params: Pointer<i32>) =>
            { |gl| store_all(params, &gl.get_uniformiv(program, location)?) };
    }
}
