//! `gather` on colour textures, which WGSL calls with the component before the texture.

#[cfg(feature = "prelude")]
use super::cpu::Lookup;
use super::marker::{SampleType, SamplerFor};
use super::types::{Texture2d, Texture2dArray, TextureCube, TextureCubeArray};
use crate::num::AsIndex;
use crate::vector::{Vec2f, Vec2i, Vec3f, Vec4};

macro_rules! gather {
    ($($Texture:ident $name:ident $intrinsic:ident $Coords:ident [$($layer:ident)?] [$($offset:ident)?];)*) => {$(
        impl<T: SampleType> $Texture<T> {
            /// One channel of each of the four texels around `coords` in the first mip level.
            ///
            /// `component` is a constant from 0 for red to 3 for alpha. As steps from the texel with
            /// the least coordinates, the four are at (0, 1), (1, 1), (1, 0), (0, 0).
            $(
                ///
                #[doc = concat!("`", stringify!($offset), "` moves the point by whole texels.")]
                /// It has to be a constant, with each component from −8 to 7.
            )?
            #[doc(alias = "textureGather")]
            #[inline(always)]
            #[must_use]
            #[track_caller]
            pub fn $name(
                &self,
                component: impl AsIndex,
                sampler: &impl SamplerFor<T>,
                coords: $Coords,
                $($layer: impl AsIndex,)?
                $($offset: Vec2i,)?
            ) -> Vec4<T::Channel> {
                Self::$intrinsic(component, self, sampler, coords $(, $layer)? $(, $offset)?)
            }

            #[cfg_attr(ferroshade_gpu, intrinsic(textureGather))]
            #[track_caller]
            fn $intrinsic(
                component: impl AsIndex,
                texture: &Self,
                sampler: &impl SamplerFor<T>,
                coords: $Coords,
                $($layer: impl AsIndex,)?
                $($offset: Vec2i,)?
            ) -> Vec4<T::Channel> {
                Lookup::new(&texture.image, sampler.cpu_state(), coords)
                    $(.$layer($layer))? $(.$offset($offset))?
                    .gather(component.to_u32() as usize)
            }
        }
    )*};
}

gather! {
    Texture2d gather wgsl_gather Vec2f [] [];
    Texture2d gather_offset wgsl_gather_offset Vec2f [] [offset];
    Texture2dArray gather wgsl_gather Vec2f [layer] [];
    Texture2dArray gather_offset wgsl_gather_offset Vec2f [layer] [offset];
    TextureCube gather wgsl_gather Vec3f [] [];
    TextureCubeArray gather wgsl_gather Vec3f [layer] [];
}
