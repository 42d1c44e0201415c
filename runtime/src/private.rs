//! What generated code needs. Nothing here is covered by semantic versioning.

pub use ferroshade_std::__private::*;
