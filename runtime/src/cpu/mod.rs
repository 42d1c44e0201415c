//! Running shaders on the CPU, to test and debug them.
//!
//! The module of every compute and fragment entry point has three functions:
//!
//! | Function | What it does |
//! |---|---|
//! | `cpu` | Runs the shader's own Rust for every invocation |
//! | `cpu_checked` | The same, and looks for data races |
//! | `cpu_with` | Takes [`Options`], and the overridable constants if there are any |
//!
//! What goes wrong in the shader comes back as a [`Failure`] in [`Error::Cpu`](crate::Error::Cpu).

mod claims;
mod compute;
mod entry;
mod failure;
mod fragment;
mod grid;
mod hooks;
mod image;
mod memory;
mod panics;
mod raw;
mod shadow;
mod team;
mod variants;
mod watch;

pub use failure::{Access, Failure, FailureKind, Invocation, Race};
pub use image::{Image, Pixel};

/// A position in the user's source.
type Place = &'static std::panic::Location<'static>;

/// How a shader is run on the CPU.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Options {
    subgroup_size: u32,
    checked: bool,
    stack_size: usize,
}

impl Options {
    /// What `cpu` uses: subgroups of 32, no search for races, and stacks of 1 MiB.
    pub const fn new() -> Self {
        Self {
            subgroup_size: 32,
            checked: false,
            stack_size: 1 << 20,
        }
    }

    /// Sets the size of a compute shader's subgroups, a power of two from 4 to 128.
    ///
    /// In a fragment shader each quad is a subgroup.
    pub const fn subgroup_size(self, subgroup_size: u32) -> Self {
        Self {
            subgroup_size,
            ..self
        }
    }

    /// Sets whether to look for data races, as `cpu_checked` does.
    pub const fn checked(self, checked: bool) -> Self {
        Self { checked, ..self }
    }

    /// Sets the size in bytes of the stack that an invocation gets when it has to wait for others.
    ///
    /// Only the part that is used takes up memory.
    pub const fn stack_size(self, stack_size: usize) -> Self {
        Self { stack_size, ..self }
    }

    fn validate(self) -> Result<Self, Failure> {
        let size = self.subgroup_size;
        if size.is_power_of_two() && (4..=128).contains(&size) {
            return Ok(self);
        }
        let message = format!("the subgroup size is {size}; use a power of two from 4 to 128");
        Err(Failure::new(FailureKind::Unsupported, message))
    }
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}

/// What generated code calls.
pub(crate) mod generated {
    pub use super::claims::{Claims, Needs};
    pub use super::compute::{Compute, Workgroups};
    pub use super::entry::*;
    pub use super::fragment::{Fragment, Render};
    pub use super::grid::{Builtins, Ids};
    pub use super::hooks::*;
    pub use super::memory::{Group, Memory};
    pub use super::raw::{Lent, Shared, own_group, renewable};
    pub use super::variants::{Walk, Walked, Walker, WithWalk, WithoutWalk};
}
