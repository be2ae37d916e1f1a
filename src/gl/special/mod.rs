//! Special functions: chapter 5 of the specification.

pub(super) mod capture;
pub(super) mod evaluators;
pub(super) mod fences;
pub(super) mod list_compiler;
pub(super) mod lists;
