//! Texture and sampler types as values, from which the runtime makes bind group layouts.

#![allow(
    missing_docs,
    reason = "only the runtime sees these, and they mirror wgpu's types"
)]

pub use super::format::kind::FormatKind;
use super::marker::{Access, Format, SampleType};
use super::types::*;

/// Implemented by every texture type.
pub trait TextureType {
    const DIMENSION: Dimension;
    const KIND: TextureKind;
}

/// Implemented by every sampler type.
pub trait SamplerType {
    const KIND: SamplerKind;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Dimension {
    D1,
    D2,
    D2Array,
    Cube,
    CubeArray,
    D3,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TextureKind {
    Sampled {
        sample: SampleKind,
        multisampled: bool,
    },
    Storage {
        format: FormatKind,
        access: AccessKind,
    },
    External,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SampleKind {
    Float,
    UnfilterableFloat,
    Sint,
    Uint,
    Depth,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum AccessKind {
    ReadOnly,
    WriteOnly,
    ReadWrite,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SamplerKind {
    Filtering,
    NonFiltering,
    Comparison,
}

/// How a format stores the value of a channel.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Encoding {
    Unorm,
    Snorm,
    Uint,
    Sint,
    Float,
    Ufloat,
}

const fn sampled(sample: SampleKind) -> TextureKind {
    TextureKind::Sampled {
        sample,
        multisampled: false,
    }
}

const fn multisampled(sample: SampleKind) -> TextureKind {
    // WebGPU refuses a layout that calls a multisampled texture filterable.
    let sample = match sample {
        SampleKind::Float => SampleKind::UnfilterableFloat,
        other => other,
    };
    TextureKind::Sampled {
        sample,
        multisampled: true,
    }
}

const fn storage<F: Format, A: Access>() -> TextureKind {
    TextureKind::Storage {
        format: F::KIND,
        access: A::KIND,
    }
}

macro_rules! texture_types {
    ($($Texture:ident $(<$($P:ident: $Bound:ident),*>)? = $dimension:ident, $kind:expr;)*) => {$(
        impl $(<$($P: $Bound),*>)? TextureType for $Texture $(<$($P),*>)? {
            const DIMENSION: Dimension = Dimension::$dimension;
            const KIND: TextureKind = $kind;
        }
    )*};
}

texture_types! {
    Texture1d<T: SampleType> = D1, sampled(T::KIND);
    Texture2d<T: SampleType> = D2, sampled(T::KIND);
    Texture2dArray<T: SampleType> = D2Array, sampled(T::KIND);
    Texture3d<T: SampleType> = D3, sampled(T::KIND);
    TextureCube<T: SampleType> = Cube, sampled(T::KIND);
    TextureCubeArray<T: SampleType> = CubeArray, sampled(T::KIND);
    TextureMultisampled2d<T: SampleType> = D2, multisampled(T::KIND);
    TextureDepth2d = D2, sampled(SampleKind::Depth);
    TextureDepth2dArray = D2Array, sampled(SampleKind::Depth);
    TextureDepthCube = Cube, sampled(SampleKind::Depth);
    TextureDepthCubeArray = CubeArray, sampled(SampleKind::Depth);
    TextureDepthMultisampled2d = D2, multisampled(SampleKind::Depth);
    TextureStorage1d<F: Format, A: Access> = D1, storage::<F, A>();
    TextureStorage2d<F: Format, A: Access> = D2, storage::<F, A>();
    TextureStorage2dArray<F: Format, A: Access> = D2Array, storage::<F, A>();
    TextureStorage3d<F: Format, A: Access> = D3, storage::<F, A>();
    TextureExternal = D2, TextureKind::External;
}

impl SamplerType for Sampler {
    const KIND: SamplerKind = SamplerKind::Filtering;
}

impl SamplerType for SamplerNonFiltering {
    const KIND: SamplerKind = SamplerKind::NonFiltering;
}

impl SamplerType for SamplerComparison {
    const KIND: SamplerKind = SamplerKind::Comparison;
}
