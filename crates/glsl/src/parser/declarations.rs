//! Declarations of variables.

use super::names::{self, Meaning};
use super::values::Expression;
use super::{Parser, Seen};
use crate::ir::{Bits, Id, Port, Statement, Storage, Variable, VariableId};
use crate::limits::TEXTURE_COORDS;
use crate::log::Result;
use crate::types::Type;
use crate::{Scalar, Stage};

#[derive(Default, PartialEq)]
struct Qualifiers {
    invariant: bool,
    centroid: bool,
    storage: Option<Storage>,
}

impl<'a> Parser<'a> {
    /// Whether a declaration comes next, rather than an expression.
    pub(super) fn at_declaration(&self) -> bool {
        let word = self.peek();
        if self.named_type().is_none() {
            return matches!(word, "const" | "attribute" | "uniform" | "varying" | "struct")
                || (names::is_new_in_120(word) && !self.is_declared(word));
        }
        // A constructor has `(` after its type.
        let (mut ahead, mut open) = (1, 0);
        while open > 0 || self.peek_ahead(ahead) == "[" {
            match self.peek_ahead(ahead) {
                "[" => open += 1,
                "]" => open -= 1,
                "" | ";" => break,
                _ => {}
            }
            ahead += 1;
        }
        self.peek_ahead(ahead) != "("
    }

    fn accept_new_keyword(&mut self, word: &str) -> bool {
        !self.is_declared(word) && self.accept(word)
    }

    /// Reads to the end of a declaration of variables, a structure or a function.
    pub(super) fn declaration(&mut self) -> Result<()> {
        if self.accept_new_keyword("precision") {
            self.tolerate("`precision` belongs to GLSL ES; expected a declaration")?;
            self.type_specifier()?;
            return self.expect(";");
        }
        let qualifiers = self.qualifiers()?;
        if qualifiers == (Qualifiers { invariant: true, ..Qualifiers::default() }) {
            return self.invariant_list();
        }
        let base = self.type_specifier()?;
        if self.peek_ahead(1) == "(" && self.peek() != ";" {
            if qualifiers != Qualifiers::default() {
                self.tolerate("a function's result has a qualifier; expected only a type")?;
            }
            return self.function(base);
        }
        if self.accept(";") {
            return Ok(());
        }
        loop {
            self.declarator(&qualifiers, &base)?;
            if !self.accept(",") {
                return if self.accept(";") { Ok(()) } else { Err(self.unexpected("`,` or `;`")) };
            }
        }
    }

    fn qualifiers(&mut self) -> Result<Qualifiers> {
        let (invariant, centroid) = (self.accept_new_keyword("invariant"), self.accept_new_keyword("centroid"));
        if invariant || centroid {
            self.needs_120("`invariant` or `centroid`")?;
        }
        let storage = match self.peek() {
            "const" => Some(Storage::Constant),
            "attribute" => Some(Storage::Attribute),
            "uniform" => Some(Storage::Uniform),
            "varying" => Some(Storage::Varying),
            _ => None,
        };
        if (centroid || (invariant && storage.is_some())) && storage != Some(Storage::Varying) {
            return Err(self.unexpected("`varying`"));
        }
        if storage.is_some() {
            self.advance();
        }
        if !self.names.is_global() && (invariant || !matches!(storage, None | Some(Storage::Constant))) {
            return Err(self.error("this qualifier is inside a function; expected it on a global variable"));
        }
        Ok(Qualifiers { invariant, centroid, storage })
    }

    /// `invariant a, b;`
    fn invariant_list(&mut self) -> Result<()> {
        loop {
            let name = self.identifier()?;
            match self.look_up(name) {
                Some(Meaning::Variable { variable, .. })
                    if matches!(
                        self.variables[variable].storage,
                        Storage::Varying | Storage::Port(Port::VertexOut(_) | Port::FragmentIn(_))
                    ) =>
                {
                    self.variables[variable].invariant = true;
                    if self.variables[variable].written {
                        self.tolerate(format!("`{name}` has been used already; expected `invariant` before that"))?;
                    }
                }
                _ => return Err(self.error(format!("`{name}` cannot be invariant; expected a varying"))),
            }
            if !self.accept(",") {
                return self.expect(";");
            }
        }
    }

    /// One name of a declaration, with its `[n]` and its initialiser.
    fn declarator(&mut self, qualifiers: &Qualifiers, base: &Type) -> Result<()> {
        let name = self.identifier()?;
        let ty = self.array_suffix(base.clone())?;
        let plain = if self.names.is_global() { Storage::Global } else { Storage::Local };
        let mut variable = Variable::new(name, ty, qualifiers.storage.clone().unwrap_or(plain));
        (variable.invariant, variable.centroid) = (qualifiers.invariant, qualifiers.centroid);
        variable.shared = self.names.is_global();
        let rows = if self.accept("=") { Some(self.initializer(&mut variable)?) } else { None };
        if let Some(earlier) = self.redeclare(name, &variable)? {
            return if rows.is_some() { self.start_value(earlier, rows) } else { Ok(()) };
        }
        self.check_storage(&variable)?;
        let writable = match &qualifiers.storage {
            None => true,
            Some(storage) => *storage == Storage::Varying && self.stage == Stage::Vertex,
        };
        if rows.is_none() && variable.storage == Storage::Constant {
            return Err(self.error(format!("the constant `{name}` has no value; expected `=`")));
        }
        let variable = self.add_variable(variable);
        self.start_value(variable, rows)?;
        self.declare(name, Meaning::Variable { variable, writable })
    }

