//! Program objects: attaching, linking and using.

use super::objects::{Contents, ProgramObject};
use crate::draw::Dirty;
use crate::limits::MAX_VERTEX_ATTRIBS;
use crate::state::Executable;
use crate::sync::lock;
use crate::{Context, GlEnum, ObjectKind, ProgramParam, Result, ShaderKind, ShaderParam};
use std::sync::Arc;

impl Context {
    /// Makes a program object with no shaders, and returns its name.
    ///
    /// ```
    /// use gouraud::{Context, GlVersion, ShaderKind};
    ///
    /// let mut gl = Context::headless(8, 8)?;
    /// gl.set_version(GlVersion::V2_1)?;
    /// let (program, shader) = (gl.create_program()?, gl.create_shader(ShaderKind::Fragment)?);
    /// gl.shader_source(shader, "uniform vec4 tint; void main() { gl_FragColor = gl_Color * tint; }")?;
    /// gl.compile_shader(shader)?;
    /// gl.attach_shader(program, shader)?;
    /// gl.link_program(program)?;
    /// gl.use_program(program)?;
    /// gl.uniform4f(gl.get_uniform_location(program, "tint")?, 0.0, 1.0, 0.0, 1.0)?;
    /// // The fixed function still does the work of the vertex stage.
    /// gl.rectf(-1.0, -1.0, 1.0, 1.0)?;
    /// assert_eq!(gl.picture()?.pixel(4, 4), [0, 255, 0, 255]);
    /// # Ok::<(), gouraud::Error>(())
    /// ```
    #[doc(alias = "glCreateProgram", alias = "glCreateProgramObjectARB")]
    pub fn create_program(&mut self) -> Result<u32> {
        self.shader_objects("glCreateProgram")?.add("glCreateProgram", Contents::Program(ProgramObject::default()))
    }

    /// Compiles these sources and links them, and returns the program's name. It is not yet in use.
    ///
    /// ```
    /// use gouraud::{Context, GlVersion, ShaderKind};
    ///
    /// let mut gl = Context::state_only();
    /// gl.set_version(GlVersion::V2_1)?;
    /// let error = gl.build_program(&[(ShaderKind::Fragment, "void main() { gl_FragColor = 1; }")]).unwrap_err();
    /// assert!(error.to_string().contains("error"));
    /// # Ok::<(), gouraud::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `InvalidValue` with the compiler's or the linker's log. No object is left behind.
    pub fn build_program(&mut self, sources: &[(ShaderKind, &str)]) -> Result<u32> {
        let program = self.create_program()?;
        self.build_into(program, sources)
            .map(|()| program)
            .or_else(|error| self.delete_program(program).and(Err(error)))
    }

    fn build_into(&mut self, program: u32, sources: &[(ShaderKind, &str)]) -> Result {
        const CALL: &str = "build_program";
        for &(kind, source) in sources {
            let shader = self.create_shader(kind)?;
            self.attach_shader(program, shader)?;
            // It now ends with the program.
            self.delete_shader(shader)?;
            self.shader_source(shader, source)?;
            self.compile_shader(shader)?;
            if self.get_shaderiv(shader, ShaderParam::CompileStatus)? == 0 {
                bail!(
                    InvalidValue,
                    CALL,
                    "the {} does not compile: {}",
                    kind.gl_name(),
                    self.get_shader_info_log(shader)?
                );
            }
        }
        self.link_program(program)?;
        if self.get_programiv(program, ProgramParam::LinkStatus)? == 0 {
            bail!(InvalidValue, CALL, "the shaders do not link: {}", self.get_program_info_log(program)?);
        }
        Ok(())
    }

    /// Deletes a program, once no context has it in use. 0 is ignored.
    #[doc(alias = "glDeleteProgram")]
    pub fn delete_program(&mut self, program: u32) -> Result {
        let mut objects = self.shader_objects("glDeleteProgram")?;
        if program != 0 {
            objects.program("glDeleteProgram", program)?;
            objects.delete(program);
        }
        Ok(())
    }

