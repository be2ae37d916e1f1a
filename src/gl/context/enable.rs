//! Enable, Disable and IsEnabled.

use crate::draw::Dirty;
use crate::state::{State, Unit};
use crate::{Capability, Context, HintMode, HintTarget, Result, TextureTarget};

/// A capability that each texture unit has for itself.
#[derive(Clone, Copy)]
enum PerUnit {
    Target(usize),
    Generator(usize),
}

impl PerUnit {
    #[inline]
    fn of(capability: Capability) -> Option<Self> {
        match (capability as usize).checked_sub(Capability::Texture1D as usize)? {
            place @ 0..4 => Some(Self::Target(place)),
            place @ 4..8 => Some(Self::Generator(place - 4)),
            _ => (capability == Capability::TextureRectangle)
                .then_some(Self::Target(TextureTarget::TextureRectangle as usize)),
        }
    }

    fn switch(self, unit: &mut Unit) -> &mut bool {
        match self {
            Self::Target(target) => &mut unit.enabled[target],
            Self::Generator(coord) => &mut unit.generators[coord].enabled,
        }
    }
}

impl State {
    /// Gives `capability` back, unless the version, the device or the active texture unit lacks it.
    #[inline]
    pub(crate) fn check_capability(&self, call: &'static str, capability: Capability) -> Result<Capability> {
        if let Some(PerUnit::Generator(_)) = PerUnit::of(capability) {
            self.texturing.active_coord_set(call)?;
        }
        self.version.accept(call, "cap", capability)?;
        let is_lacking = capability == Capability::DepthClamp && !self.has_depth_clamp;
        ensure!(!is_lacking, InvalidEnum, call, "cap is GL_DEPTH_CLAMP, which needs wgpu's DEPTH_CLIP_CONTROL");
        Ok(capability)
    }

    /// Like `is`, but also for the capabilities of the active texture unit.
    #[inline]
    pub(crate) fn is_enabled(&self, capability: Capability) -> bool {
        let unit = self.texturing.active_unit();
        match PerUnit::of(capability) {
            Some(PerUnit::Target(target)) => unit.enabled[target],
            Some(PerUnit::Generator(coord)) => unit.generators[coord].enabled,
            None => self.is(capability),
        }
    }
}

impl Context {
    /// Switches a capability on.
    #[doc(alias = "glEnable")]
    #[inline]
    pub fn enable(&mut self, capability: Capability) -> Result {
        self.command("glEnable", move |gl| gl.switch(gl.state.check_capability("glEnable", capability)?, true))
    }

    /// Switches a capability off.
    #[doc(alias = "glDisable")]
    #[inline]
    pub fn disable(&mut self, capability: Capability) -> Result {
        self.command("glDisable", move |gl| gl.switch(gl.state.check_capability("glDisable", capability)?, false))
    }

    /// Whether a capability is on.
    #[doc(alias = "glIsEnabled")]
    pub fn is_enabled(&self, capability: Capability) -> Result<bool> {
        self.outside_begin_end("glIsEnabled")?;
        Ok(self.state.is_enabled(self.state.check_capability("glIsEnabled", capability)?))
    }

    /// States a preference. It is kept for `glGet` and changes no picture.
    #[doc(alias = "glHint")]
    pub fn hint(&mut self, target: HintTarget, mode: HintMode) -> Result {
        self.command("glHint", move |gl| {
            gl.state.hints[gl.version().accept("glHint", "target", target)? as usize] = mode;
            Ok(())
        })
    }

    #[inline]
    pub(crate) fn switch(&mut self, capability: Capability, on: bool) -> Result {
        if self.state.is_enabled(capability) == on {
            return Ok(());
        }
        let state = self.change(Dirty::of(capability));
        if capability == Capability::ColorMaterial {
            state.lighting.materials = state.materials();
        }
        match PerUnit::of(capability) {
            Some(per_unit) => *per_unit.switch(state.texturing.active_unit_mut()) = on,
            None => state.enabled.set(capability, on),
        }
        Ok(())
    }
}
