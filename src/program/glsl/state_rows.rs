//! The fixed function's state, as GLSL's built-in uniforms have it. What is derived is computed in `f64`.

use crate::state::{LightSource, Material, Row, State, TexGen};
use glam::{DMat3, DMat4, DVec3, Vec4};
use gouraud_glsl::{
    DepthRangeField, FogField, LightField, MaterialField, Matrix, PointField, ProductField, Side, StateRow,
};
use std::cell::OnceCell;

/// Appends the bits of each row's value.
pub(crate) fn write_state_rows(state: &State, rows: &[StateRow], out: &mut Vec<[u32; 4]>) {
    let mut reader = Reader { state, materials: OnceCell::new(), normal_matrix: OnceCell::new(), last_matrix: None };
    out.extend(rows.iter().map(|&row| reader.value(row).map(f32::to_bits)));
}

/// Whether a row follows the materials, and so under colour material the current colour.
pub(crate) fn follows_materials(row: &StateRow) -> bool {
    matches!(row, StateRow::Material { .. } | StateRow::SceneColor(_) | StateRow::LightProduct { .. })
}

struct Reader<'a> {
    state: &'a State,
    materials: OnceCell<[Material; 2]>,
    normal_matrix: OnceCell<DMat3>,
    /// With whether it is inverted. A matrix's columns come together.
    last_matrix: Option<((Matrix, bool), DMat4)>,
}

fn scalar(value: f32) -> Row {
    [value, 0.0, 0.0, 0.0]
}

fn product(a: Row, b: Row) -> Vec4 {
    Vec4::from(a) * Vec4::from(b)
}

impl Reader<'_> {
    fn material(&self, side: Side) -> &Material {
        &self.materials.get_or_init(|| self.state.materials())[usize::from(side == Side::Back)]
    }

    fn normal_matrix(&self) -> &DMat3 {
        self.normal_matrix.get_or_init(|| DMat3::from_mat4(self.state.matrices.inverse_modelview().transpose()))
    }

    fn matrix(&mut self, which: Matrix, is_inverted: bool) -> DMat4 {
        self.last_matrix.take_if(|(last, _)| *last != (which, is_inverted));
        let matrices = &self.state.matrices;
        let compute = || {
            let matrix = match which {
                Matrix::ModelView => matrices.modelview.top.as_dmat4(),
                Matrix::Projection => matrices.projection.top.as_dmat4(),
                Matrix::ModelViewProjection => matrices.projection.top.as_dmat4() * matrices.modelview.top.as_dmat4(),
                Matrix::Texture(set) => matrices.texture[usize::from(set)].top.as_dmat4(),
            };
            match is_inverted {
                // A singular matrix counts as the identity, as for normals.
                true if !matrix.determinant().is_normal() => DMat4::IDENTITY,
                true => matrix.inverse(),
                false => matrix,
            }
        };
        self.last_matrix.get_or_insert_with(|| ((which, is_inverted), compute())).1
    }

    fn value(&mut self, row: StateRow) -> Row {
        let state = self.state;
        let light = |index: u8| &state.lighting.lights[usize::from(index)];
        // A unit that has never been used has the initial planes.
        let plane = |set: u8, coordinate: u8, choose: fn(&TexGen) -> Vec4| match state.texturing.unit(set.into()) {
            Some(unit) => choose(&unit.generators[usize::from(coordinate)]).into(),
            None => [Vec4::X, Vec4::Y, Vec4::ZERO, Vec4::ZERO][usize::from(coordinate)].into(),
        };
        match row {
            StateRow::Matrix { which, inverse, transpose, column } => {
                let matrix = self.matrix(which, inverse);
                (if transpose { matrix.row(column.into()) } else { matrix.col(column.into()) }).as_vec4().into()
            }
            StateRow::NormalMatrix(column) => self.normal_matrix().col(column.into()).extend(0.0).as_vec4().into(),
            StateRow::NormalScale => scalar((1.0 / self.normal_matrix().z_axis.length().max(1e-18)) as f32),
            StateRow::DepthRange(field) => {
                let [near, far] = state.viewport.depth_range;
                scalar(match field {
                    DepthRangeField::Near => near,
                    DepthRangeField::Far => far,
                    DepthRangeField::Diff => far - near,
                } as f32)
            }
            StateRow::ClipPlane(index) => state.transform.clip_planes[usize::from(index)].into(),
            StateRow::Point(field) => scalar(match field {
                PointField::Size => state.point.size,
                PointField::SizeMin => state.point.size_min,
                PointField::SizeMax => state.point.size_max,
                PointField::FadeThresholdSize => state.point.fade_threshold,
                PointField::ConstantAttenuation => state.point.distance_attenuation[0],
                PointField::LinearAttenuation => state.point.distance_attenuation[1],
                PointField::QuadraticAttenuation => state.point.distance_attenuation[2],
            }),
            StateRow::Material { side, field } => match field {
                MaterialField::Emission => self.material(side).emission,
                MaterialField::Ambient => self.material(side).ambient,
                MaterialField::Diffuse => self.material(side).diffuse,
                MaterialField::Specular => self.material(side).specular,
                MaterialField::Shininess => scalar(self.material(side).shininess),
            },
            StateRow::Light { index, field } => light_field(light(index), field),
            StateRow::LightModelAmbient => state.lighting.ambient,
            StateRow::SceneColor(side) => {
                let material = self.material(side);
                let color = Vec4::from(material.emission) + product(material.ambient, state.lighting.ambient);
                color.with_w(material.diffuse[3]).into()
            }
            StateRow::LightProduct { side, index, field } => match field {
                ProductField::Ambient => product(light(index).ambient, self.material(side).ambient).into(),
                ProductField::Diffuse => product(light(index).diffuse, self.material(side).diffuse).into(),
                ProductField::Specular => product(light(index).specular, self.material(side).specular).into(),
            },
            StateRow::TextureEnvColor(unit) => {
                state.texturing.unit(unit.into()).map_or([0.0; 4], |unit| state.for_fragments(unit.env.color))
            }
            StateRow::EyePlane { set, coordinate } => plane(set, coordinate, |it| it.eye_plane),
            StateRow::ObjectPlane { set, coordinate } => plane(set, coordinate, |it| it.object_plane),
            StateRow::Fog(field) => match field {
                FogField::Color => state.for_fragments(state.fog.color),
                FogField::Density => scalar(state.fog.density),
                FogField::Start => scalar(state.fog.start),
                FogField::End => scalar(state.fog.end),
                FogField::Scale => scalar(state.fog.slope()),
            },
        }
    }
}

fn light_field(light: &LightSource, field: LightField) -> Row {
    match field {
        LightField::Ambient => light.ambient,
        LightField::Diffuse => light.diffuse,
        LightField::Specular => light.specular,
        LightField::Position => light.position,
        LightField::HalfVector => {
            let direction = Vec4::from(light.position).as_dvec4().truncate().normalize_or_zero();
            (direction + DVec3::Z).normalize_or_zero().extend(1.0).as_vec4().into()
        }
        LightField::SpotDirection => glam::Vec3::from(light.spot_direction).extend(0.0).into(),
        LightField::SpotExponent => scalar(light.spot_exponent),
        LightField::SpotCutoff => scalar(light.spot_cutoff),
        LightField::SpotCosCutoff => scalar(light.cutoff_cosine()),
        LightField::ConstantAttenuation => scalar(light.attenuation[0]),
        LightField::LinearAttenuation => scalar(light.attenuation[1]),
        LightField::QuadraticAttenuation => scalar(light.attenuation[2]),
    }
}
