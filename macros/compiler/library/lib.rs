//! What shaders get when they name `core` or `std`, written in the shader language.
//!
//! Only the shader compiler reads this folder. rustc checks a user's code against the real `core`,
//! whose documentation therefore describes every public item here. Three rules follow:
//!
//! - Paths, signatures, receivers and trait impls mirror `core`, so that both compilers infer the
//!   same types and pick the same methods. What is unstable there is absent or private here.
//! - There is no borrow checker and no drop, so a function may copy a `&mut` or read a moved value.
//! - Arithmetic wraps and shift counts are taken modulo the width, so `a + b` is `a.wrapping_add(b)`.
//!
//! Only a checked shader panics, and only in a function that the user's code has called. There,
//! `assert!` and `panic!` are heard, and the operators and calls in `checked!(..)` count as the user's.
//!
//! Small functions are inlined. `#[inline(never)]` marks those that read better as a call.

#[macro_use]
mod macros;

mod ascii;
mod bool;
mod intrinsics;
mod log;
mod tuple;
mod wide;

pub mod array;
pub mod borrow;
pub mod char;
pub mod clone;
pub mod cmp;
pub mod convert;
pub mod default;
pub mod f32;
pub mod f64;
pub mod fmt;
pub mod hash;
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
pub mod str;

/// The older spelling of each integer's limits.
macro_rules! limits {
    ($($t:ident)*) => {$(
        pub mod $t {
            pub const MIN: $t = $t::MIN;
            pub const MAX: $t = $t::MAX;
        }
    )*};
}

limits!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

/// The compiler puts the primitive types here, `f16` among them.
pub mod primitive {}
