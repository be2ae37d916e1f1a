//! The context, and how its calls run.

pub(super) mod debug;
pub(super) mod destination;
mod embedding;
mod enable;
mod enhancements;
pub(super) mod extensions;
pub(super) mod labels;
pub(super) mod names;
pub(super) mod share;
mod traps;
mod version;

use crate::draw::{Dirty, Recorder, Target};
use crate::gl::framebuffer::occlusion::QueryObjects;
use crate::gl::queries::attrib_stacks::AttribStacks;
use crate::gl::shaders::Shading;
use crate::gl::special::capture::Capture;
use crate::gl::special::evaluators::Maps;
use crate::gl::special::lists::{Command, Compiling, ListRun};
use crate::gl::vertices::array_objects::VertexArrays;
use crate::gl::vertices::begin_end::Assembly;
use crate::gl::vertices::elements::ElementBatch;
use crate::gl::vertices::mapping::Loan;
use crate::state::{DrawBuffers, Images, SharedFramebuffer, SharedRenderbuffer, State, TEXTURE_TARGETS};
use crate::sync::own;
use crate::{ColorBuffer, Config, Error, ErrorKind, Framebuffer, Gpu, MatrixMode, Result, ShareGroup, Specialization};
use debug::DebugOutput;
use destination::Submitter;
use std::borrow::Cow;
use std::sync::Mutex;
use traps::Traps;

/// An OpenGL context: of version 1.5, or [of 2.1](Self::set_version). Its methods are GL's calls in snake case.
///
/// ```
/// use gouraud::{Capability, ClearMask, Context, Face, MaterialParam, MatrixMode};
///
/// let mut gl = Context::headless(128, 128)?;
/// gl.matrix_mode(MatrixMode::Projection)?;
/// gl.perspective(40.0, 1.0, 1.0, 10.0)?;
/// gl.matrix_mode(MatrixMode::Modelview)?;
/// gl.look_at([0.0, 0.0, 4.0], [0.0, 0.0, 0.0], [0.0, 1.0, 0.0])?;
/// for capability in [Capability::DepthTest, Capability::Lighting, Capability::Light0] {
///     gl.enable(capability)?;
/// }
/// gl.clear(ClearMask::COLOR | ClearMask::DEPTH)?;
/// gl.materialfv(Face::Front, MaterialParam::AmbientAndDiffuse, &[1.0, 0.0, 0.0, 1.0])?;
/// gl.solid_sphere(1.0, 32, 16)?;
/// assert_eq!(gl.picture()?.pixel(64, 64), [255, 0, 0, 255]);
/// # Ok::<(), gouraud::Error>(())
/// ```
///
/// # Errors
///
/// A method fails where GL sets its error flag, with that [`ErrorKind`] and a message that says what is accepted.
///
/// | Kind | When |
/// | --- | --- |
/// | `InvalidOperation` | between [`begin`](Self::begin) and [`end`](Self::end), for all but vertices, their attributes, materials and lists; or the state forbids the call |
/// | `InvalidValue`, `InvalidEnum` | an argument is out of range, or a slice is too short |
/// | `InvalidFramebufferOperation` | drawing to or reading from an incomplete framebuffer object |
/// | `BorrowedPass` | reading a host's pass |
/// | `OutOfMemory`, `Device` | any call that reaches the device |
pub struct Context {
    pub(crate) state: State,
    pub(crate) config: Config,
    pub(crate) shared: ShareGroup,
    /// These two are in mutexes only so that `get_tex_image` can submit through a shared reference.
    pub(crate) recorder: Mutex<Recorder>,
    pub(crate) submitter: Mutex<Submitter>,
    /// What framebuffer 0 is: these, to draw to and to read from, or a host's pass, or nothing.
    pub(crate) windows: Option<[Framebuffer; 2]>,
    /// Its size and buffers.
    pub(crate) window: Target,
    /// The framebuffer objects that are bound for drawing and for reading.
    pub(crate) bound_framebuffers: [Option<SharedFramebuffer>; 2],
    /// Framebuffer 0's choice of colour buffers, while an object is bound in its place.
    pub(crate) window_buffers: (DrawBuffers, ColorBuffer),
    pub(crate) bound_renderbuffer: Option<SharedRenderbuffer>,
    pub(crate) specialization: Specialization,
    pub(crate) assembly: Assembly,
    pub(crate) element_batch: ElementBatch,
    pub(crate) image_scratch: Vec<u32>,
    /// By `TextureTarget`. Their images have no texels.
    pub(crate) proxies: [Images; TEXTURE_TARGETS],
    /// `None` also while a list runs, so that its calls are not compiled a second time.
    pub(crate) compiling: Option<Box<Compiling>>,
    pub(crate) list_run: ListRun,
    /// The mapped bytes that it last handed out.
    pub(crate) loan: Option<Loan>,
    pub(crate) attrib_stacks: AttribStacks,
    /// For each open `with_matrix`: the matrix mode and the texture unit.
    pub(crate) pushed_stacks: Vec<(MatrixMode, usize)>,
    pub(crate) capture: Capture,
    pub(crate) maps: Maps,
    pub(crate) queries: QueryObjects,
    pub(crate) vertex_arrays: VertexArrays,
    pub(crate) shading: Shading,
    pub(crate) traps: Traps,
    pub(crate) debug: DebugOutput,
    /// What `GL_EXTENSIONS` lists.
    pub(crate) extensions: Cow<'static, str>,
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

