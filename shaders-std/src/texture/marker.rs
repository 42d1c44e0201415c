//! The type arguments of textures.

#[cfg(feature = "prelude")]
use super::cpu::SamplerState;
#[cfg(feature = "prelude")]
use super::reflect::{AccessKind, FormatKind, SampleKind};
use super::types::{Sampler, SamplerNonFiltering};
use crate::num::{Number, Scalar};
use crate::sealed::Sealed;

/// What a sampled texture holds: `f32`, [`Unfilterable`], `i32` or `u32`.
#[diagnostic::on_unimplemented(
    message = "a sampled texture cannot hold `{Self}`",
    note = "the sample types are `f32`, `Unfilterable`, `i32` and `u32`"
)]
pub trait SampleType: Sealed {
    /// The type of one channel of a texel.
    type Channel: Number + Scalar;
    #[cfg(feature = "prelude")]
    #[doc(hidden)]
    const KIND: SampleKind;
}

/// The sample type of a texture whose `f32` texels are never blended.
///
/// `Texture2d<Unfilterable>` takes formats such as `R32Float`, which `Texture2d<f32>` does not,
/// and is sampled with a [`SamplerNonFiltering`](crate::prelude::SamplerNonFiltering).
#[cfg_attr(feature = "prelude", derive(Clone, Copy, Debug))]
#[cfg_attr(ferroshade_gpu, intrinsic(sample = "f32"))]
pub struct Unfilterable;

impl Sealed for Unfilterable {}

macro_rules! sample_types {
    ($($T:ident $Channel:ident $kind:ident,)*) => {$(
        impl SampleType for $T {
            type Channel = $Channel;
            #[cfg(feature = "prelude")]
            const KIND: SampleKind = SampleKind::$kind;
        }
    )*};
}

sample_types! { f32 f32 Float, Unfilterable f32 UnfilterableFloat, i32 i32 Sint, u32 u32 Uint, }

/// The sample types that can be sampled, and not only loaded or gathered.
#[diagnostic::on_unimplemented(
    message = "a texture of `{Self}` cannot be sampled",
    note = "integer textures have `load` and `gather`"
)]
pub trait FloatSample: SampleType<Channel = f32> {}
impl FloatSample for f32 {}
impl FloatSample for Unfilterable {}

/// The samplers that may read a texture of sample type `T`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot read a texture of `{T}`",
    note = "`Sampler` reads textures of `f32` only, `SamplerNonFiltering` reads all, and \
            `SamplerComparison` is for the `_compare` methods of depth textures"
)]
pub trait SamplerFor<T: SampleType>: Sealed {
    #[cfg(feature = "prelude")]
    #[doc(hidden)]
    fn cpu_state(&self) -> &SamplerState;
}

impl Sealed for Sampler {}
impl SamplerFor<f32> for Sampler {
    #[cfg(feature = "prelude")]
    fn cpu_state(&self) -> &SamplerState {
        &self.state
    }
}

impl Sealed for SamplerNonFiltering {}
impl<T: SampleType> SamplerFor<T> for SamplerNonFiltering {
    #[cfg(feature = "prelude")]
    fn cpu_state(&self) -> &SamplerState {
        &self.state
    }
}

/// The texel format of a storage texture, such as [`Rgba8Unorm`](crate::prelude::Rgba8Unorm).
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a storage texture format",
    note = "a storage texture names its format, as in `TextureStorage2d<Rgba8Unorm, WriteOnly>`"
)]
pub trait Format: Sealed {
    /// The type of one channel of a texel, as the shader sees it.
    type Channel: Number + Scalar;
    #[cfg(feature = "prelude")]
    #[doc(hidden)]
    const KIND: FormatKind;
}

/// What a shader may do with a storage texture: [`ReadOnly`], [`WriteOnly`] or [`ReadWrite`].
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an access mode",
    note = "the access modes are `ReadOnly`, `WriteOnly` and `ReadWrite`"
)]
pub trait Access: Sealed {
    #[cfg(feature = "prelude")]
    #[doc(hidden)]
    const KIND: AccessKind;
}

/// The access modes that allow `load`.
#[diagnostic::on_unimplemented(
    message = "a `{Self}` storage texture cannot be read",
    note = "declare it `ReadOnly` or `ReadWrite`"
)]
pub trait Readable: Access {}
impl Readable for ReadOnly {}
impl Readable for ReadWrite {}

/// The access modes that allow `store`.
#[diagnostic::on_unimplemented(
    message = "a `{Self}` storage texture cannot be written",
    note = "declare it `WriteOnly` or `ReadWrite`"
)]
pub trait Writable: Access {}
impl Writable for WriteOnly {}
impl Writable for ReadWrite {}

macro_rules! access_modes {
    ($($(#[$doc:meta])* $A:ident $wgsl:tt)*) => {$(
        $(#[$doc])*
        #[cfg_attr(feature = "prelude", derive(Clone, Copy, Debug))]
        #[cfg_attr(ferroshade_gpu, intrinsic(access = $wgsl))]
        pub struct $A;

        impl Sealed for $A {}
        impl Access for $A {
            #[cfg(feature = "prelude")]
            const KIND: AccessKind = AccessKind::$A;
        }
    )*};
}

access_modes! {
    /// A storage texture that the shader only loads from.
    ReadOnly "read"
    /// A storage texture that the shader only stores to.
    WriteOnly "write"
    /// A storage texture that the shader loads from and stores to.
    ///
    /// Every adapter allows this for `R32Float`, `R32Sint` and `R32Uint`; other formats vary.
    ReadWrite "read_write"
}
