//! Branches, loops and jumps.
//!
//! Inlined code cannot jump to the end of a call or of an unrolled turn. So a `return` or `continue` there sets a
//! flag, and what follows runs only while that is clear.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Inliner;
use super::memory::Changes;
use crate::ir::{Block, Id, Location, Loop, Math, Statement, VariableId, walk};
use crate::limits::{CALL_NESTING, CONTROL_NESTING};
use crate::log::{Error, Result};
use crate::types::Type;

/// A loop is unrolled if it has no more turns than this,
const UNROLLED_TURNS: usize = 32;
/// becomes no more statements than this,
const UNROLLED_SIZE: usize = 4096;
/// and leaves its stage with no more than this.
const UNROLLING_STAGE_SIZE: usize = 12_288;

/// The innermost loop around a statement, in its own function.
#[derive(Clone, Copy, PartialEq)]
pub enum Within {
    Function,
    Loop,
    /// With the flag that `continue` sets.
    UnrolledLoop(VariableId),
}

/// How a loop ends, where that does not depend on the run.
struct Course {
    turns: usize,
    ends_in_head: bool,
}

/// Code that may not run.
struct Aside {
    block: Block,
    changes: Changes,
    always_jumps: bool,
}

fn has_return(block: &[Statement]) -> bool {
    let mut found = false;
    walk(block, &mut |statement| found |= matches!(statement, Statement::Return));
    found
}

/// Whether a loop's body has such a jump of its own, outside any inner loop.
fn has_jump(body: &[Statement], is_wanted: fn(&Statement) -> bool) -> bool {
    body.iter().any(|statement| match statement {
        Statement::If(_, then, otherwise) => has_jump(then, is_wanted) || has_jump(otherwise, is_wanted),
        other => is_wanted(other),
    })
}

fn is_straight(block: &[Statement]) -> bool {
    block.iter().all(|statement| matches!(statement, Statement::Let(_) | Statement::Store(..)))
}

