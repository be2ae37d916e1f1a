//! Vertices and the current values. These calls are legal anywhere and cannot fail.

use crate::gl::special::lists::Command;
use crate::limits::MAX_TEXTURE_COORDS;
use crate::state::{Attribute, Row};
use crate::{Context, TextureUnit};

forms! {
    "Gives a vertex, with the current values. Outside Begin and End it does nothing.": give_vertex() -> (), plain;
    (x, y): vertex2s vertex2sv i16, vertex2i vertex2iv i32, vertex2f vertex2fv f32, vertex2d vertex2dv f64;
    (x, y, z): vertex3s vertex3sv i16, vertex3i vertex3iv i32, vertex3f vertex3fv f32, vertex3d vertex3dv f64;
    (x, y, z, w): vertex4s vertex4sv i16, vertex4i vertex4iv i32, vertex4f vertex4fv f32, vertex4d vertex4dv f64;
}

forms! {
    "Sets the current normal.": give_normal() -> (), normalized;
    (x, y, z): normal3b normal3bv i8, normal3s normal3sv i16, normal3i normal3iv i32, normal3f normal3fv f32,
        normal3d normal3dv f64;
}

forms! {
    "Sets the current colour.": give_color() -> (), normalized;
    (r, g, b): color3b color3bv i8, color3ub color3ubv u8, color3s color3sv i16, color3us color3usv u16,
        color3i color3iv i32, color3ui color3uiv u32, color3f color3fv f32, color3d color3dv f64;
    (r, g, b, a): color4b color4bv i8, color4ub color4ubv u8, color4s color4sv i16, color4us color4usv u16,
        color4i color4iv i32, color4ui color4uiv u32, color4f color4fv f32, color4d color4dv f64;
}

forms! {
    "Sets the current secondary colour.": give_secondary_color() -> (), normalized;
    (r, g, b): secondary_color3b secondary_color3bv i8, secondary_color3ub secondary_color3ubv u8,
        secondary_color3s secondary_color3sv i16, secondary_color3us secondary_color3usv u16,
        secondary_color3i secondary_color3iv i32, secondary_color3ui secondary_color3uiv u32,
        secondary_color3f secondary_color3fv f32, secondary_color3d secondary_color3dv f64;
}

forms! {
    "Sets the current colour index.": give_index() -> (), plain;
    (c): indexub indexubv u8, indexs indexsv i16, indexi indexiv i32, indexf indexfv f32,
        indexd indexdv f64;
}

forms! {
    "Sets the current fog coordinate.": give_fog_coord() -> (), plain;
    (coord): fog_coordf fog_coordfv f32, fog_coordd fog_coorddv f64;
}

forms! {
    "Sets the current texture coordinates of unit 0.": give_first_tex_coord() -> (), plain;
    (s): tex_coord1s tex_coord1sv i16, tex_coord1i tex_coord1iv i32, tex_coord1f tex_coord1fv f32, tex_coord1d tex_coord1dv f64;
    (s, t): tex_coord2s tex_coord2sv i16, tex_coord2i tex_coord2iv i32, tex_coord2f tex_coord2fv f32, tex_coord2d tex_coord2dv f64;
    (s, t, r): tex_coord3s tex_coord3sv i16, tex_coord3i tex_coord3iv i32, tex_coord3f tex_coord3fv f32, tex_coord3d tex_coord3dv f64;
    (s, t, r, q): tex_coord4s tex_coord4sv i16, tex_coord4i tex_coord4iv i32, tex_coord4f tex_coord4fv f32, tex_coord4d tex_coord4dv f64;
}

forms! {
    "Sets the current texture coordinates of a unit, if it has any.": give_tex_coord(unit: TextureUnit) -> (), plain;
    (s): multi_tex_coord1s multi_tex_coord1sv i16, multi_tex_coord1i multi_tex_coord1iv i32,
        multi_tex_coord1f multi_tex_coord1fv f32, multi_tex_coord1d multi_tex_coord1dv f64;
    (s, t): multi_tex_coord2s multi_tex_coord2sv i16, multi_tex_coord2i multi_tex_coord2iv i32,
        multi_tex_coord2f multi_tex_coord2fv f32, multi_tex_coord2d multi_tex_coord2dv f64;
    (s, t, r): multi_tex_coord3s multi_tex_coord3sv i16, multi_tex_coord3i multi_tex_coord3iv i32,
        multi_tex_coord3f multi_tex_coord3fv f32, multi_tex_coord3d multi_tex_coord3dv f64;
    (s, t, r, q): multi_tex_coord4s multi_tex_coord4sv i16, multi_tex_coord4i multi_tex_coord4iv i32,
        multi_tex_coord4f multi_tex_coord4fv f32, multi_tex_coord4d multi_tex_coord4dv f64;
}

macro_rules! attribute_setters {
    ($($method:ident: $attribute:ident,)*) => {$(
        #[inline]
        fn $method(&mut self, value: Row) {
            self.give_attribute(Attribute::$attribute, value);
        }
    )*};
}

impl Context {
    attribute_setters! {
        give_normal: Normal,
        give_color: Color,
        give_secondary_color: SecondaryColor,
        give_index: Index,
        give_fog_coord: FogCoord,
        give_first_tex_coord: TexCoord0,
    }

    /// Says whether the edges that start at the following vertices are drawn in line and point mode.
    #[doc(alias = "glEdgeFlag")]
    pub fn edge_flag(&mut self, flag: bool) {
        self.give_attribute(Attribute::EdgeFlag, [flag.into(); 4]);
    }

    /// [`edge_flag`](Self::edge_flag) from an array.
    #[doc(alias = "glEdgeFlagv")]
    pub fn edge_flagv(&mut self, flag: &[bool; 1]) {
        self.edge_flag(flag[0]);
    }

    #[inline]
    fn give_tex_coord(&mut self, unit: TextureUnit, value: Row) {
        if unit as usize >= MAX_TEXTURE_COORDS {
            return;
        }
        self.give_attribute(Attribute::tex_coord(unit as usize), value);
    }

    #[inline(always)]
    pub(super) fn give_attribute(&mut self, attribute: Attribute, value: Row) {
        if self.compiling.is_some() {
            return self.compile_infallible(Command::Attribute(attribute, value));
        }
        self.state.current.set(attribute, value);
    }

    /// A full batch leaves by the same call as a display list, so that the common case keeps its vertex in registers.
    #[inline(always)]
    pub(super) fn give_vertex(&mut self, position: Row) {
        if self.compiling.is_some() || !self.assembly.has_room() {
            return self.compile_infallible(Command::Vertex(position));
        }
        self.push_vertex(position);
    }
}
