//! Attaching images to framebuffer objects, and asking what is attached.

use crate::draw::Dirty;
use crate::gl::texture::place::Place;
use crate::limits::{MAX_3D_TEXTURE_SIZE, MAX_COLOR_ATTACHMENTS};
use crate::state::{Attached, Format, FramebufferObject, SharedTexture};
use crate::sync::lock;
use crate::{
    Attachment, AttachmentParam, AttachmentType, ComponentType, Context, FramebufferTarget, GlEnum, ImageTarget,
    InternalFormat, RenderbufferTarget, Result, TextureFilter, TextureTarget,
};
use std::ops::Range;

impl Attachment {
    /// Its places in a framebuffer object.
    fn places(self, call: &'static str) -> Result<Range<usize>> {
        let (depth, stencil, name) = (FramebufferObject::DEPTH, FramebufferObject::STENCIL, self.gl_name());
        Ok(match self {
            Self::Depth => depth..depth + 1,
            Self::Stencil => stencil..stencil + 1,
            Self::DepthStencil => depth..stencil + 1,
            _ if (self as usize) < MAX_COLOR_ATTACHMENTS => self as usize..self as usize + 1,
            _ if self as usize <= Self::Color15 as usize => {
                bail!(InvalidOperation, call, "attachment is {name}; there are {MAX_COLOR_ATTACHMENTS} for colours")
            }
            _ => bail!(InvalidEnum, call, "attachment is {name}, which only framebuffer 0 has"),
        })
    }
}

impl Context {
    /// Attaches a level of a 1D texture, as [`framebuffer_texture_2d`](Self::framebuffer_texture_2d) does.
    #[doc(alias = "glFramebufferTexture1D")]
    pub fn framebuffer_texture_1d(
        &mut self,
        target: FramebufferTarget,
        attachment: Attachment,
        image: ImageTarget,
        texture: u32,
        level: i32,
    ) -> Result {
        self.attach_texture("glFramebufferTexture1D", 1, target, attachment, image, texture, level, 0)
    }

    /// Attaches a level of a 2D or rectangle texture, or of one face of a cube map. Texture 0 detaches what is there.
    #[doc(alias = "glFramebufferTexture2D")]
    pub fn framebuffer_texture_2d(
        &mut self,
        target: FramebufferTarget,
        attachment: Attachment,
        image: ImageTarget,
        texture: u32,
        level: i32,
    ) -> Result {
        self.attach_texture("glFramebufferTexture2D", 2, target, attachment, image, texture, level, 0)
    }

    /// Attaches one slice of a level of a 3D texture.
    #[doc(alias = "glFramebufferTexture3D")]
    pub fn framebuffer_texture_3d(
        &mut self,
        target: FramebufferTarget,
        attachment: Attachment,
        image: ImageTarget,
        texture: u32,
        level: i32,
        zoffset: i32,
    ) -> Result {
        self.attach_texture("glFramebufferTexture3D", 3, target, attachment, image, texture, level, zoffset)
    }

    /// [`framebuffer_texture_3d`](Self::framebuffer_texture_3d) without its `image`.
    #[doc(alias = "glFramebufferTextureLayer")]
    pub fn framebuffer_texture_layer(
        &mut self,
        target: FramebufferTarget,
        attachment: Attachment,
        texture: u32,
        level: i32,
        layer: i32,
    ) -> Result {
        self.attach_texture(
            "glFramebufferTextureLayer",
            3,
            target,
            attachment,
            ImageTarget::Texture3D,
            texture,
            level,
            layer,
        )
    }

    /// Attaches a renderbuffer. 0 detaches what is there.
    #[doc(alias = "glFramebufferRenderbuffer")]
    pub fn framebuffer_renderbuffer(
        &mut self,
        target: FramebufferTarget,
        attachment: Attachment,
        _kind: RenderbufferTarget,
        renderbuffer: u32,
    ) -> Result {
        const CALL: &str = "glFramebufferRenderbuffer";
        let object = lock(&self.shared.0.renderbuffers).get(renderbuffer).cloned();
        let exists = renderbuffer == 0 || object.is_some();
        ensure!(
            exists,
            InvalidOperation,
            CALL,
            "renderbuffer is {renderbuffer}; accepted: 0, or a name that has been bound"
        );
        self.attach(CALL, target, attachment, object.map(Attached::Renderbuffer))
    }

