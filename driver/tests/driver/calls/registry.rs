//! The driver's entry points as `gl.xml` describes them, and a way to call any of them.

use roxmltree::{Document, Node};
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::ffi::{CString, c_char};
use std::sync::LazyLock;

unsafe extern "C" {
    fn gouraud_get_proc_address(name: *const c_char) -> usize;
}

/// That of an entry point, or 0 if the driver does not offer it.
pub fn address(name: &str) -> usize {
    // SAFETY: the name is a C string.
    unsafe { gouraud_get_proc_address(CString::new(name).unwrap().as_ptr()) }
}

/// Whether the driver offers OpenGL 2.1 in this process.
pub fn has_shaders() -> bool {
    address("glCreateShader") != 0
}

#[derive(Clone, Copy, PartialEq)]
pub enum Type {
    Enum,
    Mask,
    /// Of this many bytes. Untyped memory is of bytes.
    Integer(usize),
    Float,
    Double,
}

impl Type {
    pub fn bytes(self) -> usize {
        match self {
            Self::Integer(bytes) => bytes,
            Self::Double => 8,
            _ => 4,
        }
    }

    /// A number as a register holds it.
    pub fn bits(self, value: f64) -> u64 {
        match self {
            Self::Float => (value as f32).to_bits().into(),
            Self::Double => value.to_bits(),
            _ => value as i64 as u64,
        }
    }
}

pub struct Param {
    pub name: String,
    /// For a pointer, what it points to.
    pub base: Type,
    pub is_unsigned: bool,
    /// For a pointer, the registry's formula for the number of values.
    pub len: Option<String>,
    /// The enumerants in the registry's group for it.
    pub group: Vec<u32>,
}

pub struct Command {
    pub name: String,
    pub params: Vec<Param>,
    address: usize,
}

pub struct Registry {
    pub commands: Vec<Command>,
    /// Places in `commands`, by the name without its types: `glVertex` has 24.
    pub families: BTreeMap<String, Vec<usize>>,
    /// The enumerants of the version and the extensions offered.
    pub enums: BTreeMap<String, u32>,
    pub values: Vec<u32>,
    names: HashMap<u32, Vec<String>>,
}

pub static REGISTRY: LazyLock<Registry> = LazyLock::new(Registry::read);

fn family(name: &str) -> &str {
    let typed = name.strip_suffix('v').unwrap_or(name);
    let plain = ["ub", "us", "ui", "b", "s", "i", "f", "d"].iter().find_map(|suffix| typed.strip_suffix(suffix));
    let sized = plain.and_then(|plain| plain.strip_suffix(['1', '2', '3', '4']));
    sized.or(plain.filter(|_| typed != name || name.ends_with(['i', 'f']))).unwrap_or(name)
}

fn child<'a>(node: Node<'a, '_>, tag: &str) -> Option<&'a str> {
    node.children().find(|child| child.has_tag_name(tag))?.text()
}

impl Registry {
    fn read() -> Self {
        let text =
            std::fs::read_to_string("/usr/share/khronos-api/gl.xml").expect("needs gl.xml (Debian: khronos-api)");
        let document = Document::parse(&text).unwrap();
        let all = |tag: &'static str| document.descendants().filter(move |node| node.has_tag_name(tag));
        let mut gl = gouraud::Context::state_only();
        if has_shaders() {
            gl.set_version(gouraud::GlVersion::V2_1).unwrap();
        }
        let number = gl.version().to_string();
        let versions = all("feature")
            .filter(|node| node.attribute("api") == Some("gl") && node.attribute("number") <= Some(&number));
        let offered = gl.get_string(gouraud::StringName::Extensions).unwrap();
        let extensions =
            all("extension").filter(|node| offered.split(' ').any(|it| node.attribute("name") == Some(it)));
        let required: HashSet<_> = versions
            .chain(extensions)
            .flat_map(|node| node.descendants())
            .filter_map(|it| it.attribute("name"))
            .collect();

        let (mut enums, mut names, mut groups) = (BTreeMap::new(), HashMap::new(), HashMap::new());
        for node in all("enum") {
            let name = node.attribute("name").unwrap();
            let Some(value) = node.attribute("value").filter(|_| required.contains(name)) else { continue };
            // `GL_TIMEOUT_IGNORED` has 64 bits.
            let value =
                value.strip_prefix("0x").map_or_else(|| value.parse(), |hex| u64::from_str_radix(hex, 16)).unwrap()
                    as u32;
            enums.insert(name.to_owned(), value);
            names.entry(value).or_insert_with(Vec::new).push(name.trim_end_matches("_EXT").to_owned());
            for group in node.attribute("group").unwrap_or_default().split(',') {
                groups.entry(Some(group)).or_insert_with(Vec::new).push(value);
            }
        }

        let param = |node: Node| {
            let stars: usize = node.children().filter_map(|part| part.text()).map(|it| it.matches('*').count()).sum();
            let ptype = child(node, "ptype").unwrap_or("void");
            let base = match ptype {
                _ if stars == 2 => Type::Integer(8),
                "GLenum" => Type::Enum,
                "GLbitfield" => Type::Mask,
                "GLfloat" | "GLclampf" => Type::Float,
                "GLdouble" | "GLclampd" => Type::Double,
                "void" | "GLbyte" | "GLubyte" | "GLboolean" | "GLchar" | "GLcharARB" => Type::Integer(1),
                "GLshort" | "GLushort" => Type::Integer(2),
                "GLintptr" | "GLsizeiptr" | "GLDEBUGPROC" | "GLsync" | "GLint64" | "GLuint64" => Type::Integer(8),
                _ => Type::Integer(4),
            };
            let len = (stars > 0).then(|| node.attribute("len").unwrap_or("1").to_owned());
            let group = groups.get(&node.attribute("group")).cloned().unwrap_or_default();
            Param {
                name: child(node, "name").unwrap().to_owned(),
                base,
                is_unsigned: ptype.starts_with("GLu"),
                len,
                group,
            }
        };
        let (mut commands, mut families) = (Vec::new(), BTreeMap::<_, Vec<_>>::new());
        for proto in all("proto") {
            let name = child(proto, "name").unwrap();
            let address = address(name);
            let is_alias = || commands.iter().any(|known: &Command| known.address == address);
            if address != 0 && !is_alias() {
                let params = proto.next_siblings().filter(|node| node.has_tag_name("param")).map(param).collect();
                families.entry(family(name).to_owned()).or_default().push(commands.len());
                commands.push(Command { name: name.to_owned(), params, address });
            }
        }
        let values = enums.values().copied().collect::<BTreeSet<_>>().into_iter().collect();
        Self { commands, families, values, enums, names }
    }

