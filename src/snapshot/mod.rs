//! PNG files.

mod png_file;
