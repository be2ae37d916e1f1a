//! Constructors.

use super::Parser;
use super::functions::describe_call;
use super::values::Expression;
use crate::BasicType;
use crate::ir::{Component, Id, Math};
use crate::log::Result;
use crate::types::Type;

impl Parser<'_> {
    pub(super) fn construct(&mut self, ty: Type, arguments: &[Expression]) -> Result<Expression> {
        let (ty, parts) = match &ty {
            _ if ty == Type::Void || ty.has_sampler() || arguments.is_empty() => {
                let call = describe_call(&ty.to_string(), arguments);
                return Err(self.error(format!("there is no constructor `{call}`; expected a type and its values")));
            }
            Type::Array(element, length) => {
                let length = length.unwrap_or(arguments.len() as u32);
                let element = Type::clone(element);
                (self.checked_size(element.clone().array(Some(length)))?, vec![element; length as usize])
            }
            Type::Struct(structure) => (ty.clone(), structure.members.iter().map(|member| member.ty.clone()).collect()),
            _ => {
                let rows = self.construct_basic(ty.basic_at(0), arguments)?;
                return Ok(Expression::computed(ty, rows));
            }
        };
        if parts.len() != arguments.len() {
            return Err(self.error(format!("`{ty}` got {} arguments; expected {}", arguments.len(), parts.len())));
        }
        let (mut rows, what) = (Vec::new(), format!("an argument of `{ty}`"));
        for (part, argument) in parts.iter().zip(arguments) {
            rows.extend(self.load_as(argument, part, &what)?);
        }
        Ok(Expression::computed(ty, rows))
    }

    fn construct_basic(&mut self, ty: BasicType, arguments: &[Expression]) -> Result<Vec<Id>> {
        let (columns, height) = (ty.columns() as usize, ty.components() as usize);
        let needed = columns * height;
        let mut components: Vec<Component> = Vec::new();
        for argument in arguments {
            if argument.ty.scalar().is_none() {
                let expected = "scalars, vectors or matrices";
                return Err(self.error(format!("an argument of `{ty}` is `{}`; expected {expected}", argument.ty)));
            }
            if components.len() >= needed {
                return Err(self.error(format!("`{ty}` has an argument too many; expected {needed} components")));
            }
            let rows = self.load(argument)?;
            if columns > 1 && rows.len() > 1 {
                self.needs_120("construction of a matrix from a matrix")?;
                if arguments.len() > 1 {
                    return Err(self.error(format!("`{ty}` is made from a matrix and more; expected one argument")));
                }
                let one = self.code.float(1.0, 1);
                return Ok(self.over_diagonal(ty, &rows, one));
            }
            for row in rows {
                let row = self.code.unary(Math::Convert(ty.scalar()), row);
                components.extend(self.code.components(row));
            }
        }
        match components[..] {
            [(scalar, _)] if columns > 1 => Ok(self.over_diagonal(ty, &[], scalar)),
            [(scalar, _)] => Ok(vec![self.code.splat(scalar, height as u8)]),
            _ if components.len() < needed => {
                Err(self.error(format!("`{ty}` got {} components; expected {needed}", components.len())))
            }
            _ => Ok(components[..needed].chunks(height).map(|column| self.code.compose(column.to_vec())).collect()),
        }
    }

    /// A matrix with `diagonal` on its diagonal and 0 elsewhere, but with `corner` in the places that that has.
    fn over_diagonal(&mut self, ty: BasicType, corner: &[Id], diagonal: Id) -> Vec<Id> {
        let zero = self.code.float(0.0, 1);
        let column = |parser: &mut Self, column: u8| {
            let component = |row: u8| match corner.get(usize::from(column)) {
                Some(&given) if row < parser.code.shape(given).size => (given, row),
                _ => (if row == column { diagonal } else { zero }, 0),
            };
            let components: Vec<_> = (0..ty.components() as u8).map(component).collect();
            parser.code.compose(components)
        };
        (0..ty.columns() as u8).map(|at| column(self, at)).collect()
    }
}
