//! `Default`, for scalars.

use crate::primitive::f16;

pub trait Default: Sized {
    fn default() -> Self;
}

macro_rules! default_is_zero {
    ($($t:ident)*) => {$(
        impl Default for $t {
            #[intrinsic(zero)]
            fn default() -> $t {}
        }
    )*};
}

default_is_zero!(bool u32 i32 usize isize f32 f16);
