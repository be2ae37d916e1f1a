//! Joins the shaders of one stage by the names of their globals and functions.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::Stage;
use crate::ir::{Function, Module, Op, Statement, Storage, Variable, walk};
use crate::log::{Error, Result};
use crate::types::Type;

/// A function: the index of its module, and its index there.
pub type FunctionId = (usize, usize);

/// The shaders of one stage.
pub struct Symbols<'a> {
    pub stage: Stage,
    pub modules: Vec<&'a Module>,
    pub globals: Vec<Global>,
    /// For each variable of each module, its index in `globals`. A local has none.
    pub global_of: Vec<Vec<Option<usize>>>,
    /// For each function of each module, the one that has its body.
    definitions: FxHashMap<FunctionId, FunctionId>,
    /// The statements of each function that has a body, once its calls are inlined.
    sizes: FxHashMap<FunctionId, usize>,
    pub main: FunctionId,
}

pub struct Global {
    pub variable: Variable,
    /// Whether `main`, or what it calls, mentions its value. GL calls such a variable *active*.
    pub read: bool,
    /// Those rows, if it is built-in state.
    pub state_rows_read: BTreeSet<u32>,
}

pub fn stage_name(stage: Stage) -> &'static str {
    if stage == Stage::Vertex { "vertex" } else { "fragment" }
}

/// Adds to `merged` what another shader says of the same variable.
pub fn merge(merged: &mut Variable, other: &Variable) -> Result<()> {
    let name = &other.name;
    let differ = |what: &str| Err(Error::link(format!("shaders differ in {what} of `{name}`; expected them to agree")));
    let interpolation =
        |variable: &Variable| (variable.storage == Storage::Varying).then_some((variable.centroid, variable.invariant));
    if merged.storage != other.storage || interpolation(merged) != interpolation(other) {
        return differ("the qualifiers");
    }
    merged.used_length = merged.used_length.max(other.used_length);
    match (&merged.ty, &other.ty) {
        (Type::Array(a, None), Type::Array(b, _)) if a == b => merged.ty = other.ty.clone(),
        (Type::Array(a, _), Type::Array(b, None)) if a == b => {}
        (a, b) if a == b => {}
        (a, b) => return differ(&format!("the type, `{a}` or `{b}`,")),
    }
    if matches!(merged.ty, Type::Array(_, Some(length)) if length < merged.used_length) {
        let (ty, last) = (&merged.ty, merged.used_length - 1);
        return Err(Error::link(format!(
            "`{name}` is `{ty}`, but a shader uses element {last}; expected a longer array"
        )));
    }
    if merged.has_initializer && other.has_initializer && (merged.initial.is_none() || merged.initial != other.initial)
    {
        return differ("the initialiser");
    }
    if other.has_initializer {
        (merged.has_initializer, merged.initial) = (true, other.initial.clone());
    }
    merged.written |= other.written;

    Ok(())
}

impl<'a> Symbols<'a> {
    pub fn new(stage: Stage, modules: Vec<&'a Module>) -> Result<Self> {
        let mut symbols = Self {
            stage,
            modules,
            globals: Vec::new(),
            global_of: Vec::new(),
            definitions: FxHashMap::default(),
            sizes: FxHashMap::default(),
            main: (0, 0),
        };
        symbols.merge_globals()?;
        symbols.find_definitions()?;
        symbols.measure_functions()?;
        symbols.mark_active();
        Ok(symbols)
    }

