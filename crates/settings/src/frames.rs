//! Which frames of a program are saved, and where.

use std::fmt;
use std::path::{Path, PathBuf};
use std::str::FromStr;

/// One frame or several, counted from 1, in rising order. As text, commas come between them.
#[derive(Clone, Debug, PartialEq)]
pub struct Frames(Vec<u64>);

impl Frames {
    /// At least one.
    pub fn numbers(&self) -> &[u64] {
        &self.0
    }

    /// The one at which the program is ended.
    pub fn last(&self) -> u64 {
        self.0[self.0.len() - 1]
    }

    /// The file of one of them. With several frames, that for frame 30 of `gears.png` is `gears-30.png`.
    pub fn file(&self, named: &Path, frame: u64) -> PathBuf {
        if self.0.len() == 1 {
            return named.to_owned();
        }
        let mut name = named.file_stem().unwrap_or_default().to_owned();
        name.push(format!("-{frame}"));
        name.extend(named.extension().into_iter().flat_map(|extension| [".".as_ref(), extension]));
        named.with_file_name(name)
    }
}

impl Default for Frames {
    fn default() -> Self {
        Self(vec![1])
    }
}

/// The number of one frame.
pub fn parse_number(text: &str) -> Result<u64, &'static str> {
    text.trim().parse().ok().filter(|&frame| frame > 0).ok_or("a frame is a whole number, counted from 1")
}

impl FromStr for Frames {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let mut numbers: Vec<u64> = text.split(',').map(parse_number).collect::<Result<_, _>>()?;
        numbers.sort_unstable();
        numbers.dedup();
        Ok(Self(numbers))
    }
}

impl fmt::Display for Frames {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.0.iter().map(u64::to_string).collect::<Vec<_>>().join(","))
    }
}
