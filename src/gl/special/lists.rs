//! Display lists.

use super::list_compiler::{Blocks, compile_geometry};
use crate::geometry::{MaterialValues, Mesh};
use crate::limits::{MAX_DRAW_COUNT, MAX_LIST_COMMANDS, MAX_LIST_NESTING, MAX_NESTED_LIST_CALLS};
use crate::memory::{has_room, reserve};
use crate::state::{Attribute, Row};
use crate::sync::{lock, own};
use crate::{Context, Error, ErrorKind, Face, ListMode, ListNameType, MaterialParam, Primitive, RenderMode, Result};
use std::sync::Arc;

type Call = Box<dyn Fn(&mut Context) -> Result + Send + Sync>;

pub(crate) enum Command {
    Begin(Primitive),
    Attribute(Attribute, Row),
    Vertex(Row),
    Material(Face, MaterialParam, Row),
    End,
    /// Its two corners.
    Rect([f32; 4]),
    /// What the six above become where the list holds whole Begin/End blocks.
    Blocks(Box<Blocks>),
    /// Any other call, with its arguments.
    Call(Call),
}

impl Command {
    /// What follows the `glBegin(GL_POLYGON)` that a rectangle stands for.
    pub(super) fn rest_of_rect([x1, y1, x2, y2]: [f32; 4]) -> [Self; 5] {
        let corner = |x, y| Self::Vertex([x, y, 0.0, 1.0]);
        [corner(x1, y1), corner(x2, y1), corner(x2, y2), corner(x1, y2), Self::End]
    }
}

pub(crate) type List = Vec<Command>;

pub(crate) struct Compiling {
    pub name: u32,
    pub mode: ListMode,
    commands: List,
    out_of_memory: bool,
}

impl Compiling {
    /// Doubles the room for commands, or gives the list up.
    #[cold]
    fn grow(&mut self) {
        // With the arguments that a call keeps on the heap.
        const COMMAND_BYTES: usize = 128;
        let more = self.commands.len().max(4);
        self.out_of_memory = self.out_of_memory
            || more >= MAX_LIST_COMMANDS
            || !has_room(more * COMMAND_BYTES)
            || self.commands.try_reserve_exact(more).is_err();
        if self.out_of_memory {
            self.commands = Vec::new();
        }
    }
}

/// The progress of one outermost `glCallList`.
#[derive(Default)]
pub(crate) struct ListRun {
    depth: usize,
    calls: u32,
}

impl ListNameType {
    /// The bytes in one name.
    pub fn bytes(self) -> usize {
        [1, 1, 2, 2, 4, 4, 4, 2, 3, 4][self as usize]
    }

    fn read(self, bytes: &[u8]) -> u32 {
        use bytemuck::pod_read_unaligned as read;
        match self {
            Self::Byte => read::<i8>(bytes) as u32,
            Self::Short => read::<i16>(bytes) as u32,
            Self::UnsignedShort => read::<u16>(bytes).into(),
            Self::Int | Self::UnsignedInt => read(bytes),
            Self::Float => read::<f32>(bytes) as i64 as u32,
            _ => bytes.iter().fold(0, |name, &byte| name << 8 | u32::from(byte)),
        }
    }
}

impl Context {
    /// Makes `range` empty lists with consecutive names, and returns the first, or 0 for a range of 0.
    #[doc(alias = "glGenLists")]
    pub fn gen_lists(&mut self, range: i32) -> Result<u32> {
        self.outside_begin_end("glGenLists")?;
        ensure!(range >= 0, InvalidValue, "glGenLists", "range is {range}; accepted: 0 or more");
        if range == 0 { Ok(0) } else { lock(&self.shared.0.lists).reserve("glGenLists", range as usize) }
    }

    /// Deletes the lists among `range` consecutive names.
    #[doc(alias = "glDeleteLists")]
    pub fn delete_lists(&mut self, list: u32, range: i32) -> Result {
        self.outside_begin_end("glDeleteLists")?;
        ensure!(range >= 0, InvalidValue, "glDeleteLists", "range is {range}; accepted: 0 or more");
        lock(&self.shared.0.lists).remove_range(list, range as u32);
        Ok(())
    }

    /// Whether there is a list of this name.
    #[doc(alias = "glIsList")]
    pub fn is_list(&self, list: u32) -> Result<bool> {
        self.outside_begin_end("glIsList")?;
        Ok(lock(&self.shared.0.lists).is_used(list))
    }

