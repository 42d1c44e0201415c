//! The texel formats of storage textures, under wgpu's names.

use super::marker::Format;
use crate::sealed::Sealed;

macro_rules! formats {
    ($($F:ident $wgsl:tt $Channel:ident $encoding:ident $bits:tt)*) => {
        $(
            #[doc = concat!("The texel format `", $wgsl, "`, whose channels a shader sees as `", stringify!($Channel), "`.")]
            #[cfg_attr(feature = "prelude", derive(Clone, Copy, Debug))]
            #[cfg_attr(ferroshade_gpu, intrinsic(format = $wgsl))]
            pub struct $F;

            impl Sealed for $F {}
            impl Format for $F {
                type Channel = $Channel;
                #[cfg(feature = "prelude")]
                const KIND: kind::FormatKind = kind::FormatKind::$F;
            }
        )*

        #[cfg(feature = "prelude")]
        pub(super) mod kind {
            use crate::texture::reflect::Encoding;

            /// A format as a value. Each variant has the name of its `wgpu::TextureFormat`.
            #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
            #[allow(missing_docs, reason = "the names say it all")]
            pub enum FormatKind {
                $($F,)*
            }

            impl FormatKind {
                /// How the format stores a channel, and the bits that it has for red, green and so on.
                pub const fn channels(self) -> (Encoding, &'static [u32]) {
                    match self {
                        $(Self::$F => (Encoding::$encoding, &$bits),)*
                    }
                }
            }
        }
    };
}

formats! {
    R8Unorm "r8unorm" f32 Unorm [8]
    R8Snorm "r8snorm" f32 Snorm [8]
    R8Uint "r8uint" u32 Uint [8]
    R8Sint "r8sint" i32 Sint [8]
    R16Unorm "r16unorm" f32 Unorm [16]
    R16Snorm "r16snorm" f32 Snorm [16]
    R16Uint "r16uint" u32 Uint [16]
    R16Sint "r16sint" i32 Sint [16]
    R16Float "r16float" f32 Float [16]
    R32Uint "r32uint" u32 Uint [32]
    R32Sint "r32sint" i32 Sint [32]
    R32Float "r32float" f32 Float [32]
    Rg8Unorm "rg8unorm" f32 Unorm [8, 8]
    Rg8Snorm "rg8snorm" f32 Snorm [8, 8]
    Rg8Uint "rg8uint" u32 Uint [8, 8]
    Rg8Sint "rg8sint" i32 Sint [8, 8]
    Rg16Unorm "rg16unorm" f32 Unorm [16, 16]
    Rg16Snorm "rg16snorm" f32 Snorm [16, 16]
    Rg16Uint "rg16uint" u32 Uint [16, 16]
    Rg16Sint "rg16sint" i32 Sint [16, 16]
    Rg16Float "rg16float" f32 Float [16, 16]
    Rg32Uint "rg32uint" u32 Uint [32, 32]
    Rg32Sint "rg32sint" i32 Sint [32, 32]
    Rg32Float "rg32float" f32 Float [32, 32]
    Rgba8Unorm "rgba8unorm" f32 Unorm [8, 8, 8, 8]
    Rgba8Snorm "rgba8snorm" f32 Snorm [8, 8, 8, 8]
    Rgba8Uint "rgba8uint" u32 Uint [8, 8, 8, 8]
    Rgba8Sint "rgba8sint" i32 Sint [8, 8, 8, 8]
    Rgba16Unorm "rgba16unorm" f32 Unorm [16, 16, 16, 16]
    Rgba16Snorm "rgba16snorm" f32 Snorm [16, 16, 16, 16]
    Rgba16Uint "rgba16uint" u32 Uint [16, 16, 16, 16]
    Rgba16Sint "rgba16sint" i32 Sint [16, 16, 16, 16]
    Rgba16Float "rgba16float" f32 Float [16, 16, 16, 16]
    Rgba32Uint "rgba32uint" u32 Uint [32, 32, 32, 32]
    Rgba32Sint "rgba32sint" i32 Sint [32, 32, 32, 32]
    Rgba32Float "rgba32float" f32 Float [32, 32, 32, 32]
    Bgra8Unorm "bgra8unorm" f32 Unorm [8, 8, 8, 8]
    Rgb10a2Uint "rgb10a2uint" u32 Uint [10, 10, 10, 2]
    Rgb10a2Unorm "rgb10a2unorm" f32 Unorm [10, 10, 10, 2]
    Rg11b10Ufloat "rg11b10ufloat" f32 Ufloat [11, 11, 10]
}
