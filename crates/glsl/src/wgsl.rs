//! Prints linked code as WGSL. No name of the shader's is printed, so none can clash with WGSL's.

use std::collections::BTreeSet;

use crate::ir::{Bits, Code, Component, Form, Home, Id, Location, Loop, Math, Op, Port, Sample, Shape, Statement};
use crate::ir::{VariableId, walk};
use crate::limits::LOOP_TURNS;
use crate::linker::Usage;
use crate::{Program, Scalar, StageCode};

const LETTERS: [char; 4] = ['x', 'y', 'z', 'w'];

/// WGSL has no infinity or NaN, not even in a constant expression. A call is never one.
const FLOAT_FROM_BITS: &str = "fn glsl_float(bits: u32) -> f32 { return bitcast<f32>(bits); }\n";

struct Printer<'a> {
    code: &'a Code,
    usage: &'a Usage,
    program: &'a Program,
    /// Its text is the body of `glsl_main`, until the end.
    stage: StageCode<Port, Port>,
    inputs: BTreeSet<Port>,
    /// By variable: whether it is an array whose rows differ in shape, and so are all kept as `vec4u`.
    mixed: Vec<bool>,
    has_loops: bool,
    needs_float_from_bits: bool,
    indent: usize,
}

pub fn print(code: &Code, usage: &Usage, program: &Program) -> StageCode<Port, Port> {
    let stage = StageCode {
        wgsl: String::new(),
        inputs: Vec::new(),
        outputs: code.outputs.iter().map(|output| output.0).collect(),
        centroid_varyings: 0,
        reads_uniforms: false,
        reads_steering_uniforms: false,
        reads_window_y_sign: false,
        discards: false,
    };
    let mut printer = Printer {
        code,
        usage,
        program,
        stage,
        inputs: BTreeSet::new(),
        mixed: vec![false; code.variables.len()],
        has_loops: false,
        needs_float_from_bits: false,
        indent: 1,
    };
    walk(&code.block, &mut |statement| {
        printer.has_loops |= matches!(statement, Statement::Loop(_));
        printer.stage.discards |= matches!(statement, Statement::Discard);
    });
    printer.declare_variables();
    printer.block(&code.block);
    for &(port, id) in &code.outputs {
        let value = printer.value(id);
        printer.line(format!("{} = {value};", port.wgsl_name()));
    }
    printer.finish()
}

impl StageCode<Port, Port> {
    pub(crate) fn for_stage<Input, Output>(
        self,
        centroid_varyings: u32,
        input: fn(Port) -> Option<Input>,
        output: fn(Port) -> Option<Output>,
    ) -> StageCode<Input, Output> {
        StageCode {
            wgsl: self.wgsl,
            inputs: self.inputs.into_iter().filter_map(input).collect(),
            outputs: self.outputs.into_iter().filter_map(output).collect(),
            centroid_varyings,
            reads_uniforms: self.reads_uniforms,
            reads_steering_uniforms: self.reads_steering_uniforms,
            reads_window_y_sign: self.reads_window_y_sign,
            discards: self.discards,
        }
    }
}

fn type_name(shape: Shape) -> &'static str {
    let names = match shape.scalar {
        Scalar::Float => ["f32", "vec2f", "vec3f", "vec4f"],
        Scalar::Int => ["i32", "vec2i", "vec3i", "vec4i"],
        Scalar::Bool => ["bool", "vec2<bool>", "vec3<bool>", "vec4<bool>"],
    };
    names[usize::from(shape.size) - 1]
}

/// Reads a value from a `vec4u`.
fn from_row(shape: Shape, row: &str) -> String {
    let (ty, swizzle) = (type_name(shape), [".x", ".xy", ".xyz", ""][usize::from(shape.size) - 1]);
    if shape.scalar == Scalar::Bool {
        format!("{ty}({row}{swizzle})")
    } else {
        format!("bitcast<{ty}>({row}{swizzle})")
    }
}

