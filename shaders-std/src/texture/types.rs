//! The texture and sampler types. On the GPU each is a handle; on the CPU it owns its data.

macro_rules! textures {
    ($($(#[$doc:meta])* $Texture:ident $(<$($P:ident),*>)? = $wgsl:tt;)*) => {$(
        $(#[$doc])*
        #[cfg_attr(feature = "prelude", derive(Clone, Debug))]
        #[cfg_attr(ferroshade_gpu, intrinsic(handle = $wgsl))]
        pub struct $Texture $(<$($P),*>)? {
            #[cfg(feature = "prelude")]
            pub(super) image: super::cpu::Image,
            #[cfg(feature = "prelude")]
            pub(super) marker: core::marker::PhantomData<($($($P,)*)?)>,
        }
    )*};
}

textures! {
    /// A row of texels of sample type `T`.
    #[doc(alias = "texture_1d")]
    Texture1d<T> = "texture_1d";
    /// An image of sample type `T`, with mip levels.
    #[doc(alias = "texture_2d")]
    Texture2d<T> = "texture_2d";
    /// Layers of images of one size and of sample type `T`, with mip levels.
    #[doc(alias = "texture_2d_array")]
    Texture2dArray<T> = "texture_2d_array";
    /// A volume of sample type `T`, with mip levels.
    #[doc(alias = "texture_3d")]
    Texture3d<T> = "texture_3d";
    /// Six square faces of sample type `T`, addressed by a direction from the centre.
    #[doc(alias = "texture_cube")]
    TextureCube<T> = "texture_cube";
    /// Several cubes of one size and of sample type `T`.
    #[doc(alias = "texture_cube_array")]
    TextureCubeArray<T> = "texture_cube_array";
    /// An image with several samples of type `T` in each texel.
    #[doc(alias = "texture_multisampled_2d")]
    TextureMultisampled2d<T> = "texture_multisampled_2d";
    /// An image of depths, with mip levels.
    #[doc(alias = "texture_depth_2d")]
    TextureDepth2d = "texture_depth_2d";
    /// Layers of depth images of one size.
    #[doc(alias = "texture_depth_2d_array")]
    TextureDepth2dArray = "texture_depth_2d_array";
    /// Six square faces of depths, addressed by a direction from the centre.
    #[doc(alias = "texture_depth_cube")]
    TextureDepthCube = "texture_depth_cube";
    /// Several depth cubes of one size.
    #[doc(alias = "texture_depth_cube_array")]
    TextureDepthCubeArray = "texture_depth_cube_array";
    /// An image with several depths in each texel.
    #[doc(alias = "texture_depth_multisampled_2d")]
    TextureDepthMultisampled2d = "texture_depth_multisampled_2d";
    /// A row of texels in format `F`, loaded or stored one by one as access mode `A` allows.
    #[doc(alias = "texture_storage_1d")]
    TextureStorage1d<F, A> = "texture_storage_1d";
    /// An image in format `F`, loaded or stored texel by texel as access mode `A` allows.
    #[doc(alias = "texture_storage_2d")]
    TextureStorage2d<F, A> = "texture_storage_2d";
    /// Layers of images in format `F`, loaded or stored texel by texel as access mode `A` allows.
    #[doc(alias = "texture_storage_2d_array")]
    TextureStorage2dArray<F, A> = "texture_storage_2d_array";
    /// A volume in format `F`, loaded or stored texel by texel as access mode `A` allows.
    #[doc(alias = "texture_storage_3d")]
    TextureStorage3d<F, A> = "texture_storage_3d";
    /// A video frame, which reads as RGBA whatever planes it is stored in.
    #[doc(alias = "texture_external")]
    TextureExternal = "texture_external";
}

/// Says how to read between texels and beyond the edge of a texture. It may blend texels.
#[cfg_attr(feature = "prelude", derive(Clone, Debug))]
#[cfg_attr(ferroshade_gpu, intrinsic(handle = "sampler"))]
pub struct Sampler {
    #[cfg(feature = "prelude")]
    pub(super) state: super::cpu::SamplerState,
}

/// A sampler that always takes the nearest texel, as unfilterable, integer and depth textures require.
#[cfg_attr(feature = "prelude", derive(Clone, Debug))]
#[cfg_attr(ferroshade_gpu, intrinsic(handle = "sampler"))]
pub struct SamplerNonFiltering {
    #[cfg(feature = "prelude")]
    pub(super) state: super::cpu::SamplerState,
}

/// A sampler that compares the texels of a depth texture with a reference, as shadow maps need.
#[doc(alias = "sampler_comparison")]
#[cfg_attr(feature = "prelude", derive(Clone, Debug))]
#[cfg_attr(ferroshade_gpu, intrinsic(handle = "sampler_comparison"))]
pub struct SamplerComparison {
    #[cfg(feature = "prelude")]
    pub(super) state: super::cpu::SamplerState,
}
