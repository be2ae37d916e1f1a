//! Statements.

use super::Parser;
use super::values::Expression;
use crate::Stage;
use crate::ir::{Block, Id, Loop, Statement};
use crate::log::Result;
use crate::types::Type;

/// One `if` of a chain of `else if`s.
struct Arm {
    test: Block,
    condition: Id,
    body: Block,
}

/// How many arms of a chain are nested in each other's `else`. WGSL allows little depth, so further ones follow on.
const NESTED_ARMS: usize = 4;

impl Parser<'_> {
    /// `{ ... }`, in the current scope.
    pub(super) fn braces(&mut self) -> Result<()> {
        self.expect("{")?;
        while !self.accept("}") {
            self.statement()?;
        }
        Ok(())
    }

    fn statement(&mut self) -> Result<()> {
        self.nested(1, |parser| match parser.peek() {
            "{" => parser.scoped(Self::braces),
            "if" => parser.if_chain(),
            "for" | "while" => parser.scoped(Self::for_or_while),
            "do" => parser.do_while(),
            "break" | "continue" | "discard" | "return" => parser.jump(),
            "" => Err(parser.unexpected("`}`")),
            _ => parser.simple_statement(),
        })
    }

    fn simple_statement(&mut self) -> Result<()> {
        if self.at_declaration() {
            return self.declaration();
        }
        if self.peek() != ";" {
            self.expression()?;
        }
        self.expect(";")
    }

    /// The statement that an `if` or a loop governs, in the current scope.
    fn governed(&mut self) -> Result<Block> {
        Ok(self.block_of(|parser| if parser.peek() == "{" { parser.braces() } else { parser.statement() })?.0)
    }

    pub(super) fn condition(&mut self, value: &Expression) -> Result<Id> {
        Ok(self.load_as(value, &Type::BOOL, "the condition")?[0])
    }

    fn bracketed_condition(&mut self) -> Result<(Block, Id)> {
        self.expect("(")?;
        let test = self.block_of(|parser| parser.expression().and_then(|value| parser.condition(&value)))?;
        self.expect(")")?;
        Ok(test)
    }

    fn if_chain(&mut self) -> Result<()> {
        let (mut arms, mut otherwise) = (Vec::new(), Block::new());
        while self.accept("if") {
            let levels = arms.len().min(NESTED_ARMS);
            let (test, condition) = self.nested(levels, Self::bracketed_condition)?;
            let body = self.nested(levels, |parser| parser.scoped(Self::governed))?;
            arms.push(Arm { test, condition, body });
            if !self.accept("else") {
                break;
            }
            if self.peek() != "if" {
                otherwise = self.nested(levels, |parser| parser.scoped(Self::governed))?;
                break;
            }
        }
        if arms.len() <= NESTED_ARMS {
            self.nest_arms(arms, otherwise);
            return Ok(());
        }
        // Each group of arms runs only if the group before fell through, and said so in a variable.
        let undecided = self.temporary(&Type::BOOL);
        let (yes, no) = (self.code.bool(true), self.code.bool(false));
        self.initialize(undecided, &[yes])?;
        let mut arms = arms.into_iter().peekable();
        while arms.peek().is_some() {
            let group = arms.by_ref().take(NESTED_ARMS).collect();
            let last = match arms.peek() {
                Some(_) => self.block_of(|parser| parser.initialize(undecided, &[yes]))?.0,
                None => std::mem::take(&mut otherwise),
            };
            let (block, ()) = self.block_of(|parser| {
                parser.initialize(undecided, &[no])?;
                parser.nest_arms(group, last);
                Ok(())
            })?;
            let condition = self.condition(&self.variable(undecided, false))?;
            self.code.push(Statement::If(condition, block, Block::new()));
        }
        Ok(())
    }

    fn nest_arms(&mut self, arms: Vec<Arm>, otherwise: Block) {
        self.code.statements += arms.len();
        let nested = arms.into_iter().rfold(otherwise, |otherwise, Arm { mut test, condition, body }| {
            test.push(Statement::If(condition, body, otherwise));
            test
        });
        self.code.block.extend(nested);
    }

    fn loop_body(&mut self, own_scope: bool) -> Result<Block> {
        self.current.iter_mut().for_each(|current| current.loops += 1);
        let body = if own_scope { self.scoped(Self::governed) } else { self.governed() };
        self.current.iter_mut().for_each(|current| current.loops -= 1);
        body
    }

    fn for_or_while(&mut self) -> Result<()> {
        let is_for = self.advance() == "for";
        let always = self.code.bool(true);
        self.expect("(")?;
        if is_for {
            self.simple_statement()?;
        }
        let (head, enter) = self.block_of(|parser| {
            if is_for && parser.peek() == ";" {
                return Ok(always);
            }
            let value = if parser.at_declaration() { parser.declared_condition()? } else { parser.expression()? };
            parser.condition(&value)
        })?;
        let mut tail = Block::new();
        if is_for {
            self.expect(";")?;
            if self.peek() != ")" {
                self.within(&mut tail, Self::expression)?;
            }
        }
        self.expect(")")?;
        // The body shares the scope of the loop's variable, but many drivers let it declare that name again.
        let body = self.loop_body(!self.diagnostics.strict)?;
        self.code.push(Statement::Loop(Box::new(Loop { head, enter, body, tail, repeat: always })));
        Ok(())
    }

    fn do_while(&mut self) -> Result<()> {
        self.advance();
        let body = self.loop_body(true)?;
        self.expect("while")?;
        let (tail, repeat) = self.bracketed_condition()?;
        let enter = self.code.bool(true);
        self.code.push(Statement::Loop(Box::new(Loop { head: Block::new(), enter, body, tail, repeat })));
        self.expect(";")
    }

    fn jump(&mut self) -> Result<()> {
        let in_loop = self.current.as_ref().is_some_and(|current| current.loops > 0);
        let statement = match self.advance() {
            "return" => self.return_value()?,
            "discard" if self.stage == Stage::Fragment => Statement::Discard,
            "discard" => return Err(self.error("`discard` is in a vertex shader; expected it in a fragment shader")),
            word if !in_loop => return Err(self.error(format!("stray `{word}`; expected it inside a loop"))),
            "break" => Statement::Break,
            _ => Statement::Continue,
        };
        self.code.push(statement);
        self.expect(";")
    }

    fn return_value(&mut self) -> Result<Statement> {
        let Some(current) = &mut self.current else { return Err(self.error("stray `return`; expected a function")) };
        current.has_return = true;
        let result = current.result;
        let ty = self.variables[result].ty.clone();
        if self.peek() == ";" && ty == Type::Void {
            return Ok(Statement::Return);
        }
        let value = self.expression()?;
        if value.ty.converts_to(&ty) || (value.ty == Type::Void && ty == Type::Void) {
            let expected = if ty == Type::Void { "no value".into() } else { format!("`{ty}`") };
            self.tolerate(format!("the result is `{}`; expected {expected}", value.ty))?;
        }
        let rows = self.load_as(&value, &ty, "the result")?;
        self.initialize(result, &rows)?;
        Ok(Statement::Return)
    }
}
