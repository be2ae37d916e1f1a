//! The shader's own functions: declarations, definitions and calls.

use super::Parser;
use super::names::Meaning;
use super::values::Expression;
use crate::ir::{Function, Parameter, Statement, Storage, Variable, VariableId};
use crate::limits::OVERLOADS;
use crate::log::Result;
use crate::types::Type;

/// The function whose body is being read.
pub struct Current {
    pub result: VariableId,
    pub has_return: bool,
    pub loops: usize,
}

/// Such as `f(vec3, float)`.
pub fn describe_call(name: &str, arguments: &[Expression]) -> String {
    let types: Vec<_> = arguments.iter().take(32).map(|argument| argument.ty.to_string()).collect();
    format!("{name}({})", types.join(", "))
}

impl<'a> Parser<'a> {
    /// Reads from a function's name to the end of its prototype or its body.
    pub(super) fn function(&mut self, result: Type) -> Result<()> {
        let name = self.identifier()?;
        self.check_new_name(name, true)?;
        if result.is_unsized() || result.has_sampler() {
            return Err(self.error(format!("a function cannot return `{result}`; expected another type")));
        }
        if self.names.get_in_this_scope(name).is_some_and(|meaning| self.hides_functions(meaning)) {
            return Err(self.error(format!("`{name}` is already declared in this scope; expected a new name")));
        }
        let is_global = self.names.is_global();
        if !is_global && self.dialect.version >= 120 {
            self.tolerate("a function is declared inside another; expected it outside")?;
        }
        self.scoped(|parser| {
            let (parameters, variables) = parser.parameters()?;
            if name == "main" && (result != Type::Void || !parameters.is_empty()) {
                return Err(parser.error("`main` has the wrong type; expected `void main()`"));
            }
            let index = parser.find_or_add(
                Function { name: name.into(), parameters, result, body: None, variables: Vec::new() },
                name,
            )?;
            if is_global && parser.peek() == "{" { parser.body(index, variables) } else { parser.expect(";") }
        })
    }

    fn parameters(&mut self) -> Result<(Vec<Parameter>, Vec<VariableId>)> {
        self.expect("(")?;
        if self.peek_ahead(1) == ")" {
            self.accept("void");
        }
        let (mut parameters, mut variables) = (Vec::new(), Vec::new());
        while !self.accept(")") {
            if !parameters.is_empty() && !self.accept(",") {
                return Err(self.unexpected("`,` or `)`"));
            }
            let constant = self.accept("const");
            let direction = if matches!(self.peek(), "in" | "out" | "inout") { self.advance() } else { "in" };
            let mut ty = self.type_specifier()?;
            let name = if self.at_identifier() { self.advance() } else { "" };
            ty = self.array_suffix(ty)?;
            self.check_complete(&ty, "a parameter")?;
            if direction != "in" && (constant || ty.has_sampler()) {
                return Err(self.error(format!("a constant or a sampler cannot be `{direction}`; expected `in`")));
            }
            if direction != "in" && matches!(ty, Type::Array(..)) {
                self.needs_120("arrays as `out` parameters")?;
            }
            let variable = self.add_variable(Variable::new(name, ty.clone(), Storage::Local));
            if !name.is_empty() {
                self.declare(name, Meaning::Variable { variable, writable: !constant })?;
            }
            variables.push(variable);
            parameters.push(Parameter { ty, copied_in: direction != "out", copied_out: direction != "in", constant });
        }
        Ok((parameters, variables))
    }

    /// The function's index. An earlier declaration with the same types of parameters must agree with this one.
    fn find_or_add(&mut self, new: Function, name: &'a str) -> Result<usize> {
        let overloads = self.overloads.get(name).map_or(&[][..], Vec::as_slice);
        for &index in overloads {
            let old = &self.functions[index];
            if old.parameters.iter().map(|old| &old.ty).eq(new.parameters.iter().map(|new| &new.ty)) {
                if old.parameters != new.parameters || old.result != new.result {
                    let cause = format!("`{}` differs from its earlier declaration", new.signature());
                    return Err(self.error(format!("{cause}; expected the same result and qualifiers")));
                }
                return Ok(index);
            }
        }
        if overloads.len() == OVERLOADS {
            return Err(self.error(format!("too many functions are named `{name}`; expected at most {OVERLOADS}")));
        }
        self.overloads.entry(name).or_default().push(self.functions.len());
        self.functions.push(new);
        Ok(self.functions.len() - 1)
    }

