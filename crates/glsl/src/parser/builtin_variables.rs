//! Chapter 7 of the specification: the built-in inputs, outputs, constants and state.

use crate::ir::{Port, Storage, Variable};
use crate::limits::*;
use crate::types::Type;
use crate::{
    DepthRangeField, FogField, FragmentInput, FragmentOutput, LightField, MaterialField, Matrix, PointField,
    ProductField, Side, Stage, StateRow, VertexInput, VertexOutput,
};

/// Each member of a built-in structure: its name, its number of floats, and what it holds.
type Members<Field> = &'static [(&'static str, u8, Field)];

const DEPTH_RANGE: Members<DepthRangeField> =
    &[("near", 1, DepthRangeField::Near), ("far", 1, DepthRangeField::Far), ("diff", 1, DepthRangeField::Diff)];

const POINT: Members<PointField> = &[
    ("size", 1, PointField::Size),
    ("sizeMin", 1, PointField::SizeMin),
    ("sizeMax", 1, PointField::SizeMax),
    ("fadeThresholdSize", 1, PointField::FadeThresholdSize),
    ("distanceConstantAttenuation", 1, PointField::ConstantAttenuation),
    ("distanceLinearAttenuation", 1, PointField::LinearAttenuation),
    ("distanceQuadraticAttenuation", 1, PointField::QuadraticAttenuation),
];

const MATERIAL: Members<MaterialField> = &[
    ("emission", 4, MaterialField::Emission),
    ("ambient", 4, MaterialField::Ambient),
    ("diffuse", 4, MaterialField::Diffuse),
    ("specular", 4, MaterialField::Specular),
    ("shininess", 1, MaterialField::Shininess),
];

const LIGHT: Members<LightField> = &[
    ("ambient", 4, LightField::Ambient),
    ("diffuse", 4, LightField::Diffuse),
    ("specular", 4, LightField::Specular),
    ("position", 4, LightField::Position),
    ("halfVector", 4, LightField::HalfVector),
    ("spotDirection", 3, LightField::SpotDirection),
    ("spotExponent", 1, LightField::SpotExponent),
    ("spotCutoff", 1, LightField::SpotCutoff),
    ("spotCosCutoff", 1, LightField::SpotCosCutoff),
    ("constantAttenuation", 1, LightField::ConstantAttenuation),
    ("linearAttenuation", 1, LightField::LinearAttenuation),
    ("quadraticAttenuation", 1, LightField::QuadraticAttenuation),
];

const PRODUCT: Members<ProductField> = &[
    ("ambient", 4, ProductField::Ambient),
    ("diffuse", 4, ProductField::Diffuse),
    ("specular", 4, ProductField::Specular),
];

const FOG: Members<FogField> = &[
    ("color", 4, FogField::Color),
    ("density", 1, FogField::Density),
    ("start", 1, FogField::Start),
    ("end", 1, FogField::End),
    ("scale", 1, FogField::Scale),
];

/// The built-in structure of this name.
pub fn structure(name: &str) -> Option<Type> {
    fn of<Field>(name: &str, members: Members<Field>) -> Type {
        Type::structure(name, members.iter().map(|&(member, size, _)| (member, Type::vec(size))))
    }
    Some(match name {
        "gl_DepthRangeParameters" => of(name, DEPTH_RANGE),
        "gl_PointParameters" => of(name, POINT),
        "gl_MaterialParameters" => of(name, MATERIAL),
        "gl_LightSourceParameters" => of(name, LIGHT),
        "gl_LightModelParameters" => of(name, &[("ambient", 4, ())]),
        "gl_LightModelProducts" => of(name, &[("sceneColor", 4, ())]),
        "gl_LightProducts" => of(name, PRODUCT),
        "gl_FogParameters" => of(name, FOG),
        _ => return None,
    })
}