    pub fn function(&self, (module, index): FunctionId) -> &'a Function {
        &self.modules[module].functions[index]
    }

    pub fn body(&self, function: FunctionId) -> &'a [Statement] {
        self.function(function).body.as_deref().unwrap_or_default()
    }

    pub fn definition(&self, declared: FunctionId) -> Result<FunctionId> {
        self.definitions.get(&declared).copied().ok_or_else(|| {
            let (signature, stage) = (self.function(declared).signature(), stage_name(self.stage));
            Error::link(format!("`{signature}` has no body; expected one, as declared, in a {stage} shader"))
        })
    }

    /// Whether any of the shaders assigns to the variable of this name.
    pub fn writes(&self, name: &str) -> bool {
        self.globals.iter().any(|global| global.variable.name == name && global.variable.written)
    }

    fn merge_globals(&mut self) -> Result<()> {
        let mut by_name = FxHashMap::default();
        for module in &self.modules {
            let mut global_of = vec![None; module.variables.len()];
            for (variable, global) in module.variables.iter().zip(&mut global_of) {
                let next = self.globals.len();
                let index = match variable.storage {
                    Storage::Local => continue,
                    _ if !variable.shared => next,
                    _ => *by_name.entry(variable.name.as_str()).or_insert(next),
                };
                *global = Some(index);
                match self.globals.get_mut(index) {
                    Some(earlier) => merge(&mut earlier.variable, variable)?,
                    None => self.globals.push(Global {
                        variable: variable.clone(),
                        read: false,
                        state_rows_read: BTreeSet::new(),
                    }),
                }
            }
            self.global_of.push(global_of);
        }
        Ok(())
    }

    fn all_functions(&self) -> Vec<FunctionId> {
        let of_module = |(at, module): (usize, &&Module)| (0..module.functions.len()).map(move |index| (at, index));
        self.modules.iter().enumerate().flat_map(of_module).collect()
    }

    fn find_definitions(&mut self) -> Result<()> {
        let mut bodies = FxHashMap::default();
        for id in self.all_functions() {
            let function = self.function(id);
            if function.body.is_some() && bodies.insert(function.signature(), id).is_some() {
                return Err(Error::link(format!("`{}` is defined twice; expected one body", function.signature())));
            }
        }
        for id in self.all_functions() {
            let declared = self.function(id);
            let Some(&definition) = bodies.get(&declared.signature()) else { continue };
            let defined = self.function(definition);
            if declared.parameters == defined.parameters && declared.result == defined.result {
                self.definitions.insert(id, definition);
            }
        }
        let no_main = || Error::link(format!("the {} stage has no `main`; expected one", stage_name(self.stage)));
        self.main = *bodies.get("main()").ok_or_else(no_main)?;
        Ok(())
    }

    /// Measures each function after those that it calls. Any that are left over are recursive.
    fn measure_functions(&mut self) -> Result<()> {
        let mut callers: FxHashMap<FunctionId, Vec<FunctionId>> = FxHashMap::default();
        let mut unmeasured_calls: FxHashMap<FunctionId, usize> = FxHashMap::default();
        let mut ready = Vec::new();
        for id in self.all_functions() {
            let mut calls = 0;
            walk(self.body(id), &mut |statement| {
                if let Some(callee) = self.callee(id.0, statement) {
                    callers.entry(callee).or_default().push(id);
                    calls += 1;
                }
            });
            unmeasured_calls.insert(id, calls);
            ready.extend((calls == 0).then_some(id));
        }
        while let Some(id) = ready.pop() {
            self.sizes.insert(id, self.inlined_size(id.0, self.body(id)));
            for caller in callers.remove(&id).unwrap_or_default() {
                let calls = unmeasured_calls.entry(caller).or_default();
                *calls -= 1;
                ready.extend((*calls == 0).then_some(caller));
            }
        }
        match callers.keys().min() {
            Some(&id) => {
                let signature = self.function(id).signature();
                Err(Error::link(format!("calling `{signature}` leads to recursion; expected none")))
            }
            None => Ok(()),
        }
    }

    /// The definition that a statement of a module calls, if it is a call and there is one.
    pub fn callee(&self, module: usize, statement: &Statement) -> Option<FunctionId> {
        match statement {
            Statement::Call(index, _) => self.definitions.get(&(module, *index)).copied(),
            _ => None,
        }
    }

    pub fn inlined_size(&self, module: usize, block: &[Statement]) -> usize {
        let mut size = 0usize;
        walk(block, &mut |statement| {
            let callee = self.callee(module, statement).and_then(|callee| self.sizes.get(&callee));
            size = size.saturating_add(1).saturating_add(callee.copied().unwrap_or(0));
        });
        size
    }

    /// Follows the calls from `main` and the initialisers.
    fn mark_active(&mut self) {
        let mut pending: Vec<_> = self.modules.iter().map(|module| &module.initializers[..]).enumerate().collect();
        pending.push((self.main.0, self.body(self.main)));
        let mut reached = BTreeSet::new();

        while let Some((module, block)) = pending.pop() {
            walk(block, &mut |statement| match (statement, self.callee(module, statement)) {
                (_, Some(callee)) => pending.extend(reached.insert(callee).then(|| (callee.0, self.body(callee)))),

                (Statement::Let(id), _) => {
                    if let Op::Load(variable, location) = &self.modules[module].nodes[*id].op
                        && let Some(index) = self.global_of[module][*variable]
                    {
                        let global = &mut self.globals[index];
                        global.read = true;
                        if matches!(global.variable.storage, Storage::State(_)) {
                            global.state_rows_read.extend(location.candidates());
                        }
                    }
                }
                _ => {}
            });
        }
    }
}
