//! Text to tokens.

use std::borrow::Cow;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::limits::TOKEN_BYTES;
use crate::log::{Error, Position, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Name,
    /// Anything that starts as a number does. The parser checks the rest.
    Number,
    /// An operator, or a character that GLSL has no use for.
    Punctuation,
    End,
}

/// A token's text, as an index in [`Spellings`].
pub type Spelling = u32;

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    pub spelling: Spelling,
    pub position: Position,
    pub after_space: bool,
    /// It was met inside the macro that it names, and so is never expanded.
    pub inert: bool,
}

/// Each distinct text, once.
#[derive(Default)]
pub struct Spellings {
    texts: Vec<Rc<str>>,
    indices: FxHashMap<Rc<str>, Spelling>,
}

impl Spellings {
    pub fn intern(&mut self, text: &str) -> Spelling {
        if let Some(&spelling) = self.indices.get(text) {
            return spelling;
        }
        let spelling = self.texts.len() as Spelling;
        let text = Rc::<str>::from(text);
        self.texts.push(text.clone());
        self.indices.insert(text, spelling);
        spelling
    }

    pub fn text(&self, token: &Token) -> &str {
        &self.texts[token.spelling as usize]
    }
}

/// Makes every line end with `\n`, and joins those that end with a backslash. Later lines keep their numbers.
pub fn join_lines(source: &str) -> Cow<'_, str> {
    if !source.contains(['\r', '\\']) {
        return source.into();
    }
    let mut joined = String::with_capacity(source.len());
    let mut owed = 0;
    for line in source.replace("\r\n", "\n").split(['\n', '\r']) {
        owed += 1;
        match line.strip_suffix('\\') {
            Some(start) => joined += start,
            None => {
                joined += line;
                joined.extend(std::iter::repeat_n('\n', std::mem::take(&mut owed)));
            }
        }
    }
    joined.into()
}

/// The kind and length of the token that `text` starts with.
pub fn scan(text: &str) -> (Kind, usize) {
    let bytes = text.as_bytes();
    let is_word = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
    match bytes {
        [] => (Kind::End, 0),
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => {
            let hexadecimal = matches!(bytes, [b'0', b'x' | b'X', ..]);
            let is_exponent_sign = |at: usize| !hexadecimal && matches!(bytes[at - 1..=at], [b'e' | b'E', b'+' | b'-']);
            let end = (1..bytes.len()).find(|&at| !(is_word(&bytes[at]) || bytes[at] == b'.' || is_exponent_sign(at)));
            (Kind::Number, end.unwrap_or(bytes.len()))
        }
        [first, ..] if is_word(first) => (Kind::Name, bytes.iter().take_while(|byte| is_word(byte)).count()),
        [b'<', b'<', b'=', ..] | [b'>', b'>', b'=', ..] => (Kind::Punctuation, 3),
        [first, b'=', ..] if b"+-*/%<>=!&|^".contains(first) => (Kind::Punctuation, 2),
        [first, second, ..] if first == second && b"+-<>&|^#".contains(first) => (Kind::Punctuation, 2),
        _ => (Kind::Punctuation, text.chars().next().map_or(1, char::len_utf8)),
    }
}

/// The value of a decimal, octal or hexadecimal integer.
pub fn integer_value(text: &str) -> Option<u64> {
    let (digits, radix) = match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => (&text[2..], 16),
        [b'0', ..] => (text, 8),
        _ => (text, 10),
    };
    u64::from_str_radix(digits, radix).ok()
}

pub struct Lexer<'a> {
    source: &'a str,
    offset: usize,
    line_offset: usize,
    /// The numbers of the next line, which `#line` sets.
    pub line: u32,
    pub string: u32,
}

impl<'a> Lexer<'a> {
    pub fn new(source: &'a str) -> Self {
        Self { source, offset: 0, line_offset: 0, line: 1, string: 0 }
    }

    pub fn is_finished(&self) -> bool {
        self.offset == self.source.len()
    }

    pub fn position(&self) -> Position {
        Position { string: self.string, line: self.line, column: (self.offset - self.line_offset + 1) as u32 }
    }

    /// Replaces `tokens` with those of the next line. A comment counts as a space, however many lines it has.
    pub fn read_line(&mut self, spellings: &mut Spellings, tokens: &mut Vec<Token>) -> Result<()> {
        tokens.clear();
        let mut after_space = true;
        loop {
            let rest = &self.source[self.offset..];
            match rest.as_bytes() {
                [] => return Ok(()),
                [b'\n', ..] => {
                    self.skip(1);
                    return Ok(());
                }
                [b' ' | b'\t' | 0x0B | 0x0C, ..] => self.offset += 1,
                [b'/', b'/', ..] => self.offset += rest.find('\n').unwrap_or(rest.len()),
                [b'/', b'*', ..] => match rest[2..].find("*/") {
                    Some(length) => self.skip(length + 4),
                    None => return Err(Error::at(self.position(), "this comment never ends; expected `*/`")),
                },
                _ => {
                    let (kind, length) = scan(rest);
                    let position = self.position();
                    if length > TOKEN_BYTES {
                        return Err(too_long(position));
                    }
                    let spelling = spellings.intern(&rest[..length]);
                    tokens.push(Token { kind, spelling, position, after_space, inert: false });
                    self.offset += length;
                    after_space = false;
                    continue;
                }
            }
            after_space = true;
        }
    }

    fn skip(&mut self, length: usize) {
        for at in self.offset..self.offset + length {
            if self.source.as_bytes()[at] == b'\n' {
                self.line = self.line.saturating_add(1);
                self.line_offset = at + 1;
            }
        }
        self.offset += length;
    }
}

pub fn too_long(position: Position) -> Error {
    Error::at(position, format!("this name or number is too long; expected at most {TOKEN_BYTES} characters"))
}
