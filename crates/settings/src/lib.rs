//! What the user can set for a run. The launcher turns its options into environment variables, and the driver, inside
//! the program, reads them. Both take the names and the accepted values from here.

pub mod enhancements;
pub mod frames;
pub mod input;
pub mod variables;
pub mod version;
