//! Seeded random shaders.

use fastrand::Rng;
use gouraud_glsl::{Options, Stage, compile, link};

use crate::{check_printed, position, program};

/// A small language of integers, whose meaning is easy to state. `G[0..4]` are globals, and `l[0..2]` a function's own.
enum Value {
    Constant(i32),
    Read(Place),
    Sum(Box<[Value; 2]>),
    /// `a < b ? c : d`
    Choice(Box<[Value; 4]>),
    /// `f(a, place)`, whose second parameter is `inout`.
    Call(usize, Box<Value>, Place),
}

enum Place {
    Global(usize),
    Local(usize),
    /// `G[l[n]]`
    Indexed(usize),
}

enum Step {
    Assign(Place, Value),
    If([Value; 2], Vec<Step>, Vec<Step>),
    /// A `for` with so many turns, or a `do` with at least one.
    Loop(bool, Value, Vec<Step>),
    Jump(&'static str),
    Return(Value),
}

struct Generator {
    rng: Rng,
    /// How many functions can be called.
    functions: usize,
}

impl Generator {
    fn place(&mut self) -> Place {
        match self.rng.u8(..9) {
            0 => Place::Indexed(self.rng.usize(..2)),
            1..5 => Place::Global(self.rng.usize(..4)),
            _ => Place::Local(self.rng.usize(..2)),
        }
    }

    fn value(&mut self, depth: u8) -> Value {
        match self.rng.u8(..if depth == 0 { 4 } else { 9 }) {
            0 | 1 => Value::Constant(self.rng.i32(-1..4)),
            4 | 5 => Value::Sum(Box::new([(); 2].map(|()| self.value(depth - 1)))),
            6 => Value::Choice(Box::new([(); 4].map(|()| self.value(depth - 1)))),
            7 if self.functions > 0 => {
                Value::Call(self.rng.usize(..self.functions), self.value(depth - 1).into(), self.place())
            }
            _ => Value::Read(self.place()),
        }
    }

    fn steps(&mut self, depth: u8, in_loop: bool) -> Vec<Step> {
        let step = |_| match self.rng.u8(..if depth == 0 { 8 } else { 16 }) {
            0 if in_loop => Step::Jump("break"),
            1 if in_loop => Step::Jump("continue"),
            2 if depth < 2 => Step::Return(self.value(1)),
            8..13 => Step::If(
                [(); 2].map(|()| self.value(1)),
                self.steps(depth - 1, in_loop),
                self.steps(depth - 1, in_loop),
            ),
            13.. => Step::Loop(self.rng.u8(..4) > 0, self.value(0), self.steps(depth - 1, true)),
            _ => Step::Assign(self.place(), self.value(2)),
        };
        (0..=depth.min(2)).map(step).collect()
    }
}

impl std::fmt::Display for Place {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Global(at) => write!(f, "G[{at}]"),
            Self::Local(at) => write!(f, "l{at}"),
            Self::Indexed(at) => write!(f, "G[l{at}]"),
        }
    }
}

impl std::fmt::Display for Value {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Constant(value) => write!(f, "{value}"),
            Self::Read(place) => write!(f, "{place}"),
            Self::Sum(v) => write!(f, "({} + {})", v[0], v[1]),
            Self::Choice(v) => write!(f, "({} < {} ? {} : {})", v[0], v[1], v[2], v[3]),
            Self::Call(function, value, place) => write!(f, "f{function}({value}, {place})"),
        }
    }
}

fn text(steps: &[Step]) -> String {
    let step = |step: &Step| match step {
        Step::Assign(place, value) => format!("{place} = {value};"),
        Step::If([a, b], then, otherwise) => format!("if ({a} < {b}) {} else {}", text(then), text(otherwise)),
        Step::Loop(true, turns, body) => format!("for (int i = 0, n = min({turns}, 3); i < n; i++) {}", text(body)),
        Step::Loop(false, turns, body) => format!("{{ int n = min({turns}, 3); do {} while (--n > 0); }}", text(body)),
        Step::Jump(word) => format!("{word};"),
        Step::Return(value) => format!("return {value};"),
    };
    format!("{{\n{}\n}}", steps.iter().map(step).collect::<Vec<_>>().join("\n"))
}

/// Runs the small language directly. Its memory is the globals, then two locals for each call.
struct Reference<'a> {
    functions: &'a [Vec<Step>],
    memory: Vec<i32>,
}

enum Exit {
    Jump(&'static str),
    Return(i32),
}

impl Reference<'_> {
    fn address(&self, place: &Place) -> usize {
        match *place {
            Place::Global(at) => at,
            Place::Local(at) => self.memory.len() - 2 + at,
            Place::Indexed(at) => self.memory[self.address(&Place::Local(at))].clamp(0, 3) as usize,
        }
    }

