//! Debug output and labels.

use super::argument::{Argument, Enum, SyncHandle};
use super::pointer::{Pointer, buffer_size};
use crate::thread;
use gouraud::limits::{MAX_DEBUG_MESSAGE_LENGTH, MAX_LABEL_LENGTH};
use gouraud::{DebugCallback, DebugSeverity, DebugSource, DebugType, GlEnum, HintMode, ObjectKind, Result};
use std::ffi::{c_char, c_void};
use std::marker::PhantomData;

/// A `GLenum` that is one of `T`'s, or `GL_DONT_CARE`.
pub(super) struct EnumOrAny<T>(PhantomData<T>);

impl<T: GlEnum> Argument for EnumOrAny<T> {
    type C = u32;
    type Rust = Option<T>;

    unsafe fn convert(given: u32, call: &'static str, name: &'static str) -> Result<Option<T>> {
        (given != HintMode::DontCare.to_gl()).then(|| T::parse(call, name, given)).transpose()
    }
}

/// `GLDEBUGPROC`
type DebugProc = Option<unsafe extern "system" fn(u32, u32, u32, u32, i32, *const c_char, *const c_void)>;

impl Argument for DebugProc {
    type C = Self;
    type Rust = Self;

    unsafe fn convert(given: Self, _: &'static str, _: &'static str) -> Result<Self> {
        Ok(given)
    }
}

fn callback(function: DebugProc, user_param: usize) -> Option<DebugCallback> {
    let function = function?;
    let callback = DebugCallback::new(move |message| {
        let (text, length) = (format!("{}\0", message.text), message.text.len() as i32);
        let [source, kind, severity] = [message.source.to_gl(), message.kind.to_gl(), message.severity.to_gl()];
        let user_param = std::ptr::with_exposed_provenance(user_param);
        // The context is in use, so any call that the function makes is ignored.
        // SAFETY: the program has promised a function of this type, and the text ends in a zero.
        thread::as_busy((), || unsafe {
            function(source, kind, message.id, severity, length, text.as_ptr().cast(), user_param)
        });
    });
    Some(callback.with_addresses(function as usize, user_param))
}

/// A text that is too long is refused, so no more of it is read than shows that.
fn message(text: &Pointer<c_char>, length: i32) -> Result<String> {
    text.text(length.min(MAX_DEBUG_MESSAGE_LENGTH as i32))
}

fn with_zero(text: &[u8]) -> impl Iterator<Item = c_char> {
    text.iter().map(|&byte| byte as c_char).chain([0])
}

/// A null label takes the old one away.
fn label_text(label: &Pointer<c_char>, length: i32) -> Result<String> {
    label.text(if label.is_null() { 0 } else { length.min(MAX_LABEL_LENGTH as i32) })
}

fn store_label(label: Pointer<c_char>, size: i32, length: Pointer<i32>, text: &str) -> Result {
    // Without a buffer, the program asks how long the label is.
    if size == 0 || label.is_null() && size > 0 {
        return length.store_if_wanted([text.len() as i32].into_iter());
    }
    label.store_text(size, length, text)
}

entry_points! {
    immediate {
        glDebugMessageCallback ARB(function: DebugProc, user_param: Pointer<u8>) =>
            { |gl| gl.debug_message_callback(callback(function, user_param.address())) };
        glDebugMessageControl ARB(
            source: EnumOrAny<DebugSource>, kind: EnumOrAny<DebugType>, severity: EnumOrAny<DebugSeverity>,
            count: i32, ids: Pointer<u32>, enabled: bool
        ) => { |gl| gl.debug_message_control(source, kind, severity, ids.read(count)?, enabled) };
        glDebugMessageInsert ARB(
            source: Enum<DebugSource>, kind: Enum<DebugType>, id: u32, severity: Enum<DebugSeverity>,
            length: i32, text: Pointer<c_char>
        ) => { |gl| gl.debug_message_insert(source, kind, id, severity, &message(&text, length)?) };
        glGetDebugMessageLog ARB(
            count: u32, size: i32, sources: Pointer<u32>, kinds: Pointer<u32>, ids: Pointer<u32>,
            severities: Pointer<u32>, lengths: Pointer<i32>, texts: Pointer<c_char>
        ) -> u32 => { |gl| {
            let room = if texts.is_null() { usize::MAX } else { buffer_size("glGetDebugMessageLog", size)? };
            let log = gl.get_debug_message_log(count as usize, room)?;
            sources.store_if_wanted(log.iter().map(|message| message.source.to_gl()))?;
            kinds.store_if_wanted(log.iter().map(|message| message.kind.to_gl()))?;
            ids.store_if_wanted(log.iter().map(|message| message.id))?;
            severities.store_if_wanted(log.iter().map(|message| message.severity.to_gl()))?;
            lengths.store_if_wanted(log.iter().map(|message| message.text.len() as i32 + 1))?;
            let joined: Vec<_> = log.iter().flat_map(|message| with_zero(message.text.as_bytes())).collect();
            texts.store_if_wanted(joined.into_iter()).map(|()| log.len() as u32)
        } };
        glPushDebugGroup(source: Enum<DebugSource>, id: u32, length: i32, text: Pointer<c_char>) =>
            { |gl| gl.push_debug_group(source, id, &message(&text, length)?) };
        glPopDebugGroup() => pop_debug_group;
        glObjectLabel(kind: Enum<ObjectKind>, name: u32, length: i32, label: Pointer<c_char>) =>
            { |gl| gl.object_label(kind, name, &label_text(&label, length)?) };
        glGetObjectLabel(kind: Enum<ObjectKind>, name: u32, size: i32, length: Pointer<i32>, label: Pointer<c_char>) =>
            { |gl| store_label(label, size, length, &gl.get_object_label(kind, name)?) };
        glObjectPtrLabel(sync: SyncHandle, length: i32, label: Pointer<c_char>) =>
            { |gl| gl.object_ptr_label(sync, &label_text(&label, length)?) };
        glGetObjectPtrLabel(sync: SyncHandle, size: i32, length: Pointer<i32>, label: Pointer<c_char>) =>
            { |gl| store_label(label, size, length, &gl.get_object_ptr_label(sync)?) };
    }
}
