//! Making textures from data, and reading them back.

use std::fmt::{self, Display, Formatter};
use std::marker::PhantomData;

use super::image::{Address, Image, Texel};
use crate::texture::marker::{Access, FloatSample, Format, SampleType};
use crate::texture::reflect::{Dimension, TextureKind, TextureType};
use crate::texture::types::*;
use crate::vector::{Vec3u, Vec4, Vec4f, Vec4u};

/// Why a texture could not be made on the CPU.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TextureError {
    /// No texture of this type has this size.
    #[non_exhaustive]
    Size {
        /// The size that was asked for, filled up with ones.
        size: [u32; 3],
        /// The rule that it breaks.
        rule: &'static str,
    },
    /// A mip level was given too many or too few texels.
    #[non_exhaustive]
    TexelCount {
        /// The mip level.
        level: u32,
        /// How many texels its size calls for.
        expected: usize,
        /// How many were given.
        found: usize,
    },
    /// A mip level was added to a texture whose last level is already a single texel.
    #[non_exhaustive]
    TooManyLevels {
        /// How many levels a texture of this size can have.
        limit: u32,
    },
}

impl Display for TextureError {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Size {
                size: [x, y, z],
                rule,
            } => write!(f, "a texture cannot be {x}×{y}×{z}: {rule}"),
            Self::TexelCount {
                level,
                expected,
                found,
            } => {
                write!(
                    f,
                    "mip level {level} needs {expected} texels, but {found} were given"
                )
            }
            Self::TooManyLevels { limit } => {
                write!(f, "a texture of this size has at most {limit} mip levels")
            }
        }
    }
}

impl std::error::Error for TextureError {}

/// Enough for a square of 32768 texels a side, and few enough that no count overflows.
const MAX_TEXELS: u128 = 1 << 30;

impl Image {
    /// An image of a size that suits the type `T`, as yet with no level.
    fn sized<T: TextureType, const N: usize>(given: [u32; N]) -> Result<Self, TextureError> {
        let size @ [x, y, z] = std::array::from_fn(|axis| given.get(axis).copied().unwrap_or(1));
        let rule = match T::DIMENSION {
            _ if size.contains(&0) => "it needs at least one texel",
            _ if size.into_iter().map(u128::from).product::<u128>() > MAX_TEXELS => {
                "it can have 2³⁰ texels at most"
            }
            Dimension::Cube | Dimension::CubeArray if x != y => "the faces of a cube are square",
            Dimension::Cube if z != 6 => "a cube has six faces",
            Dimension::CubeArray if z % 6 != 0 => "each cube has six faces",
            dimension => return Ok(Self::new(dimension, Vec3u::from_array(size))),
        };
        Err(TextureError::Size { size, rule })
    }

    /// Appends the next mip level, as the type `T` stores these texels.
    fn with_level<T: TextureType>(
        mut self,
        texels: impl ExactSizeIterator<Item = impl Texel>,
    ) -> Result<Self, TextureError> {
        let (level, limit) = (self.level_count(), self.full_level_count());
        let (expected, found) = (self.size(level).element_product() as usize, texels.len());
        if level == limit {
            return Err(TextureError::TooManyLevels { limit });
        }
        if found != expected {
            return Err(TextureError::TexelCount {
                level,
                expected,
                found,
            });
        }
        self.push_level(texels.map(|texel| match T::KIND {
            TextureKind::Storage { format, .. } => format.quantize(texel.to_bits()),
            _ => texel.to_bits(),
        }));
        Ok(self)
    }

    /// Appends the missing mip levels, each texel the mean of those that it covers in the level before.
    fn with_mipmaps(mut self) -> Self {
        for level in self.level_count()..self.full_level_count() {
            let (from, to) = (self.size(level - 1), self.size(level));
            // Wide integers, because a position times a size can pass 2³².
            let edge = |index: Vec3u, round_up: bool| {
                Vec3u::from_array(std::array::from_fn(|axis| {
                    let (scaled, to) = (
                        u64::from(index[axis]) * u64::from(from[axis]),
                        u64::from(to[axis]),
                    );
                    (if round_up {
                        scaled.div_ceil(to)
                    } else {
                        scaled / to
                    }) as u32
                }))
            };
            let mean = |texel: Vec3u| {
                let start = edge(texel, false);
                let covered = edge(texel + 1, true) - start;
                let load =
                    |step| Vec4f::from_bits(self.load(Address::new(start + step).level(level - 1)));
                (positions(covered).map(load).sum::<Vec4f>() / covered.element_product() as f32)
                    .to_bits()
            };
            let texels: Vec<Vec4u> = positions(to).map(mean).collect();
            self.push_level(texels.into_iter());
        }
        self
    }
}

/// Every position in a box, with x running fastest.
fn positions(size: Vec3u) -> impl ExactSizeIterator<Item = Vec3u> {
    (0..size.element_product())
        .map(move |i| Vec3u::new(i, i / size.x, i / (size.x * size.y)) % size)
}

