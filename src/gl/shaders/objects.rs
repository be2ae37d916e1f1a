//! Shader and program objects, which have one space of names, and when they end.

use crate::gl::context::names::Names;
use crate::state::Executable;
use crate::{Error, ErrorKind, ObjectKind, Result, ShaderKind};
use std::collections::BTreeMap;
use std::sync::Arc;

pub(super) struct ShaderObject {
    pub kind: ShaderKind,
    pub source: Arc<str>,
    /// `None` unless the last compile succeeded. A new source changes nothing until it is compiled.
    pub compiled: Option<gouraud_glsl::Shader>,
}

#[derive(Default)]
pub(super) struct ProgramObject {
    /// The attached ones' names.
    pub shaders: Vec<u32>,
    /// The locations that attributes get at the next link.
    pub attribute_bindings: BTreeMap<String, u32>,
    /// `None` unless the last link succeeded.
    pub executable: Option<Arc<Executable>>,
    pub is_validated: bool,
}

pub(super) enum Contents {
    Shader(ShaderObject),
    Program(ProgramObject),
}

pub(crate) struct Object {
    pub(super) contents: Contents,
    pub(super) log: String,
    /// It has been deleted, and ends with its last user.
    pub(super) is_deleted: bool,
    /// The programs that a shader is attached to, or the contexts that have a program in use.
    users: usize,
}

#[derive(Default)]
pub(crate) struct ShaderObjects {
    pub names: Names<Object>,
}

impl ShaderObjects {
    pub(super) fn add(&mut self, call: &'static str, contents: Contents) -> Result<u32> {
        self.names.add(call, Object { contents, log: String::new(), is_deleted: false, users: 0 })
    }

    pub fn kind_of(&self, name: u32) -> Option<ObjectKind> {
        Some(match self.names.get(name)?.contents {
            Contents::Shader(_) => ObjectKind::Shader,
            Contents::Program(_) => ObjectKind::Program,
        })
    }

    /// A shader or a program.
    pub(super) fn any(&mut self, call: &'static str, name: u32) -> Result<&mut Object> {
        let missing = || Error::new(ErrorKind::InvalidValue, call, format!("{name} is neither a shader nor a program"));
        self.names.get_mut(name).ok_or_else(missing)
    }

    pub(super) fn shader(&mut self, call: &'static str, name: u32) -> Result<&mut ShaderObject> {
        match &mut self.any(call, name)?.contents {
            Contents::Shader(shader) => Ok(shader),
            Contents::Program(_) => bail!(InvalidOperation, call, "{name} is a program; accepted: a shader"),
        }
    }

    pub(super) fn program(&mut self, call: &'static str, name: u32) -> Result<&mut ProgramObject> {
        match &mut self.any(call, name)?.contents {
            Contents::Program(program) => Ok(program),
            Contents::Shader(_) => bail!(InvalidOperation, call, "{name} is a shader; accepted: a program"),
        }
    }

    /// The executable of a program whose last link succeeded.
    pub(super) fn linked(&mut self, call: &'static str, name: u32) -> Result<Arc<Executable>> {
        match &self.program(call, name)?.executable {
            Some(executable) => Ok(executable.clone()),
            None => bail!(InvalidOperation, call, "program {name} has not been linked, or its last link failed"),
        }
    }

    pub(super) fn add_user(&mut self, name: u32) {
        self.change(name, |object| object.users += 1);
    }

    pub(super) fn remove_user(&mut self, name: u32) {
        self.change(name, |object| object.users -= 1);
    }

    pub(super) fn delete(&mut self, name: u32) {
        self.change(name, |object| object.is_deleted = true);
    }

    /// Changes the object of this name, if there is one, and ends it if that leaves it deleted and unused.
    fn change(&mut self, name: u32, change: impl FnOnce(&mut Object)) {
        let Some(object) = self.names.get_mut(name) else { return };
        change(object);
        if object.is_deleted
            && object.users == 0
            && let Some(Object { contents: Contents::Program(program), .. }) = self.names.remove(name)
        {
            program.shaders.into_iter().for_each(|shader| self.remove_user(shader));
        }
    }
}
