//! Debug output: messages for the program, through its callback or a log.

use crate::limits::{MAX_DEBUG_GROUP_STACK_DEPTH, MAX_DEBUG_LOGGED_MESSAGES, MAX_DEBUG_MESSAGE_LENGTH, MAX_NAMES};
use crate::state::State;
use crate::{Capability, Context, DebugSeverity, DebugSource, DebugType, Error, GlEnum, Result};
use rustc_hash::FxHashMap;
use std::collections::VecDeque;
use std::sync::Arc;

/// A message of the debug output.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DebugMessage {
    /// Who sent it.
    pub source: DebugSource,
    /// What it is about.
    pub kind: DebugType,
    /// With the source and the kind, it says which message this is. An error's is its GL code.
    pub id: u32,
    /// How much it matters.
    pub severity: DebugSeverity,
    /// Shorter than [`MAX_DEBUG_MESSAGE_LENGTH`].
    pub text: String,
}

/// What [`Context::debug_message_callback`] takes.
pub struct DebugCallback {
    receive: Box<dyn FnMut(&DebugMessage) + Send + Sync>,
    addresses: [usize; 2],
}

impl DebugCallback {
    /// `receive` runs within the call that causes a message.
    pub fn new(receive: impl FnMut(&DebugMessage) + Send + Sync + 'static) -> Self {
        Self { receive: Box::new(receive), addresses: [0; 2] }
    }

    /// Keeps these for [`Context::get_pointerv`]. Only bindings for languages whose callbacks are pointers need this.
    pub fn with_addresses(self, function: usize, user_param: usize) -> Self {
        Self { addresses: [function, user_param], ..self }
    }
}

/// Which messages are let through: a bit for each severity, by source, kind and either one id or all the rest.
#[derive(Clone, Default)]
struct Filter(FxHashMap<(DebugSource, DebugType, Option<u32>), u8>);

impl Filter {
    const INITIAL: u8 = !(1 << DebugSeverity::Low as u8);

    fn passes(&self, message: &DebugMessage) -> bool {
        let rule = |id| self.0.get(&(message.source, message.kind, id));
        rule(Some(message.id)).or(rule(None)).unwrap_or(&Self::INITIAL) >> message.severity as u8 & 1 != 0
    }
}

#[derive(Default)]
pub(crate) struct DebugOutput {
    /// The context was asked for as a debug context.
    pub is_asked_for: bool,
    callback: Option<DebugCallback>,
    pub log: VecDeque<DebugMessage>,
    filter: Arc<Filter>,
    /// For each open group, its message and the filter from before it.
    groups: Vec<(DebugMessage, Arc<Filter>)>,
}

impl DebugOutput {
    fn send(&mut self, state: &State, message: DebugMessage) {
        match &mut self.callback {
            _ if !state.is(Capability::DebugOutput) || !self.filter.passes(&message) => {}
            Some(callback) => (callback.receive)(&message),
            None if self.log.len() < MAX_DEBUG_LOGGED_MESSAGES => self.log.push_back(message),
            None => {}
        }
    }

    fn report(
        &mut self,
        state: &State,
        source: DebugSource,
        kind: DebugType,
        id: u32,
        severity: DebugSeverity,
        mut text: String,
    ) {
        let fits = (0..MAX_DEBUG_MESSAGE_LENGTH).rev().find(|&end| text.is_char_boundary(end));
        text.truncate(fits.unwrap_or(0));
        self.send(state, DebugMessage { source, kind, id, severity, text });
    }

    /// Passes on why the shader or program of this name has not compiled or linked.
    pub fn report_build_failure(&mut self, state: &State, name: u32, text: String) {
        self.report(state, DebugSource::ShaderCompiler, DebugType::Error, name, DebugSeverity::High, text);
    }

    pub fn report_error(&mut self, state: &State, error: &Error) {
        if state.is(Capability::DebugOutput) {
            self.report(
                state,
                DebugSource::Api,
                DebugType::Error,
                error.kind().to_gl(),
                DebugSeverity::High,
                format!("{error:?}"),
            );
        }
    }

    pub fn report_warning(&mut self, state: &State, id: u32, advice: String) {
        self.report(state, DebugSource::Api, DebugType::Other, id, DebugSeverity::Medium, advice);
    }

    /// The callback's function and its parameter.
    pub fn addresses(&self) -> [usize; 2] {
        self.callback.as_ref().map_or([0; 2], |callback| callback.addresses)
    }

    pub fn group_depth(&self) -> usize {
        self.groups.len() + 1
    }
}

/// A message from the program.
fn checked_message(
    call: &'static str,
    source: DebugSource,
    kind: DebugType,
    id: u32,
    severity: DebugSeverity,
    text: &str,
) -> Result<DebugMessage> {
    ensure!(
        matches!(source, DebugSource::Application | DebugSource::ThirdParty),
        InvalidEnum,
        call,
        "source is {}; accepted: GL_DEBUG_SOURCE_APPLICATION, GL_DEBUG_SOURCE_THIRD_PARTY",
        source.gl_name()
    );
    let (length, limit) = (text.len(), MAX_DEBUG_MESSAGE_LENGTH);
    ensure!(length < limit, InvalidValue, call, "the message has {length} bytes; accepted: fewer than {limit}");
    Ok(DebugMessage { source, kind, id, severity, text: text.to_owned() })
}

impl Context {
    /// Makes this a debug context: it says so in `GL_CONTEXT_FLAGS`, and its debug output is switched on.
    pub fn set_debug_context(&mut self) {
        self.debug.is_asked_for = true;
        self.state.enabled.set(Capability::DebugOutput, true);
    }

