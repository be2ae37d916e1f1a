//! Gives each pointer exactly the memory that the specification says its call touches.

use super::arguments::{number, setting};
use super::dice::Dice;
use super::memory::Arena;
use super::registry::{Command, Param, REGISTRY, Type, gl, stored};
use super::shaders;

/// Values beyond these are zeroes, or are left over from earlier calls.
const MOST_CHOSEN: u128 = 64;

pub struct Memory {
    /// One for each pointer of a call.
    arenas: [Arena; 6],
    arrays: Arena,
}

/// A call's arguments, by their names.
struct Call<'a>(&'a Command, &'a mut [u64]);

impl Call<'_> {
    fn place(&self, name: &str) -> Option<usize> {
        self.0.params.iter().position(|param| param.name == name && param.len.is_none())
    }

    fn get(&self, name: &str) -> Option<u64> {
        Some(self.1[self.place(name)?])
    }

    /// A size, or 0 for a negative one.
    fn size(&self, name: &str) -> Option<u128> {
        let (param, bits) = self.place(name).map(|place| (&self.0.params[place], self.1[place]))?;
        let value = match param.base.bytes() {
            8 => bits as i64,
            _ if param.is_unsigned => (bits as u32).into(),
            _ => (bits as i32).into(),
        };
        Some(value.max(0) as u128)
    }

    fn is(&self, name: &str, endings: &[&str]) -> bool {
        let mut names = REGISTRY.names(self.get(name).unwrap_or(u64::MAX));
        names.any(|name| endings.iter().any(|ending| name.ends_with(ending)))
    }

    /// The number for the first row that has an ending of the enumerant's name, or 1.
    fn by_name(&self, name: &str, rows: &[(u128, &[&str])]) -> u128 {
        rows.iter().find(|(_, endings)| self.is(name, endings)).map_or(1, |row| row.0)
    }

    fn type_bytes(&self) -> u128 {
        let packed = ["_8_8_8_8", "_8_8_8_8_REV", "_10_10_10_2", "_2_10_10_10_REV", "_24_8"];
        let short = ["SHORT", "2_BYTES", "_6_5", "_6_5_REV", "_4_4", "_4_4_REV", "_5_1", "_5_5_REV"];
        let words = ["INT", "FLOAT", "4_BYTES"];
        self.by_name(
            "type",
            &[(8, &["_24_8_REV"]), (2, &["HALF_FLOAT"]), (4, &words), (4, &packed), (3, &["3_BYTES"]), (2, &short)],
        )
    }

    fn map_components(&self) -> u128 {
        self.by_name("target", &[(4, &["_4"]), (3, &["_3", "NORMAL"]), (2, &["_2"])])
    }

    #[rustfmt::skip]
    fn parameter_count(&self) -> u128 {
        self.by_name("pname", &[
            (16, &["_MATRIX"]),
            (4, &["_COLOR", "AMBIENT", "DIFFUSE", "SPECULAR", "EMISSION", "POSITION", "_PLANE", "_COORDS", "VIEWPORT"]),
            (4, &["COLOR_CLEAR_VALUE", "ACCUM_CLEAR_VALUE", "COLOR_WRITEMASK", "SCISSOR_BOX", "MAP2_GRID_DOMAIN"]),
            (4, &["SWIZZLE_RGBA"]),
            (3, &["SPOT_DIRECTION", "COLOR_INDEXES", "DISTANCE_ATTENUATION", "CURRENT_NORMAL", "TEXTURE_FORMATS"]),
            (2, &["_RANGE", "POLYGON_MODE", "VIEWPORT_DIMS", "MAP1_GRID_DOMAIN", "MAP2_GRID_SEGMENTS"]),
        ])
    }

    fn direction(&self) -> &'static str {
        if self.0.name.starts_with("glGet") || self.0.name == "glReadPixels" { "PACK" } else { "UNPACK" }
    }

    /// Whether the pointer is to an image, and a pixel buffer is known to be bound.
    fn is_offset(&self, param: &Param) -> bool {
        let is_image = ["pixels", "bitmap", "mask", "img"].contains(&param.name.as_str())
            || ["glCompressed", "glPixelMap", "glGetPixelMap"].iter().any(|start| self.0.name.starts_with(start));
        let binding = REGISTRY.enums[&format!("GL_PIXEL_{}_BUFFER_BINDING_ARB", self.direction())];
        is_image && stored(|at| gl!(glGetIntegerv({ binding }, { at })))[0] != 0
    }

    /// Section 3.6.4 of the specification.
    fn image_bytes(&self, [width, height]: [u128; 2], depth: Option<u128>) -> u128 {
        let direction = self.direction();
        let [row_length, image_height, skip_pixels, skip_rows, skip_images, alignment] =
            ["ROW_LENGTH", "IMAGE_HEIGHT", "SKIP_PIXELS", "SKIP_ROWS", "SKIP_IMAGES", "ALIGNMENT"].map(|name| {
                let pname = REGISTRY.enums[&format!("GL_{direction}_{name}")];
                stored(|at| gl!(glGetIntegerv({ pname }, { at })))[0] as u128
            });
        if alignment == 0 {
            // The state cannot be read between Begin and End, yet a list being compiled would copy the image.
            return u128::MAX;
        }
        let components = self.by_name(
            "format",
            &[(4, &["RGBA", "BGRA", "ABGR"]), (3, &["RGB", "BGR"]), (2, &["LUMINANCE_ALPHA", "GL_RG"])],
        );
        let bits = match () {
            () if self.place("type").is_none() || self.is("type", &["BITMAP"]) => 1,
            () if self.is("type", &["BYTE", "SHORT", "INT", "FLOAT"]) => 8 * components * self.type_bytes(),
            () => 8 * self.type_bytes(),
        };
        let or = |given, default| if given > 0 { given } else { default };
        let row = (or(row_length, width) * bits).div_ceil(8).next_multiple_of(alignment);
        if width * height * depth.unwrap_or(1) == 0 {
            return 0;
        }
        let earlier_images = depth.map_or(0, |depth| skip_images + depth - 1);
        let earlier_rows = earlier_images * or(image_height, height) + skip_rows + height - 1;
        earlier_rows * row + ((skip_pixels + width) * bits).div_ceil(8)
    }

    /// How many values the call touches through a pointer.
    fn count(&self, param: &Param, len: &str) -> u128 {
        let size = |name: &str| self.size(name);
        let [target, level] = ["target", "level"].map(|name| self.get(name).unwrap_or(0) as i32);
        match (len, param.name.as_str()) {
            ("COMPSIZE(pname)", _) => self.parameter_count(),
            // That of the largest uniform.
            ("COMPSIZE(program,location)" | "COMPSIZE(programObj,location)", _) => 16,
            (_, "value") if self.0.name.starts_with("glUniform") => {
                size("count").unwrap() * len.split('*').nth(1).map_or(1, |each| each.parse().unwrap())
            }
            ("COMPSIZE(map)", _) => {
                let pname = self.get("map").unwrap() + 0x40;
                let is_map = self.is("map", &["_TO_I", "_TO_S", "_TO_R", "_TO_G", "_TO_B", "_TO_A"]);
                if is_map { stored(|at| gl!(glGetIntegerv({ pname }, { at })))[0] as u128 } else { 0 }
            }
            ("COMPSIZE(target,query)", _) => {
                let orders = stored(|at| gl!(glGetMapiv({ target }, GL_ORDER, { at }))).map(|order| order as u128);
                let dimensions = if orders[1] > 0 { 2 } else { 1 };
                let coefficients = orders[0] * orders[1].max(1) * self.map_components();
                self.by_name("query", &[(coefficients, &["COEFF"]), (2 * dimensions, &["DOMAIN"]), (dimensions, &[""])])
            }
            ("COMPSIZE(target,level,format,type)", _) => {
                let extent = |name: &str| {
                    let pname = REGISTRY.enums[name];
                    stored(|at| gl!(glGetTexLevelParameteriv({ target }, { level }, { pname }, { at })))[0] as u128
                };
                let depth = self.is("target", &["_3D"]).then(|| extent("GL_TEXTURE_DEPTH"));
                self.image_bytes(["GL_TEXTURE_WIDTH", "GL_TEXTURE_HEIGHT"].map(extent), depth)
            }
            (_, "pixels" | "bitmap") => {
                self.image_bytes(["width", "height"].map(|name| size(name).unwrap_or(1)), size("depth"))
            }
            (_, "mask") => self.image_bytes([32; 2], None),
            (_, "img") => {
                let size =
                    |at| gl!(glGetTexLevelParameteriv({ target }, { level }, GL_TEXTURE_COMPRESSED_IMAGE_SIZE, { at }));
                stored(size)[0] as u128
            }
            // A text with a negative length ends at a zero, which `point` puts last.
            (_, "buf" | "message" | "label") if self.place("length").is_some() => size("length").unwrap().max(1),
            (_, "lists") => size("n").unwrap() * self.type_bytes(),
            ("COMPSIZE(count,type)", _) => size("count").unwrap() * self.type_bytes(),
            (_, "points") => {
                let reach = |[stride, order]: [&str; 2]| Some(size(stride)? * size(order)?.saturating_sub(1));
                let axes = [["stride", "order"], ["ustride", "uorder"], ["vstride", "vorder"]];
                axes.into_iter().filter_map(reach).sum::<u128>() + self.map_components()
            }
            _ => len.parse().ok().or_else(|| self.size(len)).unwrap_or_else(|| panic!("{}: {len}", self.0.name)),
        }
    }

    /// Shrinks work that is legal but takes seconds. What lies past the limits stays.
    fn spare_time(&mut self) {
        let pixels: u128 = ["width", "height", "depth"].iter().filter_map(|name| self.size(name)).product();
        let is_slow = |name: &str| match name {
            "height" | "depth" => self.0.name.contains("Image") && (1 << 17..=1 << 27).contains(&pixels),
            "count" if self.0.name.starts_with("glShaderSource") => self.size(name) > Some(MOST_CHOSEN),
            "count" => (1 << 13..=1 << 28).contains(&self.size(name).unwrap_or(0)),
            "n" => self.0.name != "glGenTextures" && self.size(name) > Some(1 << 17),
            "width" => self.0.name.starts_with("glRenderbuffer") && (1 << 17..=1 << 27).contains(&pixels),
            "drawcount" => self.size(name) > Some(MOST_CHOSEN),
            "size" => (1 << 17..=1 << 30).contains(&self.size(name).unwrap_or(0)),
            "i2" | "j2" => (19..1 << 17).contains(&self.size(name).unwrap_or(0)),
            _ => false,
        };
        let slow: Vec<_> = self.0.params.iter().map(|param| param.len.is_none() && is_slow(&param.name)).collect();
        self.1.iter_mut().zip(slow).filter(|(_, slow)| *slow).for_each(|(argument, _)| *argument = 2);
    }
}

