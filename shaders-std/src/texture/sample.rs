//! Reads through a sampler, but for `gather` on a colour texture.
//!
//! A method's arguments are those of the WGSL function, in its order. In the tables below `layer`
//! and `offset` name both the argument and the method of `Lookup` that takes it.

#[cfg(feature = "prelude")]
use super::cpu::Lookup;
use super::marker::{FloatSample, SampleType, SamplerFor};
use super::types::*;
use crate::num::AsIndex;
use crate::vector::{Vec2f, Vec2i, Vec3f, Vec3i, Vec4f};

/// Defines one method. An offset brings its own paragraph of documentation.
macro_rules! method {
    (
        $(#[$doc:meta])* [$($generics:tt)*] $Texture:ty, $wgsl:ident
        $name:ident($Sampler:ty, $Coords:ty, [$($layer:ident)?], [$($argument:ident: $Argument:ty),*],
            [$($offset:ident: $Offset:ty)?]) -> $Output:ty $(where $T:ident: $Bound:ident)?,
        |$lookup:ident, $coords:ident| $result:expr
    ) => {
        impl<$($generics)*> $Texture {
            $(#[$doc])*
            $(
                ///
                #[doc = concat!("`", stringify!($offset), "` moves the point by whole texels.")]
                /// It has to be a constant, with each component from −8 to 7.
            )?
            #[cfg_attr(ferroshade_gpu, intrinsic($wgsl))]
            #[must_use]
            #[track_caller]
            pub fn $name(
                &self,
                sampler: &$Sampler,
                $coords: $Coords,
                $($layer: impl AsIndex,)?
                $($argument: $Argument,)*
                $($offset: $Offset,)?
            ) -> $Output $(where $T: $Bound)? {
                let $lookup = Lookup::new(&self.image, sampler.cpu_state(), $coords)
                    $(.$layer($layer))? $(.$offset($offset))?;
                $result
            }
        }
    };
}

macro_rules! colour {
    ($($Texture:ident $Coords:ident $layer:tt $offset:tt $sample:ident $level:ident $($bias:ident $grad:ident)?;)*) => {$(
        method! {
            /// The filtered colour at `coords`, from the mip level that suits the fragment's footprint.
            ///
            /// For fragment shaders, in uniform control flow.
            #[doc(alias = "textureSample")]
            [T: SampleType] $Texture<T>, textureSample
            $sample(impl SamplerFor<T>, $Coords, $layer, [], $offset) -> Vec4f where T: FloatSample,
            |lookup, coords| lookup.sample_implicit(coords, 0.0)
        }
        method! {
            /// The filtered colour at `coords` in mip level `level`. A fraction can blend two levels.
            #[doc(alias = "textureSampleLevel")]
            [T: SampleType] $Texture<T>, textureSampleLevel
            $level(impl SamplerFor<T>, $Coords, $layer, [level: f32], $offset) -> Vec4f where T: FloatSample,
            |lookup, coords| lookup.sample_level(level)
        }
        $(method! {
            /// Like [`sample`](Self::sample), with `bias` added to the mip level: positive blurs.
            ///
            /// The bias is kept between −16 and 15.99. For fragment shaders, in uniform control flow.
            #[doc(alias = "textureSampleBias")]
            [T: SampleType] $Texture<T>, textureSampleBias
            $bias(impl SamplerFor<T>, $Coords, $layer, [bias: f32], $offset) -> Vec4f where T: FloatSample,
            |lookup, coords| lookup.sample_implicit(coords, bias)
        }
        method! {
            /// The filtered colour at `coords`, from the mip level that suits the given footprint.
            ///
            /// `ddx` and `ddy` say how `coords` changes from one pixel to the next along x and y.
            #[doc(alias = "textureSampleGrad")]
            [T: SampleType] $Texture<T>, textureSampleGrad
            $grad(impl SamplerFor<T>, $Coords, $layer, [ddx: $Coords, ddy: $Coords], $offset) -> Vec4f
            where T: FloatSample,
            |lookup, coords| lookup.sample_level(lookup.level_for(ddx, ddy))
        })?
    )*};
}

colour! {
    Texture1d f32 [] [] sample sample_level;
    Texture2d Vec2f [] [] sample sample_level sample_bias sample_grad;
    Texture2d Vec2f [] [offset: Vec2i] sample_offset sample_level_offset sample_bias_offset sample_grad_offset;
    Texture2dArray Vec2f [layer] [] sample sample_level sample_bias sample_grad;
    Texture2dArray Vec2f [layer] [offset: Vec2i]
        sample_offset sample_level_offset sample_bias_offset sample_grad_offset;
    Texture3d Vec3f [] [] sample sample_level sample_bias sample_grad;
    Texture3d Vec3f [] [offset: Vec3i] sample_offset sample_level_offset sample_bias_offset sample_grad_offset;
    TextureCube Vec3f [] [] sample sample_level sample_bias sample_grad;
    TextureCubeArray Vec3f [layer] [] sample sample_level sample_bias sample_grad;
}

macro_rules! depth {
    ($(
        $Texture:ident $Coords:ident $layer:tt $offset:tt
        $sample:ident $level:ident $compare:ident $compare_level:ident $gather:ident $gather_compare:ident;
    )*) => {$(
        method! {
            /// The depth nearest to `coords`, from the mip level that suits the fragment's footprint.
            ///
            /// For fragment shaders, in uniform control flow.
            #[doc(alias = "textureSample")]
            [] $Texture, textureSample
            $sample(SamplerNonFiltering, $Coords, $layer, [], $offset) -> f32,
            |lookup, coords| lookup.sample_implicit(coords, 0.0).x
        }
        method! {
            /// The depth nearest to `coords` in mip level `level`.
            #[doc(alias = "textureSampleLevel")]
            [] $Texture, textureSampleLevel
            $level(SamplerNonFiltering, $Coords, $layer, [level: impl AsIndex], $offset) -> f32,
            |lookup, coords| lookup.sample_level(level.cpu_index() as f32).x
        }
        method! {
            /// The filtered share, from 0 to 1, of the texels at `coords` against which `depth_ref`
            /// passes the sampler's comparison.
            ///
            /// The mip level suits the fragment's footprint. For fragment shaders, in uniform control flow.
            #[doc(alias = "textureSampleCompare")]
            [] $Texture, textureSampleCompare
            $compare(SamplerComparison, $Coords, $layer, [depth_ref: f32], $offset) -> f32,
            |lookup, coords| lookup.depth_ref(depth_ref).sample_implicit(coords, 0.0).x
        }
        method! {
            /// Like [`sample_compare`](Self::sample_compare) in the first mip level, and usable anywhere.
            #[doc(alias = "textureSampleCompareLevel")]
            [] $Texture, textureSampleCompareLevel
            $compare_level(SamplerComparison, $Coords, $layer, [depth_ref: f32], $offset) -> f32,
            |lookup, coords| lookup.depth_ref(depth_ref).sample_level(0.0).x
        }
        method! {
            /// The four depths around `coords` in the first mip level.
            ///
            /// As steps from the texel with the least coordinates, they are at (0, 1), (1, 1), (1, 0), (0, 0).
            #[doc(alias = "textureGather")]
            [] $Texture, textureGather
            $gather(SamplerNonFiltering, $Coords, $layer, [], $offset) -> Vec4f,
            |lookup, coords| lookup.gather(0)
        }
        method! {
            /// Like [`gather`](Self::gather), with 1 for each depth against which `depth_ref` passes
            /// the sampler's comparison, and 0 for the others.
            #[doc(alias = "textureGatherCompare")]
            [] $Texture, textureGatherCompare
            $gather_compare(SamplerComparison, $Coords, $layer, [depth_ref: f32], $offset) -> Vec4f,
            |lookup, coords| lookup.depth_ref(depth_ref).gather(0)
        }
    )*};
}

depth! {
    TextureDepth2d Vec2f [] [] sample sample_level sample_compare sample_compare_level gather gather_compare;
    TextureDepth2d Vec2f [] [offset: Vec2i] sample_offset sample_level_offset
        sample_compare_offset sample_compare_level_offset gather_offset gather_compare_offset;
    TextureDepth2dArray Vec2f [layer] []
        sample sample_level sample_compare sample_compare_level gather gather_compare;
    TextureDepth2dArray Vec2f [layer] [offset: Vec2i] sample_offset sample_level_offset
        sample_compare_offset sample_compare_level_offset gather_offset gather_compare_offset;
    TextureDepthCube Vec3f [] [] sample sample_level sample_compare sample_compare_level gather gather_compare;
    TextureDepthCubeArray Vec3f [layer] []
        sample sample_level sample_compare sample_compare_level gather gather_compare;
}

macro_rules! base_clamp_to_edge {
    ($($generics:tt $Texture:ty, $Sample:ty $(, $T:ident: $Bound:ident)?;)*) => {$(
        method! {
            /// The filtered colour at `coords` in the first mip level, never blended across an edge.
            ///
            /// The point is kept half a texel inside, whatever the sampler's address modes are.
            #[doc(alias = "textureSampleBaseClampToEdge")]
            $generics $Texture, textureSampleBaseClampToEdge
            sample_base_clamp_to_edge(impl SamplerFor<$Sample>, Vec2f, [], [], []) -> Vec4f $(where $T: $Bound)?,
            |lookup, coords| lookup.inside_edges().sample_level(0.0)
        }
    )*};
}

base_clamp_to_edge! {
    [T: SampleType] Texture2d<T>, T, T: FloatSample;
    [] TextureExternal, f32;
}
