//! `ARB_sync`.

use super::argument::{Argument, Enum, SyncHandle};
use super::pointer::{Pointer, buffer_size};
use gouraud::{GlEnum, StateName, SyncCondition, SyncParam};
use std::ffi::c_void;

const GL_WAIT_FAILED: u32 = 0x911D;

entry_points! {
    immediate since_2_1 {
        glFenceSync(condition: Enum<SyncCondition>, flags: u32) -> *const c_void =>
            { |gl| Ok(std::ptr::without_provenance(gl.fence_sync(condition, flags)? as usize)) };
        glDeleteSync(sync: SyncHandle) => delete_sync;
        glIsSync(sync: SyncHandle) -> u8 => is_sync;
        glClientWaitSync(sync: SyncHandle, flags: u32, timeout: u64) -> u32 => { |gl| {
            let outcome = gl.client_wait_sync(sync, flags, timeout);
            Ok(outcome.inspect_err(|error| gl.set_error(error)).map_or(GL_WAIT_FAILED, GlEnum::to_gl))
        } };
        glWaitSync(sync: SyncHandle, flags: u32, timeout: u64) => wait_sync;
        glGetSynciv(sync: SyncHandle, pname: Enum<SyncParam>, size: i32, length: Pointer<i32>, values: Pointer<i32>) => { |gl| {
            let (value, count) = (gl.get_synciv(sync, pname)?, buffer_size("glGetSynciv", size)?.min(1));
            values.write(count)?.fill(value);
            length.store_if_wanted([count as i32].into_iter())
        } };
        glGetInteger64v(pname: StateName, params: Pointer<i64>) =>
            { |gl| gl.get_integer64v(pname, &mut params.write(pname.count())?) };
    }
}