    /// A context with the objects of `shared`. What it draws to framebuffer 0 is dropped until [`make_current`](Self::make_current).
    pub fn new(shared: &ShareGroup, config: Config) -> Result<Self> {
        config.validate("Context::new")?;
        Ok(Self::unchecked(shared.clone(), config))
    }

    pub(crate) fn unchecked(shared: ShareGroup, config: Config) -> Self {
        let tuning = shared.0.gpu.as_ref().map(Gpu::tuning).unwrap_or_default();
        let mut state = State::new(config.double_buffered);
        state.format_support = shared.0.gpu.as_ref().map(Gpu::format_support).unwrap_or_default();
        shared.0.add_member();
        Self {
            recorder: Mutex::new(Recorder::new(shared.0.shared_transfers.clone(), tuning)),
            submitter: Mutex::default(),
            windows: None,
            window: Target { config, ..Target::default() },
            bound_framebuffers: [None, None],
            window_buffers: (state.color.draw_buffers, state.read_buffer),
            bound_renderbuffer: None,
            state,
            config,
            shared,
            specialization: Specialization::default(),
            assembly: Assembly::default(),
            element_batch: ElementBatch::default(),
            image_scratch: Vec::new(),
            proxies: Default::default(),
            compiling: None,
            list_run: ListRun::default(),
            loan: None,
            attrib_stacks: AttribStacks::default(),
            pushed_stacks: Vec::new(),
            capture: Capture::default(),
            maps: Maps::default(),
            queries: QueryObjects::default(),
            vertex_arrays: VertexArrays::default(),
            shading: Shading::default(),
            traps: Traps::default(),
            debug: DebugOutput::default(),
            extensions: extensions::OF_1_5.into(),
            sized: false,
            error_flag: None,
        }
    }

    /// Its lists, textures and other objects, to share with another context.
    pub fn share_group(&self) -> &ShareGroup {
        &self.shared
    }

    /// Chooses when specialised shaders draw. [`Specialization::Never`] is the repeatable mode.
    pub fn set_specialization(&mut self, specialization: Specialization) {
        self.specialization = specialization;
    }

    /// Keeps `error` for [`get_error`](Self::get_error), unless an earlier one is waiting, and sends it to the debug
    /// output. Only bindings for languages without `Result` need this: no other method sets the flag.
    #[cold]
    pub fn set_error(&mut self, error: &Error) {
        self.error_flag.get_or_insert(error.kind());
        self.debug.report_error(&self.state, error);
    }

    /// Returns and clears the flag of [`set_error`](Self::set_error).
    #[doc(alias = "glGetError")]
    pub fn get_error(&mut self) -> Result<Option<ErrorKind>> {
        self.outside_begin_end("glGetError")?;
        Ok(self.error_flag.take())
    }

    /// Fails as a call with a bad argument does: now, or each time the display list being compiled is run.
    #[cold]
    pub fn raise(&mut self, error: Error) -> Result {
        // These are legal between Begin and End, so there too the fault is the argument's.
        if ["glMaterial", "glMultiTexCoord", "glVertexAttrib", "glCallLists"]
            .iter()
            .any(|legal| error.call().starts_with(legal))
        {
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
        self.set_part(call, Dirty::SETUP, change)
    }

    /// Like [`set`](Self::set) for a change of the given kind.
    #[inline]
    pub(crate) fn set_part(
        &mut self,
        call: &'static str,
        dirty: Dirty,
        change: impl Fn(&mut State) + Send + Sync + 'static,
    ) -> Result {
        self.command(call, move |gl| {
            change(gl.change(dirty));
            Ok(())
        })
    }

    /// Like [`set`](Self::set) for one value, which programs often set to what it already is.
    #[inline]
    pub(crate) fn set_value<T: PartialEq + Copy + Send + Sync + 'static>(
        &mut self,
        call: &'static str,
        dirty: Dirty,
        place: impl Fn(&mut State) -> &mut T + Send + Sync + 'static,
        value: T,
    ) -> Result {
        self.command(call, move |gl| {
            if std::mem::replace(place(&mut gl.state), value) != value {
                gl.change(dirty);
            }
            Ok(())
        })
    }

    /// The state, for a change of the given kind.
    #[inline]
    pub(crate) fn change(&mut self, dirty: Dirty) -> &mut State {
        own(&mut self.recorder).dirty |= dirty;
        &mut self.state
    }

    /// The state, for a change to a texture or to which one is bound.
    #[inline]
    pub(crate) fn change_textures(&mut self) -> &mut State {
        self.change(Dirty::TEXTURES)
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
            self.leave_program();
        }
    }
}

impl std::fmt::Debug for Context {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Context").field("config", &self.config).finish_non_exhaustive()
    }
}