/// The name of a variable, if the parameter is one.
fn text_for(dice: &mut Dice, command: &Command, param: &Param) -> Option<&'static str> {
    (param.name == "name" && command.name.contains("Location")).then(|| dice.pick(shaders::NAMES))
}

/// An array of `count` pointers to the sources of shaders.
fn sources(dice: &mut Dice, arena: &Arena, count: u128) -> u64 {
    let mut source = || if dice.one_in(16) { 0 } else { dice.pick(&shaders::SOURCES).as_ptr().expose_provenance() };
    arena.last(count * 8, &(0..count).flat_map(|_| source().to_ne_bytes()).collect::<Vec<_>>())
}

extern "C" fn ignore_message() {}

impl Memory {
    pub fn new(dice: &mut Dice) -> Self {
        let memory = Self { arenas: std::array::from_fn(|_| Arena::new()), arrays: Arena::new() };
        let mut dice = dice.fork();
        let floats: Vec<_> = (0..256).map(|_| number(&mut dice, Type::Float) as u32).collect();
        memory.arrays.last(Arena::SIZE as u128, &floats.into_iter().flat_map(u32::to_ne_bytes).collect::<Vec<_>>());
        memory
    }

    /// An array that holds any element, or an offset into a buffer.
    fn array(&self, dice: &mut Dice, stride: u128) -> u64 {
        let start = if stride >= 1024 || dice.one_in(4) { 0 } else { self.arrays.last(Arena::SIZE as u128, &[]) };
        start + dice.pick(&[0, 0, 0, 1, 4, 64])
    }

