//! Macros and their expansion.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::lexer::{self, Kind, Spelling, Spellings, Token};
use crate::limits::{EXPANDED_TOKENS, NESTING, TOKEN_BYTES};
use crate::log::{Error, Position, Result};

struct Macro {
    /// The index of each parameter, if it takes arguments.
    parameters: Option<FxHashMap<Spelling, usize>>,
    body: Vec<Token>,
}

impl Macro {
    fn is_same(&self, other: &Self) -> bool {
        self.parameters == other.parameters
            && self.body.iter().map(|token| token.spelling).eq(other.body.iter().map(|token| token.spelling))
    }

    fn parameter(&self, token: &Token) -> Option<usize> {
        self.parameters.as_ref()?.get(&token.spelling).copied()
    }
}

/// What waits to be scanned. The next is last.
enum Pending {
    Token(Token),
    /// Past here, this macro may be expanded again.
    EndOf(Spelling),
}

#[derive(Default)]
pub struct Macros {
    pub spellings: Spellings,
    definitions: FxHashMap<Spelling, Rc<Macro>>,
    expanding: FxHashSet<Spelling>,
    tokens_handled: usize,
}

impl Macros {
    pub fn text(&self, token: &Token) -> &str {
        self.spellings.text(token)
    }

    pub fn number(&mut self, value: u32, position: Position) -> Token {
        let spelling = self.spellings.intern(&value.to_string());
        Token { kind: Kind::Number, spelling, position, after_space: true, inert: false }
    }

    pub fn predefine(&mut self, name: &str, value: u32) {
        let body = vec![self.number(value, Position::default())];
        self.definitions.insert(self.spellings.intern(name), Rc::new(Macro { parameters: None, body }));
    }

    pub fn is_defined(&self, name: &Token) -> bool {
        self.definitions.contains_key(&name.spelling) || matches!(self.text(name), "__LINE__" | "__FILE__")
    }

    pub fn undefine(&mut self, name: &Token) {
        self.definitions.remove(&name.spelling);
    }

    /// Defines `name` by the rest of its line. Returns whether that replaced a different definition.
    pub fn define(&mut self, name: &Token, mut rest: &[Token]) -> Result<bool> {
        let mut parameters = None;
        if rest.first().is_some_and(|token| self.text(token) == "(" && !token.after_space) {
            let malformed = || Error::at(name.position, "bad macro parameters; expected distinct names between commas");
            let close = rest.iter().position(|token| self.text(token) == ")").ok_or_else(malformed)?;
            let parameters = parameters.insert(FxHashMap::default());
            if close > 1 {
                for (index, entry) in rest[1..close].split(|token| self.text(token) == ",").enumerate() {
                    match entry {
                        [token] if token.kind == Kind::Name && parameters.insert(token.spelling, index).is_none() => {}
                        _ => return Err(malformed()),
                    }
                }
            }
            rest = &rest[close + 1..];
        }
        if [rest.first(), rest.last()].into_iter().flatten().any(|token| self.text(token) == "##") {
            return Err(Error::at(name.position, "`##` is at an end of the macro; expected a token on each side"));
        }
        let new = Rc::new(Macro { parameters, body: rest.to_vec() });
        Ok(self.definitions.insert(name.spelling, new.clone()).is_some_and(|old| !old.is_same(&new)))
    }

    /// Appends `input` to `output`, with its macros expanded. In a `condition`, so is the operator `defined`.
    pub fn expand(&mut self, input: &[Token], output: &mut Vec<Token>, condition: bool) -> Result<()> {
        self.expand_nested(input, output, condition, 0)
    }

    fn expand_nested(&mut self, input: &[Token], output: &mut Vec<Token>, condition: bool, depth: usize) -> Result<()> {
        let mut pending: Vec<_> = input.iter().rev().copied().map(Pending::Token).collect();
        while let Some(token) = self.next(&mut pending)? {
            if token.kind != Kind::Name || token.inert {
                output.push(token);
                continue;
            }
            let Some(definition) = self.definitions.get(&token.spelling).cloned() else {
                output.push(match self.text(&token) {
                    "__LINE__" => self.number(token.position.line, token.position),
                    "__FILE__" => self.number(token.position.string, token.position),
                    "defined" if condition => self.defined(&mut pending, token.position)?,
                    _ => token,
                });
                continue;
            };
            let mut arguments = Vec::new();
            if let Some(parameters) = &definition.parameters {
                match self.next(&mut pending)? {
                    Some(open) if self.text(&open) == "(" => {}
                    other => {
                        pending.extend(other.map(Pending::Token));
                        output.push(token);
                        continue;
                    }
                }
                arguments = self.arguments(&token, parameters.len(), &mut pending)?;
            }
            if depth > NESTING {
                let message = format!("macro calls are nested too deeply; expected at most {NESTING} levels");
                return Err(Error::at(token.position, message));
            }
            let replacement = self.substitute(&definition, &arguments, token.position, condition, depth)?;
            self.expanding.insert(token.spelling);
            pending.push(Pending::EndOf(token.spelling));
            pending.extend(replacement.into_iter().rev().map(Pending::Token));
        }
        Ok(())
    }