    /// Sends messages to `callback`, or with `None` to the log, while [`Capability::DebugOutput`] is on.
    ///
    /// The context warns of legal calls that are probably mistakes. Its errors come here only through
    /// [`set_error`](Self::set_error), since every method returns its own.
    ///
    /// ```
    /// use gouraud::{Capability, Context, DebugCallback};
    ///
    /// let (sender, messages) = std::sync::mpsc::channel();
    /// let mut gl = Context::state_only();
    /// gl.enable(Capability::DebugOutput)?;
    /// gl.debug_message_callback(Some(DebugCallback::new(move |message| _ = sender.send(message.text.clone()))))?;
    /// gl.enable(Capability::Lighting)?;
    /// gl.rectf(0.0, 0.0, 1.0, 1.0)?;
    /// assert!(messages.recv().unwrap().contains("GL_LIGHTING is on but no light is"));
    /// # Ok::<(), gouraud::Error>(())
    /// ```
    #[doc(alias = "glDebugMessageCallback")]
    pub fn debug_message_callback(&mut self, callback: Option<DebugCallback>) -> Result {
        self.outside_begin_end("glDebugMessageCallback")?;
        self.debug.callback = callback;
        Ok(())
    }

    /// Lets messages through, or stops them. `None` stands for any, and so do empty `ids`. At first only those of low
    /// severity are stopped.
    #[doc(alias = "glDebugMessageControl")]
    pub fn debug_message_control(
        &mut self,
        source: Option<DebugSource>,
        kind: Option<DebugType>,
        severity: Option<DebugSeverity>,
        ids: &[u32],
        enabled: bool,
    ) -> Result {
        const CALL: &str = "glDebugMessageControl";
        self.outside_begin_end(CALL)?;
        let bits = if enabled { u8::MAX } else { 0 };
        if !ids.is_empty() {
            let (Some(source), Some(kind), None) = (source, kind, severity) else {
                bail!(
                    InvalidOperation,
                    CALL,
                    "with ids, the source and the type must be given and the severity GL_DONT_CARE"
                );
            };
            let fits = self.debug.filter.0.len() + ids.len() <= MAX_NAMES;
            ensure!(fits, OutOfMemory, CALL, "at most {MAX_NAMES} ids can have a setting of their own");
            Arc::make_mut(&mut self.debug.filter).0.extend(ids.iter().map(|&id| ((source, kind, Some(id)), bits)));
            return Ok(());
        }
        let rules = &mut Arc::make_mut(&mut self.debug.filter).0;
        for (&source, &kind) in
            DebugSource::ALL.iter().flat_map(|source| DebugType::ALL.iter().map(move |kind| (source, kind)))
        {
            rules.entry((source, kind, None)).or_insert(Filter::INITIAL);
        }
        let chosen = severity.map_or(u8::MAX, |severity| 1 << severity as u8);
        for (&(own_source, own_kind, _), passed) in rules {
            if source.is_none_or(|source| source == own_source) && kind.is_none_or(|kind| kind == own_kind) {
                *passed = *passed & !chosen | bits & chosen;
            }
        }
        Ok(())
    }

    /// Sends a message of the program's own.
    #[doc(alias = "glDebugMessageInsert")]
    pub fn debug_message_insert(
        &mut self,
        source: DebugSource,
        kind: DebugType,
        id: u32,
        severity: DebugSeverity,
        text: &str,
    ) -> Result {
        self.outside_begin_end("glDebugMessageInsert")?;
        self.debug.send(&self.state, checked_message("glDebugMessageInsert", source, kind, id, severity, text)?);
        Ok(())
    }

    /// Takes the oldest messages out of the log: up to `count`, and as many as have room in `bytes` with a zero after each.
    #[doc(alias = "glGetDebugMessageLog")]
    pub fn get_debug_message_log(&mut self, count: usize, mut bytes: usize) -> Result<Vec<DebugMessage>> {
        self.outside_begin_end("glGetDebugMessageLog")?;
        let has_room =
            |message: &&DebugMessage| bytes.checked_sub(message.text.len() + 1).inspect(|&left| bytes = left).is_some();
        let taken = self.debug.log.iter().take(count).take_while(has_room).count();
        Ok(self.debug.log.drain(..taken).collect())
    }

    /// Opens a group, and says so in a message. What [`debug_message_control`](Self::debug_message_control) sets
    /// within a group ends with it.
    #[doc(alias = "glPushDebugGroup")]
    pub fn push_debug_group(&mut self, source: DebugSource, id: u32, text: &str) -> Result {
        const CALL: &str = "glPushDebugGroup";
        self.outside_begin_end(CALL)?;
        let message = checked_message(CALL, source, DebugType::PushGroup, id, DebugSeverity::Notification, text)?;
        let depth = self.debug.group_depth();
        ensure!(depth < MAX_DEBUG_GROUP_STACK_DEPTH, StackOverflow, CALL, "the stack already holds {depth} groups");
        self.debug.groups.push((message.clone(), self.debug.filter.clone()));
        self.debug.send(&self.state, message);
        Ok(())
    }

    /// Closes the last group, and repeats its message.
    #[doc(alias = "glPopDebugGroup")]
    pub fn pop_debug_group(&mut self) -> Result {
        self.outside_begin_end("glPopDebugGroup")?;
        let Some((message, filter)) = self.debug.groups.pop() else {
            bail!(StackUnderflow, "glPopDebugGroup", "no group has been pushed");
        };
        self.debug.filter = filter;
        self.debug.send(&self.state, DebugMessage { kind: DebugType::PopGroup, ..message });
        Ok(())
    }
}
