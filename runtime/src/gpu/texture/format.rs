//! The formats of a [`Texture`](crate::Texture), under wgpu's names.
//!
//! The formats that a storage texture can have are also in the [prelude](crate::prelude).
//!
//! The texel of a compressed format is one block. Desktop GPUs have the `Bc` formats, and mobile ones
//! `Etc2`, `Eac` and most often `Astc`.

use std::marker::PhantomData;

use wgpu::{AstcBlock, AstcChannel, Features, TextureFormat};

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

    /// What a device needs for it, beyond what it needs for `FORMAT`.
    #[doc(hidden)]
    const FEATURES: Features = Features::empty();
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

macro_rules! compressed_formats {
    (@one $F:ident, $bytes:literal, $format:expr, $doc:expr) => {
        #[doc = $doc]
        #[derive(Clone, Copy, Debug)]
        pub struct $F;

        impl sealed::Sealed for $F {}
        impl TexelFormat for $F {
            type Texel = [u8; $bytes];
            type Clear = Vec4f;
            const FORMAT: TextureFormat = $format;
        }
        formats!(@sampled $F [f32, Unfilterable]);
    };
    ($($bytes:literal $doc:literal: $F:ident $($Srgb:ident)?,)*) => {$(
        compressed_formats!(@one $F, $bytes, TextureFormat::$F, concat!("Blocks of 4 × 4 texels with ", $doc, "."));
        $(
            compressed_formats!(@one $Srgb, $bytes, TextureFormat::$Srgb, concat!("[`", stringify!($F), "`] in sRGB."));
            srgb_pairs!($F $Srgb);
        )?
    )*};
}

macro_rules! astc_formats {
    (@one $F:ident $block:ident $channel:ident $doc:literal) => {
        compressed_formats! {
            @one $F, 16,
            TextureFormat::Astc { block: AstcBlock::$block, channel: AstcChannel::$channel },
            concat!("Blocks of as many texels as the name says, with ", $doc, " colour and alpha.")
        }
    };
    ($($F:ident $Srgb:ident $block:ident,)*) => {$(
        astc_formats!(@one $F $block Unorm "linear");
        astc_formats!(@one $Srgb $block UnormSrgb "sRGB");
        srgb_pairs!($F $Srgb);
    )*};
}

/// A format whose bytes can be read both as linear and as sRGB.
#[diagnostic::on_unimplemented(message = "`{Self}` has no sRGB form")]
pub trait SrgbPair: TexelFormat {
    /// The format in which shaders see the bytes as they are.
    type Linear: TexelFormat;
    /// The format in which they see them decoded.
    type Srgb: TexelFormat;
}

macro_rules! srgb_pairs {
    ($Linear:ident $Srgb:ident) => {
        srgb_pairs!($Linear: $Linear $Srgb);
        srgb_pairs!($Srgb: $Linear $Srgb);
    };
    ($F:ident: $Linear:ident $Srgb:ident) => {
        impl SrgbPair for $F {
            type Linear = $Linear;
            type Srgb = $Srgb;
        }
    };
}

srgb_pairs!(Rgba8Unorm Rgba8UnormSrgb);
srgb_pairs!(Bgra8Unorm Bgra8UnormSrgb);

compressed_formats! {
    8 "colour and one bit of alpha": Bc1RgbaUnorm Bc1RgbaUnormSrgb,
    16 "colour and four bits of alpha": Bc2RgbaUnorm Bc2RgbaUnormSrgb,
    16 "colour and smooth alpha": Bc3RgbaUnorm Bc3RgbaUnormSrgb,
    8 "one channel": Bc4RUnorm,
    8 "one signed channel": Bc4RSnorm,
    16 "two channels": Bc5RgUnorm,
    16 "two signed channels": Bc5RgSnorm,
    16 "three positive floats": Bc6hRgbUfloat,
    16 "three floats": Bc6hRgbFloat,
    16 "colour and alpha of high quality": Bc7RgbaUnorm Bc7RgbaUnormSrgb,
    8 "colour": Etc2Rgb8Unorm Etc2Rgb8UnormSrgb,
    8 "colour and one bit of alpha": Etc2Rgb8A1Unorm Etc2Rgb8A1UnormSrgb,
    16 "colour and alpha": Etc2Rgba8Unorm Etc2Rgba8UnormSrgb,
    8 "one channel": EacR11Unorm,
    8 "one signed channel": EacR11Snorm,
    16 "two channels": EacRg11Unorm,
    16 "two signed channels": EacRg11Snorm,
}

astc_formats! {
    Astc4x4Unorm Astc4x4UnormSrgb B4x4,
    Astc5x4Unorm Astc5x4UnormSrgb B5x4,
    Astc5x5Unorm Astc5x5UnormSrgb B5x5,
    Astc6x5Unorm Astc6x5UnormSrgb B6x5,
    Astc6x6Unorm Astc6x6UnormSrgb B6x6,
    Astc8x5Unorm Astc8x5UnormSrgb B8x5,
    Astc8x6Unorm Astc8x6UnormSrgb B8x6,
    Astc8x8Unorm Astc8x8UnormSrgb B8x8,
    Astc10x5Unorm Astc10x5UnormSrgb B10x5,
    Astc10x6Unorm Astc10x6UnormSrgb B10x6,
    Astc10x8Unorm Astc10x8UnormSrgb B10x8,
    Astc10x10Unorm Astc10x10UnormSrgb B10x10,
    Astc12x10Unorm Astc12x10UnormSrgb B12x10,
    Astc12x12Unorm Astc12x12UnormSrgb B12x12,
}

/// A format of 32-bit floats.
#[diagnostic::on_unimplemented(message = "`{Self}` is not a format of 32-bit floats")]
pub trait Float32Format: TexelFormat {}

impl Float32Format for R32Float {}
impl Float32Format for Rg32Float {}
impl Float32Format for Rgba32Float {}

/// The 32-bit float format `F` on a device that can filter it, so that shaders may sample it as `f32`.
/// [`Texture::filterable`](crate::Texture::filterable) gives such a view of a texture of `F`.
#[derive(Clone, Copy, Debug)]
pub struct Filterable<F>(PhantomData<F>);

impl<F> sealed::Sealed for Filterable<F> {}
impl<F: Float32Format> TexelFormat for Filterable<F> {
    type Texel = F::Texel;
    type Clear = F::Clear;
    const FORMAT: TextureFormat = F::FORMAT;
    const FEATURES: Features = Features::FLOAT32_FILTERABLE;
}
impl<F: Float32Format> SampledAs<f32> for Filterable<F> {}
impl<F: Float32Format> SampledAs<Unfilterable> for Filterable<F> {}