    /// Fills in the pointers among `arguments`.
    pub fn point(&self, dice: &mut Dice, command: &Command, arguments: &mut [u64]) {
        let mut call = Call(command, arguments);
        call.spare_time();
        if let Some(place) = call.place("callback") {
            call.1[place] = dice.pick(&[0, ignore_message as *const () as u64]);
        }
        let pointers = command.params.iter().enumerate().filter_map(|(i, param)| Some((i, param, param.len.as_ref()?)));
        for ((place, param, len), arena) in pointers.zip(&self.arenas) {
            if let Some(text) = text_for(dice, command, param) {
                call.1[place] = arena.last(text.len() as u128 + 1, format!("{text}\0").as_bytes());
                continue;
            }
            if command.name.starts_with("glShaderSource") {
                call.1[place] =
                    if param.name == "string" { sources(dice, arena, call.size("count").unwrap()) } else { 0 };
                continue;
            }
            if param.name == "pointer" && !command.name.starts_with("glGet") {
                call.1[place] = self.array(dice, call.size("stride").unwrap());
                continue;
            }
            let (count, bytes) = (call.count(param, len), param.base.bytes());
            let mut forked = (count > 4).then(|| dice.fork());
            let mut value = || match (&mut forked, param.name.as_str()) {
                (Some(forked), "pixels" | "bitmap" | "mask" | "data") => forked.bits(bytes),
                (Some(forked), "indices") if bytes == 8 => self.array(forked, 0),
                (None, "indices") if bytes == 8 => self.array(dice, 0),
                (None, "params") if count == 1 => setting(dice, param.base),
                (Some(forked), _) => number(forked, param.base),
                (None, _) => number(dice, param.base),
            };
            let mut contents: Vec<_> =
                (0..count.min(MOST_CHOSEN)).flat_map(|_| value().to_le_bytes().into_iter().take(bytes)).collect();
            if call.size("length") == Some(0) {
                contents.fill(0);
            }
            call.1[place] = match dice.one_in(24) {
                true => 0,
                false if call.is_offset(param) && !dice.one_in(8) => dice.pick(&[0, 0, 1, 4, 252]),
                false => arena.last(count * bytes as u128, &contents),
            };
        }
    }
}