    fn value(&mut self, value: &Value) -> i32 {
        match value {
            Value::Constant(value) => *value,
            Value::Read(place) => self.memory[self.address(place)],
            Value::Sum(v) => self.value(&v[0]).wrapping_add(self.value(&v[1])),
            Value::Choice(v) => {
                let is_less = self.value(&v[0]) < self.value(&v[1]);
                self.value(&v[if is_less { 2 } else { 3 }])
            }
            Value::Call(function, value, place) => {
                let (value, address) = (self.value(value), self.address(place));
                self.memory.extend([value, self.memory[address]]);
                let result =
                    if let Err(Exit::Return(result)) = self.run(&self.functions[*function]) { result } else { 0 };
                self.memory[address] = self.memory[self.memory.len() - 1];
                self.memory.truncate(self.memory.len() - 2);
                result
            }
        }
    }

    fn run(&mut self, steps: &[Step]) -> Result<(), Exit> {
        for step in steps {
            match step {
                Step::Assign(place, value) => {
                    let address = self.address(place);
                    self.memory[address] = self.value(value);
                }
                Step::If([a, b], then, otherwise) => {
                    let is_less = self.value(a) < self.value(b);
                    self.run(if is_less { then } else { otherwise })?;
                }
                Step::Loop(tests_first, turns, body) => {
                    for _ in 0..self.value(turns).clamp(i32::from(!tests_first), 3) {
                        match self.run(body) {
                            Err(Exit::Jump("break")) => break,
                            Err(Exit::Jump(_)) => {}
                            other => other?,
                        }
                    }
                }
                Step::Jump(word) => return Err(Exit::Jump(word)),
                Step::Return(value) => return Err(Exit::Return(self.value(value))),
            }
        }
        Ok(())
    }
}

fn random_program(seed: u64) -> (Vec<Vec<Step>>, String) {
    let generator = |functions| Generator { rng: Rng::with_seed(seed * 3 + functions as u64), functions };
    let functions: Vec<_> = (0..3).map(|at| generator(at).steps(2 + u8::from(at == 2), false)).collect();
    let definition =
        |(at, body): (usize, &Vec<Step>)| format!("int f{at}(int l0, inout int l1) {{ {} return 0; }}\n", text(body));
    let source = format!(
        "int G[4];\n{}void main() {{ G[0] = int(gl_Vertex.x); G[1] = int(gl_Vertex.y); G[2] += f2(2, G[3]);
        gl_Position = vec4(G[0], G[1], G[2], G[3]); }}",
        functions.iter().enumerate().map(definition).collect::<String>()
    );
    (functions, source)
}

/// Inlining, unrolling and forwarding must keep the meaning of every jump and store.
#[test]
fn random_programs_compute_what_they_say() {
    for seed in 0..std::env::var("SEEDS").map_or(150, |seeds| seeds.parse().unwrap()) {
        let (functions, source) = random_program(seed);
        let linked = program(&[(Stage::Vertex, &source)]);
        for (x, y) in [(0, 0), (1, 3), (3, -1), (2, 2)] {
            let mut reference = Reference { functions: &functions, memory: vec![x, y, 0, 0] };
            let result = reference.value(&Value::Call(2, Value::Constant(2).into(), Place::Global(3)));
            reference.memory[2] = reference.memory[2].wrapping_add(result);
            let expected: Vec<_> = reference.memory.iter().map(|&value| value as f32).collect();
            assert_eq!(
                position(&linked, [x as f32, y as f32, 0.0, 0.0])[..],
                expected,
                "seed {seed}, ({x}, {y}): {source}"
            );
        }
        assert_eq!(linked.vertex().unwrap().wgsl, program(&[(Stage::Vertex, &source)]).vertex().unwrap().wgsl);
    }
}

/// A shader with words swapped, dropped or repeated is refused with a log, or else prints as valid WGSL.
#[test]
fn damaged_shaders_are_refused_or_valid() {
    let original: Vec<_> = include_str!("sample.glsl").split([' ', '\t']).filter(|word| !word.is_empty()).collect();
    let mut valid = 0;
    for seed in 0..1500 {
        let (mut rng, mut words) = (Rng::with_seed(seed), original.clone());
        let (at, other) = (rng.usize(..words.len()), original[rng.usize(..words.len())]);
        match rng.u8(..4) {
            0 => _ = words.remove(at),
            1 => words.insert(at, other),
            _ => words[at] = other,
        }
        let source = words.join(" ");
        match compile(Stage::Fragment, &source, &Options::default()).and_then(|shader| link(&[&shader], &[])) {
            Ok(program) => {
                check_printed(&program).unwrap_or_else(|error| panic!("{error}\n{source}"));
                valid += 1;
            }
            Err(log) => assert!(log.as_str().contains("; expected "), "{log}{source}"),
        }
    }
    assert!(valid > 50, "only {valid} were valid");
}
