//! Buffer objects.

use crate::limits::MAX_BUFFER_SIZE;
use crate::state::{BufferObject, BufferStore};
use crate::sync::lock;
use crate::{ArrayData, BufferAccess, BufferParam, BufferTarget, BufferUsage, Context, GlEnum, Result};
use std::ops::Range;
use std::sync::Arc;

/// The bytes of a mapped buffer, which return to it when this is dropped.
pub(crate) struct Mapping {
    buffer: Arc<BufferObject>,
    pub bytes: Vec<u8>,
    /// Stands in the buffer meanwhile. If it is gone, another context has replaced the contents.
    placeholder: Arc<Vec<u8>>,
}

impl Mapping {
    /// Only the bytes in `written` may be changed.
    pub fn new(call: &'static str, buffer: Arc<BufferObject>, written: Range<usize>) -> Result<Self> {
        let mut store = lock(&buffer.store);
        ensure!(!store.mapped, InvalidOperation, call, "buffer {} is already mapped", buffer.name);
        store.mapped = true;
        store.changes.note(written);
        let bytes = Arc::unwrap_or_clone(std::mem::take(&mut store.bytes));
        let placeholder = store.bytes.clone();
        drop(store);
        Ok(Self { buffer, bytes, placeholder })
    }
}

impl Drop for Mapping {
    fn drop(&mut self) {
        let mut store = lock(&self.buffer.store);
        if Arc::ptr_eq(&store.bytes, &self.placeholder) {
            (store.bytes, store.mapped) = (Arc::new(std::mem::take(&mut self.bytes)), false);
        }
    }
}

impl Context {
    /// Fills `buffers` with unused names.
    #[doc(alias = "glGenBuffers")]
    pub fn gen_buffers(&mut self, buffers: &mut [u32]) -> Result {
        self.outside_begin_end("glGenBuffers")?;
        lock(&self.shared.0.buffers).generate("glGenBuffers", buffers)
    }

    /// Deletes buffer objects, and unbinds them in this context.
    #[doc(alias = "glDeleteBuffers")]
    pub fn delete_buffers(&mut self, buffers: &[u32]) -> Result {
        self.outside_begin_end("glDeleteBuffers")?;
        for &name in buffers {
            let Some(deleted) = lock(&self.shared.0.buffers).remove(name) else { continue };
            self.mappings.retain(|mapping| !Arc::ptr_eq(&mapping.buffer, &deleted));
            lock(&self.shared.0.array_meshes).forget(&deleted);
            for binding in self.state.buffer_bindings() {
                binding.take_if(|bound| Arc::ptr_eq(bound, &deleted));
            }
        }
        Ok(())
    }

    /// Whether a buffer object of this name exists. It does from its first binding on.
    #[doc(alias = "glIsBuffer")]
    pub fn is_buffer(&self, buffer: u32) -> Result<bool> {
        self.outside_begin_end("glIsBuffer")?;
        Ok(lock(&self.shared.0.buffers).get(buffer).is_some())
    }

    /// Binds a buffer object, which is made if it does not exist. 0 returns to client memory.
    #[doc(alias = "glBindBuffer")]
    pub fn bind_buffer(&mut self, target: BufferTarget, buffer: u32) -> Result {
        self.outside_begin_end("glBindBuffer")?;
        let create = || Arc::new(BufferObject { name: buffer, store: Default::default() });
        let find = || lock(&self.shared.0.buffers).get_or_insert_with("glBindBuffer", buffer, create).cloned();
        let object = (buffer != 0).then(find).transpose()?;
        if let Some(binding) = self.state.buffer_bindings().nth(target as usize) {
            *binding = object;
        }
        Ok(())
    }

    /// The name of the bound buffer object, or 0.
    #[inline]
    pub fn buffer_binding(&self, target: BufferTarget) -> u32 {
        self.state.bound_buffer(target).as_ref().map_or(0, |buffer| buffer.name)
    }

    /// Gives the bound buffer `size` bytes: those of `data`, or zeroes.
    #[doc(alias = "glBufferData")]
    pub fn buffer_data(
        &mut self,
        target: BufferTarget,
        size: isize,
        data: Option<&[u8]>,
        usage: BufferUsage,
    ) -> Result {
        const CALL: &str = "glBufferData";
        let buffer = self.bound_buffer(CALL, target)?.clone();
        ensure!(size >= 0, InvalidValue, CALL, "size is {size}; accepted: 0 or more");
        let (size, mut bytes) = (size as usize, Vec::new());
        let fits = size <= MAX_BUFFER_SIZE && bytes.try_reserve_exact(size).is_ok();
        ensure!(fits, OutOfMemory, CALL, "no memory for {size} bytes; a buffer holds at most {MAX_BUFFER_SIZE}");
        match data {
            Some(data) if data.len() < size => {
                bail!(InvalidValue, CALL, "data has {} bytes; size is {size}", data.len())
            }
            Some(data) => bytes.extend_from_slice(&data[..size]),
            None => bytes.resize(size, 0),
        }
        self.mappings.retain(|mapping| !Arc::ptr_eq(&mapping.buffer, &buffer));
        lock(&self.shared.0.array_meshes).forget(&buffer);
        let mut store = lock(&buffer.store);
        store.changes.note(0..usize::MAX);
        let changes = std::mem::take(&mut store.changes);
        *store = BufferStore { bytes: Arc::new(bytes), size, usage, changes, ..BufferStore::default() };
        Ok(())
    }

