//! Pixel buffers: buffer objects that take the place of client memory in the calls that read or write images.

use crate::gl::vertices::mapping::Loan;
use crate::state::{BufferStore, Rect};
use crate::{BufferTarget, Context, PixelFormat, PixelType, Result};
use std::ops::Range;

impl BufferStore {
    fn image(&self, call: &'static str, offset: usize, len: usize, element: PixelType) -> Result<Range<usize>> {
        let (size, bytes) = (self.size, element.bytes());
        ensure!(self.mapping.is_none(), InvalidOperation, call, "the pixel buffer is mapped; call glUnmapBuffer first");
        ensure!(
            offset.is_multiple_of(bytes),
            InvalidOperation,
            call,
            "the offset is {offset}; accepted for this type: multiples of {bytes}"
        );
        let inside = len == 0 || offset.checked_add(len).is_some_and(|end| end <= size);
        ensure!(
            inside,
            InvalidOperation,
            call,
            "{len} bytes from offset {offset} do not lie within the pixel buffer's {size}"
        );
        Ok(if len == 0 { 0..0 } else { offset..offset + len })
    }
}

impl Context {
    /// Gives `read` `len` bytes of the buffer that is bound to [`BufferTarget::PixelUnpackBuffer`], to pass to a call
    /// that takes an image. They must lie within it, and start at a whole number of `element`s. Errors name `call`.
    ///
    /// ```
    /// use gouraud::{BufferTarget::PixelUnpackBuffer, BufferUsage, Context, PixelFormat::Rgba, PixelType::UnsignedByte};
    ///
    /// let mut gl = Context::headless(1, 1)?;
    /// gl.bind_buffer(PixelUnpackBuffer, 1)?;
    /// gl.buffer_data(PixelUnpackBuffer, 8, Some(&[0, 0, 0, 0, 1, 2, 3, 4]), BufferUsage::StaticDraw)?;
    /// gl.with_unpack_buffer("draw", 4, 4, UnsignedByte, |gl, pixels| gl.draw_pixels(1, 1, Rgba, UnsignedByte, pixels))?;
    /// assert_eq!(gl.picture()?.pixel(0, 0), [1, 2, 3, 4]);
    /// # Ok::<(), gouraud::Error>(())
    /// ```
    pub fn with_unpack_buffer<R>(
        &mut self,
        call: &'static str,
        offset: usize,
        len: usize,
        element: PixelType,
        read: impl FnOnce(&mut Self, &[u8]) -> Result<R>,
    ) -> Result<R> {
        let store = self.bound_buffer(call, BufferTarget::PixelUnpackBuffer)?.store();
        let (range, bytes) = (store.image(call, offset, len, element)?, store.bytes.clone());
        drop(store);
        read(self, &bytes[range])
    }

    /// [`read_pixels`](Self::read_pixels) to the buffer that is bound to [`BufferTarget::PixelPackBuffer`], from `offset`
    /// on. The wait for the device comes only when the buffer is next used, so read it a frame later.
    #[allow(clippy::too_many_arguments)]
    pub fn read_pixels_to_buffer(
        &mut self,
        x: i32,
        y: i32,
        width: i32,
        height: i32,
        format: PixelFormat,
        pixel_type: PixelType,
        offset: usize,
    ) -> Result {
        const CALL: &str = "glReadPixels";
        /// Each holds a buffer on the device.
        const MOST_COMING: usize = 8;
        let buffer = self.bound_buffer(CALL, BufferTarget::PixelPackBuffer)?.clone();
        let len = self.pack_len(width, height, format, pixel_type);
        // Programs that read row by row are better served from one read of the whole.
        if height <= 1 || cfg!(target_family = "wasm") {
            let read = |gl: &mut Self, out: &mut [u8]| gl.read_pixels(x, y, width, height, format, pixel_type, out);
            return self.with_pack_buffer(CALL, offset, len, pixel_type, read);
        }
        buffer.store_without_waiting().image(CALL, offset, len, pixel_type)?;
        let started = self.start_reading(Rect { x, y, width, height }, format, pixel_type)?;
        let mut store = buffer.store_without_waiting();
        // Another thread may have replaced or mapped it meanwhile.
        let range = store.image(CALL, offset, len, pixel_type)?;
        if store.coming.len() == MOST_COMING {
            store.receive();
        }
        // If the device is lost by then, the next submission says so.
        store.coming.push((range, Box::new(|out| _ = pollster::block_on(started.pack(out)))));
        Ok(())
    }

    /// Like [`with_unpack_buffer`](Self::with_unpack_buffer), to write to [`BufferTarget::PixelPackBuffer`].
    pub fn with_pack_buffer<R>(
        &mut self,
        call: &'static str,
        offset: usize,
        len: usize,
        element: PixelType,
        write: impl FnOnce(&mut Self, &mut [u8]) -> Result<R>,
    ) -> Result<R> {
        let buffer = self.bound_buffer(call, BufferTarget::PixelPackBuffer)?.clone();
        let range = buffer.store().image(call, offset, len, element)?;
        // As a mapping, so that `write` can make any call.
        buffer.store().begin_mapping(call, range.clone(), crate::MapAccess::WRITE)?;
        let outcome = Loan::new(&buffer).and_then(|mut loan| Some(write(self, loan.bytes.get_mut(range)?)));
        buffer.store().end_mapping();
        let Some(outcome) = outcome else {
            bail!(InvalidOperation, call, "another thread has replaced the pixel buffer")
        };
        outcome
    }
}