    /// Writes the code that gives a variable its first value: its initialiser's, or else zero.
    fn start_value(&mut self, variable: VariableId, rows: Option<Vec<Id>>) -> Result<()> {
        match (rows, &self.variables[variable].storage) {
            (Some(rows), Storage::Local | Storage::Global) => self.initialize(variable, &rows)?,
            (None, Storage::Local) => self.code.push(Statement::Clear(variable)),
            _ => {}
        }
        Ok(())
    }

    fn check_storage(&self, variable: &Variable) -> Result<()> {
        let Variable { name, ty, .. } = variable;
        let expected = match variable.storage {
            _ if *ty == Type::Void => "another type",
            Storage::Attribute if self.stage != Stage::Vertex => {
                return Err(self.error(format!("the attribute `{name}` is in a fragment shader; expected a varying")));
            }
            Storage::Attribute if ty.scalar() != Some(Scalar::Float) => "a scalar, vector or matrix of floats",
            Storage::Varying if ty.element().scalar() != Some(Scalar::Float) => {
                "a scalar, vector or matrix of floats, or an array of those"
            }
            Storage::Uniform => return Ok(()),
            _ if ty.has_sampler() => "samplers only as uniforms and parameters",
            _ => return Ok(()),
        };
        Err(self.error(format!("`{name}` cannot be a `{ty}`; expected {expected}")))
    }

    /// Reads what follows `=`, and notes it in `variable`.
    fn initializer(&mut self, variable: &mut Variable) -> Result<Vec<Id>> {
        let name = &variable.name;
        if matches!(variable.storage, Storage::Attribute | Storage::Varying) || variable.ty.has_sampler() {
            return Err(self.error(format!("`{name}` cannot have an initialiser; expected `;`")));
        }
        if variable.storage == Storage::Uniform {
            self.needs_120("initialisers for uniforms")?;
        }
        if matches!(variable.ty, Type::Array(..)) {
            self.needs_120("initialisers for arrays")?;
        }
        let before = self.seen;
        let value = self.assignment()?;
        if variable.ty.is_unsized() && value.ty.element() == variable.ty.element() && value.ty != *value.ty.element() {
            variable.ty = value.ty.clone();
        }
        let rows = self.load_as(&value, &variable.ty, &format!("the value of `{name}`"))?;
        variable.has_initializer = true;
        let not_constant = || format!("the value of `{name}` is not constant; expected a constant expression");
        match variable.storage {
            Storage::Local => {}
            Storage::Global => variable.initial = rows.iter().map(|&row| self.code.bits(row)).collect(),
            _ => match self.constant_rows(&rows, before)? {
                Some(constant) => variable.initial = Some(constant),
                None if variable.storage == Storage::Uniform => return Err(self.error(not_constant())),
                None => {
                    self.tolerate(not_constant())?;
                    variable.storage = if self.names.is_global() { Storage::Global } else { Storage::Local };
                }
            },
        }
        Ok(rows)
    }

    /// The value of the expression read since `before`, if it is a constant expression.
    pub(super) fn constant_rows(&mut self, rows: &[Id], before: Seen) -> Result<Option<Vec<Bits>>> {
        let constant: Option<Vec<_>> = rows.iter().map(|&row| self.code.bits(row)).collect();
        if constant.is_some() && self.seen.builtin_calls != before.builtin_calls {
            self.needs_120("calls in constant expressions")?;
        }
        Ok(constant.filter(|_| self.seen.effects == before.effects))
    }

    /// Handles a second declaration of a variable, where that is allowed. Returns the variable if it was one.
    fn redeclare(&mut self, name: &'a str, new: &Variable) -> Result<Option<VariableId>> {
        let builtin = name.starts_with("gl_") && self.names.is_global();
        let earlier = if builtin { self.look_up(name) } else { self.names.get_in_this_scope(name).cloned() };
        let Some(Meaning::Variable { variable, .. }) = earlier else { return Ok(None) };
        let old = &self.variables[variable];
        let storage = if builtin { &Storage::Varying } else { &old.storage };
        if let (Type::Array(element, None), Type::Array(new_element, length)) = (&old.ty, &new.ty)
            && element == new_element
            && *storage == new.storage
        {
            self.give_length(variable, *length)?;
            let old = &mut self.variables[variable];
            (old.has_initializer, old.initial) = (new.has_initializer, new.initial.clone());
            return Ok(Some(variable));
        }
        if builtin
            && !new.has_initializer
            && (old.ty == new.ty || (old.ty.is_unsized() && old.ty.element() == new.ty.element()))
        {
            self.tolerate(format!("`{name}` is built in; expected no declaration of it"))?;
            return Ok(Some(variable));
        }
        Ok(None)
    }

    fn give_length(&mut self, variable: VariableId, length: Option<u32>) -> Result<()> {
        let Variable { name, ty, used_length, storage, .. } = &self.variables[variable];
        if length.is_some_and(|length| length < *used_length) {
            return Err(
                self.error(format!("`{name}` is too short for an earlier index; expected {used_length} or more"))
            );
        }
        if matches!(storage, Storage::Port(_)) && length > Some(TEXTURE_COORDS) {
            return Err(self.error(format!("`{name}` is too long; expected at most {TEXTURE_COORDS} elements")));
        }
        self.variables[variable].ty = ty.element().clone().array(length);
        Ok(())
    }

    /// `bool b = expression`, as the condition of a loop.
    pub(super) fn declared_condition(&mut self) -> Result<Expression> {
        let ty = self.type_specifier()?;
        let name = self.identifier()?;
        self.expect("=")?;
        let mut variable = Variable::new(name, ty.clone(), Storage::Local);
        let rows = self.initializer(&mut variable)?;
        let variable = self.add_variable(variable);
        self.initialize(variable, &rows)?;
        self.declare(name, Meaning::Variable { variable, writable: true })?;
        Ok(Expression::computed(ty, rows))
    }
}
