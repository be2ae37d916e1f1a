//! From a seed to steps, and from steps to C. Each step makes sure of what it needs, so any subset of them is valid.

use super::buffers::{Store, VERTEX_COUNTS};
use super::images::{Target, Texture};
use super::state::List;
use fastrand::Rng;
use std::collections::{BTreeMap, HashMap};

type Action = fn(&mut Script, &mut Rng);

/// Each kind of step, and how often it comes.
const ACTIONS: [(Action, usize); 19] = [
    (Script::draw_arrays, 24),
    (Script::draw_immediately, 6),
    (Script::draw_sprites, 8),
    (Script::draw_pixels, 2),
    (Script::clear, 1),
    (Script::change_raster_state, 14),
    (Script::define_store, 3),
    (Script::change_store, 12),
    (Script::delete_store, 1),
    (Script::define_texture, 2),
    (Script::change_texture, 7),
    (Script::delete_texture, 1),
    (Script::change_target, 5),
    (Script::blit, 1),
    (Script::begin_list, 3),
    (Script::call_list, 8),
    (Script::switch_context, 5),
    (Script::flush, 1),
    (Script::look_at_something, 3),
];
const STEPS: usize = 160;

pub fn pick<T: Copy>(random: &mut Rng, choices: &[T]) -> T {
    choices[random.usize(..choices.len())]
}

#[derive(Clone)]
pub struct Step {
    action: Action,
    pub seed: u64,
}

#[derive(Clone)]
pub struct Plan {
    pub seed: u64,
    pub contexts: usize,
    pub most_vertices: usize,
    pub steps: Vec<Step>,
}

impl Plan {
    /// Each seed leaves some kinds of step out, so that the others meet more often.
    pub fn new(seed: u64, contexts: usize) -> Self {
        let mut random = Rng::with_seed(seed);
        let kept = ACTIONS.iter().enumerate().filter(|&(place, _)| random.u8(..4) > 0 || place == 0);
        let actions: Vec<_> = kept.flat_map(|(_, &(action, weight))| vec![action; weight]).collect();
        let steps = (0..STEPS).map(|_| Step { action: pick(&mut random, &actions), seed: random.u64(..) }).collect();
        Self { seed, contexts, most_vertices: VERTEX_COUNTS[VERTEX_COUNTS.len() - 1], steps }
    }

    pub fn write(&self) -> Script {
        let mut script = Script {
            seed: self.seed,
            is_exact: self.seed.is_multiple_of(2),
            most_vertices: self.most_vertices,
            targets: vec![Target::Window; self.contexts],
            ..Script::default()
        };
        for step in &self.steps {
            (step.action)(&mut script, &mut Rng::with_seed(step.seed));
            script.count_listed_step();
        }
        script.look_at_everything();
        script
    }
}

/// Something that the program reads back.
pub struct Look {
    pub name: String,
    pub bytes: usize,
    pub pixel_bytes: usize,
    pub width: usize,
    pub tolerance: u8,
}

/// The program so far, and what must be known of GL's state to go on with it.
#[derive(Default)]
pub struct Script {
    pub seed: u64,
    /// Exact programs never interpolate a colour, so they can use logic operations and the alpha test, and must match to
    /// the bit. The others have smooth shading, lighting, fog and filters, and may differ by rounding.
    pub is_exact: bool,
    pub most_vertices: usize,
    pub stores: BTreeMap<usize, Store>,
    pub textures: BTreeMap<usize, Texture>,
    pub lists: BTreeMap<usize, List>,
    /// The list being compiled, and how many more steps it takes.
    pub open_list: Option<(usize, usize)>,
    /// Where each context draws.
    pub targets: Vec<Target>,
    pub context: usize,
    pub looks: Vec<Look>,
    /// The call that last set each piece of state, where that is known.
    pub known: HashMap<String, String>,
    lines: Vec<String>,
}

/// Adds a line of C.
macro_rules! call {
    ($script:expr, $($format:tt)*) => {{
        let line = format!($($format)*);
        $script.add(line)
    }};
}

/// Adds a line of C, unless it is how the named state was last set. Needless calls would keep draws from merging.
macro_rules! set {
    ($script:expr, $state:expr => $($format:tt)*) => {{
        let line = format!($($format)*);
        if $script.known.insert($state.to_string(), line.clone()).as_ref() != Some(&line) {
            $script.add(line)
        }
    }};
}
pub(super) use {call, set};

impl Script {
    pub fn add(&mut self, line: String) {
        self.lines.push(line);
    }

    /// Whether this seed uses an optional feature. Few at a time keep the pipelines few.
    pub fn uses(&self, feature: &str) -> bool {
        let hash = feature.bytes().fold(self.seed, |hash, byte| Rng::with_seed(hash ^ u64::from(byte)).u64(..));
        hash % 5 < 2
    }

    pub fn enable(&mut self, capability: &str, is_on: bool) {
        set!(self, capability => "gl{}({capability})", if is_on { "Enable" } else { "Disable" });
    }

    pub fn color_tolerance(&self) -> u8 {
        if self.is_exact { 0 } else { 6 }
    }

    /// Compares what the last call left in `seen`.
    pub fn look(&mut self, name: &str, [width, height, pixel_bytes]: [usize; 3], tolerance: u8) {
        let (name, bytes) = (format!("look {} ({name})", self.looks.len()), width * height * pixel_bytes);
        call!(self, "look({bytes}) /* {name} */");
        self.looks.push(Look { name, bytes, pixel_bytes, width, tolerance });
    }

    fn look_at_something(&mut self, random: &mut Rng) {
        self.end_list();
        match random.u8(..4) {
            0 => self.look_at_store(random.usize(1..=4)),
            1 => self.look_at_texture(random.usize(1..=4)),
            _ => self.look_at_target(),
        }
    }

    fn look_at_everything(&mut self) {
        self.end_list();
        for _ in 0..self.targets.len() {
            self.look_at_target();
            if self.targets[self.context] != Target::Window {
                self.targets[self.context] = Target::Window;
                self.look_at_target();
            }
            self.switch_context(&mut Rng::with_seed(0));
        }
        for name in 1..=4 {
            self.look_at_texture(name);
            self.look_at_store(name);
        }
    }

    fn flush(&mut self, random: &mut Rng) {
        call!(self, "{}()", pick(random, &["glFlush", "glFinish"]));
    }

    /// A context is sure to see another's changes once they are finished and it has bound the object again.
    fn switch_context(&mut self, _: &mut Rng) {
        if self.targets.len() > 1 {
            self.end_list();
            self.context = 1 - self.context;
            call!(self, "glFinish(), use_context({})", self.context);
            self.known.clear();
        }
    }

    pub fn source(&self) -> String {
        let (prelude, contexts, body) = (include_str!("prelude.h"), self.targets.len(), self.lines.join(";\n  "));
        format!("{prelude}\nint main(int argc, char **argv) {{\n  start(argv[1], {contexts});\n  {body};\n}}\n")
    }

    /// The calls, with long data cut short.
    pub fn calls(&self) -> String {
        self.lines.iter().map(|line| format!("  {line:.160}\n")).collect()
    }
}
