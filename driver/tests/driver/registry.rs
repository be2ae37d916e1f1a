//! The entry-point tables and the enums, held against Khronos's `gl.xml`.

use crate::support::{driver, in_own_process, in_repository};
use gouraud::{Context, GlVersion, StringName};
use roxmltree::{Document, Node};
use std::collections::{BTreeSet, HashMap};
use std::ffi::CString;
use std::path::Path;
use std::sync::LazyLock;

/// Implementations offer these and programs ask for them, but the registry lacks them. They have no calls.
const UNREGISTERED: &[&str] = &["GL_EXT_texture_edge_clamp", "GL_EXT_texture_rectangle"];

/// OpenGL 2.0's names for calls of our extensions. Programs that have found the extension often use them.
const LATER_NAMES: [&str; 2] = ["glDrawBuffers", "glBlendEquationSeparate"];

static REGISTRY: LazyLock<Document> = LazyLock::new(|| {
    let text = std::fs::read_to_string("/usr/share/khronos-api/gl.xml");
    Document::parse(text.expect("this test needs gl.xml (Debian: khronos-api)").leak()).unwrap()
});

static COMMANDS: LazyLock<HashMap<&str, Element>> = LazyLock::new(|| {
    let name = |proto: Element| elements(proto, "name").next().unwrap().text().unwrap();
    elements(REGISTRY.root(), "proto").map(|proto| (name(proto), proto.parent().unwrap())).collect()
});

/// Calls with a method of another name, though the registry does not make them aliases.
const OTHER_METHODS: [(&str, &str); 7] = [
    ("glSamplerParameterIiv", "sampler_parameter_integers"),
    ("glSamplerParameterIuiv", "sampler_parameter_integers"),
    ("glGetSamplerParameterIiv", "get_sampler_parameter_integers"),
    ("glGetSamplerParameterIuiv", "get_sampler_parameter_integers"),
    ("glGetAttachedObjectsARB", "get_attached_shaders"),
    ("glGetObjectParameterfvARB", "get_object_parameteriv_arb"),
    ("glGetBufferPointerv", "mapped_address"),
];

type Element = Node<'static, 'static>;

fn elements(within: Element, tag: &'static str) -> impl Iterator<Item = Element> {
    within.descendants().filter(move |node| node.has_tag_name(tag))
}

/// The commands of this version, of those before it and of every extension that it advertises.
fn required_commands(version: GlVersion) -> BTreeSet<&'static str> {
    let (mut gl, number) = (Context::state_only(), version.to_string());
    gl.set_version(version).unwrap();
    let is_ours = |node: &Element| node.attribute("api") == Some("gl") && node.attribute("number") <= Some(&number);
    let mut parts: Vec<_> = elements(REGISTRY.root(), "feature").filter(is_ours).collect();
    let extensions: HashMap<_, _> =
        elements(REGISTRY.root(), "extension").map(|node| (node.attribute("name"), node)).collect();
    for name in gl.get_string(StringName::Extensions).unwrap().split_whitespace() {
        let extension = extensions.get(&Some(name));
        assert_eq!(extension.is_none(), UNREGISTERED.contains(&name), "{name}");
        parts.extend(extension);
    }
    let is_for_desktop = |block: &Element| block.attribute("api").is_none_or(|api| api == "gl");
    let blocks = parts.into_iter().flat_map(|part| elements(part, "require")).filter(is_for_desktop);
    let commands = blocks.flat_map(|block| elements(block, "command"));
    // `ARB_draw_elements_base_vertex` has its instanced call only where there is instancing.
    commands
        .filter_map(|command| command.attribute("name"))
        .chain(LATER_NAMES)
        .chain((version >= GlVersion::V2_1).then_some("glClampColor"))
        .filter(|name| !name.contains("InstancedBaseVertex"))
        .collect()
}

