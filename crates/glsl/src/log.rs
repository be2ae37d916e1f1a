//! Errors and warnings.

use std::fmt;

/// What compiling or linking has to say. It prints as GL's info log, a line for each message:
/// `0:LINE(COLUMN): error: cause; expected ...`. The linker's lines have no position.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Log {
    text: String,
}

/// A place in the source, as `#line` has numbered it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Position {
    pub string: u32,
    pub line: u32,
    pub column: u32,
}

/// The fault that ends a compile or a link.
#[derive(Debug)]
pub(crate) struct Error(Box<(Option<Position>, String)>);

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    pub fn at(position: Position, message: impl Into<String>) -> Self {
        Self(Box::new((Some(position), message.into())))
    }

    pub fn link(message: impl Into<String>) -> Self {
        Self(Box::new((None, message.into())))
    }
}

impl Log {
    /// The whole text.
    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// Whether there is no message.
    pub fn is_empty(&self) -> bool {
        self.text.is_empty()
    }

    pub(crate) fn ending_with(mut self, error: Error) -> Self {
        let (position, message) = *error.0;
        self.push(position, "error", &message);
        self
    }

    fn push(&mut self, position: Option<Position>, severity: &str, message: &str) {
        if let Some(Position { string, line, column }) = position {
            self.text += &format!("{string}:{line}({column}): ");
        }
        self.text += &format!("{severity}: {message}\n");
    }
}

impl fmt::Display for Log {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl std::error::Error for Log {}

/// Gathers the warnings of one compile.
pub(crate) struct Diagnostics {
    pub log: Log,
    pub strict: bool,
    warnings: usize,
}

impl Diagnostics {
    const MAX_WARNINGS: usize = 100;

    pub fn new(strict: bool) -> Self {
        Self { log: Log::default(), strict, warnings: 0 }
    }

    pub fn warn(&mut self, position: Position, message: &str) {
        self.warnings += 1;
        if self.warnings <= Self::MAX_WARNINGS {
            self.log.push(Some(position), "warning", message);
        }
    }

    /// Reports a mistake that real shaders make and some drivers accept. It is an error only in strict mode.
    pub fn tolerate(&mut self, position: Position, message: impl Into<String>) -> Result<()> {
        if self.strict {
            return Err(Error::at(position, message));
        }
        self.warn(position, &message.into());
        Ok(())
    }
}
