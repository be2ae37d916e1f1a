//! The calls of `ARB_shader_objects` that take a shader or a program alike.

use crate::{Context, GlEnum, ObjectKind, ProgramParam, Result, ShaderParam};

const GL_PROGRAM_OBJECT_ARB: u32 = 0x8B40;
const GL_SHADER_OBJECT_ARB: u32 = 0x8B48;
const GL_OBJECT_TYPE_ARB: u32 = 0x8B4E;

impl Context {
    /// [`delete_shader`](Self::delete_shader) or [`delete_program`](Self::delete_program).
    #[doc(alias = "glDeleteObjectARB")]
    pub fn delete_object_arb(&mut self, object: u32) -> Result {
        let mut objects = self.shader_objects("glDeleteObjectARB")?;
        if object != 0 {
            objects.any("glDeleteObjectARB", object)?;
            objects.delete(object);
        }
        Ok(())
    }

    /// The name of the program in use. `pname` must be `GL_PROGRAM_OBJECT_ARB`.
    #[doc(alias = "glGetHandleARB")]
    pub fn get_handle_arb(&self, pname: u32) -> Result<u32> {
        const CALL: &str = "glGetHandleARB";
        drop(self.shader_objects(CALL)?);
        ensure!(
            pname == GL_PROGRAM_OBJECT_ARB,
            InvalidEnum,
            CALL,
            "pname is {pname:#06x}; accepted: GL_PROGRAM_OBJECT_ARB"
        );
        Ok(self.shading.program)
    }

    /// [`get_shaderiv`](Self::get_shaderiv) or [`get_programiv`](Self::get_programiv), by the GL value of `pname`. That
    /// may also be `GL_OBJECT_TYPE_ARB`.
    #[doc(alias = "glGetObjectParameterivARB", alias = "glGetObjectParameterfvARB")]
    pub fn get_object_parameteriv_arb(&self, object: u32, pname: u32) -> Result<i32> {
        const CALL: &str = "glGetObjectParameterARB";
        let mut objects = self.shader_objects(CALL)?;
        objects.any(CALL, object)?;
        let is_shader = objects.kind_of(object) == Some(ObjectKind::Shader);
        drop(objects);
        match (is_shader, ShaderParam::from_gl(pname), ProgramParam::from_gl(pname)) {
            _ if pname == GL_OBJECT_TYPE_ARB => {
                Ok(if is_shader { GL_SHADER_OBJECT_ARB } else { GL_PROGRAM_OBJECT_ARB } as i32)
            }
            (true, Some(pname), _) => self.get_shaderiv(object, pname),
            (false, _, Some(pname)) => self.get_programiv(object, pname),
            (_, None, None) => {
                bail!(InvalidEnum, CALL, "pname is {pname:#06x}; accepted: a property of a shader or a program")
            }
            _ => bail!(InvalidOperation, CALL, "pname is {pname:#06x}, which only the other kind of object has"),
        }
    }

    /// [`get_shader_info_log`](Self::get_shader_info_log) or [`get_program_info_log`](Self::get_program_info_log).
    #[doc(alias = "glGetInfoLogARB")]
    pub fn get_info_log_arb(&self, object: u32) -> Result<String> {
        Ok(self.shader_objects("glGetInfoLogARB")?.any("glGetInfoLogARB", object)?.log.clone())
    }
}
