//! Mapping buffer objects.
//!
//! A mapping is state of the buffer, and any sharing context may end it. But only the owner of the bytes can hand out
//! a reference to them, so a context borrows them for that, until it next submits.

use crate::state::{BufferObject, BufferStore, Mapping};
use crate::{BufferAccess, BufferTarget, Context, MapAccess, Result};
use std::ops::Range;
use std::sync::Arc;

/// The bytes of a mapped buffer, which return to its mapping when this is dropped.
pub(crate) struct Loan {
    buffer: Arc<BufferObject>,
    pub bytes: Vec<u8>,
    /// Those of them that the program has asked for.
    range: Range<usize>,
    mapping: Arc<()>,
}

impl Loan {
    /// `None` if the buffer is not mapped, or another loan has its bytes.
    pub fn new(buffer: &Arc<BufferObject>) -> Option<Self> {
        let mut store = buffer.store();
        let mapping = store.mapping.as_mut()?;
        Some(Self {
            buffer: buffer.clone(),
            bytes: mapping.bytes.take()?,
            range: mapping.range.clone(),
            mapping: mapping.identity.clone(),
        })
    }
}

impl Drop for Loan {
    fn drop(&mut self) {
        // Another context may have replaced the buffer's contents meanwhile.
        if let Some(mapping) = &mut self.buffer.store().mapping
            && Arc::ptr_eq(&mapping.identity, &self.mapping)
        {
            mapping.bytes = Some(std::mem::take(&mut self.bytes));
        }
    }
}

impl BufferStore {
    pub(crate) fn begin_mapping(&mut self, call: &'static str, range: Range<usize>, access: MapAccess) -> Result {
        ensure!(self.mapping.is_none(), InvalidOperation, call, "the buffer is already mapped");
        let bytes = Some(Arc::unwrap_or_clone(std::mem::take(&mut self.bytes)));
        self.mapping = Some(Mapping { bytes, identity: Arc::default(), range, access });
        Ok(())
    }

    /// False, and nothing changes, if it is not mapped or its bytes are on loan.
    pub(crate) fn end_mapping(&mut self) -> bool {
        let Some(Mapping { bytes: Some(bytes), range, access, .. }) = self.mapping.take_if(|it| it.bytes.is_some())
        else {
            return false;
        };
        self.bytes = Arc::new(bytes);
        if access.contains(MapAccess::WRITE) && !access.contains(MapAccess::FLUSH_EXPLICIT) {
            self.note_change(range);
        }
        true
    }
}

impl Context {
    /// Maps the bound buffer. Its bytes stay at one address, and cannot be drawn from, until it is unmapped.
    ///
    /// Contexts that share the buffer can reach the bytes, or unmap it, once this one has flushed.
    #[doc(alias = "glMapBuffer")]
    pub fn map_buffer(&mut self, target: BufferTarget, access: BufferAccess) -> Result<&mut [u8]> {
        let mut store = self.bound_buffer("glMapBuffer", target)?.store();
        let whole = 0..store.size;
        store.begin_mapping("glMapBuffer", whole, access.flags())?;
        store.access = access;
        drop(store);
        Ok(self.get_buffer_pointerv(target)?.unwrap_or_default())
    }

    /// The bytes of the bound buffer, if it is mapped.
    #[doc(alias = "glGetBufferPointerv")]
    pub fn get_buffer_pointerv(&mut self, target: BufferTarget) -> Result<Option<&mut [u8]>> {
        self.return_loan();
        self.loan = Loan::new(self.bound_buffer("glGetBufferPointerv", target)?);
        Ok(self.loan.as_mut().map(|loan| &mut loan.bytes[loan.range.clone()]))
    }

    /// The address of the bound buffer's bytes if it is mapped, and otherwise null. Unlike a reference, it needs no
    /// flush before another context may unmap the buffer. Only bindings for languages with pointers need this.
    pub fn mapped_address(&mut self, target: BufferTarget) -> Result<*mut u8> {
        self.get_buffer_pointerv(target)?;
        Ok(self
            .loan
            .take()
            .map_or(std::ptr::null_mut(), |mut loan| loan.bytes.as_mut_ptr().wrapping_add(loan.range.start)))
    }

    /// Ends the mapping of the bound buffer. Returns true, since mapped contents are never lost.
    #[doc(alias = "glUnmapBuffer")]
    pub fn unmap_buffer(&mut self, target: BufferTarget) -> Result<bool> {
        const CALL: &str = "glUnmapBuffer";
        self.return_loan();
        let buffer = self.bound_buffer(CALL, target)?;
        let (mut store, name) = (buffer.store(), buffer.name);
        ensure!(store.mapping.is_some(), InvalidOperation, CALL, "buffer {name} is not mapped");
        ensure!(
            store.end_mapping(),
            InvalidOperation,
            CALL,
            "another context holds buffer {name}'s bytes; flush it first"
        );
        Ok(true)
    }

    pub(crate) fn return_loan(&mut self) {
        self.loan = None;
    }
}
