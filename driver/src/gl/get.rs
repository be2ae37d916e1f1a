//! Queries of state, pointers and strings.

use super::argument::{Argument, Enum};
use super::pointer::Pointer;
use crate::handles::lock;
use gouraud::{PointerParam, Result, StateName, StringName};
use std::ffi::{CString, c_char, c_void};
use std::sync::Mutex;

impl Argument for StateName {
    type C = u32;
    type Rust = Self;

    unsafe fn convert(given: u32, call: &'static str, _: &'static str) -> Result<Self> {
        Self::parse(call, given)
    }
}

/// A copy of `text` that lasts as long as the process, since programs keep the pointer.
fn lasting(text: &str) -> *const c_char {
    static KEPT: Mutex<Vec<CString>> = Mutex::new(Vec::new());
    let mut kept = lock(&KEPT);
    let text = CString::new(text).unwrap_or_default();
    let place = kept.iter().position(|earlier| *earlier == text).unwrap_or_else(|| {
        kept.push(text);
        kept.len() - 1
    });
    kept[place].as_ptr()
}

entry_points! {
    immediate {
        glGetBooleanv(pname: StateName, params: Pointer<u8>) => { |gl| {
            let mut values = [false; 16];
            gl.get_booleanv(pname, &mut values)?;
            params.write(pname.count())?.iter_mut().zip(values).for_each(|(param, value)| *param = value.into());
            Ok(())
        } };
        glGetIntegerv(pname: StateName, params: Pointer<i32>) => { |gl| gl.get_integerv(pname, &mut params.write(pname.count())?) };
        glGetFloatv(pname: StateName, params: Pointer<f32>) => { |gl| gl.get_floatv(pname, &mut params.write(pname.count())?) };
        glGetDoublev(pname: StateName, params: Pointer<f64>) => { |gl| gl.get_doublev(pname, &mut params.write(pname.count())?) };
        glGetPointerv EXT(pname: Enum<PointerParam>, params: Pointer<*mut c_void>) =>
            { |gl| params.store(std::ptr::with_exposed_provenance_mut(gl.get_pointerv(pname)?)) };
        glGetString(name: Enum<StringName>) -> *const c_char => { |gl| gl.get_string(name).map(|text| match name {
            // Its specification puts it here too, where games older than `wglGetExtensionsStringARB` look.
            StringName::Extensions if cfg!(windows) => lasting(&format!("{text} WGL_EXT_swap_control")),
            _ => lasting(text),
        }) };
    }
}
