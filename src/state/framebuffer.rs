//! Framebuffer objects and renderbuffers.

use super::{Contents, Format, FormatSupport, SharedTexture, Store};
use crate::limits::{MAX_COLOR_ATTACHMENTS, MAX_DRAW_BUFFERS};
use crate::sync::lock;
use crate::{Attachment, ColorBuffer, FramebufferStatus, GlEnum};
use std::sync::{Arc, Mutex};

pub(crate) type SharedRenderbuffer = Arc<Mutex<Renderbuffer>>;
pub(crate) type SharedFramebuffer = Arc<Mutex<FramebufferObject>>;

/// The colour buffers that are drawn to, padded with `None`.
pub(crate) type DrawBuffers = [ColorBuffer; MAX_DRAW_BUFFERS];

impl ColorBuffer {
    pub(crate) fn alone(self) -> DrawBuffers {
        std::array::from_fn(|place| if place == 0 { self } else { Self::None })
    }

    /// The number of the colour attachment that it names, even if there are not so many.
    pub(crate) fn attachment(self) -> Option<usize> {
        (self as usize).checked_sub(Self::ColorAttachment0 as usize)
    }
}

/// What an attachment needs to know of its image.
#[derive(Clone, Copy)]
pub(crate) struct ImageInfo {
    pub format: Format,
    pub size: (u32, u32),
    /// 1 without multisampling.
    pub samples: u32,
}

pub(crate) struct Renderbuffer {
    pub name: u32,
    pub image: ImageInfo,
    /// `None` until it has been given storage.
    pub store: Option<Arc<Store>>,
    /// Nothing has been recorded for that store yet.
    pub is_unused: bool,
}

impl Renderbuffer {
    pub fn shared(name: u32) -> SharedRenderbuffer {
        let image = ImageInfo { format: Format::RGBA, size: (0, 0), samples: 1 };
        Arc::new(Mutex::new(Self { name, image, store: None, is_unused: false }))
    }
}

/// It keeps its object alive, also after that has been deleted.
#[derive(Clone)]
pub(crate) enum Attached {
    Renderbuffer(SharedRenderbuffer),
    Texture { texture: SharedTexture, face: usize, level: usize, slice: u32 },
}

impl PartialEq for Attached {
    fn eq(&self, other: &Self) -> bool {
        let identity = |attached: &Self| match attached {
            Self::Renderbuffer(renderbuffer) => (Arc::as_ptr(renderbuffer).addr(), 0, 0, 0),
            Self::Texture { texture, face, level, slice } => (Arc::as_ptr(texture).addr(), *face, *level, *slice),
        };
        identity(self) == identity(other)
    }
}

impl Attached {
    /// `None` for a level of a texture that has no image.
    pub fn image(&self) -> Option<ImageInfo> {
        match self {
            Self::Renderbuffer(renderbuffer) => Some(lock(renderbuffer).image),
            Self::Texture { texture, face, level, .. } => {
                let texture = lock(texture);
                let image = texture.images.get(*face, *level)?;
                Some(ImageInfo { format: image.format, size: (image.size[0], image.size[1]), samples: 1 })
            }
        }
    }

    /// Its image, if that can be drawn to at this place in a framebuffer object.
    fn check(&self, place: usize) -> Result<ImageInfo, (FramebufferStatus, &'static str)> {
        let unfit = |reason| Err((FramebufferStatus::IncompleteAttachment, reason));
        let Some(image) = self.image() else { return unfit("has no image; define that level with glTexImage") };
        if let Self::Texture { texture, face, level, slice } = self {
            let texture = lock(texture);
            match texture.images.get(*face, *level) {
                _ if texture.images.host.is_some() => {
                    return Err((FramebufferStatus::Unsupported, "is a host's texture; use Framebuffer::texture"));
                }
                Some(image) if image.border > 0 => return Err((FramebufferStatus::Unsupported, "has a border")),
                Some(image) if *slice >= image.size[2] => return unfit("is a slice beyond its texture's depth"),
                _ => {}
            }
        }
        match place {
            _ if image.size.0 == 0 || image.size.1 == 0 => unfit("is empty; give it storage of some size"),
            FramebufferObject::DEPTH if !image.format.has_depth() => unfit("has a format without depth"),
            FramebufferObject::STENCIL if !image.format.has_stencil() => unfit("has a format without stencil"),
            ..FramebufferObject::DEPTH if !matches!(image.format.contents, Contents::Color(..)) => {
                unfit("needs an uncompressed colour format")
            }
            _ => Ok(image),
        }
    }
}

