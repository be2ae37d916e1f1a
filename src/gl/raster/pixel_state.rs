//! Pixel storage, transfer, maps and zoom, and the way that images enter display lists.

use crate::gl::param::{Number, give, saturate};
use crate::limits::MAX_PIXEL_MAP_TABLE;
use crate::pixels::{Layout, Pixels};
use crate::{Context, GlEnum, PixelFormat, PixelMap, PixelStoreParam, PixelTransferParam, PixelType, Result};
use std::sync::Arc;

impl PixelMap {
    fn holds_colors(self) -> bool {
        !matches!(self, Self::IToI | Self::SToS)
    }
}

impl Context {
    /// Sets how images lie in client memory. Rows are aligned to 4 bytes at first.
    #[doc(alias = "glPixelStorei")]
    pub fn pixel_storei(&mut self, pname: PixelStoreParam, param: impl Into<i32>) -> Result {
        self.pixel_store(pname, param.into().into())
    }

    /// [`pixel_storei`](Self::pixel_storei) with the nearest integer.
    #[doc(alias = "glPixelStoref")]
    pub fn pixel_storef(&mut self, pname: PixelStoreParam, param: f32) -> Result {
        self.pixel_store(pname, param.into())
    }

    fn pixel_store(&mut self, pname: PixelStoreParam, param: f64) -> Result {
        use PixelStoreParam::*;
        const CALL: &str = "glPixelStore";
        self.outside_begin_end(CALL)?;
        let store = &mut self.state.pixel_store;
        let packing = if pname as usize <= PackAlignment as usize { &mut store.pack } else { &mut store.unpack };
        let (name, value) = (pname.gl_name(), i32::from_f64(param));
        let count = || {
            ensure!(value >= 0, InvalidValue, CALL, "{name} is {value}; accepted: 0 or more");
            Ok(value as u32)
        };
        match pname {
            PackSwapBytes | UnpackSwapBytes => packing.swap_bytes = param != 0.0,
            PackLsbFirst | UnpackLsbFirst => packing.lsb_first = param != 0.0,
            PackRowLength | UnpackRowLength => packing.row_length = count()?,
            PackImageHeight | UnpackImageHeight => packing.image_height = count()?,
            PackSkipPixels | UnpackSkipPixels => packing.skip_pixels = count()?,
            PackSkipRows | UnpackSkipRows => packing.skip_rows = count()?,
            PackSkipImages | UnpackSkipImages => packing.skip_images = count()?,
            PackAlignment | UnpackAlignment => {
                ensure!(matches!(value, 1 | 2 | 4 | 8), InvalidValue, CALL, "{name} is {value}; accepted: 1, 2, 4, 8");
                packing.alignment = value as u32;
            }
        }
        Ok(())
    }

    /// The bytes that [`draw_pixels`](Self::draw_pixels) reads for such an image, skipped ones
    /// included. Bitmaps and stipples are `ColorIndex` and `Bitmap`. 0 if no call accepts the arguments.
    pub fn unpack_len(&self, width: i32, height: i32, format: PixelFormat, pixel_type: PixelType) -> usize {
        Layout::span(self.version(), &self.state.pixel_store.unpack, &[width, height], format, pixel_type)
    }

    /// Like [`unpack_len`](Self::unpack_len), for the bytes that [`read_pixels`](Self::read_pixels) needs.
    pub fn pack_len(&self, width: i32, height: i32, format: PixelFormat, pixel_type: PixelType) -> usize {
        Layout::span(self.version(), &self.state.pixel_store.pack, &[width, height], format, pixel_type)
    }

    /// Sets a scale, bias, shift, offset or switch that applies to pixels as they are drawn, read, copied or made a texture.
    #[doc(alias = "glPixelTransferf")]
    pub fn pixel_transferf(&mut self, pname: PixelTransferParam, param: f32) -> Result {
        self.pixel_transfer(pname, param.into())
    }

    /// [`pixel_transferf`](Self::pixel_transferf) from an integer or a `bool`.
    #[doc(alias = "glPixelTransferi")]
    pub fn pixel_transferi(&mut self, pname: PixelTransferParam, param: impl Into<i32>) -> Result {
        self.pixel_transfer(pname, param.into().into())
    }

    fn pixel_transfer(&mut self, pname: PixelTransferParam, param: f64) -> Result {
        use PixelTransferParam::*;
        self.command("glPixelTransfer", move |gl| {
            let (mode, place, value) = (&mut gl.state.pixel_mode, pname as usize, param as f32);
            match pname {
                MapColor => mode.map_color = param != 0.0,
                MapStencil => mode.map_stencil = param != 0.0,
                IndexShift => mode.index_shift = i32::from_f64(param),
                IndexOffset => mode.index_offset = i32::from_f64(param),
                RedScale | GreenScale | BlueScale | AlphaScale => mode.scale[place - RedScale as usize] = value,
                RedBias | GreenBias | BlueBias | AlphaBias => mode.bias[place - RedBias as usize] = value,
                DepthScale => mode.depth_scale = value,
                DepthBias => mode.depth_bias = value,
            }
            Ok(())
        })
    }

