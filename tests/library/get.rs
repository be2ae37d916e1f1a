//! `glGet`, `glGetPointerv`, `glGetString` and the state of extensions.

use crate::support::*;
use gouraud::*;

fn integers(gl: &Context, pname: GetParam) -> Vec<i32> {
    let mut values = vec![0; pname.count()];
    gl.get_integerv(pname, &mut values).unwrap();
    values
}

#[test]
fn initial_values_are_the_specifications() {
    use GetParam::*;
    let gl = context_with(5, 3, Config::default());
    let identity = glam::DMat4::IDENTITY.to_cols_array();
    let values: &[(&[f64], &[GetParam])] = &[
        (&[1.0; 4], &[CurrentColor, CurrentRasterColor, ColorWritemask]),
        (&[0.0, 0.0, 0.0, 1.0], &[CurrentSecondaryColor, CurrentTextureCoords, CurrentRasterPosition]),
        (&[0.0; 4], &[FogColor, BlendColor, ColorClearValue, AccumClearValue]),
        (&[0.0, 0.0, 5.0, 3.0], &[Viewport, ScissorBox]),
        (&identity, &[ModelviewMatrix, ProjectionMatrix, TextureMatrix, TransposeTextureMatrix]),
        (&[0.0, 1.0], &[DepthRange, Map1GridDomain]),
        (&[0.0, 1.0, 0.0, 1.0], &[Map2GridDomain]),
        (&[1.0], &[CurrentIndex, EdgeFlag, CurrentRasterPositionValid, ModelviewStackDepth, FogDensity, FogEnd, ZoomX]),
        (&[1.0], &[PointSize, LineWidth, DepthClearValue, RedScale, DepthScale, PixelMapIToISize, RgbaMode, BlendSrc]),
        (&[0.0], &[ListIndex, ListMode, AttribStackDepth, NameStackDepth, Samples, IndexBits, AccumRedBits, BlendDst]),
        (&[4.0], &[VertexArraySize, ColorArraySize, TextureCoordArraySize, PackAlignment, UnpackAlignment]),
        (&[8.0], &[RedBits, AlphaBits, StencilBits, MaxLights]),
        // EXT_texture_compression_s3tc leaves out DXT1 with alpha, as not fit for general use.
        (&[0x83F0, 0x83F2, 0x83F3].map(f64::from), &[CompressedTextureFormats]),
    ];
    for (expected, names) in values {
        names.iter().for_each(|&name| assert_eq!(get(&gl, name), *expected, "{name:?}"));
    }
    for &capability in Capability::ALL {
        let on = matches!(capability, Capability::Dither | Capability::Multisample);
        assert_eq!(get(&gl, capability), [f64::from(on)], "{capability:?}");
    }
    assert_eq!(get(&gl, HintTarget::Fog), [f64::from(HintMode::DontCare.to_gl())]);
}

#[test]
fn each_type_has_its_conversion() -> Result {
    let mut gl = Context::state_only();
    gl.color4f(1.0, -1.0, 0.0, 0.5);
    assert_eq!(integers(&gl, GetParam::CurrentColor), [i32::MAX, i32::MIN, 0, i32::MAX / 2]);
    let mut booleans = [false; 4];
    gl.get_booleanv(GetParam::CurrentColor, &mut booleans)?;
    assert_eq!(booleans, [true, true, false, true]);
    gl.tex_coord4f(2.2, 2.8, -0.8, 1e30);
    assert_eq!(integers(&gl, GetParam::CurrentTextureCoords), [2, 3, -1, i32::MAX]);
    gl.stencil_mask(0xffff_fff0)?;
    assert_eq!(integers(&gl, GetParam::StencilWritemask), [-16]);
    gl.translatef(2.0, 0.0, 0.0)?;
    assert_eq!(
        [integers(&gl, GetParam::ModelviewMatrix)[12], integers(&gl, GetParam::TransposeModelviewMatrix)[3]],
        [2, 2]
    );
    Ok(())
}