impl Inliner<'_> {
    pub(super) fn set_flag(&mut self, flag: VariableId, value: bool) -> Result<()> {
        let value = self.code.bool(value);
        self.store(flag, Location::default(), value)
    }

    /// The flag that, once set, skips the statements here.
    fn skip_flag(&self) -> Option<VariableId> {
        match self.frame.within {
            Within::Function => Some(self.frame.returned),
            Within::Loop => None,
            Within::UnrolledLoop(continued) => Some(continued),
        }
    }

    /// Whether a statement here is reached, if that is known.
    fn is_reached(&self) -> Option<bool> {
        if self.has_jumped {
            return Some(false);
        }
        let Some(flag) = self.skip_flag() else { return Some(true) };
        Some(!self.code.truth(self.memory.known(self.variables[flag].cell(0)?)?)?)
    }

    pub(super) fn block(&mut self, mut rest: &[Statement]) -> Result<()> {
        self.depth += 1;
        if self.depth > CALL_NESTING {
            let message = format!("calls and statements are nested too deeply; expected at most {CALL_NESTING} levels");
            return Err(Error::link(message));
        }
        while !rest.is_empty() {
            match (self.is_reached(), self.skip_flag()) {
                (Some(false), _) => break,
                (None, Some(flag)) => {
                    let skipped = self.load(flag, Location::default())?;
                    let reached = self.code.unary(Math::Not, skipped);
                    let guarded = |inliner: &mut Self| {
                        let clear = inliner.code.bool(false);
                        inliner.variables[flag]
                            .cell(0)
                            .into_iter()
                            .for_each(|cell| inliner.memory.set(cell, Some(clear)));
                        inliner.statements_until_jump(&mut rest)
                    };
                    self.branch(reached, guarded, |_| Ok(()))?;
                }
                _ => self.statements_until_jump(&mut rest)?,
            }
        }
        self.depth -= 1;
        Ok(())
    }

    fn statements_until_jump(&mut self, rest: &mut &[Statement]) -> Result<()> {
        while self.is_reached() == Some(true)
            && let Some(statement) = rest.split_off_first()
        {
            self.spend(1)?;
            self.statement(statement)?;
        }
        Ok(())
    }

    fn statement(&mut self, statement: &Statement) -> Result<()> {
        match statement {
            Statement::Let(id) => self.evaluate(*id)?,
            Statement::Store(variable, location, value) => {
                let (variable, location, value) =
                    (self.instance(*variable)?, self.location(location), self.value(*value));
                self.store(variable, location, value)?;
            }
            Statement::Clear(variable) => {
                let variable = self.instance(*variable)?;
                self.clear(variable)?;
            }
            Statement::If(condition, then, otherwise) => {
                let condition = self.value(*condition);
                self.branch(condition, |inliner| inliner.block(then), |inliner| inliner.block(otherwise))?;
            }
            Statement::Loop(source) => match self.course(source)? {
                Some(course) => self.unroll(source, course)?,
                None => self.keep_loop(source)?,
            },
            Statement::Call(index, lent) => {
                let callee = self.symbols.definition((self.frame.module, *index))?;
                let mut locals = FxHashMap::default();
                for (&own, &lent) in self.symbols.function(callee).variables.iter().zip(lent) {
                    locals.insert(own, self.instance(lent)?);
                }
                self.spend(lent.len())?;
                self.call(callee.0, self.symbols.body(callee), locals)?;
            }
            Statement::Return => {
                self.set_flag(self.frame.returned, true)?;
                if self.frame.within == Within::Loop {
                    self.jump(Statement::Break);
                }
            }
            Statement::Continue => match self.frame.within {
                Within::UnrolledLoop(continued) => self.set_flag(continued, true)?,
                _ => self.jump(Statement::Continue),
            },
            Statement::Break => self.jump(Statement::Break),
            Statement::Discard => self.code.push(Statement::Discard),
        }
        Ok(())
    }

    fn jump(&mut self, jump: Statement) {
        self.code.push(jump);
        self.has_jumped = true;
    }

    /// Writes code that may not run, and then forgets it.
    fn aside<T>(&mut self, write: impl FnOnce(&mut Self) -> Result<T>) -> Result<(Aside, T)> {
        self.nesting += 1;
        if self.nesting > CONTROL_NESTING {
            let message =
                format!("branches and loops are nested too deeply; expected at most {CONTROL_NESTING} levels");
            return Err(Error::link(message));
        }
        let (scope, time) = (self.code.begin(), self.memory.now());
        let result = write(self)?;
        self.nesting -= 1;
        self.spend(self.memory.now() - time)?;
        let always_jumps = std::mem::take(&mut self.has_jumped);
        Ok((Aside { block: self.code.end(scope), changes: self.memory.rewind(time), always_jumps }, result))
    }

    pub(super) fn branch(
        &mut self,
        condition: Id,
        then: impl FnOnce(&mut Self) -> Result<()>,
        otherwise: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        if let Some(truth) = self.code.truth(condition) {
            return if truth { then(self) } else { otherwise(self) };
        }
        let (then, otherwise) = (self.aside(then)?.0, self.aside(otherwise)?.0);
        self.memory.merge(&then.changes, &otherwise.changes);
        self.has_jumped = then.always_jumps && otherwise.always_jumps;
        self.code.push(Statement::If(condition, then.block, otherwise.block));
        Ok(())
    }

    /// Forgets the values of the variables that the blocks, or the functions that they call, may write.
    fn forget_written(&mut self, blocks: &[&[Statement]]) -> Result<()> {
        let mut pending: Vec<_> = blocks.iter().map(|&block| (self.frame.module, block, true)).collect();
        let (mut called, mut written, mut statements) = (FxHashSet::default(), FxHashSet::default(), 0);
        while let Some((module, block, is_own)) = pending.pop() {
            walk(block, &mut |statement| {
                let variables = match statement {
                    Statement::Store(variable, ..) | Statement::Clear(variable) => std::slice::from_ref(variable),
                    Statement::Call(_, lent) => lent,
                    _ => &[],
                };
                statements += 1 + variables.len();
                written.extend(variables.iter().filter_map(|variable| {
                    match self.symbols.global_of[module][*variable] {
                        Some(index) => self.globals.get(&index).copied(),
                        None => self.frame.locals.get(variable).copied().filter(|_| is_own),
                    }
                }));
                if let Some(callee) = self.symbols.callee(module, statement).filter(|&callee| called.insert(callee)) {
                    pending.push((callee.0, self.symbols.body(callee), false));
                }
            });
        }
        self.spend(statements)?;
        written.into_iter().try_for_each(|variable| self.forget(variable))
    }

    /// Runs a loop's head and tail alone, to see whether it is worth unrolling.
    fn course(&mut self, source: &Loop) -> Result<Option<Course>> {
        let Loop { head, enter, body, tail, repeat } = source;
        let mut statements = 0;
        walk(body, &mut |_| statements += 1);
        self.spend(statements)?;
        let has_break = has_jump(body, |jump| matches!(jump, Statement::Break));
        if !is_straight(head) || !is_straight(tail) || has_break || has_return(body) {
            return Ok(None);
        }
        let size = self.symbols.inlined_size(self.frame.module, body).max(1);
        let room = UNROLLED_SIZE.min(UNROLLING_STAGE_SIZE.saturating_sub(self.code.statements));
        let statements = self.code.statements;
        let (_, course) = self.aside(|inliner| {
            for turns in 0..=UNROLLED_TURNS.min(room / size) {
                inliner.block(head)?;
                match inliner.truth(*enter) {
                    Some(false) => return Ok(Some(Course { turns, ends_in_head: true })),
                    None => break,
                    Some(true) => inliner.forget_written(&[body])?,
                }
                inliner.block(tail)?;
                match inliner.truth(*repeat) {
                    Some(false) => return Ok(Some(Course { turns: turns + 1, ends_in_head: false })),
                    None => break,
                    Some(true) => {}
                }
            }
            Ok(None)
        })?;
        self.code.statements = statements;
        Ok(course)
    }

    fn truth(&mut self, source: Id) -> Option<bool> {
        let value = self.value(source);
        self.code.truth(value)
    }

    fn unroll(&mut self, source: &Loop, course: Course) -> Result<()> {
        let outer = self.frame.within;
        for _ in 0..course.turns {
            self.block(&source.head)?;
            let continued = self.add_private(Type::BOOL)?;
            self.set_flag(continued, false)?;
            self.frame.within = Within::UnrolledLoop(continued);
            self.block(&source.body)?;
            self.frame.within = outer;
            self.block(&source.tail)?;
        }
        if course.ends_in_head { self.block(&source.head) } else { Ok(()) }
    }

    fn keep_loop(&mut self, source: &Loop) -> Result<()> {
        self.forget_written(&[&source.head, &source.body, &source.tail])?;
        let outer = std::mem::replace(&mut self.frame.within, Within::Loop);
        let (body, (head, enter)) = self.aside(|inliner| {
            inliner.block(&source.head)?;
            let (head, enter) = (std::mem::take(&mut inliner.code.block), inliner.value(source.enter));
            inliner.block(&source.body)?;
            Ok((head, enter))
        })?;
        // In WGSL the tail is a block inside the body.
        self.nesting += 1;
        let (tail, repeat) = self.aside(|inliner| {
            if body.always_jumps && !has_jump(&body.block, |jump| matches!(jump, Statement::Continue)) {
                return Ok(inliner.code.bool(true));
            }
            inliner.block(&source.tail).map(|()| inliner.value(source.repeat))
        })?;
        self.nesting -= 1;
        self.frame.within = outer;
        body.changes.into_keys().chain(tail.changes.into_keys()).for_each(|cell| self.memory.set(cell, None));
        self.code.push(Statement::Loop(Box::new(Loop { head, enter, body: body.block, tail: tail.block, repeat })));
        if outer == Within::Loop && has_return(&source.body) {
            let returned = self.load(self.frame.returned, Location::default())?;
            let leave = |inliner: &mut Self| {
                inliner.jump(Statement::Break);
                Ok(())
            };
            self.branch(returned, leave, |_| Ok(()))?;
        }
        Ok(())
    }
}
