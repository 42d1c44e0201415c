//! What shaders get when they name `core` or `std`, written in the shader language.
//!
//! Only the shader compiler reads this folder. rustc checks a user's code against the real `core`,
//! whose documentation therefore describes every public item here. Three rules follow:
//!
//! - Paths, signatures, receivers and trait impls mirror `core`, so that both compilers infer the
//!   same types and pick the same methods. What is unstable there is absent or private here.
//! - There is no borrow checker and no drop, so a function may copy a `&mut` or read a moved value.
//! - Arithmetic wraps and shift counts are taken modulo 32, so `a + b` is `a.wrapping_add(b)`.
//!
//! Small functions are inlined. `#[inline(never)]` marks those that read better as a call.

#[macro_use]
mod macros;

mod bool;
mod intrinsics;
mod tuple;

pub mod array;
pub mod borrow;
pub mod clone;
pub mod cmp;
pub mod convert;
pub mod default;
pub mod f32;
pub mod hint;
pub mod iter;
pub mod marker;
pub mod mem;
pub mod num;
pub mod ops;
pub mod option;
pub mod prelude;
pub mod ptr;
pub mod range;
pub mod result;
pub mod slice;

/// Nothing is printed on a GPU, so these traits only have to satisfy bounds.
pub mod fmt {
    pub trait Debug {}
    pub trait Display {}

    /// A message passes this what it takes as a width or a precision.
    pub(crate) fn count(_: usize) {}
}

/// Hashing works on bytes, which a GPU lacks, so this trait only has to satisfy bounds.
pub mod hash {
    pub trait Hash {}
}

pub mod i32 {
    pub const MIN: i32 = i32::MIN;
    pub const MAX: i32 = i32::MAX;
}

pub mod isize {
    pub const MIN: isize = isize::MIN;
    pub const MAX: isize = isize::MAX;
}

pub mod u32 {
    pub const MIN: u32 = u32::MIN;
    pub const MAX: u32 = u32::MAX;
}

pub mod usize {
    pub const MIN: usize = usize::MIN;
    pub const MAX: usize = usize::MAX;
}

/// The compiler puts the primitive types here, `f16` among them.
pub mod primitive {}
