//! `ARB_map_buffer_range` and `ARB_copy_buffer`: working on a part of a buffer object.

use crate::state::BufferStore;
use crate::{BufferAccess, BufferTarget, Context, MapAccess, Result};
use std::ops::Range;
use std::sync::Arc;

/// What only makes sense if the old contents are not read.
const FOR_WRITING: MapAccess =
    MapAccess::INVALIDATE_RANGE.union(MapAccess::INVALIDATE_BUFFER).union(MapAccess::UNSYNCHRONIZED);

/// `length` bytes from `offset` on, if they lie within `size`.
fn within(call: &'static str, offset: isize, length: isize, size: usize) -> Result<Range<usize>> {
    let is_inside = offset >= 0 && length >= 0 && offset as usize + length as usize <= size;
    ensure!(
        is_inside,
        InvalidValue,
        call,
        "{length} bytes from offset {offset} do not lie within the {size} that there are"
    );
    Ok(offset as usize..offset as usize + length as usize)
}

impl BufferAccess {
    pub(super) fn flags(self) -> MapAccess {
        match self {
            Self::ReadOnly => MapAccess::READ,
            Self::WriteOnly => MapAccess::WRITE,
            Self::ReadWrite => MapAccess::READ | MapAccess::WRITE,
        }
    }
}

impl Context {
    /// [`map_buffer`](Self::map_buffer) for `length` bytes from `offset` on. Only those go to the device again. No mapping
    /// waits for earlier draws, whatever `access` says.
    #[doc(alias = "glMapBufferRange")]
    pub fn map_buffer_range(
        &mut self,
        target: BufferTarget,
        offset: isize,
        length: isize,
        access: MapAccess,
    ) -> Result<&mut [u8]> {
        const CALL: &str = "glMapBufferRange";
        self.require_2_1(CALL)?;
        let mut store = self.bound_buffer(CALL, target)?.store();
        ensure!(MapAccess::all().contains(access), InvalidValue, CALL, "access is {access:?}, which has unknown bits");
        let range = within(CALL, offset, length, store.size)?;
        ensure!(length > 0, InvalidOperation, CALL, "length is 0; accepted: 1 or more");
        let plain = match (access.contains(MapAccess::READ), access.contains(MapAccess::WRITE)) {
            (false, false) => bail!(InvalidOperation, CALL, "access is {access:?}; it must have READ or WRITE"),
            (true, _) if access.intersects(FOR_WRITING) => {
                bail!(InvalidOperation, CALL, "access has READ, so cannot have {FOR_WRITING:?}")
            }
            (_, false) if access.contains(MapAccess::FLUSH_EXPLICIT) => {
                bail!(InvalidOperation, CALL, "access has FLUSH_EXPLICIT without WRITE")
            }
            (true, false) => BufferAccess::ReadOnly,
            (false, true) => BufferAccess::WriteOnly,
            (true, true) => BufferAccess::ReadWrite,
        };
        store.begin_mapping(CALL, range, access)?;
        store.access = plain;
        drop(store);
        Ok(self.get_buffer_pointerv(target)?.unwrap_or_default())
    }

    /// Says which bytes have changed in a range that is mapped with [`MapAccess::FLUSH_EXPLICIT`]. `offset` counts from
    /// the start of that range.
    #[doc(alias = "glFlushMappedBufferRange")]
    pub fn flush_mapped_buffer_range(&mut self, target: BufferTarget, offset: isize, length: isize) -> Result {
        const CALL: &str = "glFlushMappedBufferRange";
        self.require_2_1(CALL)?;
        let mut store = self.bound_buffer(CALL, target)?.store();
        within(CALL, offset, length, usize::MAX)?;
        let Some(mapping) = store.mapping.as_ref().filter(|it| it.access.contains(MapAccess::FLUSH_EXPLICIT)) else {
            bail!(InvalidOperation, CALL, "the buffer is not mapped with GL_MAP_FLUSH_EXPLICIT_BIT");
        };
        let (start, part) = (mapping.range.start, within(CALL, offset, length, mapping.range.len())?);
        store.note_change(start + part.start..start + part.end);
        Ok(())
    }

    /// Copies `size` bytes from one bound buffer to another, or between parts of one that do not overlap.
    #[doc(alias = "glCopyBufferSubData")]
    pub fn copy_buffer_sub_data(
        &mut self,
        read_target: BufferTarget,
        write_target: BufferTarget,
        read_offset: isize,
        write_offset: isize,
        size: isize,
    ) -> Result {
        const CALL: &str = "glCopyBufferSubData";
        self.require_2_1(CALL)?;
        let (source, destination) = (self.bound_buffer(CALL, read_target)?, self.bound_buffer(CALL, write_target)?);
        let part_of = |store: &BufferStore, name, offset| {
            store.check_unmapped(CALL, name).and_then(|()| within(CALL, offset, size, store.size))
        };
        // One lock at a time, since another thread may be copying the other way.
        let other_bytes = (!Arc::ptr_eq(source, destination)).then(|| {
            let store = source.store();
            part_of(&store, source.name, read_offset).map(|from| (store.bytes.clone(), from))
        });
        let (other_bytes, mut store) = (other_bytes.transpose()?, destination.store());
        let to = part_of(&store, destination.name, write_offset)?;
        if let Some((bytes, from)) = other_bytes {
            Arc::make_mut(&mut store.bytes)[to.clone()].copy_from_slice(&bytes[from]);
        } else {
            let from = part_of(&store, source.name, read_offset)?;
            ensure!(
                from.end <= to.start || to.end <= from.start,
                InvalidValue,
                CALL,
                "bytes {from:?} and {to:?} overlap"
            );
            Arc::make_mut(&mut store.bytes).copy_within(from, to.start);
        }
        store.note_change(to);
        Ok(())
    }
}
