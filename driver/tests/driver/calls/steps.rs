//! Chooses the calls. Any can come at any time, and some come in the company that makes them draw.

use super::arguments::argument;
use super::dice::Dice;
use super::pointers::Memory;
use super::registry::{Command, REGISTRY, gl, has_shaders, stored};
use super::{Context, faults, gouraud_make_current, gouraud_resize, gouraud_swap_buffers, shaders};
use std::fmt::Write;

/// How often new arguments are tried for a call that is meant to succeed.
const ATTEMPTS: usize = 48;

const PER_VERTEX: &[&str] = &["glColor", "glNormal", "glTexCoord", "glMultiTexCoord", "glMaterial", "glEdgeFlag"];
const DRAWS: &[&str] = &[
    "glRect",
    "glDrawArrays",
    "glDrawElements",
    "glCallList",
    "glClear",
    "glBitmap",
    "glDrawPixels",
    "glCopyPixels",
    "glEvalMesh2",
    "glBlitFramebuffer",
    "glReadPixels",
];
/// Among the many capabilities, those that change how the device draws.
#[rustfmt::skip]
const PIPELINE_SWITCHES: &[&str] = &[
    "GL_LIGHTING", "GL_LIGHT0", "GL_COLOR_MATERIAL", "GL_TEXTURE_GEN_S", "GL_CLIP_PLANE5", "GL_FOG", "GL_COLOR_LOGIC_OP",
    "GL_INDEX_LOGIC_OP", "GL_BLEND", "GL_SCISSOR_TEST", "GL_DEPTH_TEST", "GL_STENCIL_TEST", "GL_LINE_SMOOTH",
    "GL_LINE_STIPPLE", "GL_POINT_SMOOTH", "GL_POLYGON_OFFSET_FILL", "GL_MAP2_VERTEX_3", "GL_MAP1_VERTEX_4",
    "GL_POINT_SPRITE_ARB", "GL_STENCIL_TEST_TWO_SIDE_EXT", "GL_DEBUG_OUTPUT",
];

/// Attachment points, each with formats that suit it.
const ATTACHMENTS: &[(&str, &[&str])] = &[
    ("GL_COLOR_ATTACHMENT0", &["GL_RGBA8", "GL_RGB", "GL_RGBA16", "GL_ALPHA", "GL_LUMINANCE"]),
    ("GL_COLOR_ATTACHMENT0", &["GL_RGBA8"]),
    ("GL_COLOR_ATTACHMENT1", &["GL_RGBA8", "GL_RGB5"]),
    ("GL_DEPTH_ATTACHMENT", &["GL_DEPTH_COMPONENT16", "GL_DEPTH_COMPONENT24", "GL_DEPTH_COMPONENT32F"]),
    ("GL_DEPTH_STENCIL_ATTACHMENT", &["GL_DEPTH24_STENCIL8", "GL_DEPTH32F_STENCIL8"]),
    ("GL_STENCIL_ATTACHMENT", &["GL_DEPTH24_STENCIL8"]),
];

/// A call that was made.
pub struct Made {
    pub command: &'static Command,
    arguments: Vec<u64>,
    /// It gave no error. In a list being compiled, or with no context, that says little.
    accepted: bool,
    pub succeeded: bool,
}

/// Two contexts that share their objects, and the calls made so far.
pub struct Session {
    pub contexts: Vec<Context>,
    pub made: Vec<Made>,
    memory: Memory,
}

impl Session {
    pub fn new(dice: &mut Dice) -> Self {
        let first = Context::any(dice, None);
        let second = Context::any(dice, Some(&first));
        Self { contexts: vec![first, second], made: Vec::new(), memory: Memory::new(dice) }
    }

    pub fn step(&mut self, dice: &mut Dice) {
        match dice.below(64) {
            0..3 if has_shaders() => self.program(dice),
            0..27 => self.any(dice),
            27..31 => self.framebuffer(dice),
            31 => self.compressed_texture(dice),
            32..36 => self.insist(dice, "glEnable", &[]),
            36..40 => {
                let switch = dice.pick(PIPELINE_SWITCHES);
                self.insist(dice, "glEnable", &[("cap", enumerant(switch))]);
            }
            40..46 => self.begin_end(dice),
            46..54 => {
                let draw = dice.pick(DRAWS);
                self.insist(dice, draw, &[]);
            }
            54..57 => self.texture(dice),
            57..59 => self.arrays(dice),
            59..62 => self.list(dice),
            62 => {
                ["glFeedbackBuffer", "glSelectBuffer", "glRenderMode"].iter().for_each(|it| self.insist(dice, it, &[]))
            }
            _ => self.window_system(dice),
        }
    }

    /// Panics if anything has gone wrong.
    pub fn check(&self) {
        self.check_after(None);
    }

    fn check_after(&self, last: Option<&Made>) {
        let faults = faults::take();
        if !faults.is_empty() {
            let mut calls = String::new();
            for Made { command, arguments, accepted, .. } in self.made.iter().chain(last) {
                writeln!(calls, "{}{arguments:x?}{}", command.name, if *accepted { "" } else { " refused" }).unwrap();
            }
            panic!("{calls}{}", faults.join("\n"));
        }
    }

