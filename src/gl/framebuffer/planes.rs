//! Finds the images that the bound framebuffers stand for, whether they are framebuffer 0 or objects.

use crate::draw::{Conversion, Dirty, Pass, Recorder, Surface, Target, Values, WindowBuffer};
use crate::limits::MAX_DRAW_BUFFERS;
use crate::state::{Attached, Contents, Format, FramebufferObject, Incomplete, Rect, Region, StoreFormat};
use crate::sync::{lock, own};
use crate::{
    BaseFormat, Capability, ColorBuffer, Config, Context, Error, ErrorKind, FramebufferStatus, GlEnum, Gpu,
    InternalFormat, PixelFormat, PixelMap, Result,
};

/// One of a framebuffer's buffers.
#[derive(Clone)]
pub(crate) struct Plane {
    pub surface: Surface,
    pub format: Format,
}

/// The buffers that are chosen for drawing, or for reading.
#[derive(Default)]
pub(crate) struct Planes {
    pub size: (u32, u32),
    pub samples: u32,
    /// Those that exist come first.
    pub colors: [Option<Plane>; MAX_DRAW_BUFFERS],
    pub depth: Option<Plane>,
    pub stencil: Option<Plane>,
}

impl Planes {
    pub fn rect(&self) -> Rect {
        Rect::of_size(self.size)
    }

    fn of_window(
        size: (u32, u32),
        config: Config,
        surface: fn(WindowBuffer) -> Surface,
        buffers: impl Iterator<Item = WindowBuffer>,
    ) -> Self {
        let [color, depth_stencil] = config.formats();
        let mut colors = buffers.map(|buffer| Plane { surface: surface(buffer), format: color });
        let plane = |exists: bool| {
            exists.then(|| Plane { surface: surface(WindowBuffer::DepthStencil), format: depth_stencil })
        };
        let colors = std::array::from_fn(|_| colors.next());
        Self { size, samples: config.samples, colors, depth: plane(config.depth), stencil: plane(config.stencil) }
    }

    /// `buffers` are the colour buffers that are wanted.
    fn of_object(
        recorder: &mut Recorder,
        object: &FramebufferObject,
        buffers: &[ColorBuffer],
        (size, samples): ((u32, u32), u32),
        draws: bool,
    ) -> Self {
        let attached = |place: usize| object.attachments.get(place)?.as_ref();
        let mut colors: Vec<&Attached> = Vec::new();
        for color in buffers.iter().filter_map(|buffer| attached(buffer.attachment()?)) {
            // wgpu refuses one image in two places.
            colors.extend((!colors.contains(&color)).then_some(color));
        }
        let [depth, stencil] = [FramebufferObject::DEPTH, FramebufferObject::STENCIL].map(attached);
        // Bringing one image to the device can move others of its texture, so that comes first for all.
        colors.iter().chain(&depth).chain(&stencil).for_each(|attached| _ = plane_of(recorder, attached, false));
        let mut plane = |attached: Option<&Attached>| plane_of(recorder, attached?, draws);
        let colors = std::array::from_fn(|output| plane(colors.get(output).copied()));
        Self { size, samples, colors, depth: plane(depth), stencil: plane(stencil) }
    }

    /// The buffer with these values, or the error of `call` if there is none.
    pub fn of(&self, call: &'static str, values: Values, is_stencil: bool) -> Result<&Plane> {
        let (plane, missing) = match values {
            Values::Depths => (&self.depth, "depth buffer"),
            Values::Indexes if is_stencil => (&self.stencil, "stencil buffer"),
            _ => (&self.colors[0], "colour buffer where glReadBuffer points"),
        };
        let Some(plane) = plane else { bail!(InvalidOperation, call, "the framebuffer has no {missing}") };
        Ok(plane)
    }
}

fn plane_of(recorder: &mut Recorder, attached: &Attached, draws: bool) -> Option<Plane> {
    let image = attached.image()?;
    let subresource = match *attached {
        Attached::Renderbuffer(ref renderbuffer) => recorder.renderbuffer(&mut lock(renderbuffer))?,
        Attached::Texture { ref texture, face, level, slice } if draws => {
            let region = Region { origin: [0, 0, slice], size: [image.size.0, image.size.1, 1] };
            let texture = &mut lock(texture);
            recorder.writable(texture, face, level, region).inspect(|image| recorder.claim(image))?.deeper(slice)
        }
        Attached::Texture { ref texture, face, level, slice } => {
            recorder.readable(&mut lock(texture), face, level)?.deeper(slice)
        }
    };
    Some(Plane { surface: Surface::Stored(subresource), format: image.format })
}

