//! Buffer objects.

use crate::geometry::Conversions;
use crate::limits::MAX_BUFFER_SIZE;
use crate::state::{BufferObject, BufferStore};
use crate::sync::lock;
use crate::{ArrayData, BufferParam, BufferTarget, BufferUsage, Context, GlEnum, Result};
use std::ops::Range;
use std::sync::Arc;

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
            self.return_loan();
            deleted.store().end_mapping();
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
        self.version().accept("glBindBuffer", "target", target)?;
        let create = || Arc::new(BufferObject::new(buffer));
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
        *lock(&buffer.conversions) = Conversions::default();
        let mut store = buffer.store_without_waiting();
        store.note_change(0..usize::MAX);
        // Programs replace a buffer at every frame, which need not make a new one on the device.
        let (changes, mirror) =
            (std::mem::take(&mut store.changes), store.mirror.take().filter(|_| store.size == size));
        *store = BufferStore { bytes: Arc::new(bytes), size, usage, changes, mirror, ..BufferStore::default() };
        Ok(())
    }

    /// Overwrites part of the bound buffer.
    #[doc(alias = "glBufferSubData")]
    pub fn buffer_sub_data(&mut self, target: BufferTarget, offset: isize, data: &[u8]) -> Result {
        let mut store = self.bound_buffer("glBufferSubData", target)?.store();
        let range = store.range("glBufferSubData", offset, data.len())?;
        Arc::make_mut(&mut store.bytes)[range.clone()].copy_from_slice(data);
        store.note_change(range);
        Ok(())
    }

    /// Reads part of the bound buffer.
    #[doc(alias = "glGetBufferSubData")]
    pub fn get_buffer_sub_data(&self, target: BufferTarget, offset: isize, data: &mut [u8]) -> Result {
        let store = self.bound_buffer("glGetBufferSubData", target)?.store();
        data.copy_from_slice(&store.bytes[store.range("glGetBufferSubData", offset, data.len())?]);
        Ok(())
    }

    /// A parameter of the bound buffer.
    #[doc(alias = "glGetBufferParameteriv")]
    pub fn get_buffer_parameteriv(&self, target: BufferTarget, pname: BufferParam) -> Result<i32> {
        let store = self.bound_buffer("glGetBufferParameteriv", target)?.store();
        let mapping = store.mapping.as_ref();
        Ok(match self.version().accept("glGetBufferParameteriv", "pname", pname)? {
            BufferParam::Size => store.size as i32,
            BufferParam::Usage => store.usage.into(),
            BufferParam::Access => store.access.into(),
            BufferParam::Mapped => mapping.is_some().into(),
            BufferParam::AccessFlags => mapping.map_or(0, |mapping| mapping.access.bits() as i32),
            BufferParam::MapLength => mapping.map_or(0, |mapping| mapping.range.len() as i32),
            BufferParam::MapOffset => mapping.map_or(0, |mapping| mapping.range.start as i32),
        })
    }

    pub(crate) fn bound_buffer(&self, call: &'static str, target: BufferTarget) -> Result<&Arc<BufferObject>> {
        self.outside_begin_end(call)?;
        let Some(buffer) = self.state.bound_buffer(self.version().accept(call, "target", target)?) else {
            bail!(InvalidOperation, call, "no buffer is bound to {}; call glBindBuffer first", target.gl_name());
        };
        Ok(buffer)
    }
}

impl BufferStore {
    pub(super) fn check_unmapped(&self, call: &'static str, name: u32) -> Result {
        ensure!(self.mapping.is_none(), InvalidOperation, call, "buffer {name} is mapped; call glUnmapBuffer first");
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
        ensure!(self.mapping.is_none(), InvalidOperation, call, "the buffer is mapped; call glUnmapBuffer first");
        Ok(offset as usize..offset as usize + length)
    }
}

/// The bytes of client memory or of a buffer object, held for the length of a draw.
pub(crate) struct Memory(Arc<dyn crate::ClientMemory>);

impl Memory {
    #[inline]
    pub fn new(call: &'static str, data: &ArrayData, buffer: Option<&Arc<BufferObject>>) -> Result<Self> {
        match (data, buffer) {
            (ArrayData::Client(owner, _), _) => Ok(Self(owner.clone())),
            (ArrayData::Offset(_), Some(buffer)) => {
                let store = buffer.store();
                store.check_unmapped(call, buffer.name)?;
                Ok(Self(store.bytes.clone()))
            }
            (ArrayData::Offset(_), None) => {
                bail!(InvalidOperation, call, "an array in use has neither a pointer nor a buffer")
            }
        }
    }

    #[inline]
    pub fn bytes(&self, range: Range<usize>) -> Option<&[u8]> {
        self.0.bytes(range)
    }
}
