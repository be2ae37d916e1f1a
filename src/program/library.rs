//! Makes a shader of the declarations that it needs, out of our `.wgsl` files. Drivers compile less text sooner, and
//! WGSL's own constants cannot remove a binding, an attribute or a varying.
//!
//! A *switch* is a constant of type `bool` whose value the caller gives. A condition is made of switches, `!`, `&&`
//! and `||`, without brackets.
//!
//! - Only the declarations that the entry point reaches are kept.
//! - An `if` statement whose condition is made of switches becomes the branch that is taken. It must start its line,
//!   and either end there or close its braces at its own indentation.
//! - `//#if CONDITION`, `//#else` and `//#end` choose among whole declarations of one name.
//! - A declaration whose name ends in `_N` is a template. A use of `name_2` declares it with 2 in the place of each `N`.

use rustc_hash::{FxHashMap, FxHashSet};
use std::borrow::Cow;

/// What the files leave to the caller. Each method returns `None` for a name that is not its own.
pub(crate) trait Definitions {
    fn switch(&self, name: &str) -> Option<bool>;

    /// WGSL that declares `name`.
    fn declaration(&self, _name: &str) -> Option<String> {
        None
    }
}

impl<F: Fn(&str) -> Option<bool>> Definitions for F {
    fn switch(&self, name: &str) -> Option<bool> {
        self(name)
    }
}

struct Declaration {
    /// Those of the marks around it, each with the value that it must have.
    conditions: Vec<(&'static str, bool)>,
    /// Without comments.
    text: String,
}

/// The declarations of some files, by name.
pub(crate) struct Library(FxHashMap<String, Vec<Declaration>>);

impl Library {
    /// # Panics
    /// At a mark that is misspelt, not closed, or inside a declaration.
    pub fn new(files: &[&'static str]) -> Self {
        let mut declarations = FxHashMap::<_, Vec<_>>::default();
        let (mut conditions, mut text, mut depth) = (Vec::new(), String::new(), 0);
        for line in files.iter().flat_map(|file| file.lines()) {
            if let Some(mark) = line.strip_prefix("//#") {
                assert!(text.is_empty(), "a shader has {line} inside a declaration");
                match (mark.strip_prefix("if "), conditions.last_mut()) {
                    (Some(condition), _) => conditions.push((condition, true)),
                    (None, Some((_, wanted))) if mark == "else" => *wanted = false,
                    (None, Some(_)) if mark == "end" => _ = conditions.pop(),
                    _ => panic!("a shader has the stray mark {line}"),
                }
            }
            let code = line.split("//").next().unwrap_or_default().trim_end();
            if code.is_empty() {
                continue;
            }
            text.extend([code, "\n"]);
            depth += code.bytes().map(|byte| i32::from(byte == b'{') - i32::from(byte == b'}')).sum::<i32>();
            if depth == 0 && code.ends_with([';', '}']) {
                let name = declared_name(&text).to_owned();
                let declaration = Declaration { conditions: conditions.clone(), text: std::mem::take(&mut text) };
                declarations.entry(name).or_default().push(declaration);
            }
        }
        assert!(conditions.is_empty() && text.is_empty(), "a shader ends inside a mark or a declaration");
        Self(declarations)
    }

    /// A module with these entry points.
    pub fn link(&self, entry_points: &[&str], definitions: &dyn Definitions) -> String {
        let mut wanted: Vec<String> = entry_points.iter().map(|&name| name.to_owned()).collect();
        let (mut seen, mut module): (FxHashSet<String>, _) = (wanted.iter().cloned().collect(), String::new());
        while let Some(name) = wanted.pop() {
            let start = module.len();
            match (self.find(&name, definitions), definitions.switch(&name)) {
                (Some(text), _) => fold(&text, definitions, &mut module),
                (None, Some(value)) => module += &format!("const {name} = {value};\n"),
                (None, None) => module.extend(definitions.declaration(&name)),
            }
            for used in names(&module[start..]) {
                if !seen.contains(used) {
                    seen.insert(used.to_owned());
                    wanted.push(used.to_owned());
                }
            }
        }
        module
    }

    fn find(&self, name: &str, definitions: &dyn Definitions) -> Option<Cow<'_, str>> {
        let (choices, number) = match self.0.get(name) {
            Some(choices) => (choices, None),
            None => {
                let (stem, number) = name.rsplit_once('_').filter(|(_, number)| number.parse::<u8>().is_ok())?;
                (self.0.get(&format!("{stem}_N"))?, Some(number))
            }
        };
        let holds = |&(condition, wanted): &(&str, bool)| {
            let value = evaluate(&numbered(condition, number), definitions);
            value.unwrap_or_else(|| panic!("a shader's mark has an unknown switch: {condition}")) == wanted
        };
        choices.iter().find(|choice| choice.conditions.iter().all(holds)).map(|choice| numbered(&choice.text, number))
    }
}

fn is_in_name(letter: char) -> bool {
    letter.is_ascii_alphanumeric() || letter == '_'
}

/// The words of some code, but for numbers and members.
fn names(code: &str) -> impl Iterator<Item = &str> {
    let paths = code.split(|letter| !is_in_name(letter) && letter != '.');
    paths.filter_map(|path| path.split('.').next()).filter(|word| word.starts_with(char::is_alphabetic))
}

fn declared_name(declaration: &str) -> &str {
    let mut words = names(declaration).skip_while(|word| !["fn", "struct", "const", "var", "alias"].contains(word));
    let is_address_space = |word: &&str| ["uniform", "storage", "private", "read", "read_write"].contains(word);
    words.next();
    words.find(|word| !is_address_space(word)).unwrap_or_else(|| panic!("a shader declares nothing in {declaration}"))
}

fn numbered<'a>(text: &'a str, number: Option<&str>) -> Cow<'a, str> {
    let Some(number) = number else { return text.into() };
    let mut result = String::with_capacity(text.len());
    for piece in text.split_inclusive(|letter| !is_in_name(letter)) {
        let word = piece.trim_end_matches(|letter| !is_in_name(letter));
        match word.strip_suffix('N').filter(|stem| stem.is_empty() || stem.ends_with('_')) {
            Some(stem) => result.extend([stem, number, &piece[word.len()..]]),
            None => result.push_str(piece),
        }
    }
    result.into()
}