    fn body(&mut self, index: usize, mut variables: Vec<VariableId>) -> Result<()> {
        let signature = self.functions[index].signature();
        if self.functions[index].body.is_some() {
            return Err(self.error(format!("`{signature}` is defined twice; expected one body")));
        }
        if variables.iter().any(|&variable| self.variables[variable].name.is_empty()) {
            self.tolerate(format!("a parameter of `{signature}` has no name; expected one"))?;
        }
        let ty = self.functions[index].result.clone();
        let result = self.temporary(&ty);
        variables.push(result);
        self.current = Some(Current { result, has_return: false, loops: 0 });
        let (body, ()) = self.block_of(Self::braces)?;
        if self.current.take().is_some_and(|current| !current.has_return) && ty != Type::Void {
            self.tolerate(format!("`{signature}` returns nothing; expected a `return` with a `{ty}`"))?;
        }
        (self.functions[index].body, self.functions[index].variables) = (Some(body), variables);
        Ok(())
    }

    pub(super) fn call(&mut self, name: &'a str, arguments: &[Expression]) -> Result<Expression> {
        if self.names.get(name).is_some_and(|meaning| self.hides_functions(meaning)) {
            return Err(self.error(format!("`{name}` is a variable here; expected a function")));
        }
        let overloads = self.overloads.get(name).cloned().unwrap_or_default();
        if let Some(index) = self.choose_overload(name, &overloads, arguments)? {
            return self.call_own(index, arguments);
        }
        if let Some(result) = self.call_builtin(name, arguments)? {
            if !overloads.is_empty() {
                self.tolerate(format!("the shader's own `{name}` hides the built-in one; expected another name"))?;
            }
            return Ok(result);
        }
        let call = describe_call(name, arguments);
        let mut candidates: Vec<_> = overloads.iter().take(8).map(|&index| self.functions[index].signature()).collect();
        candidates.extend(self.builtin_signatures(name));
        Err(self.error(match candidates[..] {
            [] => format!("there is no function `{name}`; expected its declaration before the call"),
            _ => format!("no function matches `{call}`; expected `{}`", candidates.join("` or `")),
        }))
    }

    /// The function whose parameters match exactly, or else the only one that conversions make match.
    fn choose_overload(&mut self, name: &str, overloads: &[usize], arguments: &[Expression]) -> Result<Option<usize>> {
        self.handle_rows((overloads.len() * arguments.len() / 8) as u32)?;
        let matching = |fits: fn(&Parameter, &Type) -> bool| -> Vec<usize> {
            let all_fit = |parameters: &[Parameter]| {
                parameters.len() == arguments.len()
                    && parameters.iter().zip(arguments).all(|(parameter, argument)| fits(parameter, &argument.ty))
            };
            overloads.iter().copied().filter(|&index| all_fit(&self.functions[index].parameters)).collect()
        };
        if let [exact] = matching(|parameter, ty| parameter.ty == *ty)[..] {
            return Ok(Some(exact));
        }
        let converted = matching(|parameter, ty| {
            parameter.ty == *ty
                || ((!parameter.copied_in || ty.converts_to(&parameter.ty))
                    && (!parameter.copied_out || parameter.ty.converts_to(ty)))
        });
        if converted.len() > 1 {
            let call = describe_call(name, arguments);
            return Err(self.error(format!("several functions match `{call}`; expected arguments of exact types")));
        }
        Ok(converted.first().copied())
    }

    fn call_own(&mut self, index: usize, arguments: &[Expression]) -> Result<Expression> {
        self.seen.effects += 1;
        let (parameters, result) = (self.functions[index].parameters.clone(), self.functions[index].result.clone());
        let mut lent = Vec::new();
        for (parameter, argument) in parameters.iter().zip(arguments) {
            let variable = self.temporary(&parameter.ty);
            if parameter.copied_in {
                let rows = self.load_as(argument, &parameter.ty, "an argument")?;
                self.initialize(variable, &rows)?;
            } else {
                self.code.push(Statement::Clear(variable));
            }
            lent.push(variable);
        }
        let returned = self.temporary(&result);
        self.code.push(Statement::Call(index, lent.iter().copied().chain([returned]).collect()));
        for ((parameter, argument), variable) in parameters.iter().zip(arguments).zip(lent) {
            if parameter.copied_out {
                let rows = self.load_as(&self.variable(variable, false), &argument.ty, "an `out` argument")?;
                self.store(argument, &rows)?;
            }
        }
        Ok(self.variable(returned, false))
    }
}