    /// Overwrites part of the bound buffer.
    #[doc(alias = "glBufferSubData")]
    pub fn buffer_sub_data(&mut self, target: BufferTarget, offset: isize, data: &[u8]) -> Result {
        let mut store = lock(&self.bound_buffer("glBufferSubData", target)?.store);
        let range = store.range("glBufferSubData", offset, data.len())?;
        Arc::make_mut(&mut store.bytes)[range.clone()].copy_from_slice(data);
        store.changes.note(range);
        Ok(())
    }

    /// Reads part of the bound buffer.
    #[doc(alias = "glGetBufferSubData")]
    pub fn get_buffer_sub_data(&self, target: BufferTarget, offset: isize, data: &mut [u8]) -> Result {
        let store = lock(&self.bound_buffer("glGetBufferSubData", target)?.store);
        data.copy_from_slice(&store.bytes[store.range("glGetBufferSubData", offset, data.len())?]);
        Ok(())
    }

    /// Maps the bound buffer. Its bytes stay at one address, and cannot be drawn from, until it is unmapped.
    #[doc(alias = "glMapBuffer")]
    pub fn map_buffer(&mut self, target: BufferTarget, access: BufferAccess) -> Result<&mut [u8]> {
        let buffer = self.bound_buffer("glMapBuffer", target)?.clone();
        let mapping = Mapping::new(
            "glMapBuffer",
            buffer.clone(),
            if access == BufferAccess::ReadOnly { 0..0 } else { 0..usize::MAX },
        )?;
        lock(&buffer.store).access = access;
        self.mappings.retain(|stale| !Arc::ptr_eq(&stale.buffer, &buffer));
        self.mappings.push(mapping);
        Ok(self.get_buffer_pointerv(target)?.unwrap_or_default())
    }

    /// The bytes of the bound buffer, if this context has mapped it.
    #[doc(alias = "glGetBufferPointerv")]
    pub fn get_buffer_pointerv(&mut self, target: BufferTarget) -> Result<Option<&mut [u8]>> {
        let buffer = self.bound_buffer("glGetBufferPointerv", target)?.clone();
        Ok(self
            .mappings
            .iter_mut()
            .find(|mapping| Arc::ptr_eq(&mapping.buffer, &buffer))
            .map(|mapping| &mut mapping.bytes[..]))
    }

    /// Ends the mapping of the bound buffer. Returns true, since mapped contents are never lost.
    #[doc(alias = "glUnmapBuffer")]
    pub fn unmap_buffer(&mut self, target: BufferTarget) -> Result<bool> {
        let buffer = self.bound_buffer("glUnmapBuffer", target)?;
        let Some(place) = self.mappings.iter().position(|mapping| Arc::ptr_eq(&mapping.buffer, buffer)) else {
            bail!(InvalidOperation, "glUnmapBuffer", "buffer {} is not mapped in this context", buffer.name);
        };
        self.mappings.swap_remove(place);
        Ok(true)
    }

    /// A parameter of the bound buffer.
    #[doc(alias = "glGetBufferParameteriv")]
    pub fn get_buffer_parameteriv(&self, target: BufferTarget, pname: BufferParam) -> Result<i32> {
        let store = lock(&self.bound_buffer("glGetBufferParameteriv", target)?.store);
        Ok(match pname {
            BufferParam::Size => store.size as i32,
            BufferParam::Usage => store.usage.into(),
            BufferParam::Access => store.access.into(),
            BufferParam::Mapped => store.mapped.into(),
        })
    }

    pub(crate) fn bound_buffer(&self, call: &'static str, target: BufferTarget) -> Result<&Arc<BufferObject>> {
        self.outside_begin_end(call)?;
        let Some(buffer) = self.state.bound_buffer(target) else {
            bail!(InvalidOperation, call, "no buffer is bound to {}; call glBindBuffer first", target.gl_name());
        };
        Ok(buffer)
    }
}

impl BufferStore {
    pub(super) fn check_unmapped(&self, call: &'static str, name: u32) -> Result {
        ensure!(!self.mapped, InvalidOperation, call, "buffer {name} is mapped; call glUnmapBuffer first");
        Ok(())
    }

    fn range(&self, call: &'static str, offset: isize, length: usize) -> Result<Range<usize>> {
        let size = self.size;
        let inside = usize::try_from(offset).is_ok_and(|offset| offset <= size && length <= size - offset);
        ensure!(
            inside,
            InvalidValue,
            call,
            "{length} bytes from offset {offset} do not lie within the buffer's {size}"
        );
        ensure!(!self.mapped, InvalidOperation, call, "the buffer is mapped; call glUnmapBuffer first");
        Ok(offset as usize..offset as usize + length)
    }
}

/// Bytes in client memory or in a buffer object, held for the length of a draw.
pub(crate) struct Memory {
    owner: Arc<dyn crate::ClientMemory>,
    offset: usize,
}

impl Memory {
    pub fn new(call: &'static str, data: &ArrayData, buffer: Option<&Arc<BufferObject>>) -> Result<Self> {
        match (data, buffer) {
            (ArrayData::Client(owner, offset), _) => Ok(Self { owner: owner.clone(), offset: *offset }),
            (ArrayData::Offset(offset), Some(buffer)) => {
                let store = lock(&buffer.store);
                store.check_unmapped(call, buffer.name)?;
                Ok(Self { owner: store.bytes.clone(), offset: *offset })
            }
            (ArrayData::Offset(_), None) => {
                bail!(InvalidOperation, call, "an array in use has neither a pointer nor a buffer")
            }
        }
    }

    #[inline]
    pub fn bytes(&self, range: Range<usize>) -> Option<&[u8]> {
        self.owner.bytes(self.offset.checked_add(range.start)?..self.offset.checked_add(range.end)?)
    }
}
