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

default_is_zero!(bool u32 i32 usize isize f32 f16);
