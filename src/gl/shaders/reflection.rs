//! What a program tells of itself: its status, uniforms and attributes.

use super::length_with_zero;
use crate::state::Executable;
use crate::{Context, Error, ErrorKind, GlEnum, ProgramParam, Result, VariableType};
use gouraud_glsl::{Attribute, BasicType, Program, Uniform};

/// A uniform or an attribute that a linked program uses.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ActiveVariable {
    /// Such as `lights[1].color`: structures are taken apart. An array's name ends in `[0]`.
    pub name: String,
    /// The number of elements in an array, and otherwise 1.
    pub size: i32,
    /// Its type, or that of its elements.
    pub kind: VariableType,
}

impl ActiveVariable {
    fn new(name: &str, ty: BasicType, array_length: Option<u32>) -> Self {
        Self {
            name: format!("{name}{}", if array_length.is_some() { "[0]" } else { "" }),
            size: array_length.unwrap_or(1) as i32,
            kind: VariableType::from_gl(ty.gl_enum()).expect("every basic type has a name"),
        }
    }

    fn of_uniform(uniform: &Uniform) -> Self {
        Self::new(&uniform.name, uniform.ty, uniform.array_length)
    }

    fn of_attribute(attribute: &Attribute) -> Self {
        Self::new(&attribute.name, attribute.ty, None)
    }
}

fn longest_name(variables: impl Iterator<Item = ActiveVariable>) -> i32 {
    variables.map(|variable| length_with_zero(&variable.name)).max().unwrap_or(0)
}

/// Takes the last `[n]` off a name. GL allows no sign, space or leading zero there.
fn split_element(name: &str) -> Option<(&str, u32)> {
    let (array, digits) = name.strip_suffix(']')?.rsplit_once('[')?;
    Some((array, digits.parse().ok().filter(|element: &u32| element.to_string() == digits)?))
}

fn uniform_location(executable: &Executable, name: &str) -> Option<usize> {
    let (own_name, element) = split_element(name).map_or((name, None), |(array, element)| (array, Some(element)));
    let (index, uniform) =
        (0..).zip(executable.program.uniforms()).find(|(_, it)| it.name == own_name && it.row.is_some())?;
    let first = executable.locations.partition_point(|location| location.uniform < index);
    match element {
        Some(element) => (element < uniform.array_length?).then_some(first + element as usize),
        None => Some(first),
    }
}

impl Context {
    /// Reads a property of a program. Lengths count C's terminating zero.
    #[doc(alias = "glGetProgramiv")]
    pub fn get_programiv(&self, program: u32, pname: ProgramParam) -> Result<i32> {
        const CALL: &str = "glGetProgramiv";
        let mut objects = self.shader_objects(CALL)?;
        let own = objects.program(CALL, program)?;
        let linked = own.executable.as_ref().map(|executable| &executable.program);
        let (uniforms, attributes) = linked.map_or((&[][..], &[][..]), |it| (it.uniforms(), it.attributes()));
        Ok(match pname {
            ProgramParam::LinkStatus => linked.is_some().into(),
            ProgramParam::ValidateStatus => own.is_validated.into(),
            ProgramParam::AttachedShaders => own.shaders.len() as i32,
            ProgramParam::ActiveUniforms => uniforms.len() as i32,
            ProgramParam::ActiveUniformMaxLength => longest_name(uniforms.iter().map(ActiveVariable::of_uniform)),
            ProgramParam::ActiveAttributes => attributes.len() as i32,
            ProgramParam::ActiveAttributeMaxLength => longest_name(attributes.iter().map(ActiveVariable::of_attribute)),
            ProgramParam::DeleteStatus => objects.any(CALL, program)?.is_deleted.into(),
            ProgramParam::InfoLogLength => length_with_zero(&objects.any(CALL, program)?.log),
        })
    }

    /// Describes one of the [`ProgramParam::ActiveUniforms`]. Built-in state that the program reads is among them.
    #[doc(alias = "glGetActiveUniform")]
    pub fn get_active_uniform(&self, program: u32, index: u32) -> Result<ActiveVariable> {
        self.active_variable("glGetActiveUniform", program, index, Program::uniforms, ActiveVariable::of_uniform)
    }

    /// Describes one of the [`ProgramParam::ActiveAttributes`]. Built-in ones that the program reads are among them.
    #[doc(alias = "glGetActiveAttrib")]
    pub fn get_active_attrib(&self, program: u32, index: u32) -> Result<ActiveVariable> {
        self.active_variable("glGetActiveAttrib", program, index, Program::attributes, ActiveVariable::of_attribute)
    }

    fn active_variable<T>(
        &self,
        call: &'static str,
        program: u32,
        index: u32,
        list: fn(&Program) -> &[T],
        describe: fn(&T) -> ActiveVariable,
    ) -> Result<ActiveVariable> {
        let mut objects = self.shader_objects(call)?;
        let all = objects.program(call, program)?.executable.as_ref().map_or(&[][..], |linked| list(&linked.program));
        let missing = || {
            Error::new(ErrorKind::InvalidValue, call, format!("index is {index}; program {program} has {}", all.len()))
        };
        all.get(index as usize).map(describe).ok_or_else(missing)
    }

    /// The location by which [`uniform4f`](Self::uniform4f) and its like set a uniform, or an element such as `weights[2]`.
    ///
    /// It is -1 for a uniform that the program lacks or does not use. Those calls ignore that.
    #[doc(alias = "glGetUniformLocation")]
    pub fn get_uniform_location(&self, program: u32, name: &str) -> Result<i32> {
        let executable = self.shader_objects("glGetUniformLocation")?.linked("glGetUniformLocation", program)?;
        Ok(uniform_location(&executable, name).map_or(-1, |location| location as i32))
    }

    /// The index of the generic attribute that feeds an attribute, or -1 if the program lacks it or does not use it.
    #[doc(alias = "glGetAttribLocation")]
    pub fn get_attrib_location(&self, program: u32, name: &str) -> Result<i32> {
        let executable = self.shader_objects("glGetAttribLocation")?.linked("glGetAttribLocation", program)?;
        let attribute = executable.program.attributes().iter().find(|attribute| attribute.name == name);
        Ok(attribute.and_then(|attribute| attribute.location).map_or(-1, |location| location as i32))
    }
}
