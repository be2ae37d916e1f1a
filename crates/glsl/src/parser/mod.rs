//! Reads GLSL by recursive descent. In the same pass it checks each construct, and writes it as [`ir`](crate::ir).

mod builtin_functions;
mod builtin_textures;
mod builtin_variables;
mod constructors;
mod declarations;
mod expressions;
mod functions;
mod names;
mod operators;
mod specifiers;
mod statements;
mod values;

use rustc_hash::FxHashMap;

use crate::Stage;
use crate::ir::{Block, Builder, Function, Id, Module, Storage, Variable, VariableId};
use crate::limits::{NESTING, OPERATIONS};
use crate::log::{Diagnostics, Error, Position, Result};
use crate::preprocessor::{Dialect, Kind, Spellings, Token, preprocess};
use crate::types::Type;
use names::Names;

struct Parser<'a> {
    tokens: &'a [Token],
    spellings: &'a Spellings,
    next: usize,
    stage: Stage,
    dialect: Dialect,
    diagnostics: &'a mut Diagnostics,
    code: Builder,
    variables: Vec<Variable>,
    functions: Vec<Function>,
    names: Names<'a>,
    overloads: FxHashMap<&'a str, Vec<usize>>,
    /// The function whose body is being read.
    current: Option<functions::Current>,
    nesting: usize,
    /// Rows that were read, written or searched, whether or not that made code.
    rows_handled: usize,
    seen: Seen,
    /// The latest values of `gl_ModelViewMatrix * gl_Vertex`, and of `gl_ProjectionMatrix * gl_ModelViewMatrix`.
    eye_vertex: Option<Id>,
    combined_matrix: Option<Vec<Id>>,
}

/// Counts of what keeps an expression from being constant, even if its value folds.
#[derive(Clone, Copy, Default)]
struct Seen {
    /// Assignments, and calls that are never constant.
    effects: usize,
    commas: usize,
    builtin_calls: usize,
}

pub fn parse(stage: Stage, source: &str, diagnostics: &mut Diagnostics) -> Result<Module> {
    let preprocessed = preprocess(source, diagnostics)?;
    let mut parser = Parser {
        tokens: &preprocessed.tokens,
        spellings: &preprocessed.spellings,
        next: 0,
        stage,
        dialect: preprocessed.dialect,
        diagnostics,
        code: Builder::default(),
        variables: Vec::new(),
        functions: Vec::new(),
        names: Names::default(),
        overloads: FxHashMap::default(),
        current: None,
        nesting: 0,
        rows_handled: 0,
        seen: Seen::default(),
        eye_vertex: None,
        combined_matrix: None,
    };
    while parser.token().kind != Kind::End {
        if !parser.accept(";") {
            parser.declaration()?;
        }
    }
    let Parser { code, variables, functions, dialect, .. } = parser;
    Ok(Module {
        stage,
        nodes: code.nodes,
        variables,
        functions,
        initializers: code.block,
        all_invariant: dialect.all_invariant,
    })
}

impl<'a> Parser<'a> {
    fn token(&self) -> &'a Token {
        self.token_ahead(0)
    }

    fn token_ahead(&self, distance: usize) -> &'a Token {
        &self.tokens[(self.next + distance).min(self.tokens.len() - 1)]
    }

    fn peek(&self) -> &'a str {
        self.peek_ahead(0)
    }

    fn peek_ahead(&self, distance: usize) -> &'a str {
        self.spellings.text(self.token_ahead(distance))
    }

    fn position(&self) -> Position {
        self.token().position
    }

    fn advance(&mut self) -> &'a str {
        let text = self.peek();
        self.next += 1;
        text
    }

    fn accept(&mut self, text: &str) -> bool {
        let found = self.peek() == text;
        self.next += usize::from(found);
        found
    }

    fn expect(&mut self, text: &str) -> Result<()> {
        if self.accept(text) { Ok(()) } else { Err(self.unexpected(&format!("`{text}`"))) }
    }

    fn unexpected(&self, expected: &str) -> Error {
        let cause = match self.token().kind {
            Kind::End => "the shader ends too soon".into(),
            _ if names::is_reserved(self.peek()) => format!("`{}` is a reserved word", self.peek()),
            _ => format!("unexpected `{}`", self.peek().escape_debug()),
        };
        Error::at(self.position(), format!("{cause}; expected {expected}"))
    }

    fn last_position(&self) -> Position {
        self.tokens[self.next.saturating_sub(1).min(self.tokens.len() - 1)].position
    }

    /// An error in what has just been read.
    fn error(&self, message: impl Into<String>) -> Error {
        Error::at(self.last_position(), message)
    }

    fn tolerate(&mut self, message: impl Into<String>) -> Result<()> {
        self.diagnostics.tolerate(self.last_position(), message)
    }

    fn needs_120(&mut self, feature: &str) -> Result<()> {
        if self.dialect.version >= 120 {
            return Ok(());
        }
        self.tolerate(format!("GLSL 1.10 has no {feature}; expected `#version 120`"))
    }

    /// Reads something that lies `levels` deeper in the text, or in the code that it becomes.
    fn nested<T>(&mut self, levels: usize, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.nesting += levels;
        if self.nesting > NESTING {
            return Err(self.error(format!("this is nested too deeply; expected at most {NESTING} levels")));
        }
        self.handle_rows(0)?;
        let result = read(self);
        self.nesting -= levels;
        result
    }

    /// Bounds the time and memory that a shader takes.
    fn handle_rows(&mut self, rows: u32) -> Result<()> {
        self.rows_handled += rows as usize;
        if self.code.is_full() || self.rows_handled > 8 * OPERATIONS {
            return Err(self.error(format!("the shader is too long; expected at most {OPERATIONS} operations")));
        }
        Ok(())
    }

    /// Appends to `block` the code that `write` makes.
    fn within<T>(&mut self, block: &mut Block, write: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        std::mem::swap(&mut self.code.block, block);
        let result = write(self);
        std::mem::swap(&mut self.code.block, block);
        result
    }

    /// The code that `write` makes.
    fn block_of<T>(&mut self, write: impl FnOnce(&mut Self) -> Result<T>) -> Result<(Block, T)> {
        let mut block = Block::new();
        let result = self.within(&mut block, write)?;
        Ok((block, result))
    }

    fn add_variable(&mut self, variable: Variable) -> VariableId {
        self.variables.push(variable);
        self.variables.len() - 1
    }

    fn temporary(&mut self, ty: &Type) -> VariableId {
        self.add_variable(Variable::new("", ty.clone(), Storage::Local))
    }
}
