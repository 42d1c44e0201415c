//! The sizes of textures.

use super::marker::{Access, Format, SampleType};
use super::types::*;
use crate::num::AsIndex;
use crate::vector::{Vec2u, Vec3u};

/// Each row is a texture, the type of its size, and the queries that it has besides `dimensions`.
macro_rules! queries {
    ($($generics:tt $Texture:ty: $Size:ident $($query:ident)*;)*) => {$(
        queries! { @dimensions $generics $Texture, $Size }
        $(queries! { @$query $generics $Texture, $Size })*
    )*};
    (@dimensions [$($generics:tt)*] $Texture:ty, $Size:ident) => {
        impl<$($generics)*> $Texture {
            /// The size in texels of the first mip level. Layers and faces are not counted.
            #[doc(alias = "textureDimensions")]
            #[cfg_attr(ferroshade_gpu, intrinsic(textureDimensions))]
            #[must_use]
            pub fn dimensions(&self) -> $Size {
                self.image.dimensions(0)
            }
        }
    };
    (@levels [$($generics:tt)*] $Texture:ty, $Size:ident) => {
        impl<$($generics)*> $Texture {
            /// The size in texels of a mip level. GPUs differ for a level that does not exist.
            #[doc(alias = "textureDimensions")]
            #[cfg_attr(ferroshade_gpu, intrinsic(textureDimensions))]
            #[must_use]
            pub fn dimensions_level(&self, level: impl AsIndex) -> $Size {
                self.image.dimensions(level.cpu_index())
            }

            /// The number of mip levels.
            #[doc(alias = "textureNumLevels")]
            #[cfg_attr(ferroshade_gpu, intrinsic(textureNumLevels))]
            #[must_use]
            pub fn num_levels(&self) -> u32 {
                self.image.level_count()
            }
        }
    };
    (@layers [$($generics:tt)*] $Texture:ty, $Size:ident) => {
        impl<$($generics)*> $Texture {
            /// The number of layers. A whole cube counts as one.
            #[doc(alias = "textureNumLayers")]
            #[cfg_attr(ferroshade_gpu, intrinsic(textureNumLayers))]
            #[must_use]
            pub fn num_layers(&self) -> u32 {
                self.image.layer_count()
            }
        }
    };
    (@samples [$($generics:tt)*] $Texture:ty, $Size:ident) => {
        impl<$($generics)*> $Texture {
            /// The number of samples in each texel.
            #[doc(alias = "textureNumSamples")]
            #[cfg_attr(ferroshade_gpu, intrinsic(textureNumSamples))]
            #[must_use]
            pub fn num_samples(&self) -> u32 {
                self.image.layer_count()
            }
        }
    };
}

queries! {
    [T: SampleType] Texture1d<T>: u32 levels;
    [T: SampleType] Texture2d<T>: Vec2u levels;
    [T: SampleType] Texture2dArray<T>: Vec2u levels layers;
    [T: SampleType] Texture3d<T>: Vec3u levels;
    [T: SampleType] TextureCube<T>: Vec2u levels;
    [T: SampleType] TextureCubeArray<T>: Vec2u levels layers;
    [T: SampleType] TextureMultisampled2d<T>: Vec2u samples;
    [] TextureDepth2d: Vec2u levels;
    [] TextureDepth2dArray: Vec2u levels layers;
    [] TextureDepthCube: Vec2u levels;
    [] TextureDepthCubeArray: Vec2u levels layers;
    [] TextureDepthMultisampled2d: Vec2u samples;
    [F: Format, A: Access] TextureStorage1d<F, A>: u32;
    [F: Format, A: Access] TextureStorage2d<F, A>: Vec2u;
    [F: Format, A: Access] TextureStorage2dArray<F, A>: Vec2u layers;
    [F: Format, A: Access] TextureStorage3d<F, A>: Vec3u;
    [] TextureExternal: Vec2u;
}
