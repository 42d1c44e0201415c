//! `Clone`, for scalars and references.

use crate::primitive::f16;

pub trait Clone: Sized {
    fn clone(&self) -> Self;

    fn clone_from(&mut self, source: &Self) {
        *self = source.clone();
    }
}

macro_rules! clone_by_copy {
    ($($t:ident)*) => {$(
        impl Clone for $t {
            fn clone(&self) -> $t {
                *self
            }
        }
    )*};
}

clone_by_copy!(bool u32 i32 usize isize f32 f16);

impl<T: ?Sized> Clone for &T {
    fn clone(&self) -> Self {
        *self
    }
}
