//! The context, and how its calls run.

pub(super) mod destination;
mod embedding;
mod enable;
pub(super) mod extensions;
pub(super) mod names;
pub(super) mod share;
mod traps;

use crate::gl::framebuffer::occlusion::QueryObjects;
use crate::gl::queries::attrib_stacks::AttribStacks;
use crate::gl::special::capture::Capture;
use crate::gl::special::evaluators::Maps;
use crate::gl::special::lists::{Command, Compiling, ListRun};
use crate::gl::vertices::array_draw::ArrayScratch;
use crate::gl::vertices::begin_end::Assembly;
use crate::gl::vertices::buffers::Mapping;
use crate::record::{Dirty, Recorder};
use crate::state::{Images, State};
use crate::{Config, Error, ErrorKind, Framebuffer, Gpu, Result, ShareGroup, Specialization};
use destination::Destination;
use traps::Traps;

/// An OpenGL 1.5 context. Its methods are GL's calls in snake case.
pub struct Context {
    pub(crate) state: State,
    pub(crate) config: Config,
    pub(crate) shared: ShareGroup,
    pub(crate) recorder: Recorder,
    pub(crate) destination: Destination,
    pub(crate) specialization: Specialization,
    pub(crate) assembly: Assembly,
    pub(crate) array_scratch: ArrayScratch,
    pub(crate) image_scratch: Vec<u32>,
    /// By `TextureTarget`. Their images have no texels.
    pub(crate) proxies: [Images; 4],
    /// `None` also while a list runs, so that its calls are not compiled a second time.
    pub(crate) compiling: Option<Box<Compiling>>,
    pub(crate) list_run: ListRun,
    pub(crate) mappings: Vec<Mapping>,
    pub(crate) attrib_stacks: AttribStacks,
    pub(crate) capture: Capture,
    pub(crate) maps: Maps,
    pub(crate) queries: QueryObjects,
    pub(crate) traps: Traps,
    /// The viewport and scissor have been given their first size.
    pub(crate) sized: bool,
    error_flag: Option<ErrorKind>,
}

impl Context {
    /// A context with an offscreen RGBA, depth and stencil framebuffer, on whatever adapter there is.
    ///
    /// This opens a device. For several contexts, open one [`Gpu`] and use [`offscreen`](Self::offscreen).
    pub fn headless(width: u32, height: u32) -> Result<Self> {
        Self::offscreen(&Gpu::new()?, width, height, Config::default())
    }

    /// A context with an offscreen framebuffer of its own.
    pub fn offscreen(gpu: &Gpu, width: u32, height: u32, config: Config) -> Result<Self> {
        Self::with_framebuffer(&Framebuffer::offscreen(gpu, width, height, config)?)
    }

    /// A context that draws to and reads from `framebuffer`.
    pub fn with_framebuffer(framebuffer: &Framebuffer) -> Result<Self> {
        let mut gl = Self::new(&ShareGroup::new(framebuffer.gpu()), framebuffer.config())?;
        gl.make_current(framebuffer, framebuffer)?;
        Ok(gl)
    }

    /// A context with the objects of `shared`. What it draws is dropped until [`make_current`](Self::make_current).
    pub fn new(shared: &ShareGroup, config: Config) -> Result<Self> {
        config.validate("Context::new")?;
        Ok(Self::unchecked(shared.clone(), config))
    }

    pub(crate) fn unchecked(shared: ShareGroup, config: Config) -> Self {
        let mut recorder = Recorder::new();
        recorder.target.config = config;
        recorder.recording.is_for_software = shared.0.gpu.as_ref().is_some_and(Gpu::is_software);
        Self {
            state: State::new(config.double_buffered),
            config,
            shared,
            recorder,
            destination: Destination::Nowhere,
            specialization: Specialization::default(),
            assembly: Assembly::default(),
            array_scratch: ArrayScratch::default(),
            image_scratch: Vec::new(),
            proxies: Default::default(),
            compiling: None,
            list_run: ListRun::default(),
            mappings: Vec::new(),
            attrib_stacks: AttribStacks::default(),
            capture: Capture::default(),
            maps: Maps::default(),
            queries: QueryObjects::default(),
            traps: Traps::default(),
            sized: false,
            error_flag: None,
        }
    }

    /// Its lists, textures and buffer objects, to share with another context.
    pub fn share_group(&self) -> &ShareGroup {
        &self.shared
    }

    /// Chooses when specialised shaders draw. [`Specialization::Never`] is the repeatable mode.
    pub fn set_specialization(&mut self, specialization: Specialization) {
        self.specialization = specialization;
    }

    /// Keeps `error` for [`get_error`](Self::get_error), unless an earlier one is waiting. Only
    /// bindings for languages without `Result` need this: no other method sets the flag.
    #[cold]
    pub fn set_error(&mut self, error: &Error) {
        self.error_flag.get_or_insert(error.kind());
    }

    /// Returns and clears the flag of [`set_error`](Self::set_error).
    pub fn get_error(&mut self) -> Result<Option<ErrorKind>> {
        self.outside_begin_end("glGetError")?;
        Ok(self.error_flag.take())
    }

    /// Fails as a call with a bad argument does: now, or each time the display list being compiled is run.
    #[cold]
    pub fn raise(&mut self, error: Error) -> Result {
        // These are legal between Begin and End, so there too the fault is the argument's.
        if ["glMaterial", "glMultiTexCoord", "glCallLists"].iter().any(|legal| error.call().starts_with(legal)) {
            return self.command_anywhere(move |_| Err(error.clone()));
        }
        self.command(error.call(), move |_| Err(error.clone()))
    }

    /// Runs a call that display lists can hold and that is illegal between Begin and End.
    #[inline(always)]
    pub(crate) fn command(
        &mut self,
        call: &'static str,
        run: impl Fn(&mut Self) -> Result + Send + Sync + 'static,
    ) -> Result {
        self.command_anywhere(move |gl| {
            gl.outside_begin_end(call)?;
            run(gl)
        })
    }

    /// Runs a call that display lists can hold.
    #[inline(always)]
    pub(crate) fn command_anywhere(&mut self, run: impl Fn(&mut Self) -> Result + Send + Sync + 'static) -> Result {
        if self.compiling.is_some() { self.compile(Command::Call(Box::new(run))) } else { run(self) }
    }

    /// A [`command`](Self::command) that cannot fail, and that may change any state.
    #[inline]
    pub(crate) fn set(&mut self, call: &'static str, change: impl Fn(&mut State) + Send + Sync + 'static) -> Result {
        self.command(call, move |gl| {
            change(gl.change(Dirty::SETUP));
            Ok(())
        })
    }

    /// The state, for a change of the given kind.
    #[inline]
    pub(crate) fn change(&mut self, dirty: Dirty) -> &mut State {
        self.recorder.dirty |= dirty;
        &mut self.state
    }

    #[inline]
    pub(crate) fn outside_begin_end(&self, call: &'static str) -> Result {
        #[cold]
        fn refuse(call: &'static str) -> Result {
            bail!(InvalidOperation, call, "not allowed between glBegin and glEnd")
        }
        if self.assembly.is_open() { refuse(call) } else { Ok(()) }
    }
}

impl Drop for Context {
    fn drop(&mut self) {
        // The framebuffer may outlive the context. There is nobody left to tell of a failure.
        if !std::thread::panicking() {
            let _ = self.release();
        }
    }
}

impl std::fmt::Debug for Context {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Context").field("config", &self.config).finish_non_exhaustive()
    }
}
