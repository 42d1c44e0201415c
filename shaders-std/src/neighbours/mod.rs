//! The built-in functions whose result depends on other invocations.

#[cfg(feature = "prelude")]
pub mod cpu;
mod derivative;
mod subgroup;
mod synchronization;

/// What the prelude exports.
pub(crate) mod builtins {
    pub use super::derivative::*;
    pub use super::subgroup::*;
    pub use super::synchronization::*;
}

#[cfg(feature = "prelude")]
pub(crate) use cpu::is_helper;
