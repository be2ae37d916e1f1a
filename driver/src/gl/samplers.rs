//! `ARB_sampler_objects`.

use super::argument::{Argument, Enum};
use super::pointer::Pointer;
use gouraud::TexParam;

fn widened<T: Copy + Into<i64>>(params: &[T]) -> Vec<i64> {
    params.iter().map(|&value| value.into()).collect()
}

entry_points! {
    listed since_2_1 {
        glBindSampler(unit: u32, sampler: u32) => bind_sampler;
        glSamplerParameterf(sampler: u32, pname: Enum<TexParam>, param: f32) => sampler_parameterf;
        glSamplerParameteri(sampler: u32, pname: Enum<TexParam>, param: i32) => sampler_parameteri;
        glSamplerParameterfv(sampler: u32, pname: Enum<TexParam>, params: Pointer<f32>) =>
            { |gl| gl.sampler_parameterfv(sampler, pname, params.read(pname.count())?) };
        glSamplerParameteriv(sampler: u32, pname: Enum<TexParam>, params: Pointer<i32>) =>
            { |gl| gl.sampler_parameteriv(sampler, pname, params.read(pname.count())?) };
        glSamplerParameterIiv(sampler: u32, pname: Enum<TexParam>, params: Pointer<i32>) =>
            { |gl| gl.sampler_parameter_integers(sampler, pname, &widened(params.read(pname.count())?)) };
        glSamplerParameterIuiv(sampler: u32, pname: Enum<TexParam>, params: Pointer<u32>) =>
            { |gl| gl.sampler_parameter_integers(sampler, pname, &widened(params.read(pname.count())?)) };
    }
    immediate since_2_1 {
        glGenSamplers(n: i32, samplers: Pointer<u32>) => { |gl| gl.gen_samplers(&mut samplers.write(n)?) };
        glDeleteSamplers(n: i32, samplers: Pointer<u32>) => { |gl| gl.delete_samplers(samplers.read(n)?) };
        glIsSampler(sampler: u32) -> u8 => is_sampler;
        glGetSamplerParameterfv(sampler: u32, pname: Enum<TexParam>, params: Pointer<f32>) =>
            { |gl| gl.get_sampler_parameterfv(sampler, pname, &mut params.write(pname.count())?) };
        glGetSamplerParameteriv(sampler: u32, pname: Enum<TexParam>, params: Pointer<i32>) =>
            { |gl| gl.get_sampler_parameteriv(sampler, pname, &mut params.write(pname.count())?) };
        glGetSamplerParameterIiv(sampler: u32, pname: Enum<TexParam>, params: Pointer<i32>) => { |gl| {
            let values = gl.get_sampler_parameter_integers(sampler, pname)?.map(|value| value.clamp(i32::MIN.into(), i32::MAX.into()) as i32);
            params.write(pname.count()).map(|mut out| out.copy_from_slice(&values[..pname.count()]))
        } };
        glGetSamplerParameterIuiv(sampler: u32, pname: Enum<TexParam>, params: Pointer<u32>) => { |gl| {
            let values = gl.get_sampler_parameter_integers(sampler, pname)?.map(|value| value.min(u32::MAX.into()) as u32);
            params.write(pname.count()).map(|mut out| out.copy_from_slice(&values[..pname.count()]))
        } };
    }
}
