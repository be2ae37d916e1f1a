//! The attribute stacks, and copying state between contexts.

use crate::support::*;
use gouraud::*;

const RED: [f32; 4] = [1.0, 0.0, 0.0, 1.0];

type Change = fn(&mut Context) -> Result;

/// For each group of the specification's state tables: its capabilities, and a change of its other state.
fn groups() -> Vec<(AttribMask, Vec<Capability>, Change)> {
    let named = |starts: &[&str]| {
        let belongs = |capability: &Capability| starts.iter().any(|start| capability.gl_name()[3..].starts_with(start));
        Capability::ALL.iter().copied().filter(belongs).collect::<Vec<_>>()
    };
    vec![
        (AttribMask::CURRENT, vec![], |gl| {
            gl.color4fv(&RED);
            gl.edge_flag(false);
            gl.window_pos2i(3, 4)
        }),
        (AttribMask::POINT, named(&["POINT_"]), |gl| gl.point_size(3.0)),
        (AttribMask::LINE, named(&["LINE_"]), |gl| gl.line_stipple(2, 3)),
        (AttribMask::POLYGON, named(&["POLYGON_", "CULL_"]), |gl| gl.polygon_offset(1.0, 2.0)),
        (AttribMask::POLYGON_STIPPLE, vec![], |gl| gl.polygon_stipple(&[0; 128])),
        (AttribMask::PIXEL_MODE, vec![], |gl| gl.pixel_zoom(2.0, 3.0).and(gl.read_buffer(ColorBuffer::Left))),
        (AttribMask::LIGHTING, named(&["LIGHT", "COLOR_MATERIAL"]), |gl| gl.shade_model(ShadeModel::Flat)),
        (AttribMask::FOG, named(&["FOG", "COLOR_SUM"]), |gl| gl.fogf(FogParam::End, 9.0)),
        (AttribMask::DEPTH_BUFFER, named(&["DEPTH_"]), |gl| gl.clear_depth(0.5)),
        (AttribMask::ACCUM_BUFFER, vec![], |gl| gl.clear_accum(1.0, 0.0, 0.0, 0.0)),
        (AttribMask::STENCIL_BUFFER, named(&["STENCIL_"]), |gl| gl.stencil_mask(1)),
        (AttribMask::VIEWPORT, vec![], |gl| gl.viewport(1, 2, 3, 4).and(gl.depth_range(1.0, 0.0))),
        (AttribMask::TRANSFORM, named(&["CLIP_", "NORMALIZE", "RESCALE_"]), |gl| gl.matrix_mode(MatrixMode::Texture)),
        (AttribMask::COLOR_BUFFER, named(&["ALPHA_", "BLEND", "DITHER", "INDEX_", "COLOR_LOGIC"]), |gl| {
            gl.index_mask(1)
        }),
        (AttribMask::HINT, vec![], |gl| gl.hint(HintTarget::Fog, HintMode::Nicest)),
        (AttribMask::EVAL, named(&["MAP", "AUTO_"]), |gl| gl.map_grid1f(3, 1.0, 2.0)),
        (AttribMask::LIST, vec![], |gl| gl.list_base(5)),
        (AttribMask::TEXTURE, named(&["TEXTURE_"]), |gl| gl.bind_texture(TextureTarget::Texture2D, 6)),
        (AttribMask::SCISSOR, named(&["SCISSOR_"]), |gl| gl.scissor(1, 2, 3, 4)),
        (AttribMask::MULTISAMPLE, named(&["MULTISAMPLE", "SAMPLE_"]), |gl| gl.sample_coverage(0.5, true)),
    ]
}

/// Changes all the state outside the groups of `kept`.
fn change_all_but(gl: &mut Context, kept: AttribMask) -> Result {
    for (_, capabilities, change) in groups().into_iter().filter(|(group, ..)| !kept.contains(*group)) {
        for capability in capabilities.into_iter().filter(|_| !kept.contains(AttribMask::ENABLE)) {
            if gl.is_enabled(capability)? { gl.disable(capability)? } else { gl.enable(capability)? }
        }
        change(gl)?;
    }
    Ok(())
}

#[track_caller]
fn assert_same_state(actual: &Context, expected: &Context, mask: AttribMask) {
    let names = GetParam::ALL.iter().map(|&name| StateName::from(name));
    for name in names.chain(Capability::ALL.iter().map(|&name| name.into())).chain([HintTarget::Fog.into()]) {
        assert_eq!(get(actual, name), get(expected, name), "{name:?} with {mask:?}");
    }
    let stipples = [actual, expected].map(|gl| {
        let mut pattern = [0; 128];
        gl.get_polygon_stipple(&mut pattern).map(|()| pattern).unwrap()
    });
    assert_eq!(stipples[0], stipples[1], "the stipple with {mask:?}");
}

#[test]
fn each_group_restores_its_own_state_and_no_other() -> Result {
    let in_no_group = [Capability::DebugOutput, Capability::DebugOutputSynchronous];
    let grouped: usize = groups().iter().map(|(_, capabilities, _)| capabilities.len()).sum();
    assert_eq!(grouped + in_no_group.len(), Capability::ALL.len());
    for mask in AttribMask::all().iter().chain([AttribMask::all(), AttribMask::empty()]) {
        let (mut popped, mut copied, mut expected) =
            (Context::state_only(), Context::state_only(), Context::state_only());
        change_all_but(&mut expected, mask)?;
        popped.push_attrib(mask)?;
        change_all_but(&mut popped, AttribMask::empty())?;
        popped.pop_attrib()?;
        assert_same_state(&popped, &expected, mask);
        change_all_but(&mut copied, AttribMask::empty())?;
        copied.copy_state_from(&Context::state_only(), mask)?;
        assert_same_state(&copied, &expected, mask);
    }
    Ok(())
}

