//! Removes from a shader's text what one use of it does not need. Comments in the `.wgsl` files mark that:
//!
//! - `code //? CONDITION` keeps the line only if the condition holds.
//! - `//#if CONDITION`, `//#else` and `//#end` do so for a block.
//! - `//#each LIST` to `//#end` repeats a block for each number in the list. The number takes the place of `N`, where
//!   that is a word or follows an underscore.
//!
//! A condition is a list of terms that must all hold. A term is one or more names joined by `|`, each with an optional
//! `!`. Every name must be known, also in a part that is left out, so any one use of a file checks all its marks.

use std::borrow::Cow;
use std::str::Lines;

pub(super) struct Marks<'a> {
    /// `None` for an unknown name.
    pub holds: &'a dyn Fn(&str) -> Option<bool>,
    pub lists: &'a [(&'a str, Vec<usize>)],
}

impl Marks<'_> {
    /// Appends what is kept of `file` to `text`.
    ///
    /// # Panics
    /// At a mark that is misspelt or is not closed.
    pub fn apply(&self, file: &str, text: &mut String) {
        let end = self.block(&mut file.lines(), None, &mut Some(text));
        assert!(end.is_none(), "a shader has a stray {end:?}");
    }

    fn condition(&self, condition: &str) -> bool {
        let named = |name: &str| {
            let holds = (self.holds)(name.trim_start_matches('!'));
            holds.unwrap_or_else(|| panic!("a shader's mark has the unknown name {name}")) != name.starts_with('!')
        };
        let term = |term: &str| term.split('|').map(named).fold(false, |any, holds| any | holds);
        condition.split_whitespace().map(term).fold(true, |all, holds| all & holds)
    }

    /// Reads up to the mark that ends a block, and returns it. What is kept goes to `text`, if there is one.
    fn block<'a>(
        &self,
        lines: &mut Lines<'a>,
        number: Option<usize>,
        text: &mut Option<&mut String>,
    ) -> Option<&'a str> {
        while let Some(line) = lines.next() {
            let Some(mark) = line.strip_prefix("//#") else {
                let (code, condition) = line.split_once("//?").unwrap_or((line, ""));
                if let (true, Some(text)) = (self.condition(&numbered(condition, number)), &mut *text) {
                    text.extend([&*numbered(code, number), "\n"]);
                }
                continue;
            };
            let end = match mark.split_once(' ').unwrap_or((mark, "")) {
                ("end" | "else", "") => return Some(mark),
                ("if", condition) => {
                    let holds = self.condition(&numbered(condition, number));
                    let mut branch =
                        |keeps: bool| self.block(lines, number, &mut text.as_deref_mut().filter(|_| keeps));
                    branch(holds).and_then(|end| if end == "else" { branch(!holds) } else { Some(end) })
                }
                ("each", name) => {
                    let list = self.lists.iter().find(|list| list.0 == name);
                    for &number in &list.unwrap_or_else(|| panic!("a shader's mark has the unknown list {name}")).1 {
                        self.block(&mut lines.clone(), Some(number), text);
                    }
                    self.block(lines, Some(0), &mut None)
                }
                _ => panic!("a shader has the unknown mark {line}"),
            };
            assert!(end == Some("end"), "a shader's {line} has no //#end");
        }
        None
    }
}

fn numbered(text: &str, number: Option<usize>) -> Cow<'_, str> {
    let Some(number) = number.filter(|_| text.contains('N')) else { return text.into() };
    let pieces = text.split_inclusive(|letter: char| !letter.is_ascii_alphanumeric());
    let is_number = |rest: &&str| !rest.starts_with(|letter: char| letter.is_ascii_alphanumeric());
    pieces
        .map(|piece| {
            piece.strip_prefix('N').filter(is_number).map_or(Cow::from(piece), |rest| format!("{number}{rest}").into())
        })
        .collect::<String>()
        .into()
}

#[cfg(test)]
mod tests {
    use super::Marks;

    fn apply(file: &str) -> String {
        let holds =
            |name: &str| ["ON", "OFF", "UNIT_0", "UNIT_2"].contains(&name).then_some(name != "OFF" && name != "UNIT_0");
        let mut text = String::new();
        Marks { holds: &holds, lists: &[("UNIT", vec![0, 2])] }.apply(file, &mut text);
        text.split_whitespace().collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn lines_and_blocks_follow_their_conditions() {
        assert_eq!(apply("a //? ON !OFF\nb //? ON OFF\nc //? OFF|ON\n//#if OFF\nd\n//#else\ne\n//#end"), "a c e");
        assert_eq!(apply("//#each UNIT\nNONE[N] a_N\nb_N //? UNIT_N\n//#end"), "NONE[0] a_0 NONE[2] a_2 b_2");
    }

    #[test]
    fn a_mistake_is_an_error_even_where_nothing_is_kept() {
        for file in
            ["a //? ON|NO", "//#if OFF\na //? NO\n//#end", "//#fi ON", "//#if ON", "//#end", "//#each NO\n//#end"]
        {
            assert!(std::panic::catch_unwind(|| apply(file)).is_err(), "{file}");
        }
    }
}
