//! Texture names, bindings and units.

use crate::device::host_store;
use crate::draw::Dirty;
use crate::gl::param::saturate;
use crate::memory::reserve;
use crate::state::{Attached, Format, Image, Images, SharedTexture, TextureObject};
use crate::sync::lock;
use crate::{Context, GlEnum, Result, TextureTarget, TextureUnit};
use std::sync::Arc;

impl Context {
    /// Fills `textures` with unused names.
    #[doc(alias = "glGenTextures")]
    pub fn gen_textures(&mut self, textures: &mut [u32]) -> Result {
        self.outside_begin_end("glGenTextures")?;
        lock(&self.shared.0.textures).generate("glGenTextures", textures)
    }

    /// Deletes textures. This context's units that have one bound return to texture 0, and the
    /// framebuffer objects that it has bound lose it.
    #[doc(alias = "glDeleteTextures")]
    pub fn delete_textures(&mut self, textures: &[u32]) -> Result {
        self.outside_begin_end("glDeleteTextures")?;
        for &name in textures {
            let Some(deleted) = lock(&self.shared.0.textures).remove(name) else { continue };
            self.detach(
                |attached| matches!(attached, Attached::Texture { texture, .. } if Arc::ptr_eq(texture, &deleted)),
            );
            for (bound, default) in self.state.texturing.bindings_mut() {
                if Arc::ptr_eq(bound, &deleted) {
                    *bound = default.clone();
                }
            }
        }
        Ok(())
    }

    /// Whether a texture of this name exists. It does from its first binding on.
    #[doc(alias = "glIsTexture")]
    pub fn is_texture(&self, texture: u32) -> Result<bool> {
        self.outside_begin_end("glIsTexture")?;
        Ok(lock(&self.shared.0.textures).get(texture).is_some())
    }

    /// Binds a texture to the active unit. It is made if it does not exist, and keeps its first target for ever.
    #[doc(alias = "glBindTexture")]
    pub fn bind_texture(&mut self, target: TextureTarget, texture: u32) -> Result {
        const CALL: &str = "glBindTexture";
        self.command(CALL, move |gl| {
            let create = || TextureObject::shared(texture, target);
            let object = match texture {
                0 => gl.state.texturing.defaults[target as usize].clone(),
                _ => lock(&gl.shared.0.textures).get_or_insert_with(CALL, texture, create)?.clone(),
            };
            // Binding it again is how a context catches up with another's changes.
            let bound = gl.state.texturing.bound(gl.state.texturing.active, target);
            if std::sync::Arc::ptr_eq(bound, &object) && !gl.shared.0.has_been_shared() {
                return Ok(());
            }
            let own = lock(&object).target;
            ensure!(
                own == target,
                InvalidOperation,
                CALL,
                "target is {}; texture {texture} was first bound to {}",
                target.gl_name(),
                own.gl_name()
            );
            gl.change_textures().texturing.active_unit_mut().bound[target as usize] = object;
            Ok(())
        })
    }

    /// Chooses the unit that the texture calls, the texture switches and the texture matrix apply to.
    #[doc(alias = "glActiveTexture")]
    pub fn active_texture(&mut self, texture: TextureUnit) -> Result {
        self.command("glActiveTexture", move |gl| {
            gl.state.texturing.activate(gl.version().accept("glActiveTexture", "texture", texture)? as usize);
            Ok(())
        })
    }

    /// Returns `true` if all the textures exist, since every texture is resident.
    #[doc(alias = "glAreTexturesResident")]
    pub fn are_textures_resident(&self, textures: &[u32]) -> Result<bool> {
        const CALL: &str = "glAreTexturesResident";
        self.outside_begin_end(CALL)?;
        let names = lock(&self.shared.0.textures);
        match textures.iter().find(|&&name| names.get(name).is_none()) {
            Some(name) => bail!(InvalidValue, CALL, "textures holds {name}; accepted: names that have been bound"),
            None => Ok(true),
        }
    }

    /// Sets the priorities of those of the textures that exist. They are kept to be read back, and change nothing else.
    #[doc(alias = "glPrioritizeTextures")]
    pub fn prioritize_textures(&mut self, textures: &[u32], priorities: &[f32]) -> Result {
        const CALL: &str = "glPrioritizeTextures";
        let (names, given) = (textures.len(), priorities.len());
        ensure!(names == given, InvalidValue, CALL, "there are {given} priorities for {names} textures");
        let mut pairs = reserve(CALL, names)?;
        pairs.extend(textures.iter().copied().zip(priorities.iter().copied()));
        self.command(CALL, move |gl| {
            for &(name, priority) in &pairs {
                let texture = lock(&gl.shared.0.textures).get(name).cloned();
                texture.iter().for_each(|texture| lock(texture).params.priority = saturate(priority));
            }
            Ok(())
        })
    }

    /// Makes the bound 2D texture sample a host's texture, with all its levels and no copy.
    ///
    /// The texture must come from this context's device, be filterable and have `TEXTURE_BINDING`
    /// usage. Its first row is at t = 0. GL cannot read or edit its texels, and
    /// [`tex_image_2d`](Self::tex_image_2d) makes the bound texture an ordinary one again.
    /// A display list does not hold this call.
    pub fn tex_image_host(&mut self, texture: &wgpu::Texture) -> Result {
        const CALL: &str = "tex_image_host";
        self.outside_begin_end(CALL)?;
        lock(self.bound_texture(TextureTarget::Texture2D)).check_mutable(CALL)?;
        let (store, mut images) = (host_store(self.gpu(CALL)?, CALL, texture)?, Images::default());
        images.set(0, 0, Some(Image::blank(store.shape.size, 0, Format::RGBA)));
        images.host = Some(store);
        lock(self.bound_texture(TextureTarget::Texture2D)).images = images;
        self.change(Dirty::SETUP);
        Ok(())
    }

    /// The active unit's texture.
    pub(crate) fn bound_texture(&self, target: TextureTarget) -> &SharedTexture {
        self.state.texturing.bound(self.state.texturing.active, target)
    }
}
