//! Chapter 8 of the specification, without the texture look-ups.

use super::Parser;
use super::names::Meaning;
use super::values::Expression;
use crate::ir::{Builder, Id, Math};
use crate::log::Result;
use crate::types::Type;
use crate::{Scalar, Stage};

/// A function's overloads, with a letter for each parameter. All of one overload have the same size.
///
/// `f`, `n` and `3` are `float`, `int` and `vec3`. `v`, `i` and `b` are a `vec`, an `ivec` and a `bvec`.
/// `g` is `f` or `v`, and `j` is `n` or `i`.
#[rustfmt::skip]
fn patterns(name: &str, stage: Stage) -> &'static [&'static str] {
    match name {
        "radians" | "degrees" | "sin" | "cos" | "tan" | "asin" | "acos" | "exp" | "log" | "exp2" | "log2" | "sqrt"
        | "inversesqrt" | "floor" | "ceil" | "fract" | "length" | "normalize" | "noise1" | "noise2"
        | "noise3" | "noise4" => &["g"],
        "dFdx" | "dFdy" | "fwidth" if stage == Stage::Fragment => &["g"],
        "atan" => &["g", "gg"],
        "pow" | "distance" | "dot" | "reflect" => &["gg"],
        "mod" => &["gg", "vf"],
        // The forms for integers belong to GLSL 1.30, but Mesa has them in every version and shaders rely on that.
        "abs" | "sign" => &["j", "g"],
        "min" | "max" => &["jj", "in", "gg", "vf"],
        "clamp" => &["jjj", "inn", "ggg", "vff"],
        "mix" => &["ggg", "vvf"],
        "step" => &["gg", "fv"],
        "smoothstep" => &["ggg", "ffv"],
        "cross" => &["33"],
        "faceforward" => &["ggg"],
        "refract" => &["ggf"],
        "lessThan" | "lessThanEqual" | "greaterThan" | "greaterThanEqual" => &["ii", "vv"],
        "equal" | "notEqual" => &["ii", "vv", "bb"],
        "any" | "all" | "not" => &["b"],
        _ => &[],
    }
}

/// The parameters of a pattern at one size.
fn parameters(pattern: &str, size: u8) -> Option<Vec<Type>> {
    let parameter = |letter| match letter {
        'g' => Some(Type::vec(size)),
        'j' => Some(Type::vector(Scalar::Int, size)),
        'f' => Some(Type::FLOAT),
        'n' => Some(Type::INT),
        '3' => Some(Type::vec(3)),
        _ if size == 1 => None,
        'v' => Some(Type::vec(size)),
        'i' => Some(Type::vector(Scalar::Int, size)),
        _ => Some(Type::vector(Scalar::Bool, size)),
    };
    pattern.chars().map(parameter).collect()
}

