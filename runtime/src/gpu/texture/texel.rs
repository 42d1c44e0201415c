//! Texels as bytes.

use half::slice::HalfFloatSliceExt;

use crate::prelude::f16;

/// One channel, or an array of them.
pub trait Texel: Copy + Send + Sync + 'static {
    /// The bytes of `texels`.
    fn bytes(texels: &[Self]) -> &[u8];

    /// The texel in `bytes`, which are exactly as many as it has.
    fn from_bytes(bytes: &[u8]) -> Self;
}

macro_rules! channels {
    ($($T:ty)*) => {$(
        impl Texel for $T {
            fn bytes(texels: &[Self]) -> &[u8] {
                bytemuck::cast_slice(texels)
            }

            #[inline]
            fn from_bytes(bytes: &[u8]) -> Self {
                bytemuck::pod_read_unaligned(bytes)
            }
        }
    )*};
}

channels!(u8 i8 u16 i16 u32 i32 f32);

impl Texel for f16 {
    fn bytes(texels: &[Self]) -> &[u8] {
        u16::bytes(texels.reinterpret_cast())
    }

    #[inline]
    fn from_bytes(bytes: &[u8]) -> Self {
        Self::from_bits(u16::from_bytes(bytes))
    }
}

impl<T: Texel, const N: usize> Texel for [T; N] {
    fn bytes(texels: &[Self]) -> &[u8] {
        T::bytes(texels.as_flattened())
    }

    #[inline]
    fn from_bytes(bytes: &[u8]) -> Self {
        std::array::from_fn(|k| T::from_bytes(&bytes[k * size_of::<T>()..][..size_of::<T>()]))
    }
}
