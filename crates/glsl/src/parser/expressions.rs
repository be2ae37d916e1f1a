//! The grammar of expressions.

use super::Parser;
use super::names::Meaning;
use super::values::Expression;
use crate::Scalar;
use crate::ir::{Block, Id, Math, Op, Statement};
use crate::log::Result;
use crate::preprocessor::{Kind, integer_value};
use crate::types::Type;

/// An operand of `&&`, `||` or `?:` that has no more operations than this, and no effect, needs no branch.
const UNBRANCHED_OPERATIONS: usize = 24;

fn precedence(operator: &str) -> Option<u8> {
    Some(match operator {
        "||" => 1,
        "^^" => 2,
        "&&" => 3,
        "==" | "!=" => 4,
        "<" | ">" | "<=" | ">=" => 5,
        "+" | "-" => 6,
        "*" | "/" => 7,
        _ => return None,
    })
}

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Result<Expression> {
        let mut value = self.assignment()?;
        while self.accept(",") {
            self.seen.commas += 1;
            let last = self.assignment()?;
            value = Expression::computed(last.ty.clone(), self.load(&last)?);
        }
        Ok(value)
    }

    pub(super) fn assignment(&mut self) -> Result<Expression> {
        self.nested(1, |parser| {
            let target = parser.conditional()?;
            if !matches!(parser.peek(), "=" | "+=" | "-=" | "*=" | "/=") {
                return Ok(target);
            }
            let operator = parser.advance().trim_end_matches('=');
            let mut value = parser.assignment()?;
            if !operator.is_empty() {
                value = parser.arithmetic(operator, &target, &value)?;
            }
            let rows = parser.load_as(&value, &target.ty, "the assigned value")?;
            parser.store(&target, &rows)?;
            Ok(Expression::computed(target.ty, rows))
        })
    }

    pub(super) fn conditional(&mut self) -> Result<Expression> {
        let first = self.binary(1)?;
        if !self.accept("?") {
            return Ok(first);
        }
        let condition = self.condition(&first)?;
        let (mut then, a) = self.block_of(|parser| parser.expression().and_then(|value| parser.evaluated(value)))?;
        self.expect(":")?;
        let (mut otherwise, b) = self.block_of(Self::assignment)?;
        let ty = if a.ty.converts_to(&b.ty) { b.ty.clone() } else { a.ty.clone() };
        if ty.has_sampler() {
            return Err(self.error("`?:` chooses between samplers; expected other operands"));
        }
        if matches!(ty, Type::Array(..)) {
            self.needs_120("`?:` for arrays")?;
        }
        let a = self.within(&mut then, |parser| parser.load_as(&a, &ty, "the operand after `?`"))?;
        let b = self.within(&mut otherwise, |parser| parser.load_as(&b, &ty, "the operand after `:`"))?;
        self.choose(condition, ty, [(then, a), (otherwise, b)])
    }

    fn is_cheap(&self, block: &Block) -> bool {
        let is_arithmetic = |id: Id| !matches!(self.code.nodes[id].op, Op::Sample(_));
        block.len() <= UNBRANCHED_OPERATIONS
            && block.iter().all(|statement| matches!(*statement, Statement::Let(id) if is_arithmetic(id)))
    }

    /// The value of the first arm if `condition` holds, and otherwise of the second.
    fn choose(&mut self, condition: Id, ty: Type, arms: [(Block, Vec<Id>); 2]) -> Result<Expression> {
        let [(mut then, a), (mut otherwise, b)] = arms;
        if self.is_cheap(&then) && self.is_cheap(&otherwise) {
            self.code.block.extend(then.into_iter().chain(otherwise));
            let rows = a.into_iter().zip(b).map(|(a, b)| self.code.select(condition, a, b)).collect();
            return Ok(Expression::computed(ty, rows));
        }
        let result = self.temporary(&ty);
        self.within(&mut then, |parser| parser.initialize(result, &a))?;
        self.within(&mut otherwise, |parser| parser.initialize(result, &b))?;
        self.code.push(Statement::If(condition, then, otherwise));
        Ok(self.variable(result, false))
    }

    fn binary(&mut self, lowest: u8) -> Result<Expression> {
        let mut left = self.unary()?;
        loop {
            if matches!(self.peek().trim_end_matches('='), "%" | "<<" | ">>" | "&" | "|" | "^") {
                let operator = self.advance();
                return Err(self.error(format!("`{operator}` needs GLSL 1.30; expected an operator of 1.20")));
            }
            let Some(level) = precedence(self.peek()).filter(|&level| level >= lowest) else { return Ok(left) };
            left = self.evaluated(left)?;
            let operator = self.advance();
            let operand = |parser: &mut Self| parser.nested(1, |parser| parser.binary(level + 1));
            left = match operator {
                "&&" | "||" | "^^" => self.logical(operator, &left, operand)?,
                _ => {
                    let right = operand(self)?;
                    match operator {
                        "==" | "!=" => self.equality(operator, &left, &right)?,
                        "+" | "-" | "*" | "/" => self.arithmetic(operator, &left, &right)?,
                        _ => self.relation(operator, &left, &right)?,
                    }
                }
            };
        }
    }

    fn logical(
        &mut self,
        operator: &str,
        left: &Expression,
        operand: impl FnOnce(&mut Self) -> Result<Expression>,
    ) -> Result<Expression> {
        let what = format!("an operand of `{operator}`");
        let a = self.load_as(left, &Type::BOOL, &what)?[0];
        let (block, b) = self.block_of(|parser| {
            let right = operand(parser)?;
            parser.load_as(&right, &Type::BOOL, &what)
        })?;
        let math = match operator {
            "&&" => Math::And,
            "||" => Math::Or,
            _ => Math::NotEqual,
        };
        if math == Math::NotEqual || self.is_cheap(&block) {
            self.code.block.extend(block);
            let result = self.code.binary(math, a, b[0]);
            return Ok(self.vector(result));
        }
        let (decided, undecided) = ((Block::new(), vec![self.code.bool(math == Math::Or)]), (block, b));
        self.choose(a, Type::BOOL, if math == Math::And { [undecided, decided] } else { [decided, undecided] })
    }

    fn unary(&mut self) -> Result<Expression> {
        if !matches!(self.peek(), "+" | "-" | "!" | "++" | "--") {
            return self.postfix();
        }
        let operator = self.advance();
        let operand = self.nested(1, Self::unary)?;
        match operator {
            "++" | "--" => Ok(self.increment(operator, operand)?.1),
            _ => self.prefix(operator, &operand),
        }
    }

    fn postfix(&mut self) -> Result<Expression> {
        let mut value = self.primary()?;
        loop {
            value = if self.accept("[") {
                let index = self.expression()?;
                self.expect("]")?;
                self.index(value, &index)?
            } else if self.accept(".") {
                let name = self.identifier()?;
                if self.peek() == "(" { self.method(&value, name)? } else { self.field(value, name)? }
            } else if matches!(self.peek(), "++" | "--") {
                let operator = self.advance();
                self.increment(operator, value)?.0
            } else {
                return Ok(value);
            };
        }
    }

    fn method(&mut self, value: &Expression, name: &str) -> Result<Expression> {
        self.needs_120("methods")?;
        match (name, &value.ty, self.arguments()?.len()) {
            ("length", &Type::Array(_, Some(length)), 0) => {
                let length = self.code.int(length as i32);
                Ok(self.vector(length))
            }
            (_, ty, _) => {
                Err(self.error(format!("`{ty}` has no such method; expected `length()` of an array with a length")))
            }
        }
    }

    fn primary(&mut self) -> Result<Expression> {
        if self.token().kind == Kind::Number {
            let value = self.number()?;
            return Ok(self.vector(value));
        }
        if let word @ ("true" | "false") = self.peek() {
            self.advance();
            let value = self.code.bool(word == "true");
            return Ok(self.vector(value));
        }
        if self.accept("(") {
            let value = self.expression()?;
            self.expect(")")?;
            return Ok(value);
        }
        if self.named_type().is_some() {
            let ty = self.type_specifier()?;
            let arguments = self.arguments()?;
            return self.construct(ty, &arguments);
        }
        if !self.at_identifier() {
            return Err(self.unexpected("an expression"));
        }
        let name = self.advance();
        if self.peek() == "(" {
            let arguments = self.arguments()?;
            return self.call(name, &arguments);
        }
        match self.look_up(name) {
            Some(Meaning::Variable { variable, writable }) => Ok(self.variable(variable, writable)),
            _ => Err(self.error(format!("`{name}` is not declared; expected a variable that this stage has"))),
        }
    }

    fn arguments(&mut self) -> Result<Vec<Expression>> {
        self.expect("(")?;
        if self.peek_ahead(1) == ")" {
            self.accept("void");
        }
        let mut arguments = Vec::new();
        while !self.accept(")") {
            if !arguments.is_empty() && !self.accept(",") {
                return Err(self.unexpected("`,` or `)`"));
            }
            let argument = self.assignment()?;
            arguments.push(self.evaluated(argument)?);
        }
        Ok(arguments)
    }

    fn number(&mut self) -> Result<Id> {
        let text = self.advance();
        if let Some(value) = integer_value(text) {
            if value > u32::MAX.into() {
                self.diagnostics.warn(self.last_position(), &format!("`{text}` is too large; expected 32 bits"));
            }
            return Ok(self.code.int(value as i32));
        }
        let digits = text.strip_suffix(['f', 'F']).unwrap_or(text);
        let has_point = digits.contains(['.', 'e', 'E']);
        let value = digits.parse::<f32>().ok().filter(|_| has_point || digits != text);
        let Some(value) = value else {
            return Err(self.error(format!("`{text}` is no number; expected one such as 12, 0xC, 1.2 or 12e-1")));
        };
        if !has_point {
            self.tolerate(format!("`{text}` has no point; expected `{digits}.0`"))?;
        } else if digits != text && self.dialect.version < 120 {
            self.diagnostics.warn(self.last_position(), "GLSL 1.10 has no suffix `f`; expected `#version 120`");
        }
        Ok(self.code.float(value, 1))
    }

    /// `++` or `--`. Returns the values before and after.
    fn increment(&mut self, operator: &str, target: Expression) -> Result<(Expression, Expression)> {
        let target = self.evaluated(target)?;
        let one = if target.ty.scalar() == Some(Scalar::Int) { self.code.int(1) } else { self.code.float(1.0, 1) };
        let after = self.arithmetic(&operator[..1], &target, &self.vector(one))?;
        let rows = self.load(&after)?;
        self.store(&target, &rows)?;
        Ok((Expression::computed(target.ty.clone(), self.load(&target)?), after))
    }
}
