//! Depths and labels, in NumPy's `.npy` format.

use std::fmt;

const MAGIC: &[u8] = b"\x93NUMPY\x01\x00";

/// Rows from the top, each of pixels with one number or several.
pub(crate) struct Array {
    pub file: Vec<u8>,
    pub width: u32,
    pub height: u32,
    pub channels: usize,
    kind: Kind,
    /// Of one number.
    bytes: usize,
    /// Where in the file the numbers start.
    start: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Float,
    Signed,
    Unsigned,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Number {
    Float(f64),
    Label(i128),
}

impl Array {
    pub(crate) fn parse(file: Vec<u8>) -> Result<Self, &'static str> {
        let read_header = || {
            let (length, rest) = file.strip_prefix(MAGIC)?.split_first_chunk()?;
            str::from_utf8(rest.get(..u16::from_le_bytes(*length).into())?).ok()
        };
        let header = read_header().ok_or("it is no .npy file")?;
        let field = |start: &str, end: char| header.split_once(start)?.1.split_once(end).map(|(value, _)| value);
        let (kind, bytes) = match field("'descr': '", '\'').map(str::as_bytes) {
            _ if field("'fortran_order': ", ',') != Some("False") => return Err("it is in Fortran's order"),
            Some(&[b'<', b'f', size @ (b'4' | b'8')]) => (Kind::Float, size),
            Some(&[b'<' | b'|', b'i', size @ (b'1' | b'2' | b'4' | b'8')]) => (Kind::Signed, size),
            Some(&[b'<' | b'|', b'u' | b'b', size @ (b'1' | b'2' | b'4' | b'8')]) => (Kind::Unsigned, size),
            _ => return Err("it holds neither floats nor integers"),
        };
        let extents = field("'shape': (", ')').unwrap_or_default().split(',');
        let shape: Option<Vec<u32>> = extents.map(|extent| extent.trim().parse().ok().filter(|&it| it > 0)).collect();
        let (height, width, channels) = match shape.as_deref() {
            Some(&[height, width]) => (height, width, 1),
            Some(&[height, width, channels @ ..=4]) => (height, width, channels as usize),
            _ => return Err("its shape is neither (height, width) nor (height, width, 1 to 4)"),
        };
        let (bytes, start) = (usize::from(bytes - b'0'), MAGIC.len() + 2 + header.len());
        if (file.len() - start) as u128 != u128::from(height) * u128::from(width) * (channels * bytes) as u128 {
            return Err("its length does not fit its shape");
        }
        Ok(Self { file, width, height, channels, kind, bytes, start })
    }

    pub(crate) fn has_floats(&self) -> bool {
        self.kind == Kind::Float
    }

    /// Its pixels' bytes, if they are RGB or RGBA.
    pub(crate) fn colors(&self) -> Option<impl Iterator<Item = &[u8]>> {
        let are_colors = (self.kind, self.bytes) == (Kind::Unsigned, 1) && self.channels >= 3;
        are_colors.then(|| self.file[self.start..].chunks_exact(self.channels))
    }

    pub(crate) fn pixels(&self) -> impl Iterator<Item = Pixel<'_>> {
        self.file[self.start..].chunks_exact(self.channels * self.bytes).map(|bytes| Pixel { array: self, bytes })
    }

    fn number(&self, given: &[u8]) -> Number {
        let is_negative = self.kind == Kind::Signed && given[self.bytes - 1] >= 0x80;
        let mut bytes = [if is_negative { 0xff } else { 0 }; 16];
        bytes[..self.bytes].copy_from_slice(given);
        match (self.kind, self.bytes, i128::from_le_bytes(bytes)) {
            (Kind::Float, 4, bits) => Number::Float(f32::from_bits(bits as u32).into()),
            (Kind::Float, _, bits) => Number::Float(f64::from_bits(bits as u64)),
            (.., label) => Number::Label(label),
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Pixel<'a> {
    array: &'a Array,
    bytes: &'a [u8],
}

impl Pixel<'_> {
    pub(crate) fn numbers(self) -> impl Iterator<Item = Number> {
        self.bytes.chunks_exact(self.array.bytes).map(|bytes| self.array.number(bytes))
    }
}

impl fmt::Display for Pixel<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let text = |number| match number {
            Number::Float(value) if self.array.bytes == 4 => (value as f32).to_string(),
            Number::Float(value) => value.to_string(),
            Number::Label(label) => label.to_string(),
        };
        let texts = self.numbers().map(text).collect::<Vec<_>>().join(", ");
        if self.array.channels == 1 { out.write_str(&texts) } else { write!(out, "[{texts}]") }
    }
}
