//! The twin of `vertex.wgsl`.

use super::ClipVertex;
use super::lighting::{Incident, eye_point, saturate};
use super::program::{ProgramStage, output};
use crate::state::{Material, State, Vertex, rounding_slack};
use crate::{Capability, ClampTarget, TexGenMode};
use glam::{DMat3, DVec3, DVec4, Vec3, Vec4};
use gouraud_glsl::VertexOutput;

pub(crate) struct VertexStage<'a> {
    state: &'a State,
    indexed: bool,
    /// What runs in place of the fixed function.
    program: Option<ProgramStage<'a>>,
    projection: glam::Mat4,
    slack: glam::Mat4,
    normal_matrix: std::cell::OnceCell<DMat3>,
}

impl<'a> VertexStage<'a> {
    pub fn new(state: &'a State, indexed: bool) -> Self {
        let slack = rounding_slack(state.transform.to_usual_clip_space(), state.matrices.projection.top);
        let program = ProgramStage::new(state).filter(|_| !indexed);
        Self { state, indexed, program, projection: state.usual_projection(), slack, normal_matrix: Default::default() }
    }

    /// The vertex in eye and clip space, as yet without colour or texture coordinates. Only a program needs it `whole`.
    #[inline]
    pub fn place(&self, position: Vec4, whole: impl FnOnce() -> Vertex) -> ClipVertex {
        let Some(program) = &self.program else { return self.place_fixed(position) };
        let outputs = program.run(&whole());
        let clip = self.state.transform.to_usual_clip_space().as_dmat4() * output(&outputs, VertexOutput::Position);
        let clip_vertex = outputs.get(VertexOutput::ClipVertex).map(|written| Vec4::from(written).as_dvec4());
        let eye = clip_vertex.unwrap_or_else(|| self.projection.as_dmat4().inverse() * clip);
        ClipVertex { eye, clip, ..ClipVertex::default() }
    }

    /// `gl_FogFragCoord`, if a program decides what fog goes by.
    pub fn fog_coord(&self, vertex: &Vertex) -> Option<f32> {
        Some(output(&self.program.as_ref()?.run(vertex), VertexOutput::FogFragCoord).x as f32)
    }

    fn place_fixed(&self, position: Vec4) -> ClipVertex {
        // In the matrices' own precision, so that a point on the edge of a `glOrtho` stays on it.
        let eye = self.state.matrices.modelview.top * position;
        let clip = self.projection * eye;
        // The clip volume includes its planes, so what only rounding has put outside is put back on them.
        let inside = clip.min(Vec4::splat(clip.w)).max(Vec4::splat(-clip.w));
        let clip = Vec4::select((inside - clip).abs().cmple(self.slack * eye.abs()), inside, clip);
        ClipVertex { eye: eye.as_dvec4(), clip: clip.as_dvec4(), ..ClipVertex::default() }
    }

    fn normal(&self, vertex: &Vertex) -> DVec3 {
        let matrix =
            self.normal_matrix.get_or_init(|| DMat3::from_mat4(self.state.matrices.inverse_modelview().transpose()));
        let normal = *matrix * Vec3::from(vertex.normal).as_dvec3();
        if self.state.is(Capability::Normalize) {
            normal.normalize_or_zero()
        } else if self.state.is(Capability::RescaleNormal) {
            normal / matrix.z_axis.length().max(1e-18)
        } else {
            normal
        }
    }

    /// The primary and the secondary colour of one side. In colour-index mode, the primary's `x` is the index.
    pub fn colors(&self, vertex: &Vertex, eye: DVec4, materials: &[Material; 2], back: bool) -> [DVec4; 2] {
        let (state, lighting) = (self.state, &self.state.lighting);
        if let Some(program) = &self.program {
            return program.colors(vertex, back);
        }
        if !state.is(Capability::Lighting) {
            return self.unlit_colors(vertex);
        }
        let mut materials = *materials;
        if state.is(Capability::ColorMaterial) {
            lighting.track_color(&mut materials, vertex.color);
        }
        let (material, normal) = match back && lighting.two_side {
            true => (&materials[1], -self.normal(vertex)),
            false => (&materials[0], self.normal(vertex)),
        };
        let incident = Incident::at(state, eye, normal, material.shininess);
        match self.indexed {
            true => [DVec4::X * incident.index(material), DVec4::ZERO],
            false => incident.colors(material, lighting.color_control).map(|color| self.clamped(color)),
        }
    }

    /// [`colors`](Self::colors) without lighting.
    pub fn unlit_colors(&self, vertex: &Vertex) -> [DVec4; 2] {
        if self.indexed {
            return [DVec4::X * f64::from(vertex.index), DVec4::ZERO];
        }
        [Vec4::from(vertex.color), Vec3::from(vertex.secondary_color).extend(1.0)]
            .map(|color| self.clamped(color.as_dvec4()))
    }

    fn clamped(&self, color: DVec4) -> DVec4 {
        if self.state.clamps(ClampTarget::VertexColor) { saturate(color) } else { color }
    }

    /// A unit's coordinates, generated and transformed.
    pub fn tex_coord(&self, vertex: &Vertex, eye: DVec4, unit: usize) -> DVec4 {
        if let Some(program) = &self.program {
            return output(&program.run(vertex), VertexOutput::TexCoord(unit as u8));
        }
        let mut coord = Vec4::from(vertex.tex_coord(unit)).as_dvec4();
        let reflected = || {
            let (ray, normal) = (eye_point(eye).normalize_or_zero(), self.normal(vertex));
            ray - 2.0 * normal * normal.dot(ray)
        };
        for (i, generator) in self.state.texturing.unit(unit).iter().flat_map(|unit| &unit.generators).enumerate() {
            coord[i] = match generator.mode {
                _ if !generator.enabled => continue,
                TexGenMode::ObjectLinear => {
                    generator.object_plane.as_dvec4().dot(Vec4::from(vertex.position).as_dvec4())
                }
                TexGenMode::EyeLinear => generator.eye_plane.as_dvec4().dot(eye),
                TexGenMode::SphereMap => ((reflected() + DVec3::Z).normalize_or_zero() * 0.5 + 0.5).extend(1.0)[i],
                TexGenMode::ReflectionMap => reflected().extend(1.0)[i],
                TexGenMode::NormalMap => self.normal(vertex).extend(1.0)[i],
            };
        }
        self.state.matrices.texture[unit].top.as_dmat4() * coord
    }
}
