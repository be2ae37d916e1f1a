//! How points, lines and polygons are rasterised.

use crate::draw::Dirty;
use crate::gl::param::{Number, saturate};
use crate::{ClipOrigin, Context, Face, FrontFace, GlEnum, PointParam, PolygonMode, Result};

impl PointParam {
    /// How many values the parameter has.
    pub fn count(self) -> usize {
        if self == Self::DistanceAttenuation { 3 } else { 1 }
    }
}

parameter_forms! {
    "glPointParameter", "Sets how the size of points depends on their distance, or where the coordinates of sprites start.":
    set_point_parameter(; PointParam), point_parameterf point_parameteri point_parameterfv point_parameteriv
}

impl Context {
    /// Sets the diameter of points, in pixels.
    #[doc(alias = "glPointSize")]
    pub fn point_size(&mut self, size: f32) -> Result {
        self.command("glPointSize", move |gl| {
            ensure!(size > 0.0, InvalidValue, "glPointSize", "size is {size}; accepted: more than 0");
            if gl.state.point.size != size {
                gl.change(Dirty::OBJECT).point.size = size;
            }
            Ok(())
        })
    }

    fn set_point_parameter<T: Number>(&mut self, pname: PointParam, params: [T; 4]) -> Result {
        const CALL: &str = "glPointParameter";
        let [value, linear, quadratic, _] = params.map(T::plain);
        self.command(CALL, move |gl| {
            gl.version().accept(CALL, "pname", pname)?;
            let accepted = value >= 0.0 || pname == PointParam::DistanceAttenuation;
            ensure!(accepted, InvalidValue, CALL, "{} is {value}; accepted: 0 or more", pname.gl_name());
            let point = &mut gl.change(Dirty::VIEW).point;
            match pname {
                PointParam::SizeMin => point.size_min = value,
                PointParam::SizeMax => point.size_max = value,
                PointParam::FadeThresholdSize => point.fade_threshold = value,
                PointParam::DistanceAttenuation => point.distance_attenuation = [value, linear, quadratic],
                PointParam::SpriteCoordOrigin => match ClipOrigin::from_gl(value as u32) {
                    Some(origin) => point.sprite_origin = origin,
                    None => bail!(InvalidValue, CALL, "the origin is {value}; accepted: GL_LOWER_LEFT, GL_UPPER_LEFT"),
                },
            }
            Ok(())
        })
    }

    /// Sets the width of lines, in pixels.
    #[doc(alias = "glLineWidth")]
    pub fn line_width(&mut self, width: f32) -> Result {
        self.command("glLineWidth", move |gl| {
            ensure!(width > 0.0, InvalidValue, "glLineWidth", "width is {width}; accepted: more than 0");
            if gl.state.line.width != width {
                gl.change(Dirty::OBJECT).line.width = width;
            }
            Ok(())
        })
    }

    /// Sets the line stipple. Each bit of `pattern`, from the lowest, covers `factor` pixels (1 to 256).
    #[doc(alias = "glLineStipple")]
    pub fn line_stipple(&mut self, factor: i32, pattern: u16) -> Result {
        self.set_part("glLineStipple", Dirty::VIEW, move |state| {
            (state.line.stipple_factor, state.line.stipple_pattern) = (factor.clamp(1, 256) as u16, pattern);
        })
    }

    /// Chooses the polygons that `Capability::CullFace` drops.
    #[doc(alias = "glCullFace")]
    pub fn cull_face(&mut self, mode: Face) -> Result {
        self.set_value("glCullFace", Dirty::RASTER, |state| &mut state.polygon.cull_face, mode)
    }

    /// Chooses the winding of polygons that face front.
    #[doc(alias = "glFrontFace")]
    pub fn front_face(&mut self, mode: FrontFace) -> Result {
        self.set_value("glFrontFace", Dirty::RASTER, |state| &mut state.polygon.front_face, mode)
    }

    /// Draws polygons filled, as their edges or as their corners.
    #[doc(alias = "glPolygonMode")]
    pub fn polygon_mode(&mut self, face: Face, mode: PolygonMode) -> Result {
        self.set_part("glPolygonMode", Dirty::RASTER, move |state| state.polygon.modes[face.sides()].fill(mode))
    }

    /// Sets the depth offset of polygons: `factor` times their depth slope, plus `units` of the smallest step.
    #[doc(alias = "glPolygonOffset")]
    pub fn polygon_offset(&mut self, factor: f32, units: f32) -> Result {
        self.set_part("glPolygonOffset", Dirty::RASTER, move |state| {
            (state.polygon.offset_factor, state.polygon.offset_units) = (factor, units)
        })
    }

    /// Sets the share of samples that `Capability::SampleCoverage` keeps, or with `invert` drops.
    #[doc(alias = "glSampleCoverage")]
    pub fn sample_coverage(&mut self, value: f32, invert: bool) -> Result {
        self.set_part("glSampleCoverage", Dirty::VIEW, move |state| {
            (state.multisample.coverage, state.multisample.invert_coverage) = (saturate(value), invert);
        })
    }
}
