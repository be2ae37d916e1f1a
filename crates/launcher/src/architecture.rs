//! Whether a program can load one of the drivers. If not, its loader leaves it on the system's GL without a word.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use crate::Refusal;

/// As [`of`] gives it.
const I686: [u8; 3] = [1, 3, 0];

/// An ELF file's word size and machine.
fn of(file: &Path) -> Option<[u8; 3]> {
    let mut header = [0; 20];
    File::open(file).ok()?.read_exact(&mut header).ok()?;
    header.starts_with(b"\x7fELF").then_some([header[4], header[18], header[19]])
}

/// The rest of a sentence that starts with the program's name.
pub(crate) fn mismatch(program: &Path, drivers: &[PathBuf]) -> Option<&'static str> {
    let own = of(program).filter(|&own| drivers.iter().all(|driver| of(driver) != Some(own)))?;
    Some(if own == I686 {
        "is a 32-bit program, and there is no 32-bit driver. In Gouraud's source folder, `make i686` builds one, and \
         `make install` then installs it too"
    } else {
        "is built for another architecture than the driver"
    })
}

pub(crate) fn check(program: &Path, drivers: &[PathBuf]) -> Result<(), Refusal> {
    mismatch(program, drivers).map_or(Ok(()), |why| Err(format!("{} {why}", program.display()).into()))
}