/// `None` unless it is made of switches.
fn evaluate(condition: &str, definitions: &dyn Definitions) -> Option<bool> {
    let term = |term: &str| Some(definitions.switch(term.trim_start_matches('!'))? != term.starts_with('!'));
    let all = |terms: &str| terms.split(" && ").try_fold(true, |all, next| Some(all & term(next)?));
    condition.split(" || ").try_fold(false, |any, next| Some(any | all(next)?))
}

/// An `if` statement of switches that is being read.
struct Choice<'a> {
    indentation: &'a str,
    keeps_branch: bool,
    has_kept: bool,
}

/// Appends `text` to `module`, without the branches that switches rule out.
fn fold(text: &str, definitions: &dyn Definitions, module: &mut String) {
    let test = |code: &str| {
        let (condition, body) = code.strip_prefix("if ")?.split_once(" {")?;
        Some((evaluate(condition, definitions)?, code.len() - body.len() - 1))
    };
    let mut open: Vec<Choice> = Vec::new();
    for line in text.lines() {
        let (indentation, code) = line.split_at(line.len() - line.trim_start().len());
        let mut kept = line;
        if let Some(choice) = open.last_mut().filter(|choice| choice.indentation == indentation) {
            module.push_str(if choice.keeps_branch { "}\n" } else { "" });
            let Some(next) = code.strip_prefix("} else ") else {
                open.pop();
                continue;
            };
            let holds = next == "{" || test(next).unwrap_or_else(|| panic!("a shader mixes conditions: {code}")).0;
            choice.keeps_branch = holds && !choice.has_kept;
            choice.has_kept |= holds;
            kept = "{";
        } else if open.last().is_none_or(|choice| choice.keeps_branch)
            && let Some((holds, brace)) = test(code)
        {
            kept = &code[brace..];
            if kept == "{" {
                open.push(Choice { indentation, keeps_branch: holds, has_kept: holds });
            } else if !holds {
                continue;
            }
        }
        if open.last().is_none_or(|choice| choice.keeps_branch) {
            module.extend([kept, "\n"]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Library;

    fn link(file: &'static str) -> String {
        let switch = |name: &str| ["ON", "OFF", "UNIT_0", "UNIT_2"].contains(&name).then(|| name.ends_with(['N', '2']));
        Library::new(&[file]).link(&["main"], &switch).split_whitespace().collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn only_the_branches_that_are_taken_and_what_they_use_are_kept() {
        let file = "const A = 1;\nconst B = 2; // Unused.\nfn main() {\n  if OFF {\n    if ON {\n      B;\n    }\n  \
            } else if ON && !OFF {\n    A;\n    if OFF { B; }\n  } else {\n    B;\n  }\n  if x.B { ON; }\n}";
        assert_eq!(link(file), "fn main() { { A; } if x.B { ON; } } const ON = true; const A = 1;");
    }

    #[test]
    fn a_template_is_declared_for_each_number_that_is_used() {
        let file = "//#if UNIT_N || OFF\nconst a_N = N;\n//#else\nconst a_N = NONE;\n//#end\nfn main() { a_0; a_2; }";
        assert_eq!(link(file), "fn main() { a_0; a_2; } const a_2 = 2; const a_0 = NONE;");
    }

    #[test]
    fn a_wrong_mark_is_an_error() {
        for file in
            ["//#if NO\nfn main() {}\n//#end", "//#fi ON", "//#if ON", "//#end", "fn a() {\n//#if ON\n}\n//#end"]
        {
            assert!(std::panic::catch_unwind(|| link(file)).is_err(), "{file}");
        }
    }
}
