//! Renderbuffers: images that can be attached to a framebuffer object, but not sampled.

use crate::draw::Dirty;
use crate::limits::MAX_SAMPLES;
use crate::state::{Attached, Format, ImageInfo, Renderbuffer, SharedRenderbuffer, Store, StoreShape};
use crate::sync::lock;
use crate::{Context, RenderbufferParam, RenderbufferTarget, Result};
use std::sync::Arc;

impl Context {
    /// Fills `renderbuffers` with unused names.
    #[doc(alias = "glGenRenderbuffers")]
    pub fn gen_renderbuffers(&mut self, renderbuffers: &mut [u32]) -> Result {
        self.outside_begin_end("glGenRenderbuffers")?;
        lock(&self.shared.0.renderbuffers).generate("glGenRenderbuffers", renderbuffers)
    }

    /// Deletes renderbuffers, and detaches them from the framebuffer objects that this context has bound.
    #[doc(alias = "glDeleteRenderbuffers")]
    pub fn delete_renderbuffers(&mut self, renderbuffers: &[u32]) -> Result {
        self.outside_begin_end("glDeleteRenderbuffers")?;
        for &name in renderbuffers {
            let Some(deleted) = lock(&self.shared.0.renderbuffers).remove(name) else { continue };
            self.bound_renderbuffer.take_if(|bound| Arc::ptr_eq(bound, &deleted));
            self.detach(|attached| matches!(attached, Attached::Renderbuffer(own) if Arc::ptr_eq(own, &deleted)));
        }
        Ok(())
    }

    /// Whether a renderbuffer of this name exists. It does from its first binding on.
    #[doc(alias = "glIsRenderbuffer")]
    pub fn is_renderbuffer(&self, renderbuffer: u32) -> Result<bool> {
        self.outside_begin_end("glIsRenderbuffer")?;
        Ok(lock(&self.shared.0.renderbuffers).get(renderbuffer).is_some())
    }

    /// Binds a renderbuffer, which is made if it does not exist, or with 0 none.
    #[doc(alias = "glBindRenderbuffer")]
    pub fn bind_renderbuffer(&mut self, _target: RenderbufferTarget, renderbuffer: u32) -> Result {
        const CALL: &str = "glBindRenderbuffer";
        self.outside_begin_end(CALL)?;
        let create = || Renderbuffer::shared(renderbuffer);
        let find = || lock(&self.shared.0.renderbuffers).get_or_insert_with(CALL, renderbuffer, create).cloned();
        self.bound_renderbuffer = (renderbuffer != 0).then(find).transpose()?;
        Ok(())
    }

    /// Gives the bound renderbuffer a new image. `internal_format` is an [`InternalFormat`](crate::InternalFormat) that
    /// is not compressed, or a [`StencilFormat`](crate::StencilFormat).
    #[doc(alias = "glRenderbufferStorage")]
    pub fn renderbuffer_storage(
        &mut self,
        target: RenderbufferTarget,
        internal_format: impl Into<i32>,
        width: i32,
        height: i32,
    ) -> Result {
        self.renderbuffer_storage_multisample(target, 0, internal_format, width, height)
    }

    /// Like [`renderbuffer_storage`](Self::renderbuffer_storage), with at least this many samples a pixel.
    #[doc(alias = "glRenderbufferStorageMultisample")]
    pub fn renderbuffer_storage_multisample(
        &mut self,
        _target: RenderbufferTarget,
        samples: i32,
        internal_format: impl Into<i32>,
        width: i32,
        height: i32,
    ) -> Result {
        const CALL: &str = "glRenderbufferStorage";
        let (renderbuffer, value) = (self.renderbuffer(CALL)?, internal_format.into() as u32);
        // A number of components is no enumerant, and a generic compressed format is reported as another.
        let is_drawable = |format: &Format| value > 4 && format.value == value && format.compression().is_none();
        let Some(format) = self.state.format(value).filter(is_drawable) else {
            bail!(
                InvalidEnum,
                CALL,
                "internal format is {value:#06x}; accepted: colour, depth and stencil formats that are not compressed"
            );
        };
        let largest = self.largest_side() as i32;
        let sides = 0..=largest;
        let fits = sides.contains(&width) && sides.contains(&height);
        ensure!(fits, InvalidValue, CALL, "the size is {width} by {height}; accepted: 0 to {largest} each way");
        let exist = (0..=MAX_SAMPLES as i32).contains(&samples);
        ensure!(exist, InvalidValue, CALL, "samples is {samples}; accepted: 0 to {MAX_SAMPLES}");
        let (size, samples) = ((width as u32, height as u32), if samples == 0 { 1 } else { MAX_SAMPLES });
        let format = if samples > 1 { format.multisampled(self.state.format_support) } else { format };
        let shape = StoreShape::flat(format.for_renderbuffer(), size, samples);
        let mut renderbuffer = lock(renderbuffer);
        // Programs set the same storage again at every frame.
        if renderbuffer.store.as_ref().is_none_or(|store| store.shape != shape) {
            let store = Store::new(shape);
            self.shared.0.gpu.as_ref().map_or(Ok(()), |gpu| gpu.allocate(CALL, &store))?;
            (renderbuffer.store, renderbuffer.is_unused) = (Some(store), true);
        }
        renderbuffer.image = ImageInfo { format, size, samples };
        drop(renderbuffer);
        self.change(Dirty::SETUP);
        Ok(())
    }

    /// A property of the bound renderbuffer.
    #[doc(alias = "glGetRenderbufferParameteriv")]
    pub fn get_renderbuffer_parameteriv(&self, _target: RenderbufferTarget, pname: RenderbufferParam) -> Result<i32> {
        let renderbuffer = lock(self.renderbuffer("glGetRenderbufferParameteriv")?);
        let ImageInfo { format, size, samples } = renderbuffer.image;
        Ok(match pname {
            RenderbufferParam::Width => size.0,
            RenderbufferParam::Height => size.1,
            RenderbufferParam::InternalFormat => format.value,
            RenderbufferParam::Samples if samples > 1 => samples,
            RenderbufferParam::Samples => 0,
            _ if renderbuffer.store.is_none() => 0,
            size => format.bits()[size as usize - RenderbufferParam::RedSize as usize],
        } as i32)
    }

    fn renderbuffer(&self, call: &'static str) -> Result<&SharedRenderbuffer> {
        self.outside_begin_end(call)?;
        let Some(renderbuffer) = &self.bound_renderbuffer else {
            bail!(InvalidOperation, call, "no renderbuffer is bound; call glBindRenderbuffer first");
        };
        Ok(renderbuffer)
    }
}
