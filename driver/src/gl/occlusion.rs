//! Occlusion queries.

use super::argument::{Argument, Enum};
use super::pointer::Pointer;
use gouraud::{QueryObjectParam, QueryParam, QueryTarget};

entry_points! {
    listed {
        glBeginQuery ARB(target: Enum<QueryTarget>, id: u32) => begin_query;
        glEndQuery ARB(target: Enum<QueryTarget>) => end_query;
    }
    immediate {
        glGenQueries ARB(n: i32, ids: Pointer<u32>) => { |gl| gl.gen_queries(&mut ids.write(n)?) };
        glDeleteQueries ARB(n: i32, ids: Pointer<u32>) => { |gl| gl.delete_queries(ids.read(n)?) };
        glIsQuery ARB(id: u32) -> u8 => is_query;
        glGetQueryiv ARB(target: Enum<QueryTarget>, pname: Enum<QueryParam>, params: Pointer<i32>) =>
            { |gl| params.store(gl.get_queryiv(target, pname)?) };
        glGetQueryObjectiv ARB(id: u32, pname: Enum<QueryObjectParam>, params: Pointer<i32>) =>
            { |gl| params.store(gl.get_query_objectiv(id, pname)?) };
        glGetQueryObjectuiv ARB(id: u32, pname: Enum<QueryObjectParam>, params: Pointer<u32>) =>
            { |gl| params.store(gl.get_query_objectuiv(id, pname)?) };
    }
}
