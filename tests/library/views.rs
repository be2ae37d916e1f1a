//! Several views of one context in a host's frame.

use crate::embedding::host_and_guest;
use crate::support::*;
use crate::texture_support::*;
use gouraud::wgpu::TextureFormat::*;
use gouraud::*;

const WHOLE: PassRect = PassRect { x: 0, y: 0, width: 64, height: 64 };

/// All of a view of 16 by 16: `texel` below, and above it a line and a stippled bar, which depend on its place.
fn view(gl: &mut Context, format: PassFormat, [x, y]: [i32; 2], texel: [u8; 4]) -> Result<View> {
    gl.begin_view(format, PassRect::new(x, y, 16, 16))?;
    gl.with_attrib(AttribMask::all(), |gl| {
        gl.clear_color(0.0, 0.0, 1.0, 1.0)?;
        gl.clear(ClearMask::COLOR)?;
        draw(gl, Primitive::Lines, &[[-9.0, 15.5], [99.0, 15.5]]);
        enable_nearest(gl, TextureTarget::Texture2D);
        define(gl, 0, InternalFormat::Rgba, 1, &[texel]);
        gl.recti(-9, -9, 99, 8)?;
        gl.disable(Capability::Texture2D)?;
        gl.polygon_stipple(&[0x80; 128])?;
        gl.enable(Capability::PolygonStipple)?;
        gl.recti(0, 8, 16, 12)
    })?;
    gl.end_view()
}

#[test]
fn views_keep_their_own_drawing_and_stay_within_their_clip() -> Result {
    let format = PassFormat::new(Rgba8Unorm, Some(Depth32Float));
    let (host, mut gl) = host_and_guest(format)?;
    use_pixel_coordinates(&mut gl, 16, 16);
    let placed = [
        ([-5, -3], RED, WHOLE),
        ([55, 52], GREEN, WHOLE),
        ([30, 2], RED, PassRect::new(33, -4, 9, 15)),
        ([i32::MIN, i32::MAX], GREEN, WHOLE),
        ([2, 40], GREEN, PassRect::new(30, 0, 9, 9)),
    ];
    let views = placed.map(|(corner, texel, _)| view(&mut gl, format, corner, texel).unwrap());
    // A view in another format, which must leave those alone.
    view(&mut gl, PassFormat::new(Rgba16Float, None), [0, 0], BLACK)?;
    let picture = host.frame(|pass| {
        views.iter().zip(placed).for_each(|(view, (.., clip))| view.render(pass, clip));
        // Hides what the host draws next.
        pass.set_scissor_rect(0, 0, 0, 0);
        Ok(())
    })?;
    for (x, y) in (0..64).flat_map(|x| (0..64).map(move |y| (x, y))) {
        let within = |[left, top]: [i32; 2], width: u32, height: u32| {
            let [dx, dy] = [i64::from(x) - i64::from(left), i64::from(y) - i64::from(top)];
            ((0..width.into()).contains(&dx) && (0..height.into()).contains(&dy)).then_some([dx, 15 - dy])
        };
        let expected = placed.iter().find_map(|&(corner, texel, clip)| {
            within([clip.x, clip.y], clip.width, clip.height)?;
            Some(match within(corner, 16, 16)? {
                [_, ..8] => texel,
                [0 | 8, 8..12] | [_, 15] => WHITE,
                _ => BLUE,
            })
        });
        assert_eq!(picture.pixel(x, y), expected.unwrap_or(BLACK), "at {x}, {y}");
    }
    Ok(())
}

#[test]
fn a_refused_view_changes_nothing() -> Result {
    let format = PassFormat::new(Rgba8Unorm, None);
    assert_fails(context(1, 1).begin_view(format, WHOLE), ErrorKind::InvalidOperation);
    assert_fails(context(1, 1).end_view(), ErrorKind::InvalidOperation);
    let mut gl = Context::embedded(&ShareGroup::new(gpu()), format, 3, 2)?;
    assert_fails(gl.begin_view(format, PassRect::new(0, 0, 9000, 1)), ErrorKind::InvalidValue);
    assert_fails(gl.begin_view(PassFormat::new(R32Uint, None), WHOLE), ErrorKind::InvalidValue);
    assert_eq!(get(&gl, GetParam::Viewport), [0.0, 0.0, 3.0, 2.0]);
    Ok(())
}
