//! Keywords, and what names mean in each scope.

use rustc_hash::FxHashMap;

use super::Parser;
use crate::ir::VariableId;
use crate::limits::GLOBAL_NAME_BYTES;
use crate::log::Result;
use crate::preprocessor::Kind;
use crate::types::Type;

#[derive(Clone)]
pub enum Meaning {
    Variable { variable: VariableId, writable: bool },
    Struct(Type),
}

#[derive(Default)]
pub struct Names<'a> {
    /// Each name's meanings, with the depths of their scopes. The innermost is last.
    meanings: FxHashMap<&'a str, Vec<(usize, Meaning)>>,
    /// The names declared in each open scope, the global one apart.
    scopes: Vec<Vec<&'a str>>,
    /// The built-in variables that have been named.
    pub builtins: FxHashMap<&'a str, Meaning>,
}

impl<'a> Names<'a> {
    pub fn is_global(&self) -> bool {
        self.scopes.is_empty()
    }

    pub fn open_scope(&mut self) {
        self.scopes.push(Vec::new());
    }

    pub fn close_scope(&mut self) {
        for name in self.scopes.pop().unwrap_or_default() {
            self.meanings.entry(name).or_default().pop();
        }
    }

    pub fn get(&self, name: &str) -> Option<&Meaning> {
        Some(&self.meanings.get(name)?.last()?.1)
    }

    pub fn get_in_this_scope(&self, name: &str) -> Option<&Meaning> {
        let (depth, meaning) = self.meanings.get(name)?.last()?;
        (*depth == self.scopes.len()).then_some(meaning)
    }

    fn insert(&mut self, name: &'a str, meaning: Meaning) {
        self.meanings.entry(name).or_default().push((self.scopes.len(), meaning));
        if let Some(scope) = self.scopes.last_mut() {
            scope.push(name);
        }
    }
}

/// The words that GLSL keeps for later versions.
#[rustfmt::skip]
pub fn is_reserved(word: &str) -> bool {
    matches!(
        word,
        "asm" | "class" | "union" | "enum" | "typedef" | "template" | "this" | "packed" | "goto" | "switch" | "default"
            | "inline" | "noinline" | "volatile" | "public" | "static" | "extern" | "external" | "interface" | "long"
            | "short" | "double" | "half" | "fixed" | "unsigned" | "input" | "output" | "hvec2" | "hvec3" | "hvec4"
            | "dvec2" | "dvec3" | "dvec4" | "fvec2" | "fvec3" | "fvec4" | "sampler2DRect" | "sampler3DRect"
            | "sampler2DRectShadow" | "sizeof" | "cast" | "namespace" | "using"
    )
}

#[rustfmt::skip]
fn is_keyword(word: &str) -> bool {
    matches!(
        word,
        "attribute" | "const" | "uniform" | "varying" | "break" | "continue" | "do" | "for" | "while" | "if" | "else"
            | "in" | "out" | "inout" | "true" | "false" | "discard" | "return" | "struct"
    )
}

pub fn is_precision(word: &str) -> bool {
    matches!(word, "lowp" | "mediump" | "highp")
}

/// The words that a 1.10 shader may still use as names.
pub fn is_new_in_120(word: &str) -> bool {
    matches!(word, "centroid" | "invariant" | "precision")
        || is_precision(word)
        || matches!(word.as_bytes(), [b'm', b'a', b't', b'2'..=b'4', b'x', b'2'..=b'4'])
}

impl<'a> Parser<'a> {
    pub(super) fn at_identifier(&self) -> bool {
        let word = self.peek();
        if is_new_in_120(word) {
            return self.dialect.version < 120;
        }
        let is_type = super::specifiers::keyword_type(word).is_some();
        self.token().kind == Kind::Name && !is_keyword(word) && !is_reserved(word) && !is_type
    }

    pub(super) fn identifier(&mut self) -> Result<&'a str> {
        if self.at_identifier() { Ok(self.advance()) } else { Err(self.unexpected("a name")) }
    }

    /// Whether the shader has given the word a meaning of its own.
    pub(super) fn is_declared(&self, word: &str) -> bool {
        self.names.get(word).is_some() || self.overloads.contains_key(word)
    }

    /// `global` names are those that the linker may see.
    pub(super) fn check_new_name(&self, name: &str, global: bool) -> Result<()> {
        if global && name.len() > GLOBAL_NAME_BYTES {
            return Err(self.error(format!("this name is too long; expected at most {GLOBAL_NAME_BYTES} characters")));
        }
        if name.starts_with("gl_") {
            return Err(
                self.error(format!("the name `{name}` is reserved; expected one that does not start with `gl_`"))
            );
        }
        Ok(())
    }

    pub(super) fn declare(&mut self, name: &'a str, meaning: Meaning) -> Result<()> {
        self.check_new_name(name, self.names.is_global() || matches!(meaning, Meaning::Struct(_)))?;
        let hides_function = self.names.is_global() && self.overloads.contains_key(name);
        if self.names.get_in_this_scope(name).is_some() || (hides_function && self.hides_functions(&meaning)) {
            return Err(self.error(format!("`{name}` is already declared in this scope; expected a new name")));
        }
        self.names.insert(name, meaning);
        Ok(())
    }

    /// In GLSL 1.10 a variable and a function may share a name.
    pub(super) fn hides_functions(&self, meaning: &Meaning) -> bool {
        self.dialect.version >= 120 || matches!(meaning, Meaning::Struct(_))
    }

    /// What a name means here, built-in variables included.
    pub(super) fn look_up(&mut self, name: &'a str) -> Option<Meaning> {
        if let Some(meaning) = self.names.get(name).or_else(|| self.names.builtins.get(name)) {
            return Some(meaning.clone());
        }
        let (variable, writable) = super::builtin_variables::variable(name, self.stage)?;
        let meaning = Meaning::Variable { variable: self.add_variable(variable), writable };
        self.names.builtins.insert(name, meaning.clone());
        Some(meaning)
    }

    pub(super) fn scoped<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.names.open_scope();
        let result = read(self);
        self.names.close_scope();
        result
    }
}
