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

clone_by_copy!(bool char f16 f32 f64 u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

impl<T: ?Sized> Clone for &T {
    fn clone(&self) -> Self {
        *self
    }
}
