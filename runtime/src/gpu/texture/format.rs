//! The formats of a [`Texture`](crate::Texture), under wgpu's names.
//!
//! The formats that a storage texture can have are also in the [prelude](crate::prelude). For a
//! compressed texture, wrap a view of it in a [`TextureView`](crate::TextureView).

use wgpu::TextureFormat;

use super::texel::Texel;
use crate::__private::FormatKind;
use crate::ClearValue;
use crate::prelude::{Unfilterable, Vec4f, Vec4i, Vec4u, f16};

mod sealed {
    pub trait Sealed {}
}

/// A format that a texture can have.
pub trait TexelFormat: sealed::Sealed + 'static {
    /// One texel on the host, such as `[u8; 4]`. A packed format has a `u32`.
    type Texel: Texel;

    /// What a render pass clears it to.
    type Clear: ClearValue;

    /// The format as wgpu knows it.
    const FORMAT: TextureFormat;
}

/// A format that a shader can sample or load as `S`.
#[diagnostic::on_unimplemented(
    message = "a texture of `{Self}` cannot be read as `{S}`",
    note = "integer formats are `u32` or `i32`; 32-bit float and depth formats are `Unfilterable`; the rest are `f32`"
)]
pub trait SampledAs<S>: TexelFormat {}

/// A format with a depth.
#[diagnostic::on_unimplemented(message = "`{Self}` is not a depth format")]
pub trait DepthFormat: TexelFormat {}

macro_rules! formats {
    (@sampled $F:ident [$($S:ty),*]) => { $(impl SampledAs<$S> for $F {})* };
    ($($Clear:ty, $samples:tt { $($F:ident: $Texel:ty),* $(,)? })*) => {$($(
        impl sealed::Sealed for $F {}
        impl TexelFormat for $F {
            type Texel = $Texel;
            type Clear = $Clear;
            const FORMAT: TextureFormat = TextureFormat::$F;
        }
        formats!(@sampled $F $samples);
    )*)*};
}

macro_rules! storage_formats {
    ($($Clear:ty, $samples:tt { $($F:ident: $Texel:ty),* $(,)? })*) => {
        #[doc(no_inline)]
        pub use crate::prelude::{$($($F,)*)*};

        formats! { $($Clear, $samples { $($F: $Texel),* })* }

        pub(in crate::gpu) fn storage_format(kind: FormatKind) -> TextureFormat {
            match kind {
                $($(FormatKind::$F => TextureFormat::$F,)*)*
            }
        }
    };
}

macro_rules! other_formats {
    ($($Clear:ty, $samples:tt { $($(#[$doc:meta])* $F:ident: $Texel:ty,)* })*) => {
        $($($(#[$doc])* #[derive(Clone, Copy, Debug)] pub struct $F;)*)*

        formats! { $($Clear, $samples { $($F: $Texel),* })* }
    };
}

storage_formats! {
    Vec4f, [f32, Unfilterable] {
        R8Unorm: u8, Rg8Unorm: [u8; 2], Rgba8Unorm: [u8; 4], Bgra8Unorm: [u8; 4],
        R8Snorm: i8, Rg8Snorm: [i8; 2], Rgba8Snorm: [i8; 4],
        R16Unorm: u16, Rg16Unorm: [u16; 2], Rgba16Unorm: [u16; 4],
        R16Snorm: i16, Rg16Snorm: [i16; 2], Rgba16Snorm: [i16; 4],
        R16Float: f16, Rg16Float: [f16; 2], Rgba16Float: [f16; 4],
        Rgb10a2Unorm: u32, Rg11b10Ufloat: u32,
    }
    Vec4f, [Unfilterable] { R32Float: f32, Rg32Float: [f32; 2], Rgba32Float: [f32; 4] }
    Vec4u, [u32] {
        R8Uint: u8, Rg8Uint: [u8; 2], Rgba8Uint: [u8; 4],
        R16Uint: u16, Rg16Uint: [u16; 2], Rgba16Uint: [u16; 4],
        R32Uint: u32, Rg32Uint: [u32; 2], Rgba32Uint: [u32; 4],
        Rgb10a2Uint: u32,
    }
    Vec4i, [i32] {
        R8Sint: i8, Rg8Sint: [i8; 2], Rgba8Sint: [i8; 4],
        R16Sint: i16, Rg16Sint: [i16; 2], Rgba16Sint: [i16; 4],
        R32Sint: i32, Rg32Sint: [i32; 2], Rgba32Sint: [i32; 4],
    }
}

other_formats! {
    Vec4f, [f32, Unfilterable] {
        /// Bytes in sRGB, as images and windows have them. Shaders read and write linear values.
        Rgba8UnormSrgb: [u8; 4],
        /// [`Rgba8UnormSrgb`] with blue first.
        Bgra8UnormSrgb: [u8; 4],
        /// Three 9-bit mantissas that share a 5-bit exponent.
        Rgb9e5Ufloat: u32,
    }
    f32, [Unfilterable] {
        /// A 16-bit depth.
        Depth16Unorm: u16,
        /// A depth of 24 bits or more, which the host can neither read nor write.
        Depth24Plus: f32,
        /// A 32-bit depth, which the host can read but not write.
        Depth32Float: f32,
    }
    (f32, u32), [Unfilterable] {
        /// [`Depth24Plus`] and a stencil. Shaders see the depth.
        Depth24PlusStencil8: f32,
        /// [`Depth32Float`] and a stencil. Shaders and the host see the depth.
        Depth32FloatStencil8: f32,
    }
    u32, [u32] {
        /// A stencil alone.
        Stencil8: u8,
    }
}

impl DepthFormat for Depth16Unorm {}
impl DepthFormat for Depth24Plus {}
impl DepthFormat for Depth32Float {}
impl DepthFormat for Depth24PlusStencil8 {}
impl DepthFormat for Depth32FloatStencil8 {}
