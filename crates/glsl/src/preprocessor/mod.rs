//! Section 3.3 of the specification: directives, macros and comments.

mod arithmetic;
mod lexer;
mod macros;

use arithmetic::Arithmetic;
use lexer::Lexer;
pub use lexer::{Kind, Spellings, Token, integer_value};
use macros::Macros;

use crate::EXTENSIONS;
use crate::log::{Diagnostics, Error, Position, Result};

/// The language that the directives chose.
#[derive(Clone, Copy, Debug)]
pub struct Dialect {
    pub version: u32,
    pub texture_rectangle: bool,
    pub texture_lod: bool,
    /// Whether `#pragma STDGL invariant(all)` was given.
    pub all_invariant: bool,
}

pub struct Preprocessed {
    /// The last is [`Kind::End`].
    pub tokens: Vec<Token>,
    pub spellings: Spellings,
    pub dialect: Dialect,
}

/// An `#if` whose `#endif` is yet to come.
struct Conditional {
    position: Position,
    /// Whether the current group of lines counts.
    active: bool,
    /// Whether no later group can.
    settled: bool,
    after_else: bool,
}

struct Preprocessor<'a> {
    lexer: Lexer<'a>,
    macros: Macros,
    diagnostics: &'a mut Diagnostics,
    conditionals: Vec<Conditional>,
    dialect: Dialect,
    /// Lines wait here until a macro changes, since a call's arguments may span many.
    unexpanded: Vec<Token>,
    output: Vec<Token>,
    /// How many `{` in the output have no `}` yet.
    open_braces: isize,
    on_first_line: bool,
}

pub fn preprocess(source: &str, diagnostics: &mut Diagnostics) -> Result<Preprocessed> {
    // Programs often count the 0 that ends a C string into its length.
    let source = source.split('\0').next().unwrap_or_default();
    let source = lexer::join_lines(source.strip_prefix('\u{FEFF}').unwrap_or(source));
    let mut macros = Macros::default();
    macros.predefine("__VERSION__", 110);
    for extension in EXTENSIONS {
        macros.predefine(extension, 1);
    }
    Preprocessor {
        lexer: Lexer::new(&source),
        macros,
        diagnostics,
        conditionals: Vec::new(),
        // Rectangle textures are older than `#extension`, so every driver has them on from the start.
        dialect: Dialect { version: 110, texture_rectangle: true, texture_lod: false, all_invariant: false },
        unexpanded: Vec::new(),
        output: Vec::new(),
        open_braces: 0,
        on_first_line: true,
    }
    .run()
}

