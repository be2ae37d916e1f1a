//! Shader objects.

use super::length_with_zero;
use super::objects::{Contents, ShaderObject};
use crate::{Context, ObjectKind, Result, ShaderKind, ShaderParam};
use gouraud_glsl::Stage;

impl Context {
    /// Makes a shader object with no source, and returns its name. [`create_program`](Self::create_program) has an example.
    #[doc(alias = "glCreateShader", alias = "glCreateShaderObjectARB")]
    pub fn create_shader(&mut self, kind: ShaderKind) -> Result<u32> {
        const CALL: &str = "glCreateShader";
        self.shader_objects(CALL)?.add(CALL, Contents::Shader(ShaderObject { kind, source: "".into(), compiled: None }))
    }

    /// Deletes a shader, once no program has it attached. 0 is ignored.
    #[doc(alias = "glDeleteShader")]
    pub fn delete_shader(&mut self, shader: u32) -> Result {
        let mut objects = self.shader_objects("glDeleteShader")?;
        if shader != 0 {
            objects.shader("glDeleteShader", shader)?;
            objects.delete(shader);
        }
        Ok(())
    }

    /// Whether there is a shader of this name.
    #[doc(alias = "glIsShader")]
    pub fn is_shader(&self, shader: u32) -> Result<bool> {
        Ok(self.shader_objects("glIsShader")?.kind_of(shader) == Some(ObjectKind::Shader))
    }

    /// Replaces a shader's source. What has been compiled stays until the next compile.
    #[doc(alias = "glShaderSource")]
    pub fn shader_source(&mut self, shader: u32, source: &str) -> Result {
        self.shader_objects("glShaderSource")?.shader("glShaderSource", shader)?.source = source.into();
        Ok(())
    }

    /// Compiles a shader's source as GLSL 1.10 or 1.20.
    ///
    /// As in GL, a fault in the source is no error of this call: see [`ShaderParam::CompileStatus`] and
    /// [`get_shader_info_log`](Self::get_shader_info_log). [`build_program`](Self::build_program) makes it one.
    #[doc(alias = "glCompileShader")]
    pub fn compile_shader(&mut self, shader: u32) -> Result {
        const CALL: &str = "glCompileShader";
        let (kind, source) = self.shader_objects(CALL)?.shader(CALL, shader).map(|it| (it.kind, it.source.clone()))?;
        let stage = match kind {
            ShaderKind::Vertex => Stage::Vertex,
            ShaderKind::Fragment => Stage::Fragment,
        };
        // With no lock held, so that other contexts of the share group go on.
        let outcome = gouraud_glsl::compile(stage, &source, &self.shading.options);
        let log = outcome.as_ref().map_or_else(|log| log, |compiled| compiled.log()).to_string();
        if outcome.is_err() {
            self.report_build_failure(CALL, shader, &log);
        }
        let mut objects = self.shader_objects(CALL)?;
        objects.shader(CALL, shader)?.compiled = outcome.ok();
        objects.any(CALL, shader)?.log = log;
        Ok(())
    }

    /// Reads a property of a shader. Lengths count C's terminating zero.
    #[doc(alias = "glGetShaderiv")]
    pub fn get_shaderiv(&self, shader: u32, pname: ShaderParam) -> Result<i32> {
        const CALL: &str = "glGetShaderiv";
        let mut objects = self.shader_objects(CALL)?;
        let own = objects.shader(CALL, shader)?;
        Ok(match pname {
            ShaderParam::ShaderType => own.kind.into(),
            ShaderParam::CompileStatus => own.compiled.is_some().into(),
            ShaderParam::ShaderSourceLength => length_with_zero(&own.source),
            ShaderParam::DeleteStatus => objects.any(CALL, shader)?.is_deleted.into(),
            ShaderParam::InfoLogLength => length_with_zero(&objects.any(CALL, shader)?.log),
        })
    }

    /// What the last compile had to say: a line for each error or warning.
    #[doc(alias = "glGetShaderInfoLog")]
    pub fn get_shader_info_log(&self, shader: u32) -> Result<String> {
        const CALL: &str = "glGetShaderInfoLog";
        let mut objects = self.shader_objects(CALL)?;
        objects.shader(CALL, shader)?;
        Ok(objects.any(CALL, shader)?.log.clone())
    }

    /// A shader's source.
    #[doc(alias = "glGetShaderSource")]
    pub fn get_shader_source(&self, shader: u32) -> Result<String> {
        Ok(self.shader_objects("glGetShaderSource")?.shader("glGetShaderSource", shader)?.source.to_string())
    }
}
