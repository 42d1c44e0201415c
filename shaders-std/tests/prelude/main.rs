//! The prelude on the CPU, against values worked out by hand and against glam.
//!
//! `ui-tests/tests/builtins` compares the same functions with a GPU.

mod builtins;
mod generic;
#[cfg(any(feature = "glam", feature = "mint"))]
mod interop;
mod like_glam;
mod sources;
mod textures;
mod vectors;