    /// Starts to compile a list. Until [`end_list`](Self::end_list), an older one of that name stays as it is.
    ///
    /// ```
    /// use gouraud::{Context, ListMode};
    ///
    /// let mut gl = Context::state_only();
    /// gl.new_list(1, ListMode::Compile)?;
    /// gl.translatef(2.0, 0.0, 0.0)?;
    /// gl.line_width(-1.0)?;
    /// gl.end_list()?;
    /// // The width is refused only now, and the rest still runs.
    /// assert!(gl.call_list(1).is_err());
    /// assert_eq!(gl.modelview()[3][0], 2.0);
    /// # Ok::<(), gouraud::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `InvalidValue` for the name 0, and `InvalidOperation` if a list is being compiled.
    #[doc(alias = "glNewList")]
    pub fn new_list(&mut self, list: u32, mode: ListMode) -> Result {
        self.outside_begin_end("glNewList")?;
        ensure!(list != 0, InvalidValue, "glNewList", "list is 0; accepted: any other name");
        ensure!(
            self.compiling.is_none(),
            InvalidOperation,
            "glNewList",
            "a list is being compiled; call glEndList first"
        );
        self.compiling = Some(Box::new(Compiling { name: list, mode, commands: Vec::new(), out_of_memory: false }));
        Ok(())
    }

    /// Ends the list being compiled.
    #[doc(alias = "glEndList")]
    pub fn end_list(&mut self) -> Result {
        self.outside_begin_end("glEndList")?;
        let Some(list) = self.compiling.take() else { bail!(InvalidOperation, "glEndList", "there was no glNewList") };
        ensure!(
            !list.out_of_memory,
            OutOfMemory,
            "glEndList",
            "list {} does not fit in memory, or has over {MAX_LIST_COMMANDS} calls",
            list.name
        );
        let compiled = Arc::new(compile_geometry(list.commands));
        lock(&self.shared.0.lists).insert("glEndList", list.name, compiled)
    }

    /// Runs a list, if there is one of this name. If calls in it fail, the rest still run and the first error is returned.
    #[doc(alias = "glCallList")]
    #[inline]
    pub fn call_list(&mut self, list: u32) -> Result {
        self.command_anywhere(move |gl| gl.run_list(list))
    }

    /// Runs the lists named in `lists`, each with the list base added.
    #[doc(alias = "glCallLists")]
    pub fn call_lists(&mut self, name_type: ListNameType, lists: &[u8]) -> Result {
        let count = lists.len() / name_type.bytes();
        ensure!(count <= MAX_DRAW_COUNT, OutOfMemory, "glCallLists", "n is {count}; accepted: up to {MAX_DRAW_COUNT}");
        if self.compiling.is_none() {
            return self.run_lists(name_type, lists);
        }
        let mut kept = reserve("glCallLists", lists.len())?;
        kept.extend_from_slice(lists);
        self.command_anywhere(move |gl| gl.run_lists(name_type, &kept))
    }

    fn run_lists(&mut self, name_type: ListNameType, lists: &[u8]) -> Result {
        let base = self.state.list_base;
        let names = lists.chunks_exact(name_type.bytes()).map(|bytes| name_type.read(bytes).wrapping_add(base));
        names.map(|name| self.run_list(name)).fold(Ok(()), Result::and)
    }

    /// Sets what [`call_lists`](Self::call_lists) adds to each name.
    #[doc(alias = "glListBase")]
    pub fn list_base(&mut self, base: u32) -> Result {
        self.command("glListBase", move |gl| {
            gl.state.list_base = base;
            Ok(())
        })
    }

    /// Adds a command to the list being compiled, and runs it if the list's mode says so or there is no list.
    #[inline(never)]
    pub(crate) fn compile(&mut self, command: Command) -> Result {
        let Some(mut list) = self.compiling.take() else { return self.execute(&command) };
        let outcome = if list.mode == ListMode::CompileAndExecute { self.execute(&command) } else { Ok(()) };
        if list.commands.len() == list.commands.capacity() {
            list.grow();
        }
        if !list.out_of_memory {
            list.commands.push(command);
        }
        self.compiling = Some(list);
        outcome
    }