impl Parser<'_> {
    /// What a built-in function of this name takes, for an error's message.
    pub(super) fn builtin_signatures(&self, name: &str) -> Vec<String> {
        let word = |letter| match letter {
            'g' => "genType",
            'j' => "genIType",
            'f' => "float",
            'n' => "int",
            '3' => "vec3",
            'v' => "vec",
            'i' => "ivec",
            _ => "bvec",
        };
        let lists: Vec<String> = match name {
            "transpose" => vec!["mat".into()],
            "matrixCompMult" => vec!["mat, mat".into()],
            "outerProduct" => vec!["vec, vec".into()],
            _ => (patterns(name, self.stage).iter())
                .map(|pattern| pattern.chars().map(word).collect::<Vec<_>>().join(", "))
                .chain(self.look_up_signatures(name))
                .collect(),
        };
        lists.iter().map(|list| format!("{name}({list})")).collect()
    }

    /// Reads the arguments as these parameters, if they fit.
    pub(super) fn fit(&mut self, arguments: &[Expression], parameters: &[Type]) -> Result<Option<Vec<Id>>> {
        let fits = |(argument, ty): (&Expression, &Type)| argument.ty == *ty || argument.ty.converts_to(ty);
        if arguments.len() != parameters.len() || !arguments.iter().zip(parameters).all(fits) {
            return Ok(None);
        }
        let mut rows = Vec::new();
        for (argument, ty) in arguments.iter().zip(parameters) {
            rows.extend(self.load_as(argument, ty, "an argument")?);
        }
        Ok(Some(rows))
    }

    /// Returns nothing if no built-in function matches.
    pub(super) fn call_builtin(&mut self, name: &str, arguments: &[Expression]) -> Result<Option<Expression>> {
        self.seen.builtin_calls += 1;
        self.seen.effects += usize::from(name.starts_with("noise"));
        let size = arguments.iter().filter_map(|argument| Some(argument.ty.as_vector()?.size)).max().unwrap_or(1);
        for parameters in patterns(name, self.stage).iter().filter_map(|pattern| parameters(pattern, size)) {
            if let Some(operands) = self.fit(arguments, &parameters)? {
                let result = compute(&mut self.code, name, &operands, size);
                return Ok(Some(self.vector(result)));
            }
        }
        match name {
            "matrixCompMult" | "outerProduct" | "transpose" => self.matrix_function(name, arguments),
            "ftransform" if self.stage == Stage::Vertex && arguments.is_empty() => {
                // GL lists what it stands for as active.
                for name in ["gl_ModelViewProjectionMatrix", "gl_Vertex"] {
                    if let Some(Meaning::Variable { variable, .. }) = self.look_up(name) {
                        self.load(&self.variable(variable, false))?;
                    }
                }
                Ok(Some(self.fixed_position()))
            }
            _ => self.texture_look_up(name, arguments),
        }
    }

    fn matrix_function(&mut self, name: &str, arguments: &[Expression]) -> Result<Option<Expression>> {
        let height = |value: &Expression| value.ty.as_vector().map_or(0, |shape| shape.size);
        let columns: Vec<Id> = match (name, arguments) {
            ("matrixCompMult", [a, b]) if a.ty == b.ty && a.ty.as_matrix().is_some() => {
                let (a, b) = (self.load(a)?, self.load(b)?);
                a.into_iter().zip(b).map(|(a, b)| self.code.binary(Math::Multiply, a, b)).collect()
            }
            ("transpose", [matrix]) if matrix.ty.as_matrix().is_some() => {
                let old = self.load(matrix)?;
                (0..self.code.shape(old[0]).size).map(|at| self.code.compose(old.iter().map(|&id| (id, at)))).collect()
            }
            ("outerProduct", [column, row]) if height(column) > 1 && height(row) > 1 => {
                let parameters = [Type::vec(height(column)), Type::vec(height(row))];
                let Some(operands) = self.fit(arguments, &parameters)? else { return Ok(None) };
                let scaled = |at| {
                    let factor = self.code.swizzle(operands[1], [at]);
                    self.code.binary(Math::Multiply, operands[0], factor)
                };
                (0..height(row)).map(scaled).collect()
            }
            _ => return Ok(None),
        };
        if name != "matrixCompMult" {
            self.needs_120(&format!("`{name}`"))?;
        }
        Ok(Some(Expression::computed(Type::matrix(columns.len() as u8, self.code.shape(columns[0]).size), columns)))
    }
}