impl Config {
    /// Those of its colour buffers, and of its depth and stencil buffer.
    pub(crate) fn formats(self) -> [Format; 2] {
        let color = match (self.alpha, self.srgb) {
            _ if self.index_bits > 0 => InternalFormat::Rgba8,
            (true, false) => InternalFormat::Rgba8,
            (false, false) => InternalFormat::Rgb8,
            (true, true) => InternalFormat::Srgb8Alpha8,
            (false, true) => InternalFormat::Srgb8,
        };
        let contents =
            if self.depth { Contents::Depth { float: false, stencil: self.stencil } } else { Contents::Stencil };
        [color.into(), Format { contents, ..InternalFormat::Depth24Stencil8.into() }]
    }

    /// The existing colour buffers among those that `buffers` name.
    pub(crate) fn color_buffers(self, buffers: &[ColorBuffer]) -> impl Iterator<Item = WindowBuffer> + use<> {
        let [front, back] = [0, 1].map(|side| buffers.iter().any(|buffer| buffer.front_and_back()[side]));
        front
            .then_some(WindowBuffer::Front)
            .into_iter()
            .chain((back && self.double_buffered).then_some(WindowBuffer::Back))
    }
}

/// Part of what a call reads, with the pixel transfer that applies to it.
pub(crate) struct Source {
    pub plane: Plane,
    pub values: Values,
    pub conversion: Conversion,
}

impl Incomplete {
    fn refuse(self, call: &'static str) -> Error {
        Error::new(ErrorKind::InvalidFramebufferOperation, call, self.reason)
    }
}

impl Context {
    /// Fails unless this context can use framebuffer objects at all.
    pub(super) fn supports_objects(&self) -> Result<(), Incomplete> {
        let reason = "a colour-index context has no framebuffer objects";
        if self.config.index_bits == 0 {
            Ok(())
        } else {
            Err(Incomplete { status: FramebufferStatus::Unsupported, reason: reason.into() })
        }
    }

    fn object_planes(
        &mut self,
        call: &'static str,
        object: &FramebufferObject,
        buffers: &[ColorBuffer],
        draws: bool,
    ) -> Result<Planes> {
        let together = if draws { &self.state.color.draw_buffers[..] } else { &[] };
        let checked = self.supports_objects().and_then(|()| object.check(together, self.state.format_support));
        let extent = checked.map_err(|incomplete| incomplete.refuse(call))?;
        Ok(match self.shared.0.gpu {
            Some(_) => Planes::of_object(own(&mut self.recorder), object, buffers, extent, draws),
            // Without a device the texels stay in main memory, and nothing is drawn.
            None => Planes::default(),
        })
    }

    /// What transfers write to. It fails for an incomplete object, and for a host's pass.
    pub(super) fn draw_planes(&mut self, call: &'static str) -> Result<Planes> {
        if self.bound_framebuffers[0].is_none() {
            self.framebuffers(call)?;
            self.follow_resize();
        }
        self.chosen_planes(call, &self.state.color.draw_buffers.clone())
    }

    fn chosen_planes(&mut self, call: &'static str, buffers: &[ColorBuffer]) -> Result<Planes> {
        let Target { size, config, .. } = self.window;
        match self.bound_framebuffers[0].clone() {
            Some(object) => self.object_planes(call, &lock(&object), buffers, true),
            None => Ok(Planes::of_window(size, config, Surface::Drawn, config.color_buffers(buffers))),
        }
    }

    /// It fails like [`draw_planes`](Self::draw_planes).
    pub(crate) fn read_planes(&mut self, call: &'static str) -> Result<Planes> {
        if let Some(object) = self.bound_framebuffers[1].clone() {
            return self.object_planes(call, &lock(&object), &[self.state.read_buffer], false);
        }
        let window = &self.framebuffers(call)?[1];
        let buffer = (self.state.read_buffer != ColorBuffer::None).then(|| self.window_read_buffer());
        Ok(Planes::of_window(window.size(), window.config(), Surface::Read, buffer.into_iter()))
    }

    pub(crate) fn window_read_buffer(&self) -> WindowBuffer {
        self.window.config.color_buffers(&[self.state.read_buffer]).next().unwrap_or(WindowBuffer::Front)
    }