fn sources(folder: &Path) -> String {
    let read = |entry: std::io::Result<std::fs::DirEntry>| {
        let path = entry.unwrap().path();
        if path.is_dir() { sources(&path) } else { std::fs::read_to_string(path).unwrap() }
    };
    std::fs::read_dir(folder).unwrap().map(read).collect()
}

/// A row of an `entry_points!` table.
struct Row {
    /// The first is the one without a suffix.
    names: Vec<String>,
    /// The result's type or `()`, then the arguments'.
    types: Vec<String>,
    action: String,
}

fn rows() -> Vec<Row> {
    let row = |text: &str| {
        let (head, action) = text.split_once("=>").unwrap();
        let (names, rest) = head.split_once('(').unwrap();
        let (arguments, result) = rest.rsplit_once(')').unwrap();
        let (name, suffixes) = names.split_once(' ').unwrap_or((names, ""));
        let arguments = arguments.split(',').filter_map(|argument| Some(argument.split_once(':')?.1));
        let result = result.split_once("->").map_or("()", |(_, result)| result);
        Row {
            names: [""]
                .into_iter()
                .chain(suffixes.split_whitespace())
                .map(|suffix| format!("gl{name}{suffix}"))
                .collect(),
            types: [result].into_iter().chain(arguments).map(|name| name.trim().to_owned()).collect(),
            action: action.trim().to_owned(),
        }
    };
    let text = sources(&in_repository("driver/src/gl"));
    let tables = text.split("\nentry_points! {").skip(1).map(|table| table.split("\n}").next().unwrap());
    tables.flat_map(|table| table.split("\n        gl").skip(1)).map(row).collect()
}

/// How a row's type is passed: its depth of pointers, and what they lead to.
fn passed_as(row_type: &str) -> (usize, &str) {
    let pointee = ["Pointer<", "[", "*mut ", "*const "].iter().find_map(|start| row_type.strip_prefix(start));
    match (pointee, row_type) {
        (Some(pointee), _) => {
            let (depth, base) = passed_as(pointee.split([';', '>']).next().unwrap());
            // A pointer to an array is one to its first value.
            (depth + usize::from(!pointee.starts_with('[')), base)
        }
        (None, "ArrayPointer" | "SyncHandle") => (1, "()"),
        (None, "c_void") => (0, "()"),
        (None, "bool" | "c_char") => (0, "u8"),
        (None, "DebugProc") => (0, "GLDEBUGPROC"),
        (None, name) if ["StateName", "Format", "Switch"].contains(&name) || name.starts_with("Enum") => (0, "u32"),
        (None, name) => (0, name),
    }
}

/// [`passed_as`] for a `proto` or `param` of the registry.
fn declared_as(declaration: Element) -> (usize, &'static str) {
    let base = elements(declaration, "ptype").next().and_then(|node| node.text()).unwrap_or("void");
    let base = match base.trim_end_matches("ARB") {
        "GLsync" => return (1, "()"),
        "void" => "()",
        "GLint64" => "i64",
        "GLuint64" => "u64",
        "GLbyte" => "i8",
        "GLubyte" | "GLboolean" | "GLchar" => "u8",
        "GLshort" => "i16",
        "GLushort" => "u16",
        "GLint" | "GLsizei" => "i32",
        "GLuint" | "GLhandle" | "GLenum" | "GLbitfield" => "u32",
        "GLintptr" | "GLsizeiptr" => "isize",
        "GLfloat" | "GLclampf" => "f32",
        "GLdouble" | "GLclampd" => "f64",
        other => other,
    };
    (declaration.children().filter_map(|node| node.text()).map(|text| text.matches('*').count()).sum(), base)
}