#[test]
fn server_and_client_units_are_apart() -> Result {
    let mut gl = Context::state_only();
    gl.multi_tex_coord1f(TextureUnit::Texture2, 7.0);
    gl.active_texture(TextureUnit::Texture2)?;
    gl.bind_texture(TextureTarget::Texture3D, 9)?;
    gl.client_active_texture(TextureUnit::Texture1)?;
    gl.bind_buffer(BufferTarget::ArrayBuffer, 4)?;
    gl.tex_coord_pointer(2, DataType::Short, 12, ArrayData::Offset(40))?;
    let read = |gl: &Context| {
        use GetParam::*;
        [CurrentTextureCoords, TextureBinding3D, TextureCoordArrayStride, TextureCoordArrayBufferBinding]
            .map(|name| get(gl, name)[0])
    };
    assert_eq!(read(&gl), [7.0, 9.0, 12.0, 4.0]);
    assert_eq!(gl.get_pointerv(PointerParam::TextureCoordArray)?, 40);
    gl.active_texture(TextureUnit::Texture1)?;
    assert_eq!(read(&gl), [0.0, 0.0, 12.0, 4.0]);
    gl.client_active_texture(TextureUnit::Texture2)?;
    assert_eq!(read(&gl), [0.0; 4]);
    Ok(())
}

#[test]
fn each_pointer_is_its_arrays() {
    for (array, pointer) in ClientArray::ALL.iter().zip(PointerParam::ALL) {
        assert_eq!(format!("{}_POINTER", array.gl_name()), pointer.gl_name());
    }
}

#[test]
fn refused_queries_write_nothing() -> Result {
    let (mut gl, mut values) = (Context::state_only(), [9.0; 3]);
    assert_fails(gl.get_floatv(GetParam::Viewport, &mut values), ErrorKind::InvalidValue);
    assert_fails(StateName::parse("glGetFloatv", LightParam::Ambient.to_gl()), ErrorKind::InvalidEnum);
    gl.begin(Primitive::Points)?;
    assert_fails(gl.get_floatv(GetParam::PointSize, &mut values), ErrorKind::InvalidOperation);
    assert_fails(gl.get_string(StringName::Vendor), ErrorKind::InvalidOperation);
    assert_eq!(values, [9.0; 3]);
    Ok(())
}

#[test]
fn strings_name_the_version_and_the_adapter() -> Result {
    let gl = context(1, 1);
    assert!(gl.get_string(StringName::Version)?.starts_with("1.5 Gouraud "));
    assert!(gl.get_string(StringName::Renderer)?.contains(&gpu().adapter_info().name));
    Ok(())
}

#[test]
fn extensions_keep_their_state() -> Result {
    let mut gl = Context::state_only();
    assert_fails(gl.unlock_arrays_ext(), ErrorKind::InvalidOperation);
    assert_fails(gl.lock_arrays_ext(0, 0), ErrorKind::InvalidValue);
    gl.lock_arrays_ext(2, 5)?;
    assert_fails(gl.lock_arrays_ext(0, 1), ErrorKind::InvalidOperation);
    assert_eq!(get(&gl, GetParam::ArrayElementLockCount), [5.0]);
    gl.unlock_arrays_ext()?;
    assert_eq!(get(&gl, GetParam::ArrayElementLockFirst), [0.0]);

    assert_fails(gl.normal_pointer_ext(DataType::Float, 0, -1, &[0.0f32; 3]), ErrorKind::InvalidValue);
    gl.normal_pointer_ext(DataType::Float, 16, 1, &[0.0f32; 3])?;
    assert_eq!([get(&gl, GetParam::NormalArrayStride), get(&gl, GetParam::NormalArrayCount)], [[16.0], [1.0]]);
    gl.polygon_offset_ext(1.0, 0.25)?;
    assert_eq!([get(&gl, GetParam::PolygonOffsetBias), get(&gl, GetParam::PolygonOffsetUnits)], [[0.25], [4194304.0]]);
    Ok(())
}

#[test]
fn errors_between_begin_and_end_are_of_the_right_kind() -> Result {
    let mut gl = Context::state_only();
    gl.new_list(1, ListMode::Compile)?;
    gl.draw_arrays(Primitive::Points, 0, 1)?;
    gl.end_list()?;
    gl.begin(Primitive::Points)?;
    assert_fails(gl.call_list(1), ErrorKind::InvalidOperation);
    assert_fails(gl.materialf(Face::Front, MaterialParam::Ambient, 0.0), ErrorKind::InvalidEnum);
    Ok(())
}
