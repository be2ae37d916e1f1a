//! Type specifiers, structures and array lengths.

use rustc_hash::FxHashSet;

use super::Parser;
use super::names::{self, Meaning};
use crate::limits::{STRUCT_NESTING, TYPE_ROWS};
use crate::log::Result;
use crate::types::Type;
use crate::{BasicType, SamplerType, Scalar};

pub fn keyword_type(word: &str) -> Option<Type> {
    let sampler = |ty| Type::Basic(BasicType::Sampler(ty));
    Some(match word.as_bytes() {
        b"void" => Type::Void,
        b"float" => Type::FLOAT,
        b"int" => Type::INT,
        b"bool" => Type::BOOL,
        [b'v', b'e', b'c', size @ b'2'..=b'4'] => Type::vec(size - b'0'),
        [b'i', b'v', b'e', b'c', size @ b'2'..=b'4'] => Type::vector(Scalar::Int, size - b'0'),
        [b'b', b'v', b'e', b'c', size @ b'2'..=b'4'] => Type::vector(Scalar::Bool, size - b'0'),
        [b'm', b'a', b't', size @ b'2'..=b'4'] => Type::matrix(size - b'0', size - b'0'),
        [b'm', b'a', b't', columns @ b'2'..=b'4', b'x', rows @ b'2'..=b'4'] => {
            Type::matrix(columns - b'0', rows - b'0')
        }
        b"sampler1D" => sampler(SamplerType::D1),
        b"sampler2D" => sampler(SamplerType::D2),
        b"sampler3D" => sampler(SamplerType::D3),
        b"samplerCube" => sampler(SamplerType::Cube),
        b"sampler1DShadow" => sampler(SamplerType::D1Shadow),
        b"sampler2DShadow" => sampler(SamplerType::D2Shadow),
        b"sampler2DRect" => sampler(SamplerType::Rectangle),
        b"sampler2DRectShadow" => sampler(SamplerType::RectangleShadow),
        _ => return None,
    })
}

impl Parser<'_> {
    /// The type that the next word names.
    pub(super) fn named_type(&self) -> Option<Type> {
        let word = self.peek();
        match self.names.get(word) {
            Some(Meaning::Struct(ty)) => Some(ty.clone()),
            None if !self.overloads.contains_key(word) => {
                keyword_type(word).or_else(|| super::builtin_variables::structure(word))
            }
            _ => None,
        }
    }

    /// A type, with the `[n]` that may follow it.
    pub(super) fn type_specifier(&mut self) -> Result<Type> {
        if names::is_precision(self.peek()) && !self.is_declared(self.peek()) {
            let word = self.advance();
            self.tolerate(format!("`{word}` belongs to GLSL ES; expected a type"))?;
        }
        let ty = if self.accept("struct") { self.nested(1, Self::structure)? } else { self.type_name()? };
        if self.peek() == "[" {
            self.needs_120("array types")?;
        }
        self.array_suffix(ty)
    }

    fn type_name(&mut self) -> Result<Type> {
        let ty = self.named_type().ok_or_else(|| self.unexpected("a type"))?;
        let word = self.advance();
        if ty.as_matrix().is_some() && names::is_new_in_120(word) {
            self.needs_120(&format!("`{word}`"))?;
        }
        if word.starts_with("sampler2DRect") && ty.has_sampler() {
            self.needs_extension(self.dialect.texture_rectangle, word, "GL_ARB_texture_rectangle")?;
        }
        Ok(ty)
    }

    pub(super) fn needs_extension(&mut self, enabled: bool, word: &str, extension: &str) -> Result<()> {
        if enabled {
            return Ok(());
        }
        self.tolerate(format!("`{word}` needs an extension here; expected `#extension {extension} : enable`"))
    }

    /// Makes `element` an array if `[]` or `[n]` comes next.
    pub(super) fn array_suffix(&mut self, element: Type) -> Result<Type> {
        if !self.accept("[") {
            return Ok(element);
        }
        if matches!(element, Type::Array(..) | Type::Void) {
            return Err(self.error(format!("there are no arrays of `{element}`; expected another type of element")));
        }
        let length = if self.peek() == "]" { None } else { Some(self.nested(1, Self::array_length)?) };
        self.expect("]")?;
        self.checked_size(element.array(length))
    }

    fn array_length(&mut self) -> Result<u32> {
        let before = self.seen;
        let value = self.conditional()?;
        if self.seen.commas != before.commas && self.dialect.version >= 120 {
            self.tolerate("an array's length has a comma; expected a constant expression")?;
        }
        let is_int = value.ty == Type::INT;
        let rows = self.load(&value)?;
        match self.constant_rows(&rows, before)? {
            Some(rows) if is_int && rows[0][0] as i32 > 0 => Ok(rows[0][0]),
            _ => Err(self.error("bad array length; expected a constant integer above 0")),
        }
    }

    pub(super) fn checked_size(&self, ty: Type) -> Result<Type> {
        if ty.rows() > TYPE_ROWS {
            return Err(self.error(format!("`{ty}` is too large; expected at most {TYPE_ROWS} scalars and vectors")));
        }
        Ok(ty)
    }

    /// Refuses the types of which there can be no value.
    pub(super) fn check_complete(&self, ty: &Type, what: &str) -> Result<()> {
        match ty {
            Type::Void => Err(self.error(format!("{what} is `void`; expected another type"))),
            Type::Array(_, None) => Err(self.error(format!("{what} is `{ty}`; expected an array with a length"))),
            _ => Ok(()),
        }
    }

    fn structure(&mut self) -> Result<Type> {
        let name = if self.peek() == "{" { "" } else { self.identifier()? };
        self.expect("{")?;
        let (mut members, mut taken) = (Vec::new(), FxHashSet::default());
        while members.is_empty() || !self.accept("}") {
            if self.peek() == "struct" && self.dialect.version >= 120 {
                self.tolerate("a structure is defined inside another; expected its definition before")?;
            }
            let base = self.type_specifier()?;
            loop {
                let member = self.identifier()?;
                let ty = self.array_suffix(base.clone())?;
                self.check_new_name(member, true)?;
                self.check_complete(&ty, "a member")?;
                if !taken.insert(member) {
                    return Err(self.error(format!("there is already a member `{member}`; expected a new name")));
                }
                members.push((member, ty));
                if !self.accept(",") {
                    break;
                }
            }
            self.expect(";")?;
        }
        let ty = self.checked_size(Type::structure(name, members))?;
        if matches!(&ty, Type::Struct(structure) if structure.depth > STRUCT_NESTING) {
            return Err(
                self.error(format!("structures are nested too deeply; expected at most {STRUCT_NESTING} levels"))
            );
        }
        if !name.is_empty() {
            self.declare(name, Meaning::Struct(ty.clone()))?;
        }
        Ok(ty)
    }
}