/// Why a framebuffer cannot be used.
pub(crate) struct Incomplete {
    pub status: FramebufferStatus,
    pub reason: String,
}

pub(crate) struct FramebufferObject {
    pub name: u32,
    /// The colour attachments, then [`DEPTH`](Self::DEPTH) and [`STENCIL`](Self::STENCIL).
    pub attachments: [Option<Attached>; MAX_COLOR_ATTACHMENTS + 2],
    /// As they were when it was last bound for that use. While it is bound, they are in the context's state.
    pub draw_buffers: DrawBuffers,
    pub read_buffer: ColorBuffer,
}

impl FramebufferObject {
    pub const DEPTH: usize = MAX_COLOR_ATTACHMENTS;
    pub const STENCIL: usize = MAX_COLOR_ATTACHMENTS + 1;

    pub fn shared(name: u32) -> SharedFramebuffer {
        let first = ColorBuffer::ColorAttachment0;
        Arc::new(Mutex::new(Self {
            name,
            attachments: Default::default(),
            draw_buffers: first.alone(),
            read_buffer: first,
        }))
    }

    /// Those of the images that are attached at these colour buffers.
    pub fn formats_of(&self, buffers: &[ColorBuffer]) -> impl Iterator<Item = Format> {
        let attached = |buffer: &ColorBuffer| self.attachments[..Self::DEPTH].get(buffer.attachment()?)?.as_ref();
        buffers.iter().filter_map(attached).filter_map(Attached::image).map(|image| image.format)
    }

    /// The size that all its attachments cover and their samples, or why it is incomplete. `buffers` are used together.
    pub fn check(&self, buffers: &[ColorBuffer], support: FormatSupport) -> Result<((u32, u32), u32), Incomplete> {
        let fail = |status, reason: String| Incomplete {
            status,
            reason: format!("framebuffer {} is incomplete ({}): {reason}", self.name, status.gl_name()),
        };
        let mut common = None;
        for (place, attached) in self.attachments.iter().enumerate() {
            let Some(attached) = attached else { continue };
            let name = match place {
                Self::DEPTH => Attachment::Depth,
                Self::STENCIL => Attachment::Stencil,
                color => Attachment::ALL[color],
            }
            .gl_name();
            let image = attached.check(place).map_err(|(status, reason)| fail(status, format!("{name} {reason}")))?;
            let (size, samples) = common.get_or_insert((image.size, image.samples));
            *size = (image.size.0.min(size.0), image.size.1.min(size.1));
            if image.samples != *samples {
                let reason =
                    format!("{name} has {} samples a pixel, and the attachments before it {samples}", image.samples);
                return Err(fail(FramebufferStatus::IncompleteMultisample, reason));
            }
        }
        if let [.., Some(depth), Some(stencil)] = &self.attachments
            && depth != stencil
        {
            let reason =
                "GL_DEPTH_ATTACHMENT and GL_STENCIL_ATTACHMENT differ; attach one GL_DEPTH24_STENCIL8 image to both";
            return Err(fail(FramebufferStatus::Unsupported, reason.into()));
        }
        let bytes: u32 = self.formats_of(buffers).map(|format| 4 * format.word_format().words().max(2) as u32).sum();
        if bytes > support.bytes_drawn {
            let most = support.bytes_drawn;
            let reason = format!(
                "its draw buffers count {bytes} bytes a pixel, and this device draws {most}; use 16-bit floats"
            );
            return Err(fail(FramebufferStatus::Unsupported, reason));
        }
        common.ok_or_else(|| fail(FramebufferStatus::IncompleteMissingAttachment, "nothing is attached".into()))
    }
}