    /// Sets the size of a drawn or copied pixel. A negative factor mirrors the image about the raster position.
    #[doc(alias = "glPixelZoom")]
    pub fn pixel_zoom(&mut self, xfactor: f32, yfactor: f32) -> Result {
        self.command("glPixelZoom", move |gl| {
            gl.state.pixel_mode.zoom = [xfactor, yfactor];
            Ok(())
        })
    }

    /// Replaces a look-up table. One that an index addresses must have a power of two of values.
    #[doc(alias = "glPixelMapfv")]
    pub fn pixel_mapfv(&mut self, map: PixelMap, values: &[f32]) -> Result {
        self.pixel_map(map, values)
    }

    /// [`pixel_mapfv`](Self::pixel_mapfv) from integers. In colours, the largest stands for 1.
    #[doc(alias = "glPixelMapuiv")]
    pub fn pixel_mapuiv(&mut self, map: PixelMap, values: &[u32]) -> Result {
        self.pixel_map(map, values)
    }

    /// [`pixel_mapfv`](Self::pixel_mapfv) from integers. In colours, the largest stands for 1.
    #[doc(alias = "glPixelMapusv")]
    pub fn pixel_mapusv(&mut self, map: PixelMap, values: &[u16]) -> Result {
        self.pixel_map(map, values)
    }

    fn pixel_map<T: Number>(&mut self, map: PixelMap, values: &[T]) -> Result {
        const CALL: &str = "glPixelMap";
        let table = || -> Result<Arc<[f64]>> {
            let (size, most) = (values.len(), MAX_PIXEL_MAP_TABLE);
            ensure!((1..=most).contains(&size), InvalidValue, CALL, "the size is {size}; accepted: 1 to {most}");
            let suits = map as usize >= PixelMap::RToR as usize || size.is_power_of_two();
            ensure!(suits, InvalidValue, CALL, "the size is {size}; accepted for {}: a power of two", map.gl_name());
            let entry =
                |&value: &T| if map.holds_colors() { saturate(value.normalized()).into() } else { value.to_f64() };
            Ok(values.iter().map(entry).collect())
        };
        let table = table();
        self.command(CALL, move |gl| {
            gl.state.pixel_maps.0[map as usize] = table.clone()?;
            Ok(())
        })
    }

    /// The number of values in a look-up table.
    pub fn pixel_map_size(&self, map: PixelMap) -> usize {
        self.state.pixel_maps.0[map as usize].len()
    }

    /// Reads a look-up table.
    #[doc(alias = "glGetPixelMapfv")]
    pub fn get_pixel_mapfv(&self, map: PixelMap, values: &mut [f32]) -> Result {
        self.get_pixel_map(map, values)
    }

    /// Reads a look-up table as integers. In colours, 1 becomes the largest.
    #[doc(alias = "glGetPixelMapuiv")]
    pub fn get_pixel_mapuiv(&self, map: PixelMap, values: &mut [u32]) -> Result {
        self.get_pixel_map(map, values)
    }

    /// Reads a look-up table as integers. In colours, 1 becomes the largest.
    #[doc(alias = "glGetPixelMapusv")]
    pub fn get_pixel_mapusv(&self, map: PixelMap, values: &mut [u16]) -> Result {
        self.get_pixel_map(map, values)
    }

    fn get_pixel_map<T: Number>(&self, map: PixelMap, values: &mut [T]) -> Result {
        self.outside_begin_end("glGetPixelMap")?;
        give("glGetPixelMap", values, &self.state.pixel_maps.0[map as usize], map.holds_colors())
    }

    /// A [`command`](Self::command) that reads an image. A display list keeps a copy; otherwise it is read in place.
    pub(crate) fn command_with_pixels(
        &mut self,
        call: &'static str,
        layout: Result<Layout>,
        bytes: &[u8],
        run: impl Fn(&mut Self, Pixels) -> Result + Send + Sync + 'static,
    ) -> Result {
        let pixels = layout.map(|layout| Pixels { layout, bytes });
        if self.compiling.is_none() {
            self.outside_begin_end(call)?;
            return run(self, pixels?);
        }
        match pixels.and_then(|pixels| pixels.copy(call)) {
            Ok((layout, bytes)) => self.command(call, move |gl| run(gl, Pixels { layout, bytes: &bytes })),
            Err(error) => self.raise(error),
        }
    }
}
