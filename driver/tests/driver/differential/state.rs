//! Raster state, clears and display lists.

use super::draws::random_color;
use super::script::{Script, call, pick, set};
use fastrand::Rng;

const COMPARISONS: [&str; 6] = ["GL_LESS", "GL_LEQUAL", "GL_GREATER", "GL_GEQUAL", "GL_NOTEQUAL", "GL_ALWAYS"];
const STENCIL_OPERATIONS: [&str; 6] = ["GL_KEEP", "GL_REPLACE", "GL_INCR", "GL_DECR_WRAP", "GL_INVERT", "GL_ZERO"];

/// What a display list refers to by name.
#[derive(Default, Clone)]
pub struct List {
    textures: Vec<usize>,
    lists: Vec<usize>,
}

impl Script {
    pub fn change_raster_state(&mut self, random: &mut Rng) {
        let mut topics = vec!["BLEND", "DEPTH_TEST", "STENCIL_TEST", "SCISSOR_TEST", "CULL_FACE", "mask", "size"];
        topics.extend(if self.is_exact { &["COLOR_LOGIC_OP", "ALPHA_TEST"][..] } else { &[] });
        topics.retain(|&topic| topic == "DEPTH_TEST" || self.uses(topic));
        let (topic, comparison) = (pick(random, &topics), pick(random, &COMPARISONS));
        if topic.starts_with(char::is_uppercase) {
            self.enable(&format!("GL_{topic}"), random.bool());
        }
        match topic {
            "BLEND" if self.is_exact => {
                let equation = pick(random, &["GL_FUNC_ADD", "GL_FUNC_REVERSE_SUBTRACT", "GL_MIN", "GL_MAX"]);
                call!(self, "glBlendFunc(GL_ONE, GL_ONE), glBlendEquation({equation})");
            }
            // With these factors, the rounding of earlier layers fades.
            "BLEND" => {
                let factors =
                    ["GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA", "GL_CONSTANT_COLOR, GL_ONE_MINUS_CONSTANT_COLOR"];
                call!(self, "glBlendFunc({}), glBlendColor(.4, .6, 1, .{})", pick(random, &factors), random.u8(4..9));
            }
            "DEPTH_TEST" => call!(self, "glDepthFunc({comparison}), glDepthMask({})", random.u8(..4).min(1)),
            "STENCIL_TEST" => {
                let operations = [(); 3].map(|_| pick(random, &STENCIL_OPERATIONS)).join(", ");
                call!(self, "glStencilFunc({comparison}, {}, 7), glStencilOp({operations})", random.u8(..4));
            }
            "SCISSOR_TEST" => {
                let [x, y, width, height] = [0..24, 0..24, 8..48, 8..48].map(|range| random.u8(range));
                call!(self, "glScissor({x}, {y}, {width}, {height})");
            }
            "CULL_FACE" => {
                let (face, front) = (pick(random, &["GL_FRONT", "GL_BACK"]), pick(random, &["GL_CW", "GL_CCW"]));
                call!(self, "glCullFace({face}), glFrontFace({front})");
            }
            "COLOR_LOGIC_OP" => {
                call!(self, "glLogicOp({})", pick(random, &["GL_XOR", "GL_INVERT", "GL_OR", "GL_EQUIV"]))
            }
            "ALPHA_TEST" => call!(self, "glAlphaFunc({comparison}, .5)"),
            "mask" => {
                call!(self, "glColorMask({})", pick(random, &["1, 1, 1, 1", "1, 1, 1, 1", "1, 0, 1, 0", "0, 1, 1, 1"]))
            }
            _ => call!(self, "glPointSize({})", random.u8(1..=4)),
        }
    }

    pub fn clear(&mut self, random: &mut Rng) {
        self.bind_target();
        let [red, green, blue, alpha] = [(); 4].map(|_| random.u8(..16));
        call!(self, "glClearColor({red} / 15., {green} / 15., {blue} / 15., {alpha} / 15.)");
        // The depth lies between two of those that are drawn.
        call!(self, "glClearDepth({} / 32.), glClearStencil({})", 2 * random.u8(6..16) + 1, random.u8(..4));
        let parts = pick(random, &["COLOR", "DEPTH", "STENCIL", "DEPTH STENCIL", "COLOR DEPTH"]).split(' ');
        call!(self, "glClear({})", parts.map(|part| format!("GL_{part}_BUFFER_BIT")).collect::<Vec<_>>().join(" | "));
    }

    /// The next few steps go into a list.
    pub fn begin_list(&mut self, random: &mut Rng) {
        self.end_list();
        let (name, mode) = (random.usize(1..=3), pick(random, &["GL_COMPILE", "GL_COMPILE", "GL_COMPILE_AND_EXECUTE"]));
        if mode != "GL_COMPILE" {
            self.targets[self.context] = super::images::Target::Window;
            self.bind_target();
        }
        call!(self, "{}, glNewList({name}, {mode})", random_color(random));
        self.lists.insert(name, List::default());
        self.open_list = Some((name, random.usize(2..10)));
        self.known.clear();
        self.known.insert("color".into(), "the caller's".into());
    }

    pub fn count_listed_step(&mut self) {
        match &mut self.open_list {
            Some((_, 0)) => self.end_list(),
            Some((_, steps)) => *steps -= 1,
            None => {}
        }
    }

    pub fn end_list(&mut self) {
        if self.open_list.take().is_some() {
            call!(self, "glEndList()");
            self.known.clear();
        }
    }

    pub fn note_use_of_texture(&mut self, texture: usize) {
        match self.open_list {
            Some((name, _)) => self.lists.get_mut(&name).unwrap().textures.push(texture),
            None => self.avoid_drawing_to(texture),
        }
    }

    fn avoid_textures_of(&mut self, name: usize) {
        let list = self.lists.get(&name).cloned().unwrap_or_default();
        list.textures.into_iter().for_each(|texture| self.avoid_drawing_to(texture));
        list.lists.into_iter().for_each(|inner| self.avoid_textures_of(inner));
    }

    pub fn call_list(&mut self, random: &mut Rng) {
        let name = random.usize(1..=3);
        match self.open_list {
            // Lists call only those with lower names, so none calls itself.
            Some((outer, _)) if name >= outer => return,
            Some((outer, _)) => {
                self.lists.get_mut(&outer).unwrap().lists.push(name);
                call!(self, "{}, glCallList({name})", random_color(random));
            }
            None if !self.lists.contains_key(&name) => return,
            None if random.u8(..16) == 0 => {
                self.lists.remove(&name);
                call!(self, "glDeleteLists({name}, 1)");
            }
            None => {
                self.avoid_textures_of(name);
                self.bind_target();
                for _ in 0..pick(random, &[1, 1, 3]) {
                    let [x, y] = [(); 2].map(|_| random.i8(-4..=4));
                    set!(self, "color" => "{}", random_color(random));
                    call!(self, "glTranslatef({x}, {y}, 0), glCallList({name}), glLoadIdentity()");
                    self.known.remove("color");
                }
            }
        }
        self.known.clear();
    }
}
