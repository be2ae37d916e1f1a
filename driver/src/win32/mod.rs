//! Windows and GDI, as WGL needs them.

mod dc;
mod host;
mod image;

pub(crate) use self::dc::{Dc, MemoryDc, Native};
pub(crate) use self::host::GdiHost;
pub(crate) use self::image::BitmapInfo;