#[test]
fn every_required_command_is_exported_and_no_other() {
    let (required, rows) = (required_commands(GlVersion::V2_1), rows());
    let offered: BTreeSet<&str> = rows.iter().flat_map(|row| &row.names).map(String::as_str).collect();
    assert_eq!(required.symmetric_difference(&offered).collect::<Vec<_>>(), [&""; 0]);
    let path = CString::new(driver().into_os_string().into_encoded_bytes()).unwrap();
    // SAFETY: the path is a C string, and loading the driver runs none of its code.
    let library = unsafe { libc::dlopen(path.as_ptr(), libc::RTLD_NOW | libc::RTLD_LOCAL) };
    assert!(!library.is_null());
    for name in required {
        // SAFETY: the library is open and the name is a C string.
        let address = unsafe { libc::dlsym(library, CString::new(name).unwrap().as_ptr()) };
        assert!(!address.is_null(), "{name} is not exported");
    }
}

#[test]
fn only_the_commands_of_1_5_are_found_at_1_5() {
    in_own_process(&[("GOURAUD_GL", "1.5")], || {
        let found: BTreeSet<_> =
            COMMANDS.keys().copied().filter(|name| crate::calls::registry::address(name) != 0).collect();
        assert_eq!(required_commands(GlVersion::V1_5).symmetric_difference(&found).collect::<Vec<_>>(), [&""; 0]);
    });
}

#[test]
fn every_row_calls_the_method_of_its_name() {
    for Row { names, action, .. } in rows() {
        let (name, action) = (names[0].as_str(), action.replace('_', ""));
        let calls = |name: &str| {
            let method = name.trim_start_matches("gl").replace('_', "").to_lowercase();
            action.starts_with(&format!("{method};")) || action.contains(&format!("gl.{method}("))
        };
        let alias = elements(COMMANDS[name], "alias").find_map(|alias| alias.attribute("name"));
        let other_method = OTHER_METHODS.iter().find(|pair| pair.0 == name).map(|pair| pair.1);
        assert!(calls(name) || alias.or(other_method).is_some_and(calls), "{name}");
    }
}

#[test]
fn every_row_has_the_registrys_types() {
    for row in rows() {
        for name in &row.names {
            let declarations =
                COMMANDS[name.as_str()].children().filter(|node| ["proto", "param"].contains(&node.tag_name().name()));
            let declared: Vec<_> = declarations.map(declared_as).collect();
            let passed: Vec<_> = row.types.iter().map(|name| passed_as(name)).collect();
            let is_bytes = |base: &&str| ["()", "u8"].contains(base);
            let agree = |(declared, passed): (&(usize, &str), &(usize, &str))| {
                // Untyped memory is taken as bytes. The extension has the internal format as an enum, and GL as a number.
                declared == passed
                    || declared.0 == passed.0 && declared.0 > 0 && [declared.1, passed.1].iter().all(is_bytes)
                    || name == "glTexImage3DEXT" && (*declared, *passed) == ((0, "u32"), (0, "i32"))
            };
            let all_agree = declared.len() == passed.len() && declared.iter().zip(&passed).all(agree);
            assert!(all_agree, "{name} is declared with {declared:?}, and its row has {passed:?}");
        }
    }
}

#[test]
fn every_enumerant_has_the_registrys_value() {
    let number = |text: &str| {
        let digits = text.replace('_', "");
        digits.strip_prefix("0x").map_or_else(|| digits.parse(), |hex| u64::from_str_radix(hex, 16)).ok()
    };
    let defined =
        elements(REGISTRY.root(), "enum").filter_map(|node| node.attribute("name").zip(node.attribute("value")));
    let values: HashMap<_, _> = defined.map(|(name, value)| (name, number(value))).collect();
    let text = sources(&in_repository("src"));
    let words: Vec<_> = text.split_whitespace().map(|word| word.trim_matches(['`', ',', ';'])).collect();
    let mut checked = 0;
    for window in words.windows(5) {
        // A row of `gl_enum!`, or a mask's bit with its doc comment.
        let (["=", name, value, ..] | [name, "const", _, "=", value]) = window else { continue };
        if name.starts_with("GL_") && value.starts_with("0x") {
            assert_eq!(values.get(name), Some(&number(value)), "{name}");
            checked += 1;
        }
    }
    assert!(checked > 700, "only {checked} were found");
}