/// The function that is one operation on its arguments as they come.
fn operation(name: &str, arguments: usize) -> Option<Math> {
    Some(match name {
        "sin" => Math::Sin,
        "cos" => Math::Cos,
        "tan" => Math::Tan,
        "asin" => Math::Asin,
        "acos" => Math::Acos,
        "atan" if arguments == 1 => Math::Atan,
        "atan" => Math::Atan2,
        "pow" => Math::Pow,
        "exp" => Math::Exp,
        "log" => Math::Log,
        "exp2" => Math::Exp2,
        "log2" => Math::Log2,
        "sqrt" => Math::Sqrt,
        "inversesqrt" => Math::InverseSqrt,
        "abs" => Math::Abs,
        "sign" => Math::Sign,
        "floor" => Math::Floor,
        "ceil" => Math::Ceil,
        "fract" => Math::Fract,
        "min" => Math::Min,
        "max" => Math::Max,
        "mix" => Math::Mix,
        "length" => Math::Length,
        "dot" => Math::Dot,
        "cross" => Math::Cross,
        "normalize" => Math::Normalize,
        "lessThan" => Math::Less,
        "lessThanEqual" => Math::LessEqual,
        "equal" => Math::Equal,
        "notEqual" => Math::NotEqual,
        "any" => Math::Any,
        "all" => Math::All,
        "not" => Math::Not,
        "dFdx" => Math::DerivativeX,
        "dFdy" => Math::DerivativeY,
        "fwidth" => Math::Fwidth,
        _ => return None,
    })
}

/// Functions that WGSL lacks, or defines otherwise at the edges, are spelt out as the specification has them.
fn compute(code: &mut Builder, name: &str, arguments: &[Id], size: u8) -> Id {
    let [a, b, c] = std::array::from_fn(|at| *arguments.get(at).unwrap_or(&arguments[0]));
    if let Some(math) = operation(name, arguments.len()) {
        let operands = [a, b, c].map(|operand| code.splat(operand, size));
        return code.math(math, operands);
    }
    let [zero, one, two, three] = [0.0, 1.0, 2.0, 3.0].map(|value| code.float(value, 1));
    // Lets a formula be written as one expression: `formula!(Add(a, Sqrt(b)))`.
    macro_rules! formula {
        ($math:ident($x:ident $(($($xs:tt)*))?, $($y:tt)+)) => {{
            let (x, y) = (formula!($x $(($($xs)*))?), formula!($($y)+));
            code.binary(Math::$math, x, y)
        }};
        ($math:ident($($x:tt)+)) => {{
            let x = formula!($($x)+);
            code.unary(Math::$math, x)
        }};
        ($value:ident) => {
            $value
        };
    }
    match name {
        "radians" | "degrees" => {
            let factor = code.float(if name == "radians" { 1f32.to_radians() } else { 1f32.to_degrees() }, 1);
            formula!(Multiply(a, factor))
        }
        "mod" => formula!(Subtract(a, Multiply(b, Floor(Divide(a, b))))),
        "clamp" => formula!(Min(Max(a, b), c)),
        "step" => {
            let reached = formula!(LessEqual(a, b));
            code.unary(Math::Convert(Scalar::Float), reached)
        }
        "smoothstep" => {
            let t = formula!(Min(Max(Divide(Subtract(c, a), Subtract(b, a)), zero), one));
            formula!(Multiply(Multiply(t, t), Subtract(three, Multiply(two, t))))
        }
        "distance" => formula!(Length(Subtract(a, b))),
        "faceforward" => {
            let (facing, turned) = (formula!(Less(Dot(c, b), zero)), formula!(Negate(a)));
            code.select(facing, a, turned)
        }
        "reflect" => formula!(Subtract(a, Multiply(Multiply(two, Dot(b, a)), b))),
        "refract" => {
            let cosine = formula!(Dot(b, a));
            let k = formula!(Subtract(one, Multiply(Multiply(c, c), Subtract(one, Multiply(cosine, cosine)))));
            let bent = formula!(Subtract(Multiply(c, a), Multiply(Add(Multiply(c, cosine), Sqrt(k)), b)));
            let (reflects, nothing) = (formula!(Less(k, zero)), code.float(0.0, size));
            code.select(reflects, nothing, bent)
        }
        "greaterThan" => formula!(Less(b, a)),
        "greaterThanEqual" => formula!(LessEqual(b, a)),
        // Noise is 0, as in Mesa.
        "noise2" => code.float(0.0, 2),
        "noise3" => code.float(0.0, 3),
        "noise4" => code.float(0.0, 4),
        _ => zero,
    }
}
