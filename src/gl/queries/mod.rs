//! State and state requests: chapter 6 of the specification.

pub(super) mod attrib_stacks;
mod get;
mod table;
mod value;

pub use get::StateName;
pub use table::GetParam;