    fn attach_texture(
        &mut self,
        call: &'static str,
        dimensions: usize,
        target: FramebufferTarget,
        attachment: Attachment,
        image: ImageTarget,
        name: u32,
        level: i32,
        slice: i32,
    ) -> Result {
        if name == 0 {
            return self.attach(call, target, attachment, None);
        }
        let Some(texture) = lock(&self.shared.0.textures).get(name).cloned() else {
            bail!(InvalidOperation, call, "texture is {name}; accepted: 0, or a name that has been bound");
        };
        let own = lock(&texture).target;
        let suits = image.texture_target() == own && image.has(dimensions) && !image.is_proxy();
        ensure!(
            suits,
            InvalidOperation,
            call,
            "the image's target is {}; texture {name} is a {}",
            image.gl_name(),
            own.gl_name()
        );
        let Place { face, level, .. } = Place::new(call, image, level)?;
        let last = MAX_3D_TEXTURE_SIZE as i32 - 1;
        ensure!((0..=last).contains(&slice), InvalidValue, call, "the slice is {slice}; accepted: 0 to {last}");
        self.attach(call, target, attachment, Some(Attached::Texture { texture, face, level, slice: slice as u32 }))
    }

    fn attach(
        &mut self,
        call: &'static str,
        target: FramebufferTarget,
        attachment: Attachment,
        image: Option<Attached>,
    ) -> Result {
        self.outside_begin_end(call)?;
        let Some(object) = &self.bound_framebuffers[target.side()] else {
            bail!(InvalidOperation, call, "framebuffer 0 is bound; bind a framebuffer object first");
        };
        lock(object).attachments[attachment.places(call)?].fill(image);
        self.change(Dirty::SETUP);
        Ok(())
    }

    /// Takes a deleted object out of the framebuffer objects that are bound. Others keep it.
    pub(crate) fn detach(&mut self, is_deleted: impl Fn(&Attached) -> bool) {
        for object in self.bound_framebuffers.iter().flatten() {
            lock(object)
                .attachments
                .iter_mut()
                .for_each(|attached| _ = attached.take_if(|attached| is_deleted(attached)));
        }
        self.change(Dirty::SETUP);
    }

    /// A property of an attachment of the bound framebuffer object, or of one of framebuffer 0's buffers.
    #[doc(alias = "glGetFramebufferAttachmentParameteriv")]
    pub fn get_framebuffer_attachment_parameteriv(
        &self,
        target: FramebufferTarget,
        attachment: Attachment,
        pname: AttachmentParam,
    ) -> Result<i32> {
        use AttachmentParam::*;
        const CALL: &str = "glGetFramebufferAttachmentParameteriv";
        self.outside_begin_end(CALL)?;
        let (kind, attached, format) = match &self.bound_framebuffers[target.side()] {
            Some(object) => {
                let all = lock(object).attachments[attachment.places(CALL)?].to_vec();
                let is_one = all.first() == all.last() && (all.len() == 1 || pname != ComponentType);
                ensure!(is_one, InvalidOperation, CALL, "depth and stencil differ in this; ask for each");
                let kind = match all[0] {
                    Some(Attached::Renderbuffer(_)) => AttachmentType::Renderbuffer,
                    Some(Attached::Texture { .. }) => AttachmentType::Texture,
                    None => AttachmentType::None,
                };
                (kind, all[0].clone(), all[0].as_ref().and_then(Attached::image).map(|image| image.format))
            }
            None => {
                let format = self.window_format(CALL, target, attachment)?;
                (if format.is_some() { AttachmentType::FramebufferDefault } else { AttachmentType::None }, None, format)
            }
        };
        let is_stencil = matches!(attachment, Attachment::Stencil | Attachment::WindowStencil);
        Ok(match (pname, attached) {
            (ObjectType, _) => kind.into(),
            (ObjectName, _) if kind == AttachmentType::None => 0,
            _ if kind == AttachmentType::None => {
                bail!(InvalidOperation, CALL, "{} has nothing attached", attachment.gl_name())
            }
            (ObjectName, Some(Attached::Renderbuffer(renderbuffer))) => lock(&renderbuffer).name as i32,
            (ObjectName, Some(Attached::Texture { texture, .. })) => lock(&texture).name as i32,
            (TextureLevel, Some(Attached::Texture { level, .. })) => level as i32,
            (TextureCubeMapFace, Some(Attached::Texture { texture, face, .. })) => face_name(&texture, face),
            (TextureLayer, Some(Attached::Texture { slice, .. })) => slice as i32,
            (ObjectName | TextureLevel | TextureCubeMapFace | TextureLayer, _) => {
                bail!(InvalidEnum, CALL, "pname is {}, which a {} lacks", pname.gl_name(), kind.gl_name())
            }
            (ColorEncoding, _) if format.is_some_and(Format::is_srgb) => InternalFormat::Srgb.into(),
            (ColorEncoding, _) => TextureFilter::Linear.into(),
            (ComponentType, _) => component_type(format, is_stencil).into(),
            (size, _) => format.map_or(0, |format| format.bits()[size as usize - RedSize as usize]) as i32,
        })
    }

