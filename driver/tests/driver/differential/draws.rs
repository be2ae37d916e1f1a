//! Primitives from arrays, from Begin/End, and as textured rectangles.

use super::buffers::{Attribute, Attribute::*, walk};
use super::script::{Script, call, pick, set};
use fastrand::Rng;

const MODES: [&str; 12] = [
    "GL_POINTS",
    "GL_LINES",
    "GL_LINE_STRIP",
    "GL_LINE_LOOP",
    "GL_TRIANGLES",
    "GL_TRIANGLES",
    "GL_TRIANGLES",
    "GL_TRIANGLE_STRIP",
    "GL_TRIANGLE_FAN",
    "GL_POLYGON",
    "GL_QUADS",
    "GL_QUAD_STRIP",
];

pub fn random_color(random: &mut Rng) -> String {
    let [red, green, blue, alpha] = [(); 4].map(|_| 17 * random.u8(..16));
    format!("glColor4ub({red}, {green}, {blue}, {alpha})")
}

impl Script {
    fn choose_mode(&self, random: &mut Rng) -> &'static str {
        pick(random, &MODES[if self.uses("points and lines") { 0 } else { 4 }..])
    }

    /// Switches on the stages that read these attributes, and switches off the others.
    pub fn shade_with(&mut self, attributes: &[Attribute], random: &mut Rng) {
        for (attribute, capability) in [(Normal, "GL_LIGHTING"), (SecondaryColor, "GL_COLOR_SUM"), (FogCoord, "GL_FOG")]
        {
            self.enable(capability, attributes.contains(&attribute));
        }
        for unit in 0..2 {
            let texture = attributes.contains(&TexCoord(unit)).then(|| random.usize(1..=4));
            // With a linear filter, a coordinate that rounds differently gives nearly the same colour.
            self.sample(unit, texture.map(|name| (name, "GL_LINEAR")), 1.0 / 32.0, random);
        }
    }

    /// Sets the state for a draw, and returns the attributes that it reads.
    fn prepare(&mut self, mode: &str, mut attributes: Vec<Attribute>, random: &mut Rng) -> Vec<Attribute> {
        // Where a quad is split is left open, and so is just how far along a line each of its pixels lies.
        let interpolates = !self.is_exact && !mode.contains("QUAD") && !mode.contains("LINE");
        attributes.retain(|attribute| match attribute {
            Position => true,
            Color => random.u8(..4) > 0,
            EdgeFlag => self.uses("EdgeFlag"),
            Normal | SecondaryColor => !self.is_exact && self.uses(&format!("{attribute:?}")) && random.bool(),
            FogCoord | TexCoord(_) => interpolates && self.uses(&format!("{attribute:?}")) && random.bool(),
        });
        if attributes.contains(&Normal) {
            attributes.retain(|&attribute| attribute != SecondaryColor);
        }
        let varies = [Color, Normal, SecondaryColor].iter().any(|attribute| attributes.contains(attribute));
        let is_flat = (varies && !interpolates) || (self.uses("flat") && random.bool());
        set!(self, "shade model" => "glShadeModel({})", if is_flat { "GL_FLAT" } else { "GL_SMOOTH" });
        self.shade_with(&attributes, random);
        self.bind_target();
        attributes
    }

    /// Makes the draw at one or more places.
    fn place(&mut self, mode: &str, attributes: &[Attribute], draw: &str, random: &mut Rng) {
        // Points and lines go next to the centres of pixels, and polygons on their corners.
        let shift = if MODES[..4].contains(&mode) { [" + shift[0]", " + shift[1]"] } else { [""; 2] };
        for _ in 0..pick(random, &[1, 1, 1, 2, 5]) {
            // A colour array leaves the current colour undefined.
            if attributes.contains(&Color) {
                self.known.remove("color");
            } else if !self.known.contains_key("color") || random.bool() {
                set!(self, "color" => "{}", random_color(random));
            }
            let [x, y] = shift.map(|shift| format!("{}{shift}", random.u8(28..=36)));
            call!(self, "glPushMatrix(), glTranslatef({x}, {y}, {})", random.i32(-2..=2));
            call!(self, "{draw}");
            call!(self, "glPopMatrix()");
        }
    }

    /// Points the attribute at its array in the named store, or disables it.
    fn point_at(&mut self, attribute: Attribute, name: Option<usize>) {
        let (function, capability) = match attribute {
            Position => ("Vertex", "VERTEX"),
            Color => ("Color", "COLOR"),
            Normal => ("Normal", "NORMAL"),
            SecondaryColor => ("SecondaryColor", "SECONDARY_COLOR"),
            FogCoord => ("FogCoord", "FOG_COORD"),
            TexCoord(_) => ("TexCoord", "TEXTURE_COORD"),
            EdgeFlag => ("EdgeFlag", "EDGE_FLAG"),
        };
        let unit = if let TexCoord(unit) = attribute {
            format!("glClientActiveTexture(GL_TEXTURE{unit}), ")
        } else {
            "".into()
        };
        let switch = if name.is_some() { "Enable" } else { "Disable" };
        set!(self, format!("{attribute:?} array") => "{unit}gl{switch}ClientState(GL_{capability}_ARRAY)");
        let Some(name) = name else { return };

        let array = self.stores[&name].array(attribute).unwrap();
        let format = match attribute {
            EdgeFlag => String::new(),
            Normal | FogCoord => format!("{}, ", array.kind.name()),
            _ => format!("{}, {}, ", array.size, array.kind.name()),
        };
        let pointer = self.pointer("GL_ARRAY_BUFFER", name, array.offset);
        set!(self, format!("{attribute:?} pointer") => "{unit}gl{function}Pointer({format}{}, {pointer}) /* store {name} */", array.stride);
    }

    pub fn draw_arrays(&mut self, placing: &mut Rng) {
        // Half of the draws are one of a few that come again and again, as a program's do from frame to frame.
        let random =
            &mut Rng::with_seed(if placing.bool() { self.seed << 8 | placing.u64(..5) } else { placing.u64(..) });
        let name = self.choose_store(random);
        let (count, is_strip) = (self.store(name).count, self.store(name).is_strip);

        // Other stores may supply attributes if they have enough, and indices if those stay in range.
        let mut other = |fits: &dyn Fn(usize) -> bool| {
            let other = self.choose_store(random);
            let is_wanted = random.u8(..3) == 0;
            if is_wanted && self.stores.get(&other).is_some_and(|store| fits(store.count)) { other } else { name }
        };
        let sources = Attribute::ALL.map(|it| (it, if it == Position { name } else { other(&|its| its >= count) }));
        let index_source = other(&|its| its <= count);
        let indices = &self.stores[&index_source];
        let (index_type, index_offset) = (indices.index_type, indices.index_offset);

        let is_indexed = random.bool();
        let mode = match self.choose_mode(random) {
            mode if !mode.contains("QUAD") => mode,
            _ if is_indexed && !indices.indexes_quads => "GL_TRIANGLES",
            _ if is_strip => "GL_QUAD_STRIP",
            _ => "GL_QUADS",
        };
        let available = if is_indexed { indices.count } else { count };
        let [(first, length), (second, second_length)] = [(); 2].map(|_| {
            let first = random.usize(..available - 3) * random.usize(..2);
            let first = if mode.contains("QUAD") { first / 4 * 4 } else { first };
            let length = [random.usize(3..9), random.usize(3..60), random.usize(3..=available), available];
            let most = match mode {
                // Only a convex polygon is defined.
                "GL_POLYGON" => 3,
                // Mesa closes a longer loop at the wrong vertex.
                "GL_LINE_LOOP" => 1000,
                _ => available,
            };
            (first, pick(random, &length).min(available - first).min(most))
        });

        let present = sources.iter().filter(|(attribute, name)| self.stores[name].array(*attribute).is_some());
        let attributes = self.prepare(mode, present.map(|source| source.0).collect(), random);
        for (attribute, name) in sources {
            self.point_at(attribute, attributes.contains(&attribute).then_some(name));
        }
        let lengths = format!("(GLsizei[]){{{length}, {second_length}}}");
        let draw = if is_indexed {
            let [at, second_at] = [first, second].map(|first| {
                self.pointer("GL_ELEMENT_ARRAY_BUFFER", index_source, index_offset + first * index_type.bytes())
            });
            let kind = index_type.name();
            match random.u8(..5) {
                0 => format!("glDrawRangeElements({mode}, 0, {}, {length}, {kind}, {at})", count - 1),
                1 => {
                    format!("glMultiDrawElements({mode}, {lengths}, {kind}, (const void *[]){{{at}, {second_at}}}, 2)")
                }
                _ => format!("glDrawElements({mode}, {length}, {kind}, {at})"),
            }
        } else {
            match random.u8(..6) {
                0 => {
                    format!("glBegin({mode}); for (int i = 0; i < {length}; i++) glArrayElement({first} + i); glEnd()")
                }
                1 => format!("glMultiDrawArrays({mode}, (GLint[]){{{first}, {second}}}, {lengths}, 2)"),
                _ => format!("glDrawArrays({mode}, {first}, {length})"),
            }
        };
        self.place(mode, &attributes, &draw, placing);
    }

    pub fn draw_immediately(&mut self, random: &mut Rng) {
        let mode = self.choose_mode(random);
        let attributes = self.prepare(mode, vec![Position, Color, Normal, TexCoord(0)], random);
        let count = if mode == "GL_POLYGON" { 4 } else { pick(random, &[4, 4, 6, 10, 30]) };
        let mut draw = format!("glBegin({mode})");
        for (vertex, [x, y]) in walk(random, 0..count, mode != "GL_QUADS" && mode != "GL_POLYGON").iter().enumerate() {
            // After the first vertex, an attribute may stay as it is.
            for attribute in &attributes[1..] {
                let [a, b, c] = [(); 3].map(|_| f64::from(random.i8(-4..=8)) / 8.0);
                let setter = match attribute {
                    Color => random_color(random),
                    Normal => format!("glNormal3f({a}, {b}, {c})"),
                    _ => format!("glTexCoord2f({}, {})", 4.0 * a, 4.0 * b),
                };
                if vertex == 0 || random.u8(..4) > 0 {
                    draw += &format!(", {setter}");
                }
            }
            draw += &format!(", glVertex2i({x}, {y})");
        }
        self.place(mode, &attributes, &(draw + ", glEnd()"), random);
    }

    /// Rectangles whose texels are a power of two of pixels, so the texel and the level of each pixel are certain.
    pub fn draw_sprites(&mut self, random: &mut Rng) {
        for capability in ["GL_LIGHTING", "GL_COLOR_SUM", "GL_FOG"] {
            self.enable(capability, false);
        }
        self.sample(1, None, 1.0, random);
        set!(self, "color" => "{}", random_color(random));
        let filter = pick(random, &["GL_NEAREST", "GL_NEAREST_MIPMAP_NEAREST"]);
        // Many of them, with changes of texture between, are what a 2D game draws.
        for _ in 0..pick(random, &[1, 1, 2, 6, 40]) {
            self.sample(0, Some((random.usize(1..=4), filter)), 1.0, random);
            self.bind_target();
            let ([x, y], side) = ([(); 2].map(|_| random.u8(4..52)), pick(random, &[2, 4, 8]));
            let span = f64::from(side) * pick(random, &[0.5, 1.0, 2.0, 4.0]) / 64.0;
            let [s, t] = [(); 2].map(|_| f64::from(random.u8(..32)) / 64.0 + 1.0 / 512.0);
            let corners = [(0, 0), (1, 0), (1, 1), (0, 1)].map(|(right, up)| {
                let (s, t) = (s + span * f64::from(right), t + span * f64::from(up));
                format!("glTexCoord2f({s}, {t}), glVertex2i({}, {})", x + side * right, y + side * up)
            });
            call!(self, "glBegin(GL_QUADS), {}, glEnd()", corners.join(", "));
        }
    }
}
