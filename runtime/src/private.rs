//! What generated code needs. Nothing here is covered by semantic versioning.

pub use ferroshade_std::__private::*;

/// Running on the CPU.
pub mod cpu {
    pub use crate::cpu::generated::*;
}