#[test]
fn what_is_popped_is_drawn_with() -> Result {
    let changes: [(AttribMask, Change); 6] = [
        (AttribMask::LIGHTING, |gl| gl.materialfv(Face::Front, MaterialParam::Diffuse, &RED)),
        (AttribMask::LIGHTING, |gl| gl.lightfv(Light::Light0, LightParam::Diffuse, &RED)),
        (AttribMask::LIGHTING, |gl| gl.disable(Capability::Lighting)),
        (AttribMask::ENABLE, |gl| gl.disable(Capability::Light0)),
        (AttribMask::TRANSFORM, |gl| gl.enable(Capability::Normalize)),
        (AttribMask::COLOR_BUFFER, |gl| gl.color_mask(true, false, false, true)),
    ];
    let mut gl = context(12, 1);
    gl.enable(Capability::Lighting)?;
    gl.enable(Capability::Light0)?;
    gl.normal3f(0.0, 0.0, 0.5);
    for (x, (mask, change)) in (0..).step_by(2).zip(changes) {
        gl.push_attrib(mask)?;
        change(&mut gl)?;
        gl.recti(x, 0, x + 1, 1)?;
        gl.pop_attrib()?;
        gl.recti(x + 1, 0, x + 2, 1)?;
    }
    for x in (0..12).step_by(2) {
        assert_ne!(pixel(&mut gl, x, 0), pixel(&mut gl, x + 1, 0));
        assert_color(pixel(&mut gl, x + 1, 0), [0.44; 3]);
    }
    Ok(())
}

#[test]
fn color_material_leaves_its_colour_only_outside_the_lighting_group() -> Result {
    for (mask, expected) in [(AttribMask::ENABLE, RED), (AttribMask::LIGHTING, [0.8, 0.8, 0.8, 1.0])] {
        let (mut gl, mut diffuse) = (Context::state_only(), [0.0; 4]);
        gl.push_attrib(mask)?;
        gl.enable(Capability::ColorMaterial)?;
        gl.color4fv(&RED);
        gl.pop_attrib()?;
        gl.color3f(0.0, 1.0, 0.0);
        gl.get_materialfv(Face::Front, MaterialParam::Diffuse, &mut diffuse)?;
        assert_eq!(diffuse, expected);
    }
    Ok(())
}

#[test]
fn bound_textures_get_their_parameters_back_unless_deleted() -> Result {
    let (mut gl, target, mut lod) = (Context::state_only(), TextureTarget::Texture2D, [0.0]);
    gl.bind_texture(target, 1)?;
    gl.push_attrib(AttribMask::TEXTURE)?;
    gl.tex_parameterf(target, TexParam::MinLod, 2.0)?;
    gl.bind_texture(target, 2)?;
    gl.active_texture(TextureUnit::Texture3)?;
    gl.pop_attrib()?;
    gl.get_tex_parameterfv(target, TexParam::MinLod, &mut lod)?;
    assert_eq!((get(&gl, GetParam::TextureBinding2D)[0], lod), (1.0, [-1000.0]));

    gl.push_attrib(AttribMask::TEXTURE)?;
    gl.delete_textures(&[1])?;
    gl.bind_texture(TextureTarget::Texture1D, 1)?;
    gl.pop_attrib()?;
    assert_eq!([get(&gl, GetParam::TextureBinding1D), get(&gl, GetParam::TextureBinding2D)], [[0.0]; 2]);
    Ok(())
}

#[test]
fn client_groups_are_apart_and_are_not_compiled() -> Result {
    let names = [GetParam::UnpackRowLength, GetParam::ArrayBufferBinding];
    for (mask, expected) in [(ClientAttribMask::PIXEL_STORE, [0.0, 3.0]), (ClientAttribMask::VERTEX_ARRAY, [7.0, 0.0])]
    {
        let mut gl = Context::state_only();
        gl.new_list(1, ListMode::Compile)?;
        gl.push_client_attrib(mask)?;
        gl.pixel_storei(PixelStoreParam::UnpackRowLength, 7)?;
        gl.bind_buffer(BufferTarget::ArrayBuffer, 3)?;
        gl.pop_client_attrib()?;
        assert_eq!(names.map(|name| get(&gl, name)[0]), expected);
    }
    let mut gl = Context::state_only();
    gl.bind_buffer(BufferTarget::ArrayBuffer, 3)?;
    gl.push_client_attrib(ClientAttribMask::all())?;
    gl.delete_buffers(&[3])?;
    gl.pop_client_attrib()?;
    assert_eq!(get(&gl, GetParam::ArrayBufferBinding), [0.0]);
    Ok(())
}

#[test]
fn both_stacks_overflow_and_underflow() -> Result {
    let mut gl = Context::state_only();
    assert_fails(gl.pop_attrib(), ErrorKind::StackUnderflow);
    assert_fails(gl.pop_client_attrib(), ErrorKind::StackUnderflow);
    for _ in 0..limits::MAX_ATTRIB_STACK_DEPTH {
        gl.push_attrib(AttribMask::empty())?;
        gl.push_client_attrib(ClientAttribMask::empty())?;
    }
    assert_fails(gl.push_attrib(AttribMask::all()), ErrorKind::StackOverflow);
    assert_fails(gl.push_client_attrib(ClientAttribMask::all()), ErrorKind::StackOverflow);
    assert_eq!(get(&gl, GetParam::AttribStackDepth), get(&gl, GetParam::MaxAttribStackDepth));
    assert_eq!(get(&gl, GetParam::ClientAttribStackDepth), get(&gl, GetParam::MaxClientAttribStackDepth));
    Ok(())
}