impl Preprocessor<'_> {
    fn run(mut self) -> Result<Preprocessed> {
        let mut line = Vec::new();
        while !self.lexer.is_finished() {
            self.lexer.read_line(&mut self.macros.spellings, &mut line)?;
            match line.as_slice() {
                [] => continue,
                [hash] if self.macros.text(hash) == "#" => {}
                [hash, name, rest @ ..] if self.macros.text(hash) == "#" => self.directive(name, rest)?,
                _ if self.is_active() => self.unexpanded.extend_from_slice(&line),
                _ => {}
            }
            self.on_first_line = false;
        }
        if let Some(open) = self.conditionals.last() {
            return Err(Error::at(open.position, "this `#if` never ends; expected `#endif`"));
        }
        self.flush()?;
        let (spelling, position) = (self.macros.spellings.intern(""), self.lexer.position());
        self.output.push(Token { kind: Kind::End, spelling, position, after_space: true, inert: false });
        Ok(Preprocessed { tokens: self.output, spellings: self.macros.spellings, dialect: self.dialect })
    }

    fn is_active(&self) -> bool {
        self.conditionals.last().is_none_or(|conditional| conditional.active)
    }

    fn flush(&mut self) -> Result<()> {
        let start = self.output.len();
        self.macros.expand(&std::mem::take(&mut self.unexpanded), &mut self.output, false)?;
        for text in self.output[start..].iter().map(|token| self.macros.text(token)) {
            self.open_braces += isize::from(text == "{") - isize::from(text == "}");
        }
        Ok(())
    }

    fn texts(&self, tokens: &[Token]) -> Vec<String> {
        tokens.iter().map(|token| self.macros.text(token).to_owned()).collect()
    }

    fn directive(&mut self, name: &Token, rest: &[Token]) -> Result<()> {
        let position = name.position;
        let directive = self.macros.text(name).to_owned();
        match directive.as_str() {
            "if" | "ifdef" | "ifndef" => {
                let skipped = !self.is_active();
                let active = !skipped && self.condition(&directive, rest, position)?;
                self.conditionals.push(Conditional { position, active, settled: active || skipped, after_else: false });
            }
            "elif" | "else" | "endif" => self.next_group(&directive, rest, position)?,
            _ if !self.is_active() => {}
            "define" | "undef" => self.change_macro(&directive, rest, position)?,
            "version" => self.version(rest, position)?,
            "extension" => self.extension(rest, position)?,
            "line" => self.line(rest, position)?,
            "error" => return Err(Error::at(position, format!("#error {}", self.texts(rest).join(" ")))),
            "pragma" => self.pragma(rest, position)?,
            _ => {
                let message = format!("unknown directive `#{directive}`; expected one such as `#define` or `#if`");
                return Err(Error::at(position, message));
            }
        }
        Ok(())
    }

    fn condition(&mut self, directive: &str, rest: &[Token], position: Position) -> Result<bool> {
        if let "ifdef" | "ifndef" = directive {
            let name = macro_name(directive, rest, position)?;
            self.end_of_line(&rest[1..])?;
            return Ok(self.macros.is_defined(name) == (directive == "ifdef"));
        }
        let mut tokens = Vec::new();
        self.macros.expand(rest, &mut tokens, true)?;
        let mut arithmetic = Arithmetic { spellings: &self.macros.spellings, tokens: &tokens, position };
        let value = arithmetic.expression()?;
        arithmetic.finish()?;
        Ok(value != 0)
    }

    fn next_group(&mut self, directive: &str, rest: &[Token], position: Position) -> Result<()> {
        let Some(mut conditional) = self.conditionals.pop() else {
            return Err(Error::at(position, format!("stray `#{directive}`; expected an `#if` before it")));
        };
        if directive != "elif" && self.is_active() {
            self.end_of_line(rest)?;
        }
        if directive == "endif" {
            return Ok(());
        }
        if conditional.after_else {
            return Err(Error::at(position, format!("`#{directive}` follows `#else`; expected `#endif`")));
        }
        conditional.after_else = directive == "else";
        conditional.active = !conditional.settled && (directive == "else" || self.condition("if", rest, position)?);
        conditional.settled |= conditional.active;
        self.conditionals.push(conditional);
        Ok(())
    }

    fn end_of_line(&mut self, rest: &[Token]) -> Result<()> {
        let Some(extra) = rest.first() else { return Ok(()) };
        let message = format!("unexpected `{}`; expected the end of the line", self.macros.text(extra));
        self.diagnostics.tolerate(extra.position, message)
    }

    fn change_macro(&mut self, directive: &str, rest: &[Token], position: Position) -> Result<()> {
        self.flush()?;
        let name = macro_name(directive, rest, position)?;
        let text = self.macros.text(name).to_owned();
        let reserved = || format!("the macro name `{text}` is reserved; expected another");
        match text.as_str() {
            "defined" | "__LINE__" | "__FILE__" | "__VERSION__" => return Err(Error::at(name.position, reserved())),
            _ if text.starts_with("GL_") => self.diagnostics.tolerate(name.position, reserved())?,
            _ => {}
        }
        if directive == "undef" {
            self.macros.undefine(name);
            return self.end_of_line(&rest[1..]);
        }
        if let Some(hash) = rest.iter().find(|token| self.macros.text(token) == "#") {
            self.diagnostics.tolerate(hash.position, "GLSL has no strings; expected a macro with no `#` in it")?;
        }
        if self.macros.define(name, &rest[1..])? {
            let message = format!("macro `{text}` is defined again, differently; expected `#undef` first");
            self.diagnostics.tolerate(name.position, message)?;
        }
        Ok(())
    }

    fn version(&mut self, rest: &[Token], position: Position) -> Result<()> {
        if !self.on_first_line {
            self.diagnostics.tolerate(position, "`#version` comes too late; expected it before everything else")?;
        }
        self.dialect.version = match self.texts(rest).join(" ").as_str() {
            "110" => 110,
            "120" => 120,
            other => return Err(Error::at(position, format!("GLSL `{other}` is not supported; expected 110 or 120"))),
        };
        self.macros.predefine("__VERSION__", self.dialect.version);
        Ok(())
    }

    fn extension(&mut self, rest: &[Token], position: Position) -> Result<()> {
        let texts = self.texts(rest);
        let (name, behavior) = match texts.iter().map(String::as_str).collect::<Vec<_>>()[..] {
            [name, ":", behavior @ ("require" | "enable" | "warn" | "disable")] if rest[0].kind == Kind::Name => {
                (name, behavior)
            }
            _ => {
                let message = "bad `#extension`; expected a name, `:`, and `require`, `enable`, `warn` or `disable`";
                return Err(Error::at(position, message));
            }
        };
        if !self.output.is_empty() || !self.unexpanded.is_empty() {
            self.diagnostics.tolerate(position, "`#extension` comes too late; expected it before any declaration")?;
        }
        if name == "all" && matches!(behavior, "require" | "enable") {
            return Err(Error::at(position, format!("cannot {behavior} `all`; expected `warn` or `disable`")));
        }
        if name != "all" && !EXTENSIONS.contains(&name) {
            let message = format!("extension `{name}` is not supported; expected one of {}", EXTENSIONS.join(", "));
            if behavior == "require" {
                return Err(Error::at(position, message));
            }
            self.diagnostics.warn(position, &message);
        }
        if let "all" | "GL_ARB_texture_rectangle" = name {
            self.dialect.texture_rectangle = behavior != "disable";
        }
        if let "all" | "GL_ARB_shader_texture_lod" = name {
            self.dialect.texture_lod = behavior != "disable";
        }
        Ok(())
    }

    fn pragma(&mut self, rest: &[Token], position: Position) -> Result<()> {
        match self.texts(rest).concat().as_str() {
            "STDGLinvariant(all)" => self.dialect.all_invariant = true,
            "debug(on)" | "debug(off)" | "optimize(on)" | "optimize(off)" => {
                self.flush()?;
                if self.open_braces > 0 {
                    self.diagnostics.tolerate(position, "this `#pragma` is inside a function; expected it outside")?;
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn line(&mut self, rest: &[Token], position: Position) -> Result<()> {
        let mut tokens = Vec::new();
        self.macros.expand(rest, &mut tokens, false)?;
        if let Some(name) = tokens.iter().find(|token| token.kind == Kind::Name) {
            return Err(Error::at(name.position, "`#line` has a name; expected one or two integers"));
        }
        let mut arithmetic = Arithmetic { spellings: &self.macros.spellings, tokens: &tokens, position };
        // The number is that of the directive's own line.
        self.lexer.line = (arithmetic.expression()? as u32).saturating_add(1);
        if !arithmetic.tokens.is_empty() {
            self.lexer.string = arithmetic.expression()? as u32;
        }
        arithmetic.finish()
    }
}

fn macro_name<'a>(directive: &str, rest: &'a [Token], position: Position) -> Result<&'a Token> {
    let name = rest.first().filter(|token| token.kind == Kind::Name);
    name.ok_or_else(|| Error::at(position, format!("bad `#{directive}`; expected a macro's name")))
}
