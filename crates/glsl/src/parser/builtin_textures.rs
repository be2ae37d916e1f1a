//! The texture look-up functions.

use super::Parser;
use super::values::Expression;
use crate::ir::{Form, Id, Math, Op, Sample, Shape};
use crate::log::Result;
use crate::types::Type;
use crate::{BasicType, SamplerType, Stage};

/// What a name such as `texture2DProjLod` says.
struct Function {
    sampler: SamplerType,
    projective: bool,
    form: Form,
}

impl Function {
    fn named(name: &str) -> Option<Self> {
        let (name, form) = match (name.strip_suffix("Lod"), name.strip_suffix("GradARB")) {
            (Some(start), _) => (start, Form::Level),
            (_, Some(start)) => (start, Form::Grad),
            _ => (name, Form::Plain),
        };
        let (name, projective) = name.strip_suffix("Proj").map_or((name, false), |start| (start, true));
        let sampler = match name {
            "texture1D" => SamplerType::D1,
            "texture2D" => SamplerType::D2,
            "texture3D" => SamplerType::D3,
            "textureCube" if !projective => SamplerType::Cube,
            "shadow1D" => SamplerType::D1Shadow,
            "shadow2D" => SamplerType::D2Shadow,
            "texture2DRect" if form != Form::Level => SamplerType::Rectangle,
            "shadow2DRect" if form != Form::Level => SamplerType::RectangleShadow,
            _ => return None,
        };
        Some(Self { sampler, projective, form })
    }

    fn is_rectangle(&self) -> bool {
        matches!(self.sampler, SamplerType::Rectangle | SamplerType::RectangleShadow)
    }

    fn dimensions(&self) -> u8 {
        match self.sampler {
            SamplerType::D1 | SamplerType::D1Shadow => 1,
            SamplerType::D3 | SamplerType::Cube => 3,
            _ => 2,
        }
    }

    /// The coordinates without q.
    fn coordinates(&self) -> u8 {
        if self.sampler.is_shadow() { 3 } else { self.dimensions() }
    }

    fn overloads(&self, stage: Stage) -> Vec<(Form, Vec<Type>)> {
        let mut sizes = if self.projective { vec![self.coordinates() + 1, 4] } else { vec![self.coordinates()] };
        sizes.dedup();
        let mut forms = vec![self.form];
        if self.form == Form::Plain && stage == Stage::Fragment && !self.is_rectangle() {
            forms.push(Form::Bias);
        }
        let overload = |size, form| {
            let mut parameters = vec![Type::Basic(BasicType::Sampler(self.sampler)), Type::vec(size)];
            match form {
                Form::Plain => {}
                Form::Bias | Form::Level => parameters.push(Type::FLOAT),
                Form::Grad => parameters.extend(vec![Type::vec(self.dimensions()); 2]),
            }
            (form, parameters)
        };
        sizes.iter().flat_map(|&size| forms.iter().map(move |&form| overload(size, form))).collect()
    }
}

impl Parser<'_> {
    pub(super) fn look_up_signatures(&self, name: &str) -> Vec<String> {
        let overloads = Function::named(name).map(|function| function.overloads(self.stage)).unwrap_or_default();
        overloads.iter().map(|(_, types)| types.iter().map(Type::to_string).collect::<Vec<_>>().join(", ")).collect()
    }

    /// Returns nothing if no look-up function matches.
    pub(super) fn texture_look_up(&mut self, name: &str, arguments: &[Expression]) -> Result<Option<Expression>> {
        let Some(function) = Function::named(name) else { return Ok(None) };
        for (form, parameters) in function.overloads(self.stage) {
            let Some(operands) = self.fit(arguments, &parameters)? else { continue };
            if form == Form::Grad || (form == Form::Level && self.stage == Stage::Fragment) {
                self.needs_extension(self.dialect.texture_lod, name, "GL_ARB_shader_texture_lod")?;
            }
            let color = self.sample(&function, form, &operands);
            return Ok(Some(self.vector(color)));
        }
        Ok(None)
    }

    fn sample(&mut self, function: &Function, form: Form, arguments: &[Id]) -> Id {
        let (code, given) = (&mut self.code, arguments[1]);
        let mut coord = code.swizzle(given, 0..function.coordinates());
        if function.projective {
            let q = code.swizzle(given, [code.shape(given).size - 1]);
            coord = code.binary(Math::Divide, coord, q);
        }
        if function.sampler == SamplerType::D1Shadow {
            let zero = code.float(0.0, 1);
            coord = code.compose([(coord, 0), (zero, 0), (coord, 2)]);
        }
        let coord = code.pad(coord, 4);
        let (form, operands) = match form {
            Form::Plain if self.stage == Stage::Vertex => (Form::Level, vec![code.float(0.0, 1)]),
            Form::Grad => (form, arguments[2..].iter().map(|&gradient| code.pad(gradient, 3)).collect()),
            _ => (form, arguments[2..].to_vec()),
        };
        let sample = Sample { ty: function.sampler, sampler: arguments[0], coord, form, operands };
        code.pure(Shape::float(4), Op::Sample(sample))
    }
}