    /// Where pixels of this format come from: the bounds, and one buffer or for depth with stencil two. Colours are
    /// filled in for an image of the format `into`.
    pub(crate) fn sources(
        &mut self,
        call: &'static str,
        format: PixelFormat,
        into: BaseFormat,
    ) -> Result<(Rect, Vec<Source>)> {
        let planes = self.read_planes(call)?;
        let is_resolved = planes.samples <= 1 || self.bound_framebuffers[1].is_none();
        ensure!(
            is_resolved,
            InvalidOperation,
            call,
            "the framebuffer object is multisampled; glBlitFramebuffer it to one that is not"
        );
        let transfer = self.state.transfer();
        let source = |values, is_stencil, conversion| {
            Ok(Source { plane: planes.of(call, values, is_stencil)?.clone(), values, conversion })
        };
        let depths = || source(Values::Depths, false, Conversion::of_depths(transfer));
        let indexes = |map| source(Values::Indexes, map == PixelMap::SToS, Conversion::of_indexes(transfer, map));
        let sources = match format {
            PixelFormat::DepthComponent => vec![depths()?],
            PixelFormat::StencilIndex => vec![indexes(PixelMap::SToS)?],
            PixelFormat::DepthStencil => vec![depths()?, indexes(PixelMap::SToS)?],
            PixelFormat::ColorIndex => vec![indexes(PixelMap::IToI)?],
            _ if self.config.index_bits > 0 => vec![indexes(PixelMap::IToR)?],
            _ => {
                let stored = planes.of(call, Values::Colors, false)?.format.base();
                vec![source(Values::Colors, false, Conversion::of_colors(transfer).filling(stored, into))?]
            }
        };
        Ok((planes.rect(), sources))
    }

    /// A pass has no gaps between its colour buffers. `GL_FRONT_AND_BACK` is one choice for two of them.
    fn frag_data(&self) -> [u8; MAX_DRAW_BUFFERS] {
        let object = self.bound_framebuffers[0].as_ref().map(|object| lock(object));
        let exists = |buffer: ColorBuffer| match &object {
            Some(object) => {
                buffer.attachment().and_then(|place| object.attachments.get(place)).is_some_and(Option::is_some)
            }
            None => buffer != ColorBuffer::None,
        };
        let mut chosen = (0..).zip(self.state.color.draw_buffers).filter(|&(_, buffer)| exists(buffer));
        std::array::from_fn(|_| chosen.next().map_or(0, |(element, _)| element))
    }

    /// Tells the recorder where to draw.
    pub(crate) fn choose_pass(&mut self, call: &'static str) -> Result {
        let is_object = self.bound_framebuffers[0].is_some();
        if is_object && self.shared.0.gpu.is_some() {
            own(&mut self.recorder).settle_sampled(&self.state);
        }
        let mut planes = self.chosen_planes(call, &self.state.color.draw_buffers.clone())?;
        let writes_color = planes.colors[0].is_some();
        let draws_floats = planes.colors.iter().flatten().any(|color| color.format.has_float_color());
        if std::mem::replace(&mut self.state.draws_floats, draws_floats) != draws_floats {
            self.change(Dirty::SETUP);
        }
        if !writes_color && !(is_object && (planes.depth.is_some() || planes.stencil.is_some())) {
            // A pass needs some attachment, and a window's goes on if it keeps the one that it usually has.
            let back = if self.window.config.double_buffered { ColorBuffer::Back } else { ColorBuffer::Front };
            let all = &ColorBuffer::ALL[ColorBuffer::ColorAttachment0 as usize..][..FramebufferObject::DEPTH];
            planes.colors[0] =
                self.chosen_planes(call, if is_object { all } else { std::slice::from_ref(&back) })?.colors[0].take();
        }
        let Planes { size, samples, colors, depth, stencil } = planes;
        let mut target = Target {
            size,
            config: Config {
                depth: depth.is_some(),
                stencil: stencil.is_some(),
                samples,
                antialiased: self.window.config.antialiased && self.bound_framebuffers[0].is_none(),
                ..self.window.config
            },
            host: self.window.host.filter(|_| !is_object),
            outputs: colors.iter().flatten().count() as u8,
            alphas: colors
                .each_ref()
                .map(|color| color.as_ref().map(|color| color.format.base().into()).unwrap_or_default()),
            formats: colors.each_ref().map(|color| match color.as_ref().map(|color| color.format.for_renderbuffer()) {
                Some(StoreFormat::Srgb) if !self.state.is(Capability::FramebufferSrgb) => StoreFormat::Color,
                format => format.unwrap_or_default(),
            }),
            frag_data: self.frag_data(),
            needs_shader_blend: colors
                .iter()
                .flatten()
                .any(|color| !self.state.format_support.blends(color.format.for_renderbuffer())),
            writes_color,
            leaks_samples: false,
        };
        target.leaks_samples =
            target.config.stored_samples() > 1 && self.shared.0.gpu.as_ref().is_some_and(Gpu::scissor_leaks_samples);
        let surface = |plane: Option<Plane>| plane.map(|plane| plane.surface);
        let pass = Pass { target, colors: colors.map(surface), depth_stencil: surface(depth.or(stencil)) };
        own(&mut self.recorder).draw_to(pass);
        Ok(())
    }
}
