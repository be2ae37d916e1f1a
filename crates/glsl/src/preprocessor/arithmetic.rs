//! The integer expressions of `#if` and `#line`.

use super::lexer::{Kind, Spellings, Token, integer_value};
use crate::limits::NESTING;
use crate::log::{Error, Position, Result};

pub struct Arithmetic<'a> {
    pub spellings: &'a Spellings,
    /// What is still to be read. Macros have been expanded.
    pub tokens: &'a [Token],
    pub position: Position,
}

fn precedence(operator: &str) -> Option<u8> {
    Some(match operator {
        "||" => 1,
        "&&" => 2,
        "|" => 3,
        "^" => 4,
        "&" => 5,
        "==" | "!=" => 6,
        "<" | ">" | "<=" | ">=" => 7,
        "<<" | ">>" => 8,
        "+" | "-" => 9,
        "*" | "/" | "%" => 10,
        _ => return None,
    })
}

impl<'a> Arithmetic<'a> {
    pub fn expression(&mut self) -> Result<i64> {
        self.binary(1, true, 0)
    }

    pub fn finish(&self) -> Result<()> {
        if self.tokens.is_empty() { Ok(()) } else { Err(self.unexpected("an operator or the end of the line")) }
    }

    fn peek(&self) -> &'a str {
        self.tokens.first().map_or("", |token| self.spellings.text(token))
    }

    fn unexpected(&self, expected: &str) -> Error {
        match self.tokens.first() {
            Some(token) => Error::at(token.position, format!("unexpected `{}`; expected {expected}", self.peek())),
            None => Error::at(self.position, format!("the line ends too soon; expected {expected}")),
        }
    }

    /// `evaluated` is false on the side of `&&` or `||` that cannot matter.
    fn binary(&mut self, lowest: u8, evaluated: bool, depth: usize) -> Result<i64> {
        let mut left = self.unary(evaluated, depth)?;
        while let Some(level) = precedence(self.peek()).filter(|&level| level >= lowest) {
            let operator = self.peek();
            self.tokens = &self.tokens[1..];
            let decided = matches!((operator, left != 0), ("&&", false) | ("||", true));
            let right = self.binary(level + 1, evaluated && !decided, depth + 1)?;
            left = match operator {
                "||" => (left != 0 || right != 0).into(),
                "&&" => (left != 0 && right != 0).into(),
                "|" => left | right,
                "^" => left ^ right,
                "&" => left & right,
                "==" => (left == right).into(),
                "!=" => (left != right).into(),
                "<" => (left < right).into(),
                ">" => (left > right).into(),
                "<=" => (left <= right).into(),
                ">=" => (left >= right).into(),
                "<<" => left.wrapping_shl(right as u32),
                ">>" => left.wrapping_shr(right as u32),
                "+" => left.wrapping_add(right),
                "-" => left.wrapping_sub(right),
                "*" => left.wrapping_mul(right),
                _ if right == 0 && evaluated => {
                    return Err(Error::at(self.position, "division by zero; expected another divisor"));
                }
                _ if right == 0 => 0,
                "/" => left.wrapping_div(right),
                _ => left.wrapping_rem(right),
            };
        }
        Ok(left)
    }

    fn unary(&mut self, evaluated: bool, depth: usize) -> Result<i64> {
        if depth > NESTING {
            let message = format!("this expression is nested too deeply; expected at most {NESTING} levels");
            return Err(Error::at(self.position, message));
        }
        let text = self.peek();
        let operand = match self.tokens.first().map(|token| token.kind) {
            // As in C, a name that is no macro counts as 0.
            Some(Kind::Name) => Some(0),
            Some(Kind::Number) => integer_value(text),
            _ => None,
        };
        if operand.is_none() && !matches!(text, "(" | "+" | "-" | "~" | "!") {
            return Err(self.unexpected("an integer"));
        }
        self.tokens = &self.tokens[1..];
        if let Some(value) = operand {
            return Ok(value as i64);
        }
        if text == "(" {
            let value = self.binary(1, evaluated, depth + 1)?;
            if self.peek() != ")" {
                return Err(self.unexpected("`)`"));
            }
            self.tokens = &self.tokens[1..];
            return Ok(value);
        }
        let value = self.unary(evaluated, depth + 1)?;
        Ok(match text {
            "-" => value.wrapping_neg(),
            "~" => !value,
            "!" => (value == 0).into(),
            _ => value,
        })
    }
}
