//! `Default`, for scalars.

use crate::primitive::f16;

pub trait Default: Sized {
    /// Whether the default is the zero value, so that an array of them takes no loop.
    const __IS_ZERO: bool = false;

    fn default() -> Self;
}

macro_rules! default_is_zero {
    ($($t:ident)*) => {$(
        impl Default for $t {
            const __IS_ZERO: bool = true;

            #[intrinsic(zero)]
            fn default() -> $t {}
        }
    )*};
}

default_is_zero!(bool char f16 f32 f64 u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
