//! The types and the meaning of operators.

use super::Parser;
use super::values::Expression;
use crate::ir::{Id, Location, Math, Op, Port, Shape, Storage, Variable};
use crate::log::Result;
use crate::types::Type;
use crate::{Scalar, VertexInput};

impl Parser<'_> {
    pub(super) fn prefix(&mut self, operator: &str, operand: &Expression) -> Result<Expression> {
        let mut rows = self.load(operand)?;
        let math = match (operator, operand.ty.scalar()) {
            ("!", _) if operand.ty == Type::BOOL => Some(Math::Not),
            ("-", Some(Scalar::Float | Scalar::Int)) => Some(Math::Negate),
            ("+", Some(Scalar::Float | Scalar::Int)) => None,
            _ => {
                let expected = if operator == "!" { "`bool`" } else { "numbers" };
                return Err(self.error(format!("the operand of `{operator}` is `{}`; expected {expected}", operand.ty)));
            }
        };
        if let Some(math) = math {
            rows.iter_mut().for_each(|row| *row = self.code.unary(math, *row));
        }
        Ok(Expression::computed(operand.ty.clone(), rows))
    }

    /// Reads two operands. If one has floats and the other integers, both get floats.
    fn balanced(&mut self, left: &Expression, right: &Expression) -> Result<[(Type, Vec<Id>); 2]> {
        let mut load = |value: &Expression, other: &Expression| -> Result<_> {
            let ty = match value.ty.as_vector() {
                Some(Shape { scalar: Scalar::Int, size }) if other.ty.scalar() == Some(Scalar::Float) => {
                    Type::vec(size)
                }
                _ => value.ty.clone(),
            };
            let rows = self.load_as(value, &ty, "an operand")?;
            Ok((ty, rows))
        };
        Ok([load(left, right)?, load(right, left)?])
    }

    fn bad_operands<T>(&self, operator: &str, left: &Expression, right: &Expression, expected: &str) -> Result<T> {
        Err(self.error(format!("there is no `{} {operator} {}`; expected {expected}", left.ty, right.ty)))
    }

    pub(super) fn equality(&mut self, operator: &str, left: &Expression, right: &Expression) -> Result<Expression> {
        let [(ty, a), (other, b)] = self.balanced(left, right)?;
        if ty != other || ty == Type::Void || ty.has_sampler() {
            return self.bad_operands(operator, left, right, "values of one type, with no sampler in it");
        }
        if ty.has_array() {
            self.needs_120("comparison of arrays")?;
        }
        let (compare, reduce, join) = match operator {
            "==" => (Math::Equal, Math::All, Math::And),
            _ => (Math::NotEqual, Math::Any, Math::Or),
        };
        let mut result = self.code.bool(operator == "==");
        for (a, b) in a.into_iter().zip(b) {
            let components = self.code.binary(compare, a, b);
            let row = self.code.unary(reduce, components);
            result = self.code.binary(join, result, row);
        }
        Ok(self.vector(result))
    }

    pub(super) fn relation(&mut self, operator: &str, left: &Expression, right: &Expression) -> Result<Expression> {
        let [(ty, a), (other, b)] = self.balanced(left, right)?;
        if ty != other || (ty != Type::FLOAT && ty != Type::INT) {
            return self.bad_operands(operator, left, right, "two floats or two integers");
        }
        let math = if operator.ends_with('=') { Math::LessEqual } else { Math::Less };
        let (low, high) = if operator.starts_with('<') { (a[0], b[0]) } else { (b[0], a[0]) };
        let result = self.code.binary(math, low, high);
        Ok(self.vector(result))
    }

    pub(super) fn arithmetic(&mut self, operator: &str, left: &Expression, right: &Expression) -> Result<Expression> {
        let [(a_type, a), (b_type, b)] = self.balanced(left, right)?;
        if a_type.scalar() != b_type.scalar() || !matches!(a_type.scalar(), Some(Scalar::Float | Scalar::Int)) {
            return self.bad_operands(operator, left, right, "scalars, vectors or matrices of numbers");
        }
        let math = match operator {
            "+" => Math::Add,
            "-" => Math::Subtract,
            "*" => Math::Multiply,
            _ => Math::Divide,
        };
        let is_scalar = |ty: &Type| ty.as_vector().is_some_and(|shape| shape.size == 1);
        let has_scalar = is_scalar(&a_type) || is_scalar(&b_type);
        if math == Math::Multiply && !has_scalar && a.len() + b.len() > 2 {
            return match self.matrix_product(&a, &b) {
                Some(product) => Ok(product),
                None => self.bad_operands(operator, left, right, "as many columns on the left as rows on the right"),
            };
        }
        if !has_scalar && a_type != b_type {
            return self.bad_operands(operator, left, right, "operands of one size, or a scalar");
        }
        let ty = if is_scalar(&a_type) { b_type } else { a_type };
        let rows = (0..ty.rows() as usize).map(|at| self.code.binary(math, a[at % a.len()], b[at % b.len()])).collect();
        Ok(Expression::computed(ty, rows))
    }

    /// The product of linear algebra, unless the sizes do not fit. An operand with one column is a vector.
    fn matrix_product(&mut self, a: &[Id], b: &[Id]) -> Option<Expression> {
        let (a_height, b_height) = (self.code.shape(a[0]).size, self.code.shape(b[0]).size);
        if let [vector] = *a {
            if a_height != b_height {
                return None;
            }
            let dots: Vec<_> = b.iter().map(|&column| (self.code.binary(Math::Dot, vector, column), 0)).collect();
            let product = self.code.compose(dots);
            return Some(self.vector(product));
        }
        if a.len() != b_height.into() {
            return None;
        }
        let is_projection = self.is_builtin(a, "gl_ProjectionMatrix");
        let is_combined =
            self.is_builtin(a, "gl_ModelViewProjectionMatrix") || self.combined_matrix.as_deref() == Some(a);
        let is_vertex = self.is_builtin(b, "gl_Vertex");
        if (is_combined && is_vertex) || (is_projection && b.len() == 1 && self.eye_vertex == Some(b[0])) {
            return Some(self.fixed_position());
        }
        let columns: Vec<_> = b.iter().map(|&column| self.transform(a, column)).collect();
        if is_vertex && self.is_builtin(a, "gl_ModelViewMatrix") {
            self.eye_vertex = Some(columns[0]);
        } else if is_projection && self.is_builtin(b, "gl_ModelViewMatrix") {
            self.combined_matrix = Some(columns.clone());
        }
        let ty = if b.len() == 1 { Type::vec(a_height) } else { Type::matrix(b.len() as u8, a_height) };
        Some(Expression::computed(ty, columns))
    }

    fn transform(&mut self, matrix: &[Id], vector: Id) -> Id {
        let term = |parser: &mut Self, at: usize| {
            let factor = parser.code.swizzle(vector, [at as u8]);
            parser.code.binary(Math::Multiply, matrix[at], factor)
        };
        (1..matrix.len()).fold(term(self, 0), |sum, at| {
            let term = term(self, at);
            self.code.binary(Math::Add, sum, term)
        })
    }

    /// Whether the rows are the whole of the built-in variable of this name.
    fn is_builtin(&self, rows: &[Id], name: &str) -> bool {
        (0..).zip(rows).all(|(row, &id)| match &self.code.nodes[id].op {
            Op::Load(variable, location) => {
                let variable = &self.variables[*variable];
                variable.name == name && variable.ty.rows() as usize == rows.len() && *location == Location::at(row)
            }
            _ => false,
        })
    }

    /// The vertex as the fixed function transforms it, so that passes drawn both ways have equal depths.
    pub(super) fn fixed_position(&mut self) -> Expression {
        let storage = Storage::Port(Port::VertexIn(VertexInput::FixedPosition));
        let variable = self.add_variable(Variable::new("", Type::vec(4), storage));
        self.variable(variable, false)
    }
}