    fn any(&mut self, dice: &mut Dice) {
        let family = REGISTRY.families.keys().nth(dice.below(REGISTRY.families.len())).unwrap();
        if dice.one_in(4) { self.once(dice, family) } else { self.insist(dice, family, &[]) }
    }

    fn once(&mut self, dice: &mut Dice, family: &str) {
        self.attempt(dice, family, &[], 0);
    }

    fn insist(&mut self, dice: &mut Dice, family: &str, fixed: &[(&str, u64)]) {
        self.attempt(dice, family, fixed, ATTEMPTS);
    }

    /// Calls a member of `family` until GL accepts it, with the `fixed` arguments and any others.
    fn attempt(&mut self, dice: &mut Dice, family: &str, fixed: &[(&str, u64)], retries: usize) {
        let command = &REGISTRY.commands[dice.pick(&REGISTRY.families[family])];
        let choose = |dice: &mut Dice| -> Vec<u64> {
            let given = |name: &str| fixed.iter().find(|fixed| fixed.0 == name).map(|fixed| fixed.1);
            command.params.iter().map(|param| given(&param.name).unwrap_or_else(|| argument(dice, param))).collect()
        };
        let arguments = choose(dice);
        let mut call = self.call(dice, command, arguments);
        let mut dice = (retries > 0 && !command.params.is_empty()).then(|| dice.fork());
        // Few of all the enumerants suit a parameter, so its name is kept while many are tried.
        let is_setting = command.params.last().is_some_and(|last| last.name == "param");
        for retry in 0..if is_setting { 16 * retries } else { retries } {
            let Some(dice) = dice.as_mut().filter(|_| !call.accepted) else { break };
            let (mut arguments, kept) = (choose(dice), command.params.len() - 1);
            if is_setting && retry % 192 != 191 {
                arguments[..kept].copy_from_slice(&call.arguments[..kept]);
            }
            call = self.call(dice, command, arguments);
        }
        let integer = |pname: u64| stored(|at| gl!(glGetIntegerv({ pname }, { at })))[0];
        call.succeeded = call.accepted
            && retries > 0
            && integer(enumerant("GL_MAX_LIGHTS")) > 0
            && integer(enumerant("GL_LIST_INDEX")) == 0;
        self.made.push(call);
    }

    fn call(&mut self, dice: &mut Dice, command: &'static Command, mut arguments: Vec<u64>) -> Made {
        self.memory.point(dice, command, &mut arguments);
        let refusals = faults::refusals();
        // SAFETY: `point` has made the pointers valid, and their memory outlives the contexts.
        unsafe { command.call(&arguments) };
        let made = Made { command, accepted: faults::refusals() == refusals, succeeded: false, arguments };
        self.check_after(Some(&made));
        made
    }

    fn begin_end(&mut self, dice: &mut Dice) {
        self.insist(dice, "glBegin", &[]);
        // The library draws in batches of about a thousand vertices.
        let (count, dice) = (if dice.one_in(48) { 2200 } else { dice.below(16) }, &mut dice.fork());
        for _ in 0..count {
            let family = match dice.below(16) {
                0..10 => "glVertex",
                10..15 => dice.pick(PER_VERTEX),
                _ => dice.pick(&["glArrayElement", "glEvalCoord", "glEvalPoint2", "glCallList"]),
            };
            self.once(dice, family);
        }
        self.once(dice, "glEnd");
    }

    fn texture(&mut self, dice: &mut Dice) {
        let (family, name) = dice.pick(&[
            ("glTexImage1D", "GL_TEXTURE_1D"),
            ("glTexImage2D", "GL_TEXTURE_2D"),
            ("glCopyTexImage2D", "GL_TEXTURE_2D"),
            ("glTexImage3D", "GL_TEXTURE_3D"),
            ("glTexImage2D", "GL_TEXTURE_RECTANGLE_ARB"),
            ("glTexImage2D", "GL_TEXTURE_CUBE_MAP"),
        ]);
        let target = enumerant(name);
        let (pname, param) = dice.pick(&[("GL_GENERATE_MIPMAP", "GL_TRUE"), ("GL_TEXTURE_MIN_FILTER", "GL_LINEAR")]);
        let arguments = vec![target, enumerant(pname), enumerant(param)];
        let made = self.call(dice, REGISTRY.command("glTexParameteri"), arguments);
        self.made.push(made);
        if name == "GL_TEXTURE_CUBE_MAP" {
            let (side, border) = (dice.pick(&[2, 3, 4, 10]), dice.pick(&[0, 0, 1]));
            let (rgb, byte) = (enumerant("GL_RGB"), enumerant("GL_BYTE"));
            for face in (enumerant("GL_TEXTURE_CUBE_MAP_POSITIVE_X")..).take(6) {
                let made =
                    self.call(dice, REGISTRY.command(family), vec![face, 0, rgb, side, side, border, rgb, byte, 0]);
                self.made.push(made);
            }
        } else if dice.one_in(4) {
            // Long images, and those at the limits, take other paths.
            let (side, long) = (dice.pick(&["width", "height", "depth"]), dice.pick(&[131, 514, 2050, 2051, 8194]));
            self.insist(dice, family, &[("target", target), ("level", 0), (side, long), ("border", 1)]);
        } else {
            self.insist(dice, family, &[("target", target), ("level", 0)]);
        }
        self.insist(dice, "glTexParameter", &[("target", target)]);
        self.insist(dice, "glEnable", &[("cap", target)]);
    }