    /// [`compile`](Self::compile) for vertices and attributes, which never fail.
    #[cold]
    pub(crate) fn compile_infallible(&mut self, command: Command) {
        let _ = self.compile(command);
    }

    /// Returns the first error, and goes on after it.
    #[inline]
    pub(crate) fn execute_all(&mut self, commands: &[Command]) -> Result {
        commands.iter().map(|command| self.execute(command)).fold(Ok(()), Result::and)
    }

    #[inline]
    fn execute(&mut self, command: &Command) -> Result {
        match command {
            Command::Begin(mode) => return self.open("glBegin", *mode),
            Command::Attribute(attribute, value) => self.state.current.set(*attribute, *value),
            Command::Vertex(position) => self.emit_vertex(*position),
            Command::End => return self.close(),
            Command::Material(face, pname, values) => self.give_material(*face, *pname, *values),
            Command::Rect(corners) => return self.draw_rect(*corners),
            Command::Blocks(blocks) => return self.draw_blocks(blocks),
            Command::Call(call) => return call(self),
        }
        Ok(())
    }

    fn draw_rect(&mut self, corners: [f32; 4]) -> Result {
        self.outside_begin_end("glRect")?;
        self.open("glBegin", Primitive::Polygon)?;
        self.execute_all(&Command::rest_of_rect(corners))
    }

    fn run_list(&mut self, name: u32) -> Result {
        let run = &mut self.list_run;
        if run.depth == 0 {
            run.calls = 0;
        }
        // GL ignores a call that is nested too deeply. Few programs mean to do that often.
        let too_deep = run.depth >= MAX_LIST_NESTING;
        run.calls = run.calls.saturating_add(if too_deep { MAX_NESTED_LIST_CALLS >> 10 } else { 1 });
        if too_deep || run.calls > MAX_NESTED_LIST_CALLS {
            return Ok(());
        }
        let Some(list) = lock(&self.shared.0.lists).get(name).cloned() else { return Ok(()) };
        run.depth += 1;
        let outcome = self.execute_all(&list);
        self.list_run.depth -= 1;
        if self.list_run.depth == 0 && self.list_run.calls > MAX_NESTED_LIST_CALLS {
            let reason = format!(
                "list {name} was cut short: it calls itself without end, or over {MAX_NESTED_LIST_CALLS} lists"
            );
            return Err(Error::new(ErrorKind::OutOfMemory, "glCallList", reason));
        }
        outcome
    }

    #[inline]
    fn draw_blocks(&mut self, blocks: &Blocks) -> Result {
        let (mesh, mode) = (&blocks.mesh, self.capture.mode);
        self.give_materials(&blocks.constant_materials);
        let drawn = if blocks.are_rects && self.assembly.is_open() {
            self.outside_begin_end("glRect")
        } else if self.assembly.is_open() || self.before_drawing("glCallList").is_err() {
            // Its first glBegin fails, and the calls after that still run.
            self.replay(mesh)
        } else if mode == RenderMode::Select && self.state.program.is_none() {
            mesh.geometries().for_each(|geometry| self.capture.draw(&self.state, &geometry, false));
            Ok(())
        } else if mode == RenderMode::Render && own(&mut self.recorder).draw_mesh(&self.state, mesh) {
            self.after_drawing()
        } else {
            self.replay(mesh)
        };
        self.state.current.copy_from(&blocks.last_values, blocks.last_attributes);
        self.give_materials(&blocks.last_materials);
        drawn
    }

    #[inline]
    fn give_materials(&mut self, values: &MaterialValues) {
        values.iter().for_each(|&(part, value)| self.give_material(part.face(), part.param(), value));
    }

    /// Draws a mesh by the calls that it was made from.
    fn replay(&mut self, mesh: &Mesh) -> Result {
        let run_block = |(mode, elements): &(Primitive, std::ops::Range<usize>)| {
            let begun = self.open("glBegin", *mode);
            let given = mesh.given.and(self.assembly.needed);
            for &element in &mesh.elements[elements.clone()] {
                let (vertex, columns) = mesh.vertex(element);
                self.state.current.copy_from(&vertex, given);
                for (part, column) in mesh.columns.parts() {
                    self.give_material(part.face(), part.param(), columns[column]);
                }
                self.emit_vertex(vertex.position);
            }
            begun.and(self.close())
        };
        mesh.blocks.iter().map(run_block).fold(Ok(()), Result::and)
    }
}