    /// `None` if framebuffer 0 lacks that buffer.
    fn window_format(
        &self,
        call: &'static str,
        target: FramebufferTarget,
        attachment: Attachment,
    ) -> Result<Option<Format>> {
        let config = self.windows.as_ref().map_or(self.window.config, |windows| windows[target.side()].config());
        let [color, depth_stencil] = config.formats();
        let format = match attachment {
            Attachment::FrontLeft => Some(color),
            Attachment::BackLeft => config.double_buffered.then_some(color),
            Attachment::FrontRight | Attachment::BackRight => None,
            Attachment::WindowDepth => config.depth.then_some(depth_stencil),
            Attachment::WindowStencil => config.stencil.then_some(depth_stencil),
            _ => {
                bail!(InvalidEnum, call, "attachment is {}, which only a framebuffer object has", attachment.gl_name())
            }
        };
        Ok(format.filter(|_| self.windows.is_some() || self.is_embedded()))
    }

    /// The buffers that are drawn to, as `glGet` reports them: their bits as [`Format::bits`] has them, and their samples.
    pub(crate) fn drawn_bits(&self) -> ([u32; 6], u32) {
        let Some(object) = &self.bound_framebuffers[0] else {
            let config = self.window.config;
            let [color, alpha] = [true, config.alpha].map(|exists| 8 * u32::from(exists && config.index_bits == 0));
            return (
                [color, color, color, alpha, 24 * u32::from(config.depth), 8 * u32::from(config.stencil)],
                config.samples,
            );
        };
        let images = lock(object).attachments.each_ref().map(|attached| attached.as_ref().and_then(Attached::image));
        let [colors @ .., depth, stencil] = images;
        let color = colors.into_iter().flatten().next();
        let owners = [color, color, color, color, depth, stencil];
        let bits = std::array::from_fn(|part| owners[part].map_or(0, |image| image.format.bits()[part]));
        (bits, color.or(depth).or(stencil).map_or(1, |image| image.samples))
    }
}

fn face_name(texture: &SharedTexture, face: usize) -> i32 {
    let is_cube = lock(texture).target == TextureTarget::TextureCubeMap;
    if is_cube { i32::from(ImageTarget::TextureCubeMapPositiveX) + face as i32 } else { 0 }
}

fn component_type(format: Option<Format>, is_stencil: bool) -> ComponentType {
    match format {
        None => ComponentType::None,
        Some(_) if is_stencil => ComponentType::Index,
        Some(format) if format.has_float_depth() || format.has_float_color() => ComponentType::Float,
        Some(_) => ComponentType::UnsignedNormalized,
    }
}
