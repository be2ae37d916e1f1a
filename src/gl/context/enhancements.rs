//! A better picture than the program asked for.

use crate::draw::Dirty;
use crate::limits::MAX_TEXTURE_ANISOTROPY;
use crate::{Context, Result};

impl Context {
    /// Lights each fragment of smooth-shaded primitives rather than each vertex, as [`ShadeModel::Phong`] does.
    ///
    /// The formula is the same, and takes the interpolated position, normal and material. Flat shading, the raster
    /// position and feedback stay as GL defines them.
    ///
    /// ```
    /// use gouraud::{Capability, Context, Light, LightParam};
    ///
    /// let mut gl = Context::headless(64, 64)?;
    /// gl.set_per_pixel_lighting(true);
    /// gl.enable(Capability::Lighting)?;
    /// gl.enable(Capability::Light0)?;
    /// gl.lightfv(Light::Light0, LightParam::Position, &[0.0, 0.0, 1.0, 1.0])?;
    /// gl.lightf(Light::Light0, LightParam::SpotCutoff, 20.0)?;
    /// // The spot reaches none of the four corners.
    /// gl.rectf(-1.0, -1.0, 1.0, 1.0)?;
    /// assert_eq!(gl.picture()?.pixel(32, 32), [214, 214, 214, 255]);
    /// # Ok::<(), gouraud::Error>(())
    /// ```
    ///
    /// [`ShadeModel::Phong`]: crate::ShadeModel::Phong
    pub fn set_per_pixel_lighting(&mut self, on: bool) {
        self.change(Dirty::SETUP).enhancements.per_pixel = on;
    }

    /// Filters textures with at least this anisotropy, if they are mipmapped and both their filters are linear. Fonts and
    /// pixel art are neither, and stay as they are. 1 switches it off.
    ///
    /// # Errors
    ///
    /// `InvalidValue` unless it is from 1 to 16.
    pub fn set_anisotropy(&mut self, least: u32) -> Result {
        let most = MAX_TEXTURE_ANISOTROPY as u32;
        ensure!((1..=most).contains(&least), InvalidValue, "set_anisotropy", "it is {least}; accepted: 1 to {most}");
        self.change(Dirty::SETUP).enhancements.anisotropy = least as u16;
        Ok(())
    }
}
