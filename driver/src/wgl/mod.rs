//! WGL, as the exports of `opengl32.dll`. GDI's `ChoosePixelFormat`, `SetPixelFormat`, `SwapBuffers` and the like load
//! the DLL of that name, and call the `wgl` function of theirs.

mod bitmap_fonts;
mod contexts;
mod error;
mod extensions;
mod format_attributes;
mod formats;
mod layers;
mod outline_fonts;
mod pbuffers;
mod surfaces;
mod swapping;
