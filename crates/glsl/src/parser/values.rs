//! What an expression stands for, and how it is read, written and taken apart.

use super::Parser;
use super::names::Meaning;
use crate::ir::{Id, Index, Location, Math, Op, Port, Shape, Statement, Storage, VariableId};
use crate::limits::{TEXTURE_COORDS, TYPE_ROWS};
use crate::log::Result;
use crate::types::Type;
use crate::{FragmentOutput, Scalar};

/// A checked expression. It has rows, a place, or both.
#[derive(Clone)]
pub struct Expression {
    pub ty: Type,
    /// Its value. A place is read only when that is needed, so that `a[1].b` reads nothing else of `a`.
    rows: Option<Vec<Id>>,
    place: Option<Place>,
}

#[derive(Clone)]
struct Place {
    variable: VariableId,
    location: Location,
    writable: bool,
    /// Some components of the row.
    swizzle: Option<Vec<u8>>,
    /// One of those, chosen at run time.
    component: Option<Id>,
}

impl Expression {
    pub fn computed(ty: Type, rows: Vec<Id>) -> Self {
        Self { ty, rows: Some(rows), place: None }
    }
}

impl Parser<'_> {
    pub(super) fn variable(&self, variable: VariableId, writable: bool) -> Expression {
        let place = Place { variable, location: Location::default(), writable, swizzle: None, component: None };
        Expression { ty: self.variables[variable].ty.clone(), rows: None, place: Some(place) }
    }

    /// The expression for a scalar or vector.
    pub(super) fn vector(&self, value: Id) -> Expression {
        let Shape { scalar, size } = self.code.shape(value);
        Expression::computed(Type::vector(scalar, size), vec![value])
    }

    /// Reads it now, since what follows may change it. It can still be assigned to.
    pub(super) fn evaluated(&mut self, mut value: Expression) -> Result<Expression> {
        value.rows = Some(self.load(&value)?);
        Ok(value)
    }

    pub(super) fn load(&mut self, value: &Expression) -> Result<Vec<Id>> {
        if value.ty.is_unsized() {
            return Err(self.error("an array with no length is used whole; expected a length in its declaration"));
        }
        self.handle_rows(value.ty.rows())?;
        let (None, Some(place)) = (&value.rows, &value.place) else {
            return Ok(value.rows.clone().unwrap_or_default());
        };
        let mut rows: Vec<_> = (0..value.ty.rows()).map(|row| self.load_row(place, row)).collect();
        if let Some(swizzle) = &place.swizzle {
            rows[0] = self.code.swizzle(rows[0], swizzle.iter().copied());
        }
        if let Some(component) = place.component {
            rows[0] = self.code.math(Math::Extract, [rows[0], component, rows[0]]);
        }
        Ok(rows)
    }

    fn load_row(&mut self, place: &Place, row: u32) -> Id {
        let location = place.location.plus(row);
        let variable = &self.variables[place.variable];
        let shape = variable.ty.shape_at(location.row);
        match (&variable.storage, &variable.initial) {
            (Storage::Constant, Some(rows)) if location.indices.is_empty() => {
                self.code.constant(shape, rows[location.row as usize])
            }
            _ => self.code.fresh(shape, Op::Load(place.variable, location)),
        }
    }

    /// Reads a value that must be a `ty`, or convert to one. `what` names it in the error.
    pub(super) fn load_as(&mut self, value: &Expression, ty: &Type, what: &str) -> Result<Vec<Id>> {
        let rows = self.load(value)?;
        if value.ty == *ty {
            return Ok(rows);
        }
        if !value.ty.converts_to(ty) {
            return Err(self.error(format!("{what} is `{}`; expected `{ty}`", value.ty)));
        }
        self.needs_120("implicit conversion of integers to floats")?;
        Ok(vec![self.code.unary(Math::Convert(Scalar::Float), rows[0])])
    }

    /// Writes a whole variable, even one that the shader may not.
    pub(super) fn initialize(&mut self, variable: VariableId, rows: &[Id]) -> Result<()> {
        for (row, &value) in (0..).zip(rows) {
            self.code.push(Statement::Store(variable, Location::at(row), value));
        }
        self.handle_rows(0)
    }

    pub(super) fn store(&mut self, target: &Expression, rows: &[Id]) -> Result<()> {
        let place = self.assignable(target)?;
        self.seen.effects += 1;
        for (row, &value) in (0..).zip(rows) {
            let value = self.merge_components(place, value);
            self.code.push(Statement::Store(place.variable, place.location.plus(row), value));
        }
        self.handle_rows(0)
    }

    fn assignable<'e>(&mut self, target: &'e Expression) -> Result<&'e Place> {
        let place = match &target.place {
            Some(place) if !self.variables[place.variable].name.is_empty() => place,
            _ => return Err(self.error("this cannot be assigned to; expected a variable, or a part of one")),
        };
        let name = &self.variables[place.variable].name;
        if place.swizzle.as_ref().is_some_and(|swizzle| has_repeats(swizzle)) {
            return Err(self.error(format!("a component of `{name}` is assigned twice; expected distinct ones")));
        }
        if !place.writable || target.ty.has_sampler() {
            return Err(self.error(format!("`{name}` is read-only; expected a variable that can be assigned to")));
        }
        let rival = match self.variables[place.variable].storage {
            Storage::Port(Port::FragmentOut(FragmentOutput::FragColor)) => Some("gl_FragData"),
            Storage::Port(Port::FragmentOut(FragmentOutput::FragData(_))) => Some("gl_FragColor"),
            _ => None,
        };
        if rival.is_some_and(|rival| self.is_builtin_written(rival)) {
            return Err(self.error("both `gl_FragColor` and `gl_FragData` are assigned to; expected one of them"));
        }
        if matches!(target.ty, Type::Array(..)) {
            self.needs_120("assignment of arrays")?;
        }
        self.variables[place.variable].written = true;
        Ok(place)
    }

    fn is_builtin_written(&self, name: &str) -> bool {
        match self.names.builtins.get(name) {
            Some(&Meaning::Variable { variable, .. }) => self.variables[variable].written,
            _ => false,
        }
    }

    /// The whole row, once `value` is in the components that the place names.
    fn merge_components(&mut self, place: &Place, mut value: Id) -> Id {
        let Some(swizzle) = &place.swizzle else { return value };
        let old = self.load_row(place, 0);
        if let Some(component) = place.component {
            let shape = Shape { scalar: Scalar::Int, size: swizzle.len() as u8 };
            let numbers = self.code.constant(shape, shape.bits(|at| at as u32));
            let chosen = self.code.binary(Math::Equal, numbers, component);
            let (new, kept) = (self.code.splat(value, shape.size), self.code.swizzle(old, swizzle.iter().copied()));
            value = self.code.select(chosen, new, kept);
        }
        let source = |(_, at): (Id, u8)| match swizzle.iter().position(|&written| written == at) {
            Some(from) => (value, from as u8),
            None => (old, at),
        };
        self.code.compose(self.code.components(old).map(source))
    }

    /// The part of `whole` that starts at a row.
    fn part(whole: Expression, ty: Type, first_row: u32) -> Expression {
        let rows = whole.rows.map(|rows| rows[first_row as usize..][..ty.rows() as usize].to_vec());
        let place = whole.place.map(|place| Place { location: place.location.plus(first_row), ..place });
        Expression { ty, rows, place }
    }

    pub(super) fn index(&mut self, mut whole: Expression, index: &Expression) -> Result<Expression> {
        let (element, length) = match (&whole.ty, whole.ty.as_vector(), whole.ty.as_matrix()) {
            (Type::Array(element, length), ..) => (Type::clone(element), *length),
            (_, Some(Shape { scalar, size: size @ 2.. }), _) => (Type::vector(scalar, 1), Some(size.into())),
            (_, _, Some((columns, rows))) => (Type::vec(rows), Some(columns.into())),
            (ty, ..) => return Err(self.error(format!("`{ty}` is indexed; expected an array, a matrix or a vector"))),
        };
        let index = self.load_as(index, &Type::INT, "the index")?[0];
        if let Some([at, ..]) = self.code.bits(index).or((length == Some(1)).then_some([0; 4])) {
            self.check_index(&whole, at, length)?;
            return match whole.ty.as_vector() {
                Some(_) => self.components(whole, &[at as u8]),
                None => Ok(Self::part(whole, element.clone(), at * element.rows())),
            };
        }
        let count = match length {
            Some(length) => length,
            None => self.length_for_any_index(&whole)?,
        };
        let (first, last) = (self.code.int(0), self.code.int(count as i32 - 1));
        let value = self.code.binary(Math::Max, index, first);
        let value = self.code.binary(Math::Min, value, last);
        if let Some(rows) = whole.rows.take() {
            let copy = self.temporary(&whole.ty);
            self.initialize(copy, &rows)?;
            whole = self.variable(copy, false);
        }
        if let Some(place) = &mut whole.place {
            if whole.ty.as_vector().is_some() {
                place.swizzle.get_or_insert_with(|| (0..count as u8).collect());
                place.component = Some(value);
            } else {
                place.location.indices.push(Index { value, stride: element.rows(), count });
            }
        }
        Ok(Expression { ty: element, ..whole })
    }

    /// Refuses a constant index that is out of range. An array with no length grows to hold it.
    fn check_index(&mut self, whole: &Expression, at: u32, length: Option<u32>) -> Result<()> {
        let variable = whole.place.as_ref().map(|place| &mut self.variables[place.variable]);
        let limit = match (length, variable) {
            (None, Some(variable)) => {
                variable.used_length = variable.used_length.max(at.saturating_add(1));
                let is_builtin = matches!(variable.storage, Storage::Port(_));
                if is_builtin { TEXTURE_COORDS } else { TYPE_ROWS / whole.ty.element().rows() }
            }
            _ => length.unwrap_or(0),
        };
        if at >= limit {
            return Err(self.error(format!("the index {} is out of range; expected 0 to {}", at as i32, limit - 1)));
        }
        Ok(())
    }

    /// Only a constant may index an array with no length, but shaders often forget that of `gl_TexCoord`.
    fn length_for_any_index(&mut self, whole: &Expression) -> Result<u32> {
        let message = "an array with no length has a variable index; expected a length in its declaration";
        match &whole.place {
            Some(place) if matches!(self.variables[place.variable].storage, Storage::Port(_)) => {
                self.variables[place.variable].used_length = TEXTURE_COORDS;
                self.tolerate(message).map(|()| TEXTURE_COORDS)
            }
            _ => Err(self.error(message)),
        }
    }

    /// `whole.name`: a member or a swizzle.
    pub(super) fn field(&mut self, whole: Expression, name: &str) -> Result<Expression> {
        if let Type::Struct(structure) = whole.ty.clone() {
            self.handle_rows(structure.members.len() as u32 / 16)?;
            let Some(member) = structure.members.iter().find(|member| member.name == name) else {
                let names: Vec<_> = structure.members.iter().take(16).map(|member| member.name.as_str()).collect();
                let expected = names.join("`, `");
                return Err(self.error(format!("`{}` has no member `{name}`; expected one of `{expected}`", whole.ty)));
            };
            return Ok(Self::part(whole, member.ty.clone(), member.first_row));
        }
        let Some(Shape { size, .. }) = whole.ty.as_vector() else {
            return Err(self.error(format!("`{}` has no field `{name}`; expected a structure or a vector", whole.ty)));
        };
        if size == 1 {
            self.tolerate(format!("`{}` is swizzled; expected a vector", whole.ty))?;
        }
        let sets = ["xyzw", "rgba", "stpq"].map(|set| &set[..size.into()]);
        let in_set = |set: &&str| name.chars().map(|letter| Some(set.find(letter)? as u8)).collect::<Option<Vec<_>>>();
        match sets.iter().find_map(in_set) {
            Some(swizzle) if swizzle.len() <= 4 => self.components(whole, &swizzle),
            _ => {
                let expected = format!("up to four letters from one of `{}`", sets.join("`, `"));
                Err(self.error(format!("`{}` has no field `{name}`; expected {expected}", whole.ty)))
            }
        }
    }

    fn components(&mut self, mut whole: Expression, chosen: &[u8]) -> Result<Expression> {
        let ty = Type::vector(whole.ty.scalar().unwrap_or(Scalar::Float), chosen.len() as u8);
        match &mut whole.place {
            Some(place) if whole.rows.is_none() && place.component.is_none() => {
                let through = |at: &u8| place.swizzle.as_ref().map_or(*at, |earlier| earlier[usize::from(*at)]);
                place.swizzle = Some(chosen.iter().map(through).collect());
                Ok(Expression { ty, ..whole })
            }
            _ => {
                let row = self.load(&whole)?[0];
                Ok(Expression::computed(ty, vec![self.code.swizzle(row, chosen.iter().copied())]))
            }
        }
    }
}

fn has_repeats(swizzle: &[u8]) -> bool {
    (1..swizzle.len()).any(|at| swizzle[..at].contains(&swizzle[at]))
}