macro_rules! constructors {
    ($($generics:tt $Texture:ty: $n:tt $size:literal $Texel:ty $(, $extra:ident)*;)*) => {$(
        constructors! { @all $generics $Texture, $n $size $Texel }
        $(constructors! { @$extra $generics $Texture, $n $Texel })*
    )*};
    (@all [$($generics:tt)*] $Texture:ty, $n:tt $size:literal $Texel:ty) => {
        /// For host code only, to run shaders on the CPU.
        impl<$($generics)*> $Texture {
            #[doc = concat!("Makes a texture of `size`, which is ", $size, ".")]
            ///
            /// The texels are in rows: x runs fastest, then y.
            ///
            /// # Errors
            ///
            /// If no texture of this type has that size, or the number of texels does not match it.
            pub fn from_texels(size: [u32; $n], texels: &[$Texel]) -> Result<Self, TextureError> {
                let image = Image::sized::<Self, $n>(size)?.with_level::<Self>(texels.iter().copied())?;
                Ok(Self { image, marker: PhantomData })
            }

            /// Like [`from_texels`](Self::from_texels), asking `texel` for what is at each position.
            ///
            /// # Errors
            ///
            /// If no texture of this type has that size.
            pub fn from_fn(size: [u32; $n], mut texel: impl FnMut([u32; $n]) -> $Texel) -> Result<Self, TextureError> {
                let image = Image::sized::<Self, $n>(size)?;
                let texels = positions(image.size(0)).map(|at| texel(std::array::from_fn(|axis| at[axis])));
                Ok(Self { image: image.with_level::<Self>(texels)?, marker: PhantomData })
            }

            /// The texels of the first mip level, in the order of [`from_texels`](Self::from_texels).
            #[must_use]
            pub fn to_texels(&self) -> Vec<$Texel> {
                self.image.texels().map(Texel::from_bits).collect()
            }
        }
    };
    (@levels [$($generics:tt)*] $Texture:ty, $n:tt $Texel:ty) => {
        impl<$($generics)*> $Texture {
            /// Appends a mip level: half the size of the last, rounded down but at least 1, and with
            /// as many layers. For host code only.
            ///
            /// # Errors
            ///
            /// If the number of texels does not match that size, or no level is left to add.
            pub fn with_level(self, texels: &[$Texel]) -> Result<Self, TextureError> {
                Ok(Self { image: self.image.with_level::<Self>(texels.iter().copied())?, ..self })
            }
        }
    };
    (@mipmaps $generics:tt $Texture:ty, $n:tt $Texel:ty) => {
        impl<T: FloatSample> $Texture {
            /// Appends all missing mip levels, each averaged from the one before. For host code only.
            #[must_use]
            pub fn with_mipmaps(self) -> Self {
                Self { image: self.image.with_mipmaps(), ..self }
            }
        }
    };
    (@storage [$($generics:tt)*] $Texture:ty, $n:tt $Texel:ty) => {
        impl<$($generics)*> $Texture {
            /// Makes a texture of zeros, of a size as for [`from_texels`](Self::from_texels). For host code only.
            ///
            /// # Errors
            ///
            /// If no texture of this type has that size.
            pub fn new(size: [u32; $n]) -> Result<Self, TextureError> {
                Self::from_fn(size, |_| Vec4::ZERO)
            }
        }
    };
}

constructors! {
    [T: SampleType] Texture1d<T>: 1 "`[width]`" Vec4<T::Channel>;
    [T: SampleType] Texture2d<T>: 2 "`[width, height]`" Vec4<T::Channel>, levels, mipmaps;
    [T: SampleType] Texture2dArray<T>: 3 "`[width, height, layers]`" Vec4<T::Channel>, levels, mipmaps;
    [T: SampleType] Texture3d<T>: 3 "`[width, height, depth]`" Vec4<T::Channel>, levels, mipmaps;
    [T: SampleType] TextureCube<T>: 3 "`[side, side, 6]` for the faces +x, −x, +y, −y, +z, −z"
        Vec4<T::Channel>, levels, mipmaps;
    [T: SampleType] TextureCubeArray<T>: 3 "`[side, side, 6 * cubes]`" Vec4<T::Channel>, levels, mipmaps;
    [T: SampleType] TextureMultisampled2d<T>: 3 "`[width, height, samples]`" Vec4<T::Channel>;
    [] TextureDepth2d: 2 "`[width, height]`" f32, levels;
    [] TextureDepth2dArray: 3 "`[width, height, layers]`" f32, levels;
    [] TextureDepthCube: 3 "`[side, side, 6]` for the faces +x, −x, +y, −y, +z, −z" f32, levels;
    [] TextureDepthCubeArray: 3 "`[side, side, 6 * cubes]`" f32, levels;
    [] TextureDepthMultisampled2d: 3 "`[width, height, samples]`" f32;
    [F: Format, A: Access] TextureStorage1d<F, A>: 1 "`[width]`" Vec4<F::Channel>, storage;
    [F: Format, A: Access] TextureStorage2d<F, A>: 2 "`[width, height]`" Vec4<F::Channel>, storage;
    [F: Format, A: Access] TextureStorage2dArray<F, A>: 3 "`[width, height, layers]`" Vec4<F::Channel>, storage;
    [F: Format, A: Access] TextureStorage3d<F, A>: 3 "`[width, height, depth]`" Vec4<F::Channel>, storage;
    [] TextureExternal: 2 "`[width, height]`" Vec4f;
}