    /// Whether there is a program of this name.
    #[doc(alias = "glIsProgram")]
    pub fn is_program(&self, program: u32) -> Result<bool> {
        Ok(self.shader_objects("glIsProgram")?.kind_of(program) == Some(ObjectKind::Program))
    }

    /// Adds a shader to those that the next link takes. A stage may have several, or none.
    #[doc(alias = "glAttachShader", alias = "glAttachObjectARB")]
    pub fn attach_shader(&mut self, program: u32, shader: u32) -> Result {
        const CALL: &str = "glAttachShader";
        let mut objects = self.shader_objects(CALL)?;
        let is_attached = objects.program(CALL, program)?.shaders.contains(&shader);
        objects.shader(CALL, shader)?;
        ensure!(!is_attached, InvalidOperation, CALL, "shader {shader} is already attached to program {program}");
        objects.program(CALL, program)?.shaders.push(shader);
        objects.add_user(shader);
        Ok(())
    }

    /// Takes a shader from those that the next link takes.
    #[doc(alias = "glDetachShader", alias = "glDetachObjectARB")]
    pub fn detach_shader(&mut self, program: u32, shader: u32) -> Result {
        const CALL: &str = "glDetachShader";
        let mut objects = self.shader_objects(CALL)?;
        let attached = &mut objects.program(CALL, program)?.shaders;
        let Some(place) = attached.iter().position(|&name| name == shader) else {
            objects.shader(CALL, shader)?;
            bail!(InvalidOperation, CALL, "shader {shader} is not attached to program {program}");
        };
        attached.remove(place);
        objects.remove_user(shader);
        Ok(())
    }

    /// The names of a program's shaders.
    #[doc(alias = "glGetAttachedShaders", alias = "glGetAttachedObjectsARB")]
    pub fn get_attached_shaders(&self, program: u32) -> Result<Vec<u32>> {
        Ok(self.shader_objects("glGetAttachedShaders")?.program("glGetAttachedShaders", program)?.shaders.clone())
    }

    /// Chooses the location that an attribute gets at the next link. A matrix also takes those after it.
    #[doc(alias = "glBindAttribLocation")]
    pub fn bind_attrib_location(&mut self, program: u32, index: u32, name: &str) -> Result {
        const CALL: &str = "glBindAttribLocation";
        let mut objects = self.shader_objects(CALL)?;
        let bindings = &mut objects.program(CALL, program)?.attribute_bindings;
        ensure!(
            !name.starts_with("gl_"),
            InvalidOperation,
            CALL,
            "name is {name}; a built-in attribute has no location"
        );
        ensure!(
            (index as usize) < MAX_VERTEX_ATTRIBS,
            InvalidValue,
            CALL,
            "index is {index}; accepted: below {MAX_VERTEX_ATTRIBS}"
        );
        bindings.insert(name.to_owned(), index);
        Ok(())
    }