    pub fn command(&self, name: &str) -> &Command {
        let family = self.families[family(name)].iter().map(|&place| &self.commands[place]);
        family.into_iter().find(|command| command.name == name).unwrap()
    }

    /// The names of an enumerant.
    pub fn names(&self, value: u64) -> impl Iterator<Item = &str> + Clone {
        self.names.get(&(value as u32)).into_iter().flatten().map(String::as_str)
    }
}

impl Command {
    /// Calls it with each argument as [`Type::bits`] gives it. Returns the result's low 32 bits.
    ///
    /// On x86-64 and AArch64 Linux, integers and floats take their registers and stack slots apart from each other,
    /// and a function ignores arguments beyond its own. So one signature serves for all.
    ///
    /// # Safety
    /// Pointers must be valid as GL requires.
    pub unsafe fn call(&self, arguments: &[u64]) -> u32 {
        #[rustfmt::skip]
        type Any = unsafe extern "C" fn(u64, u64, u64, u64, u64, u64, u64, u64, u64, u64, u64, f64, f64, f64, f64, f64, f64) -> u32;
        let (mut integers, mut floats) = ([0; 11], [0; 6]);
        let mut places = [integers.iter_mut(), floats.iter_mut()];
        for (param, &argument) in self.params.iter().zip(arguments) {
            let is_float = param.len.is_none() && matches!(param.base, Type::Float | Type::Double);
            *places[usize::from(is_float)].next().unwrap() = argument;
        }
        let ([a, b, c, d, e, f, g, h, i, j, k], [u, v, w, x, y, z]) = (integers, floats.map(f64::from_bits));
        // SAFETY: the calling convention above, and the caller's promise.
        unsafe { std::mem::transmute::<usize, Any>(self.address)(a, b, c, d, e, f, g, h, i, j, k, u, v, w, x, y, z) }
    }
}

/// Calls GL with numbers, addresses and enumerants. Pointers must be valid: `gl!(glEnable(GL_FOG))`, `gl!(glClearIndex({ 1 }))`.
macro_rules! gl {
    ($name:ident($($argument:tt),*)) => {
        $crate::calls::registry::call_with_numbers(stringify!($name), &[$($crate::calls::registry::gl!(@ $argument)),*])
    };
    (@ $name:ident) => { f64::from($crate::calls::registry::REGISTRY.enums[stringify!($name)]) };
    (@ { $number:expr }) => { $number as f64 };
    (@ $number:literal) => { $number as f64 };
}
pub(crate) use gl;

pub fn call_with_numbers(name: &str, numbers: &[f64]) -> u32 {
    let command = REGISTRY.command(name);
    assert_eq!(command.params.len(), numbers.len(), "{name}");
    let bits =
        |(param, &number): (&Param, _)| if param.len.is_some() { number as u64 } else { param.base.bits(number) };
    // SAFETY: the promise that `gl!` asks for.
    unsafe { command.call(&command.params.iter().zip(numbers).map(bits).collect::<Vec<_>>()) }
}

/// What `read` stores at the address that it is given, or 0 if GL refuses it.
pub fn stored(read: impl FnOnce(usize) -> u32) -> [i32; 2] {
    let mut values = [0; 2];
    read(values.as_mut_ptr().expose_provenance());
    values
}
