//! What generated code and our other crates need. Nothing here is covered by semantic versioning.

pub use std::option::Option::{self, None, Some};
pub use std::result::Result;
pub use std::vec::Vec;

pub use ferroshade_macros::{instances, link};
pub use ferroshade_std::__private::*;

pub use crate::data::{Input, Layout, Output, Reader, Sink, Whole, Writer};
pub use crate::entry::declared::*;
#[cfg(feature = "__runtime")]
pub use crate::gpu::{
    Resource,
    bind::{Argument, Arguments, Immediate},
    buffer::temporary::{release_temporaries, temporary, words},
};
pub use crate::reflect::Kind;
pub use crate::{__ferroshade_data as data, __ferroshade_gpu as gpu};

/// Fails unless `what`, which takes `expected` elements, was given so many.
///
/// # Errors
/// [`Error::Length`](crate::Error::Length).
pub fn check_length(what: &str, expected: usize, found: usize) -> Result<(), crate::Error> {
    if expected == found {
        return Ok(());
    }
    Err(crate::Error::Length {
        what: what.into(),
        expected,
        found,
    })
}

/// An [`Error::Invalid`](crate::Error::Invalid).
pub fn invalid(message: &str) -> crate::Error {
    crate::Error::invalid(message)
}

/// Keeps its items if this crate has a wgpu. A `cfg` would ask the user's crate.
#[cfg(feature = "__runtime")]
#[doc(hidden)]
#[macro_export]
macro_rules! __ferroshade_gpu {
    ($($items:tt)*) => { $($items)* };
}

/// Drops its items, since this crate has no wgpu.
#[cfg(not(feature = "__runtime"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __ferroshade_gpu {
    ($($items:tt)*) => {};
}

/// Running on the CPU.
pub mod cpu {
    pub use crate::cpu::generated::*;
}