    fn next(&mut self, pending: &mut Vec<Pending>) -> Result<Option<Token>> {
        loop {
            match pending.pop() {
                None => return Ok(None),
                Some(Pending::EndOf(name)) => _ = self.expanding.remove(&name),
                Some(Pending::Token(mut token)) => {
                    self.count(1 + self.text(&token).len() / 32, token.position)?;
                    token.inert |= self.expanding.contains(&token.spelling);
                    return Ok(Some(token));
                }
            }
        }
    }

    fn count(&mut self, tokens: usize, position: Position) -> Result<()> {
        self.tokens_handled += tokens;
        if self.tokens_handled > EXPANDED_TOKENS {
            let message = format!("the shader expands to too much text; expected at most {EXPANDED_TOKENS} tokens");
            return Err(Error::at(position, message));
        }
        Ok(())
    }

    fn defined(&mut self, pending: &mut Vec<Pending>, position: Position) -> Result<Token> {
        let mut name = self.next(pending)?;
        if name.is_some_and(|token| self.text(&token) == "(") {
            name = self.next(pending)?;
            if self.next(pending)?.is_none_or(|token| self.text(&token) != ")") {
                name = None;
            }
        }
        match name {
            Some(name) if name.kind == Kind::Name => Ok(self.number(self.is_defined(&name).into(), position)),
            _ => Err(Error::at(position, "bad use of `defined`; expected `defined NAME` or `defined(NAME)`")),
        }
    }

    /// Reads from after a call's `(` to its `)`.
    fn arguments(&mut self, name: &Token, expected: usize, pending: &mut Vec<Pending>) -> Result<Vec<Vec<Token>>> {
        let (mut arguments, mut current, mut open) = (Vec::new(), Vec::new(), 0);
        loop {
            let Some(token) = self.next(pending)? else {
                let message = format!("the call of macro `{}` never ends; expected `)`", self.text(name));
                return Err(Error::at(name.position, message));
            };
            match self.text(&token) {
                ")" if open == 0 => break,
                "," if open == 0 => {
                    arguments.push(std::mem::take(&mut current));
                    continue;
                }
                "(" => open += 1,
                ")" => open -= 1,
                _ => {}
            }
            current.push(token);
        }
        if expected > 0 || !arguments.is_empty() || !current.is_empty() {
            arguments.push(current);
        }
        if arguments.len() != expected {
            let message = format!("macro `{}` got {} arguments; expected {expected}", self.text(name), arguments.len());
            return Err(Error::at(name.position, message));
        }
        Ok(arguments)
    }

    fn substitute(
        &mut self,
        definition: &Macro,
        arguments: &[Vec<Token>],
        position: Position,
        condition: bool,
        depth: usize,
    ) -> Result<Vec<Token>> {
        let mut result = Vec::new();
        let mut expanded: Vec<Option<Vec<Token>>> = vec![None; arguments.len()];
        // Where the operands of the current run of `##` begin.
        let mut run_start = 0;
        let mut pasting = false;
        for (at, token) in definition.body.iter().enumerate() {
            if self.text(token) == "##" {
                pasting = true;
                continue;
            }
            let pasted_next = definition.body.get(at + 1).is_some_and(|next| self.text(next) == "##");
            let mut tokens: &[Token] = match definition.parameter(token) {
                None => &[Token { position, ..*token }],
                Some(index) if pasting || pasted_next => &arguments[index],
                Some(index) => match &mut expanded[index] {
                    Some(tokens) => tokens,
                    empty => {
                        let tokens = empty.insert(Vec::new());
                        self.expand_nested(&arguments[index], tokens, condition, depth + 1)?;
                        tokens
                    }
                },
            };
            self.count(tokens.len().max(1), position)?;
            if !std::mem::take(&mut pasting) {
                run_start = result.len();
            } else if let (Some(left), [right, rest @ ..]) = (result[run_start..].last_mut(), tokens) {
                *left = self.paste(left, right)?;
                tokens = rest;
            }
            result.extend_from_slice(tokens);
        }
        Ok(result)
    }

    fn paste(&mut self, left: &Token, right: &Token) -> Result<Token> {
        let text = [self.text(left), self.text(right)].concat();
        let (kind, length) = lexer::scan(&text);
        if length != text.len() {
            return Err(Error::at(left.position, format!("`##` makes `{text}`; expected a single token")));
        }
        if length > TOKEN_BYTES {
            return Err(lexer::too_long(left.position));
        }
        // New text takes memory, so it counts by its length.
        self.count(length / 8, left.position)?;
        Ok(Token { kind, spelling: self.spellings.intern(&text), inert: false, ..*left })
    }
}
