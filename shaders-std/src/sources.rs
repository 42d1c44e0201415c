//! The text of this crate, for the shader compiler to read.

macro_rules! sources {
    ($($path:literal,)*) => { &[$(($path, include_str!($path))),*] };
}

/// Every file that is part of the crate under `cfg(ferroshade_gpu)`: its path below `src`, and its text.
pub const SOURCES: &[(&str, &str)] = sources![
    "lib.rs",
    "atomic.rs",
    "half.rs",
    "matrix/mod.rs",
    "num/mod.rs",
    "prelude.rs",
    "texture/format.rs",
    "texture/marker.rs",
    "texture/mod.rs",
    "texture/types.rs",
    "vector/mod.rs",
];