fn to_row(shape: Shape, value: &str) -> String {
    let size = usize::from(shape.size);
    let (ty, padding) = (["u32", "vec2u", "vec3u", "vec4u"][size - 1], ", 0u".repeat(4 - size));
    match shape.scalar {
        Scalar::Bool => format!("vec4u({ty}({value}){padding})"),
        _ => format!("vec4u(bitcast<{ty}>({value}){padding})"),
    }
}

impl Printer<'_> {
    fn finish(mut self) -> StageCode<Port, Port> {
        self.stage.inputs.extend(self.inputs);
        let mut text = String::new();
        for port in self.stage.inputs.iter().chain(&self.stage.outputs) {
            text += &format!("var<private> {}: vec4f;\n", port.wgsl_name());
        }
        if self.stage.discards {
            text += "var<private> glsl_discarded: bool;\n";
        }
        if self.needs_float_from_bits {
            text += FLOAT_FROM_BITS;
        }
        self.stage.wgsl = format!("{text}fn glsl_main() {{\n{}}}\n", self.stage.wgsl);
        self.stage
    }

    fn line(&mut self, text: impl AsRef<str>) {
        self.stage.wgsl.extend(std::iter::repeat_n("  ", self.indent).chain([text.as_ref(), "\n"]));
    }

    fn declare_variables(&mut self) {
        if self.stage.discards {
            self.line("glsl_discarded = false;");
        }
        if self.has_loops {
            self.line(format!("var turns = {LOOP_TURNS}u;"));
        }
        for variable in self.usage.arrays(self.code) {
            self.declare_array(variable);
        }
        for (_, instance) in self.code.variables.iter().enumerate().filter(|(at, _)| !self.usage.indexed[*at]) {
            let Home::Private(first) = instance.home else { continue };
            for row in (0..instance.ty.rows()).filter(|&row| self.usage.cells[first + row as usize]) {
                self.line(format!("var v{}: {};", first + row as usize, type_name(instance.ty.shape_at(row))));
            }
        }
    }

    fn declare_array(&mut self, variable: VariableId) {
        let instance = &self.code.variables[variable];
        let (rows, shape) = (instance.ty.rows(), instance.ty.shape_at(0));
        let mixed = (1..rows).any(|row| instance.ty.shape_at(row) != shape);
        self.mixed[variable] = mixed;
        let ty = format!("array<{}, {rows}>", if mixed { "vec4u" } else { type_name(shape) });
        let Home::Constant(values) = &instance.home else { return self.line(format!("var a{variable}: {ty};")) };
        let element = |&[x, y, z, w]: &Bits| {
            if mixed { format!("vec4u({x}u, {y}u, {z}u, {w}u)") } else { self.constant(shape, [x, y, z, w]) }
        };
        let elements: Vec<_> = values.iter().map(element).collect();
        self.line(format!("var a{variable} = {ty}({});", elements.join(", ")));
    }

    fn inner_block(&mut self, block: &[Statement]) {
        self.indent += 1;
        self.block(block);
        self.indent -= 1;
    }

    fn block(&mut self, block: &[Statement]) {
        for statement in block {
            match statement {
                Statement::Let(id) if self.is_printed_in_place(*id) => {}
                Statement::Let(id) => {
                    let value = self.operation(*id);
                    self.line(format!("let t{id} = {value};"));
                }
                Statement::Store(variable, location, id) => {
                    let (place, value) = (self.place(*variable, location), self.value(*id));
                    let value = if self.mixed[*variable] { to_row(self.code.nodes[*id].shape, &value) } else { value };
                    self.line(format!("{place} = {value};"));
                }
                Statement::If(condition, then, otherwise) => {
                    let condition = self.value(*condition);
                    self.line(format!("if {condition} {{"));
                    self.inner_block(then);
                    if !otherwise.is_empty() {
                        self.line("} else {");
                        self.inner_block(otherwise);
                    }
                    self.line("}");
                }
                Statement::Loop(l) => self.print_loop(l),
                Statement::Break => self.line("break;"),
                Statement::Continue => self.line("continue;"),
                Statement::Discard => {
                    self.line("glsl_discarded = true;");
                    if self.has_loops {
                        self.line("turns = 0u;");
                    }
                }
                Statement::Clear(_) | Statement::Call(..) | Statement::Return => {}
            }
        }
    }

    fn print_loop(&mut self, Loop { head, enter, body, tail, repeat }: &Loop) {
        let (enter, repeat) = (self.value(*enter), self.value(*repeat));
        self.line("loop {");
        self.indent += 1;
        self.line("if turns == 0u { break; }");
        self.line("turns -= 1u;");
        self.block(head);
        if enter != "true" {
            self.line(format!("if !{enter} {{ break; }}"));
        }
        self.block(body);
        if !tail.is_empty() || repeat != "true" {
            self.line("continuing {");
            self.inner_block(tail);
            if repeat != "true" {
                self.line(format!("  break if !{repeat};"));
            }
            self.line("}");
        }
        self.indent -= 1;
        self.line("}");
    }

    /// A swizzle is too slight to get a name.
    fn is_printed_in_place(&self, id: Id) -> bool {
        match &self.code.nodes[id].op {
            Op::Compose(components) => components.iter().all(|component| component.0 == components[0].0),
            op => matches!(op, Op::Constant(_) | Op::Input(_)),
        }
    }

    fn value(&mut self, id: Id) -> String {
        if self.is_printed_in_place(id) { self.operation(id) } else { format!("t{id}") }
    }

    fn operation(&mut self, id: Id) -> String {
        let node = &self.code.nodes[id];
        match &node.op {
            Op::Constant(bits) => self.constant(node.shape, *bits),
            Op::Compose(components) => self.compose(node.shape, components),
            Op::Math(math, operands) => self.math(*math, node.shape, *operands),
            Op::Load(variable, location) => {
                let place = self.place(*variable, location);
                if self.mixed[*variable] { from_row(node.shape, &place) } else { place }
            }
            Op::Uniform(location) => {
                let (buffer, reads) = match self.usage.steering[id] {
                    true => ("steering_uniforms", &mut self.stage.reads_steering_uniforms),
                    false => ("uniforms", &mut self.stage.reads_uniforms),
                };
                *reads = true;
                from_row(node.shape, &format!("{buffer}[{}]", self.row(location)))
            }
            Op::Sample(sample) => self.sample(sample),
            Op::Input(port) => {
                self.inputs.insert(*port);
                port.wgsl_name()
            }
            Op::Varying(..) => self.constant(node.shape, [0; 4]),
        }
    }

    fn constant(&mut self, shape: Shape, bits: Bits) -> String {
        let mut words = &bits[..shape.size.into()];
        if words.iter().all(|&word| word == words[0]) {
            words = &words[..1];
        }
        let literals: Vec<_> = words.iter().map(|&word| self.literal(shape.scalar, word)).collect();
        if shape.size == 1 { literals.concat() } else { format!("{}({})", type_name(shape), literals.join(", ")) }
    }

    fn literal(&mut self, scalar: Scalar, word: u32) -> String {
        let float = f32::from_bits(word);
        match scalar {
            Scalar::Bool => (word != 0).to_string(),
            Scalar::Int if word as i32 == i32::MIN => format!("i32({})", i32::MIN),
            Scalar::Int => format!("{}i", word as i32),
            Scalar::Float if !float.is_finite() => {
                self.needs_float_from_bits = true;
                // Machines differ in the bits of the NaNs that they make.
                format!("glsl_float({:#x}u)", if float.is_nan() { 0x7FC0_0000 } else { word })
            }
            // Its shortest digits are above the largest float.
            Scalar::Float if float.abs() == f32::MAX => format!("{:?}f", f64::from(float)),
            Scalar::Float => format!("{float:?}f"),
        }
    }

    fn compose(&mut self, shape: Shape, components: &[Component]) -> String {
        let mut parts = Vec::new();
        for run in components.chunk_by(|a, b| a.0 == b.0) {
            let source = &self.code.nodes[run[0].0];
            let run_shape = Shape { size: run.len() as u8, ..shape };
            let letters: String = run.iter().map(|component| LETTERS[usize::from(component.1)]).collect();
            parts.push(match source.op {
                Op::Constant(bits) => self.constant(run_shape, run_shape.bits(|at| bits[usize::from(run[at].1)])),
                _ if letters == "xyzw"[..source.shape.size.into()] => self.value(run[0].0),
                _ if source.shape.size == 1 => format!("{}({})", type_name(run_shape), self.value(run[0].0)),
                _ => format!("{}.{letters}", self.value(run[0].0)),
            });
        }
        if parts.len() == 1 { parts.concat() } else { format!("{}({})", type_name(shape), parts.join(", ")) }
    }

    fn row(&mut self, location: &Location) -> String {
        let mut text = location.row.to_string();
        for index in &location.indices {
            text += &format!(" + {}", self.value(index.value));
            if index.stride != 1 {
                text += &format!(" * {}", index.stride);
            }
        }
        text
    }

    fn place(&mut self, variable: VariableId, location: &Location) -> String {
        match self.code.variables[variable].cell(location.row) {
            Some(cell) if !self.usage.indexed[variable] => format!("v{cell}"),
            _ => format!("a{variable}[{}]", self.row(location)),
        }
    }

    fn sample(&mut self, sample: &Sample) -> String {
        let Op::Constant([row, ..]) = self.code.nodes[sample.sampler].op else { return "vec4f()".into() };
        let name = match sample.form {
            Form::Plain => "sample",
            Form::Bias => "sample_bias",
            Form::Level => "sample_level",
            Form::Grad => "sample_grad",
        };
        let arguments: Vec<_> = [&sample.coord].into_iter().chain(&sample.operands).map(|&id| self.value(id)).collect();
        format!("{name}_{}({})", self.program.slot_of(row), arguments.join(", "))
    }

    fn math(&mut self, math: Math, shape: Shape, operands: [Id; 3]) -> String {
        let [a, b, c] = operands.map(|id| self.value(id));
        let ty = type_name(shape);
        let infix = |operator: &str| format!("{a} {operator} {b}");
        let name = || format!("{math:?}").to_lowercase();
        match math {
            Math::Add => infix("+"),
            Math::Subtract => infix("-"),
            Math::Multiply => infix("*"),
            Math::Divide => infix("/"),
            Math::Equal => infix("=="),
            Math::NotEqual => infix("!="),
            Math::Less => infix("<"),
            Math::LessEqual => infix("<="),
            Math::And => infix("&"),
            Math::Or => infix("|"),
            Math::Negate => format!("-{a}"),
            Math::Not => format!("!{a}"),
            Math::Extract => format!("{a}[{b}]"),
            Math::Convert(_) => format!("{ty}({a})"),
            Math::Pow => format!("select(select(pow({a}, {b}), {ty}(0), {a} == {ty}(0)), {ty}(1), {b} == {ty}(0))"),
            Math::InverseSqrt => format!("inverseSqrt({a})"),
            Math::DerivativeX => format!("dpdx({a})"),
            Math::DerivativeY => {
                self.stage.reads_window_y_sign = true;
                format!("dpdy({a}) * window_y_sign()")
            }
            Math::Select | Math::Mix => format!("{}({a}, {b}, {c})", name()),
            Math::Min | Math::Max | Math::Atan2 | Math::Dot | Math::Cross => format!("{}({a}, {b})", name()),
            _ => format!("{}({a})", name()),
        }
    }
}