    /// Blocks of any bits, in an image of the right size.
    fn compressed_texture(&mut self, dice: &mut Dice) {
        let (format, block_bytes) = dice.pick(&[(0x83F0, 8), (0x83F1, 8), (0x83F2, 16), (0x83F3, 16)]);
        let [width, height]: [u64; 2] = [(); 2].map(|()| dice.pick(&[1, 2, 4, 6, 8, 16]));
        let size = width.div_ceil(4) * height.div_ceil(4) * block_bytes;
        let target = enumerant("GL_TEXTURE_2D");
        let image = [("target", target), ("width", width), ("height", height), ("imageSize", size)];
        self.insist(dice, "glCompressedTexImage2D", &[&image[..], &[("internalformat", format)]].concat());
        self.insist(dice, "glCompressedTexSubImage2D", &[&image[..], &[("format", format)]].concat());
        self.insist(dice, "glEnable", &[("cap", target)]);
    }

    /// Mostly a complete one, whose textures stay bound so that they are sampled while they are drawn to.
    fn framebuffer(&mut self, dice: &mut Dice) {
        let target = dice.pick(&["GL_FRAMEBUFFER", "GL_FRAMEBUFFER", "GL_READ_FRAMEBUFFER", "GL_DRAW_FRAMEBUFFER"]);
        let target = ("target", enumerant(target));
        self.insist(dice, "glBindFramebuffer", &[target]);
        let samples = ("samples", dice.pick(&[0, 0, 0, 4]));
        for _ in 0..dice.below(3) {
            let (point, formats) = dice.pick(ATTACHMENTS);
            let (point, format) = (("attachment", enumerant(point)), ("internalformat", enumerant(dice.pick(formats))));
            let name = 1 + dice.below(3) as u64;
            let [width, height] = ["width", "height"].map(|side| (side, dice.pick(&[16, 16, 16, 5])));
            if samples.1 > 0 || dice.one_in(2) {
                self.insist(dice, "glBindRenderbuffer", &[("renderbuffer", name)]);
                self.insist(dice, "glRenderbufferStorageMultisample", &[samples, format, width, height]);
                self.insist(dice, "glFramebufferRenderbuffer", &[target, point, ("renderbuffer", name)]);
            } else {
                let flat = enumerant("GL_TEXTURE_2D");
                self.insist(dice, "glBindTexture", &[("target", flat), ("texture", name)]);
                self.insist(dice, "glTexImage2D", &[("target", flat), ("border", 0), format, width, height]);
                self.insist(dice, "glFramebufferTexture2D", &[target, point, ("textarget", flat), ("texture", name)]);
            }
        }
    }

    fn arrays(&mut self, dice: &mut Dice) {
        if dice.one_in(3) {
            self.insist(dice, "glBindBuffer", &[]);
            self.insist(dice, "glBufferData", &[("size", 256)]);
        }
        self.insist(dice, "glInterleavedArrays", &[]);
    }

    fn program(&mut self, dice: &mut Dice) {
        shaders::use_new_program(dice);
        self.check();
        for _ in 0..dice.below(4) {
            let (family, location) = (dice.pick(&["glUniform", "glUniform", "glUniformMatrix"]), dice.below(4) as u64);
            self.insist(dice, family, &[("location", location)]);
        }
    }

    fn list(&mut self, dice: &mut Dice) {
        let name = [("list", 1 + dice.below(3) as u64)];
        self.insist(dice, "glNewList", &name);
        for _ in 0..dice.below(6) {
            if dice.one_in(2) { self.begin_end(dice) } else { self.any(dice) }
        }
        self.once(dice, "glEndList");
        for _ in 0..dice.pick(&[1, 1, 6]) {
            self.attempt(dice, "glCallList", &name, 0);
        }
    }

    fn window_system(&mut self, dice: &mut Dice) {
        let which = dice.below(2);
        let context = self.contexts[which].0;
        match dice.below(5) {
            0 => _ = gouraud_swap_buffers(context),
            1 => _ = gouraud_resize(context, dice.pick(&[0, 1, 33, -1]), dice.pick(&[0, 7, 70, 8193])),
            2 => self.contexts[which] = Context::any(dice, Some(&self.contexts[1 - which])),
            3 => _ = gouraud_make_current(context),
            _ => {
                gouraud_make_current(std::ptr::null_mut());
                (0..4).for_each(|_| self.any(dice));
                gouraud_make_current(context);
            }
        }
        self.check();
    }
}

fn enumerant(name: &str) -> u64 {
    REGISTRY.enums[name].into()
}