/// The built-in variable of this name, and whether a shader may write it.
pub fn variable(name: &str, stage: Stage) -> Option<(Variable, bool)> {
    let short = name.strip_prefix("gl_")?;
    if let Some((ty, port)) = if stage == Stage::Vertex { vertex_port(short) } else { fragment_port(short) } {
        return Some((Variable::new(name, ty, Storage::Port(port)), !port.is_input()));
    }
    if let Some(value) = constant(short) {
        let initial = Some(vec![[value, 0, 0, 0]]);
        return Some((Variable { initial, ..Variable::new(name, Type::INT, Storage::Constant) }, false));
    }
    let (ty, rows) = matrix(short).or_else(|| plane(short)).or_else(|| state(short))?;
    Some((Variable::new(name, ty, Storage::State(rows)), false))
}

fn vertex_port(name: &str) -> Option<(Type, Port)> {
    let input = |size, input| Some((Type::vec(size), Port::VertexIn(input)));
    let output = |size, output| Some((Type::vec(size), Port::VertexOut(output)));
    match name {
        "Vertex" => input(4, VertexInput::Vertex),
        "Normal" => input(3, VertexInput::Normal),
        "Color" => input(4, VertexInput::Color),
        "SecondaryColor" => input(4, VertexInput::SecondaryColor),
        "FogCoord" => input(1, VertexInput::FogCoord),
        "Position" => output(4, VertexOutput::Position),
        "PointSize" => output(1, VertexOutput::PointSize),
        "ClipVertex" => output(4, VertexOutput::ClipVertex),
        "FrontColor" => output(4, VertexOutput::FrontColor),
        "BackColor" => output(4, VertexOutput::BackColor),
        "FrontSecondaryColor" => output(4, VertexOutput::FrontSecondaryColor),
        "BackSecondaryColor" => output(4, VertexOutput::BackSecondaryColor),
        "FogFragCoord" => output(1, VertexOutput::FogFragCoord),
        "TexCoord" => Some((Type::vec(4).array(None), Port::VertexOut(VertexOutput::TexCoord(0)))),
        _ => match name.strip_prefix("MultiTexCoord")?.as_bytes() {
            [set @ b'0'..=b'7'] => input(4, VertexInput::MultiTexCoord(set - b'0')),
            _ => None,
        },
    }
}

fn fragment_port(name: &str) -> Option<(Type, Port)> {
    let input = |ty, input| Some((ty, Port::FragmentIn(input)));
    let output = |ty, output| Some((ty, Port::FragmentOut(output)));
    match name {
        "FragCoord" => input(Type::vec(4), FragmentInput::FragCoord),
        "FrontFacing" => input(Type::BOOL, FragmentInput::FrontFacing),
        "PointCoord" => input(Type::vec(2), FragmentInput::PointCoord),
        "Color" => input(Type::vec(4), FragmentInput::Color),
        "SecondaryColor" => input(Type::vec(4), FragmentInput::SecondaryColor),
        "FogFragCoord" => input(Type::FLOAT, FragmentInput::FogFragCoord),
        "TexCoord" => input(Type::vec(4).array(None), FragmentInput::TexCoord(0)),
        "FragColor" => output(Type::vec(4), FragmentOutput::FragColor),
        "FragData" => output(Type::vec(4).array(Some(DRAW_BUFFERS)), FragmentOutput::FragData(0)),
        "FragDepth" => output(Type::FLOAT, FragmentOutput::FragDepth),
        _ => None,
    }
}

fn constant(name: &str) -> Option<u32> {
    Some(match name {
        "MaxLights" => LIGHTS,
        "MaxClipPlanes" => CLIP_PLANES,
        "MaxTextureUnits" => FIXED_TEXTURE_UNITS,
        "MaxTextureCoords" => TEXTURE_COORDS,
        "MaxVertexAttribs" => VERTEX_ATTRIBUTES,
        "MaxVertexUniformComponents" | "MaxFragmentUniformComponents" => UNIFORM_COMPONENTS,
        "MaxVaryingFloats" => VARYING_FLOATS,
        "MaxVertexTextureImageUnits" | "MaxTextureImageUnits" => STAGE_SAMPLERS,
        "MaxCombinedTextureImageUnits" => COMBINED_SAMPLERS,
        "MaxDrawBuffers" => DRAW_BUFFERS,
        _ => return None,
    })
}

