//! The settings of a sampler.

use crate::texture::types::{Sampler, SamplerComparison, SamplerNonFiltering};

/// What a coordinate outside 0 to 1 reads.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum AddressMode {
    /// The texel at the edge.
    #[default]
    ClampToEdge,
    /// The texture again, tile after tile.
    Repeat,
    /// The texture again, with every other tile mirrored.
    MirrorRepeat,
    /// The sampler's [`BorderColor`]. Browsers do not have it.
    ClampToBorder,
}

/// What [`AddressMode::ClampToBorder`] reads outside a texture of floats or of depths.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum BorderColor {
    /// Zero in every channel.
    #[default]
    TransparentBlack,
    /// Zero, with an alpha of one.
    OpaqueBlack,
    /// One in every channel, which as a depth is the farthest.
    OpaqueWhite,
}

/// What is read between two texels, or between two mip levels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FilterMode {
    /// The nearer one.
    #[default]
    Nearest,
    /// A blend of both.
    Linear,
}

/// When a reference depth passes against a stored one: `Less` is `reference < stored`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum CompareFunction {
    /// It never passes.
    Never,
    /// `reference < stored`
    Less,
    /// `reference == stored`
    Equal,
    /// `reference <= stored`
    LessEqual,
    /// `reference > stored`
    Greater,
    /// `reference != stored`
    NotEqual,
    /// `reference >= stored`
    GreaterEqual,
    /// It always passes.
    Always,
}

/// How a sampler filters and wraps. Start from [`NEAREST`](Self::NEAREST) or [`LINEAR`](Self::LINEAR).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct SamplerOptions {
    /// The address mode along x, y and z. Cubes have no edges and ignore it.
    pub address_modes: [AddressMode; 3],
    /// The filter where a texel covers at least a pixel.
    pub mag_filter: FilterMode,
    /// The filter where a texel covers less than a pixel.
    pub min_filter: FilterMode,
    /// The filter between mip levels.
    pub mipmap_filter: FilterMode,
    /// The finest mip level that is read.
    pub lod_min_clamp: f32,
    /// The coarsest mip level that is read.
    pub lod_max_clamp: f32,
    /// How many samples a GPU may take along a slanted footprint. The CPU takes one.
    ///
    /// More than 1 needs all three filters to be linear.
    pub max_anisotropy: u16,
    /// What lies outside along an axis that is [`ClampToBorder`](AddressMode::ClampToBorder).
    pub border: BorderColor,
}

impl SamplerOptions {
    /// The nearest texel of the nearest mip level, clamped to the edge. This is the default.
    pub const NEAREST: Self = Self {
        address_modes: [AddressMode::ClampToEdge; 3],
        mag_filter: FilterMode::Nearest,
        min_filter: FilterMode::Nearest,
        mipmap_filter: FilterMode::Nearest,
        lod_min_clamp: 0.0,
        lod_max_clamp: 32.0,
        max_anisotropy: 1,
        border: BorderColor::TransparentBlack,
    };

    /// A blend of texels and of mip levels, clamped to the edge.
    pub const LINEAR: Self =
        Self::NEAREST.with_filters(FilterMode::Linear, FilterMode::Linear, FilterMode::Linear);

    /// Sets one address mode for all axes.
    #[must_use]
    pub const fn with_address_mode(self, mode: AddressMode) -> Self {
        self.with_address_modes([mode; 3])
    }

    /// Sets the address modes along x, y and z.
    #[must_use]
    pub const fn with_address_modes(self, address_modes: [AddressMode; 3]) -> Self {
        Self {
            address_modes,
            ..self
        }
    }

    /// Reads `border` outside the texture, along every axis.
    #[must_use]
    pub const fn with_border(self, border: BorderColor) -> Self {
        Self {
            border,
            ..self.with_address_mode(AddressMode::ClampToBorder)
        }
    }

    /// Sets the filters for magnifying, for minifying, and between mip levels.
    #[must_use]
    pub const fn with_filters(self, mag: FilterMode, min: FilterMode, mipmap: FilterMode) -> Self {
        Self {
            mag_filter: mag,
            min_filter: min,
            mipmap_filter: mipmap,
            ..self
        }
    }

    /// Sets the finest and the coarsest mip level that is read.
    #[must_use]
    pub const fn with_lod_clamp(self, min: f32, max: f32) -> Self {
        Self {
            lod_min_clamp: min,
            lod_max_clamp: max,
            ..self
        }
    }

    /// Sets [`max_anisotropy`](Self::max_anisotropy).
    #[must_use]
    pub const fn with_max_anisotropy(self, max_anisotropy: u16) -> Self {
        Self {
            max_anisotropy,
            ..self
        }
    }
}

impl Default for SamplerOptions {
    fn default() -> Self {
        Self::NEAREST
    }
}

/// What a sampler of any type holds.
#[derive(Clone, Debug)]
pub struct SamplerState {
    pub(super) options: SamplerOptions,
    pub(super) compare: Option<CompareFunction>,
}

impl Sampler {
    /// Makes a sampler for the CPU.
    #[must_use]
    pub const fn new(options: SamplerOptions) -> Self {
        Self {
            state: SamplerState {
                options,
                compare: None,
            },
        }
    }
}

impl SamplerNonFiltering {
    /// Makes a sampler for the CPU. Its filters are `Nearest`, whatever `options` says.
    #[must_use]
    pub const fn new(options: SamplerOptions) -> Self {
        let options = options.with_filters(
            FilterMode::Nearest,
            FilterMode::Nearest,
            FilterMode::Nearest,
        );
        Self {
            state: SamplerState {
                options,
                compare: None,
            },
        }
    }

    pub(in crate::texture) fn cpu_state(&self) -> &SamplerState {
        &self.state
    }
}

impl SamplerComparison {
    /// Makes a sampler for the CPU. A linear filter blends the outcomes of the comparisons.
    #[must_use]
    pub const fn new(compare: CompareFunction, options: SamplerOptions) -> Self {
        Self {
            state: SamplerState {
                options,
                compare: Some(compare),
            },
        }
    }

    pub(in crate::texture) fn cpu_state(&self) -> &SamplerState {
        &self.state
    }
}

impl AddressMode {
    /// The texel that stands for `index` on an axis of `size` texels, or `None` for the border.
    pub(super) fn wrap(self, index: i64, size: u32) -> Option<i64> {
        let size = i64::from(size);
        Some(match self {
            Self::ClampToBorder => return (0..size).contains(&index).then_some(index),
            Self::ClampToEdge => index.clamp(0, size - 1),
            Self::Repeat => index.rem_euclid(size),
            Self::MirrorRepeat => {
                let index = index.rem_euclid(2 * size);
                index.min(2 * size - 1 - index)
            }
        })
    }
}

impl BorderColor {
    pub(super) fn channels(self) -> [f32; 4] {
        match self {
            Self::TransparentBlack => [0.0; 4],
            Self::OpaqueBlack => [0.0, 0.0, 0.0, 1.0],
            Self::OpaqueWhite => [1.0; 4],
        }
    }
}

impl CompareFunction {
    pub(super) fn passes(self, reference: f32, stored: f32) -> bool {
        match self {
            Self::Never => false,
            Self::Less => reference < stored,
            Self::Equal => reference == stored,
            Self::LessEqual => reference <= stored,
            Self::Greater => reference > stored,
            Self::NotEqual => reference != stored,
            Self::GreaterEqual => reference >= stored,
            Self::Always => true,
        }
    }
}
