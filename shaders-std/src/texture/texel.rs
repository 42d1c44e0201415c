//! Reading and writing single texels by their integer coordinates.

#[cfg(feature = "prelude")]
use super::cpu::{Address, Texel};
use super::marker::{Access, Format, Readable, SampleType, Writable};
use super::types::*;
use crate::num::{AsIndex, Integer, Scalar};
use crate::vector::{Vec2, Vec3, Vec4, Vec4f};

/// The arguments after the coordinates are named after the fields of `Address` that they set.
macro_rules! load {
    ($([$($generics:tt)*] $Texture:ty: $Coords:ty $(, $index:ident)* => $Texel:ty;)*) => {$(
        impl<$($generics)*> $Texture {
            /// Reads one texel, unfiltered.
            ///
            /// Out of bounds a GPU gives zero or some other texel, and the CPU gives zero.
            #[doc(alias = "textureLoad")]
            #[cfg_attr(ferroshade_gpu, intrinsic(textureLoad))]
            #[must_use]
            pub fn load<C: Integer + Scalar>(&self, coords: $Coords $(, $index: impl AsIndex)*) -> $Texel {
                Texel::from_bits(self.image.load(Address::new(coords)$(.$index($index))*))
            }
        }
    )*};
}

load! {
    [T: SampleType] Texture1d<T>: C, level => Vec4<T::Channel>;
    [T: SampleType] Texture2d<T>: Vec2<C>, level => Vec4<T::Channel>;
    [T: SampleType] Texture2dArray<T>: Vec2<C>, layer, level => Vec4<T::Channel>;
    [T: SampleType] Texture3d<T>: Vec3<C>, level => Vec4<T::Channel>;
    [T: SampleType] TextureMultisampled2d<T>: Vec2<C>, sample => Vec4<T::Channel>;
    [] TextureDepth2d: Vec2<C>, level => f32;
    [] TextureDepth2dArray: Vec2<C>, layer, level => f32;
    [] TextureDepthMultisampled2d: Vec2<C>, sample => f32;
    [] TextureExternal: Vec2<C> => Vec4f;
}

macro_rules! storage {
    ($($Texture:ident: $Coords:ty $(, $layer:ident)?;)*) => {$(
        impl<F: Format, A: Access> $Texture<F, A> {
            /// Reads one texel. A channel that the format lacks is 0, or 1 for alpha.
            ///
            /// Out of bounds a GPU gives zero or some other texel, and the CPU gives zero.
            #[doc(alias = "textureLoad")]
            #[cfg_attr(ferroshade_gpu, intrinsic(textureLoad))]
            #[must_use]
            pub fn load<C: Integer + Scalar>(
                &self,
                coords: $Coords,
                $($layer: impl AsIndex,)?
            ) -> Vec4<F::Channel>
            where
                A: Readable,
            {
                Texel::from_bits(self.image.load(Address::new(coords)$(.$layer($layer))?))
            }

            /// Writes one texel, rounded and clamped to what the format holds.
            ///
            /// Out of bounds nothing is written.
            #[doc(alias = "textureStore")]
            #[cfg_attr(ferroshade_gpu, intrinsic(textureStore))]
            pub fn store<C: Integer + Scalar>(
                &self,
                coords: $Coords,
                $($layer: impl AsIndex,)?
                value: Vec4<F::Channel>,
            ) where
                A: Writable,
            {
                let address = Address::new(coords)$(.$layer($layer))?;
                self.image.store(address, F::KIND.quantize(value.to_bits()));
            }
        }
    )*};
}

storage! {
    TextureStorage1d: C;
    TextureStorage2d: Vec2<C>;
    TextureStorage2dArray: Vec2<C>, layer;
    TextureStorage3d: Vec3<C>;
}