/// A built-in uniform's type, and the meaning of its rows.
type State = (Type, Vec<StateRow>);

fn array(length: u32, element: impl Fn(u8) -> Option<State>) -> Option<State> {
    let elements: Vec<State> = (0..length as u8).map(element).collect::<Option<_>>()?;
    Some((elements[0].0.clone().array(Some(length)), elements.into_iter().flat_map(|(_, rows)| rows).collect()))
}

fn vec4(row: StateRow) -> Option<State> {
    Some((Type::vec(4), vec![row]))
}

fn matrix(name: &str) -> Option<State> {
    let (which, form) = name.split_once("Matrix")?;
    let (inverse, transpose) = match form {
        "" => (false, false),
        "Inverse" => (true, false),
        "Transpose" => (false, true),
        "InverseTranspose" => (true, true),
        _ => return None,
    };
    let columns = |which| {
        Some((
            Type::matrix(4, 4),
            (0..4).map(|column| StateRow::Matrix { which, inverse, transpose, column }).collect(),
        ))
    };
    match which {
        "ModelView" => columns(Matrix::ModelView),
        "Projection" => columns(Matrix::Projection),
        "ModelViewProjection" => columns(Matrix::ModelViewProjection),
        "Texture" => array(TEXTURE_COORDS, |set| columns(Matrix::Texture(set))),
        "Normal" if form.is_empty() => Some((Type::matrix(3, 3), (0..3).map(StateRow::NormalMatrix).collect())),
        _ => None,
    }
}

fn plane(name: &str) -> Option<State> {
    let (space, letter) = name.split_once("Plane")?;
    let coordinate = ["S", "T", "R", "Q"].iter().position(|&known| known == letter).map(|at| at as u8);
    match (space, coordinate) {
        ("Clip", _) if letter.is_empty() => array(CLIP_PLANES, |index| vec4(StateRow::ClipPlane(index))),
        ("Eye", Some(coordinate)) => array(TEXTURE_COORDS, |set| vec4(StateRow::EyePlane { set, coordinate })),
        ("Object", Some(coordinate)) => array(TEXTURE_COORDS, |set| vec4(StateRow::ObjectPlane { set, coordinate })),
        _ => None,
    }
}

fn state(name: &str) -> Option<State> {
    fn record<Field: Copy>(ty: &str, members: Members<Field>, row: impl Fn(Field) -> StateRow) -> Option<State> {
        Some((structure(ty)?, members.iter().map(|member| row(member.2)).collect()))
    }
    let side = if name.starts_with("Back") { Side::Back } else { Side::Front };
    match name {
        "NormalScale" => Some((Type::FLOAT, vec![StateRow::NormalScale])),
        "DepthRange" => record("gl_DepthRangeParameters", DEPTH_RANGE, StateRow::DepthRange),
        "Point" => record("gl_PointParameters", POINT, StateRow::Point),
        "FrontMaterial" | "BackMaterial" => {
            record("gl_MaterialParameters", MATERIAL, |field| StateRow::Material { side, field })
        }
        "LightSource" => {
            array(LIGHTS, |index| record("gl_LightSourceParameters", LIGHT, |field| StateRow::Light { index, field }))
        }
        "LightModel" => Some((structure("gl_LightModelParameters")?, vec![StateRow::LightModelAmbient])),
        "FrontLightModelProduct" | "BackLightModelProduct" => {
            Some((structure("gl_LightModelProducts")?, vec![StateRow::SceneColor(side)]))
        }
        "FrontLightProduct" | "BackLightProduct" => array(LIGHTS, |index| {
            record("gl_LightProducts", PRODUCT, |field| StateRow::LightProduct { side, index, field })
        }),
        "TextureEnvColor" => array(FIXED_TEXTURE_UNITS, |unit| vec4(StateRow::TextureEnvColor(unit))),
        "Fog" => record("gl_FogParameters", FOG, StateRow::Fog),
        _ => None,
    }
}