    /// Links a program's shaders, and sets its uniforms to their initial values. If this context has the program in use,
    /// it draws with the new code at once, or after a failure goes on with the old.
    ///
    /// As in GL, a failure is no error of this call: see [`ProgramParam::LinkStatus`] and
    /// [`get_program_info_log`](Self::get_program_info_log).
    #[doc(alias = "glLinkProgram")]
    pub fn link_program(&mut self, program: u32) -> Result {
        const CALL: &str = "glLinkProgram";
        let mut objects = self.shader_objects(CALL)?;
        let own = objects.program(CALL, program)?;
        let (names, bindings) = (own.shaders.clone(), own.attribute_bindings.clone());
        let compiled = |name| {
            let shader = objects.shader(CALL, name).ok().and_then(|shader| shader.compiled.clone());
            shader.ok_or_else(|| format!("error: shader {name} has not been compiled, or its last compile failed\n"))
        };
        let shaders: Result<Vec<_>, _> = names.into_iter().map(compiled).collect();
        // So that other contexts of the share group go on.
        drop(objects);

        let bindings: Vec<_> = bindings.iter().map(|(name, &location)| (name.as_str(), location)).collect();
        let link =
            |shaders: Vec<_>| gouraud_glsl::link(&Vec::from_iter(&shaders), &bindings).map_err(|log| log.to_string());
        let (executable, log) = match shaders.and_then(link) {
            Ok(linked) => (Some(Arc::new(Executable::new(linked))), String::new()),
            Err(log) => (None, log),
        };
        match &executable {
            None => self.report_build_failure(CALL, program, &log),
            Some(_) if self.shading.program == program => self.change(Dirty::PROGRAM).program = executable.clone(),
            Some(_) => {}
        }
        let mut objects = self.shader_objects(CALL)?;
        let own = objects.program(CALL, program)?;
        (own.executable, own.is_validated) = (executable, false);
        objects.any(CALL, program)?.log = log;
        Ok(())
    }

    /// Draws with a linked program from now on, or with 0 the fixed function. That also does any stage that the program
    /// has no shader for.
    #[doc(alias = "glUseProgram", alias = "glUseProgramObjectARB")]
    pub fn use_program(&mut self, program: u32) -> Result {
        const CALL: &str = "glUseProgram";
        self.require_2_1(CALL)?;
        self.command(CALL, move |gl| {
            let mut objects = lock(&gl.shared.0.shaders);
            let executable = (program != 0).then(|| objects.linked(CALL, program)).transpose()?;
            objects.add_user(program);
            objects.remove_user(std::mem::replace(&mut gl.shading.program, program));
            drop(objects);
            if executable.as_ref().map(Arc::as_ptr) != gl.state.program.as_ref().map(Arc::as_ptr) {
                gl.change(Dirty::PROGRAM).program = executable;
            } else if program != 0 {
                // That is how a context catches up with the uniforms that another has set.
                gl.change(Dirty::PROGRAM);
            }
            Ok(())
        })
    }

    /// For the end of the context, which a deleted program may be waiting for.
    pub(crate) fn leave_program(&mut self) {
        lock(&self.shared.0.shaders).remove_user(std::mem::take(&mut self.shading.program));
    }

    /// Finds out whether a program could draw now: see [`ProgramParam::ValidateStatus`] and
    /// [`get_program_info_log`](Self::get_program_info_log).
    #[doc(alias = "glValidateProgram")]
    pub fn validate_program(&mut self, program: u32) -> Result {
        const CALL: &str = "glValidateProgram";
        let mut objects = self.shader_objects(CALL)?;
        let own = objects.program(CALL, program)?;
        let conflict = own.executable.as_ref().map(|executable| executable.sampler_conflict());
        own.is_validated = conflict == Some(None);
        let log = &mut objects.any(CALL, program)?.log;
        match conflict {
            Some(conflict) => *log = conflict.map_or_else(String::new, |conflict| format!("error: {conflict}\n")),
            None if log.is_empty() => *log = "error: the program has not been linked\n".to_owned(),
            // The linker's log says more.
            None => {}
        }
        Ok(())
    }

    /// Refuses a draw that the program in use could not make.
    #[inline]
    pub(crate) fn check_program(&self, call: &'static str) -> Result {
        match self.state.program.as_ref().and_then(|executable| executable.sampler_conflict()) {
            Some(conflict) => Err(crate::Error::new(crate::ErrorKind::InvalidOperation, call, conflict)),
            None => Ok(()),
        }
    }

    /// What the last link or validation had to say.
    #[doc(alias = "glGetProgramInfoLog")]
    pub fn get_program_info_log(&self, program: u32) -> Result<String> {
        const CALL: &str = "glGetProgramInfoLog";
        let mut objects = self.shader_objects(CALL)?;
        objects.program(CALL, program)?;
        Ok(objects.any(CALL, program)?.log.clone())
    }
}
