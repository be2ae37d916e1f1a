//! A suite's text, and the slips of editors and word processors that make it no TOML.

use std::ops::Range;
use std::path::Path;

/// Characters that look like those which TOML wants, with what each is and what to type.
const LOOKALIKES: [(&str, &str, &str); 6] = [
    ("\u{a0}\u{202f}\u{2007}", "a no-break space", "a plain space"),
    ("\u{2002}\u{2003}\u{2009}\u{3000}", "a typographic space", "a plain space"),
    ("\u{200b}\u{200e}\u{200f}\u{2060}\u{feff}\u{ad}", "an invisible character", "the line again"),
    ("“”„", "a curly quotation mark", "\""),
    ("‘’", "a curly apostrophe", "'"),
    ("–—−", "a dash", "-"),
];

pub(super) fn read(path: &Path) -> Result<String, String> {
    let bytes = std::fs::read(path).map_err(|error| format!("cannot read {}: {error}", path.display()))?;
    let is_utf16 = bytes.iter().take(4).any(|&byte| byte == 0);
    match String::from_utf8(bytes) {
        _ if is_utf16 => Err(format!("{} is in UTF-16; save it as UTF-8", path.display())),
        Ok(text) => Ok(text),
        Err(error) => {
            let line = line_at(error.as_bytes(), error.utf8_error().valid_up_to());
            Err(format!("{}, line {line}: this is not UTF-8; save the file in that encoding", path.display()))
        }
    }
}

/// Counted from 1.
pub(super) fn line_at(text: &[u8], offset: usize) -> usize {
    1 + text.iter().take(offset).filter(|&&byte| byte == b'\n').count()
}

/// The likely cause of a syntax error at `place`, where the parser's own words would not name it.
pub(super) fn cause(text: &str, place: Range<usize>) -> Option<String> {
    let line = text.trim_start_matches('\u{feff}').split('\n').nth(line_at(text.as_bytes(), place.start) - 1)?;
    // Within quotation marks, anything goes.
    let bare: String = line.split(['"', '\'']).step_by(2).collect();
    let bare = bare.split('#').next()?;
    let lookalike = |character: char| {
        let (_, what, instead) = LOOKALIKES.iter().find(|(characters, ..)| characters.contains(character))?;
        Some(format!("there is {what} (U+{:04X}); type {instead}", u32::from(character)))
    };
    let is_decimal_comma = |three: &[u8]| three[0].is_ascii_digit() && three[1] == b',' && three[2].is_ascii_digit();
    bare.chars().find_map(lookalike).or_else(|| {
        Some(
            match () {
                () if line.starts_with("```") => "this is a Markdown fence; delete the lines with ```",
                () if line.trim_end_matches('\r').contains('\r') => {
                    "lines end in a carriage return alone; save them with LF or CRLF"
                }
                () if !bare.contains(['[', '{']) && bare.as_bytes().windows(3).any(is_decimal_comma) => {
                    "a number has a comma; write a fraction as 0.01, and several frames as [10, 20]"
                }
                () if line.contains('\\') => {
                    "a backslash between double quotes starts an escape; write / in a path, or use 'single quotes'"
                }
                () => return None,
            }
            .to_owned(),
        )
    })
}
