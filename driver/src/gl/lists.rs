//! Display lists.

use super::argument::{Argument, Enum};
use super::pointer::Pointer;
use gouraud::{ListMode, ListNameType};

entry_points! {
    listed draws {
        glCallList(list: u32) => call_list;
        glCallLists(n: i32, name_type: Enum<ListNameType>, lists: Pointer<u8>) => { |gl| {
            match lists.read(i64::from(n) * name_type.bytes() as i64) {
                Ok(lists) => gl.call_lists(name_type, lists),
                Err(error) => gl.raise(error),
            }
        } };
    }
    listed {
        glListBase(base: u32) => list_base;
    }
    immediate {
        glGenLists(range: i32) -> u32 => gen_lists;
        glDeleteLists(list: u32, range: i32) => delete_lists;
        glIsList(list: u32) -> u8 => is_list;
        glNewList(list: u32, mode: Enum<ListMode>) => new_list;
        glEndList() => end_list;
    }
}
