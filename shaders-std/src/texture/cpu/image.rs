//! The texels of a texture of any type.

use std::fmt::{self, Debug, Formatter};

use crate::atomic::Atomic;
use crate::num::{AsIndex, Integer, Scalar, ScalarOrVector};
use crate::texture::reflect::Dimension;
use crate::vector::{Vec3u, Vec4, Vec4u};

/// Mip levels of texels, each held as the bits of the four channels that a shader would load.
///
/// The third axis is the depth of a volume, or else counts layers, faces or samples.
#[derive(Clone)]
pub struct Image {
    pub(super) dimension: Dimension,
    size: Vec3u,
    /// Atomic so that a storage texture can be written through `&`.
    levels: Vec<Box<[[Atomic<u32>; 4]]>>,
}

impl Image {
    /// An image that has yet to get its first level.
    pub(super) fn new(dimension: Dimension, size: Vec3u) -> Self {
        Self {
            dimension,
            size,
            levels: Vec::new(),
        }
    }

    /// Appends a level, which has to have the right number of texels.
    pub(super) fn push_level(&mut self, texels: impl Iterator<Item = Vec4u>) {
        self.levels.push(
            texels
                .map(|bits| bits.to_array().map(Atomic::new))
                .collect(),
        );
    }

    /// The texels of the first level.
    pub(super) fn texels(&self) -> impl Iterator<Item = Vec4u> {
        self.levels[0].iter().map(read)
    }

    /// The size along all three axes of a level, whether it exists or not.
    pub(super) fn size(&self, level: u32) -> Vec3u {
        let halved = self.size.map(|size| size.unbounded_shr(level).max(1));
        if self.dimension == Dimension::D3 {
            halved
        } else {
            halved.with_z(self.size.z)
        }
    }

    /// The number of levels that it takes to get down to a single texel.
    pub(super) fn full_level_count(&self) -> u32 {
        match self.dimension {
            Dimension::D1 => 1,
            Dimension::D3 => self.size.max_element().ilog2() + 1,
            _ => self.size.xy().max_element().ilog2() + 1,
        }
    }

    pub(in crate::texture) fn dimensions<S: ScalarOrVector<Scalar = u32>>(&self, level: i64) -> S {
        let size = self.size(level.clamp(0, i64::from(self.level_count()) - 1) as u32);
        S::cpu_from_fn(|axis| size[axis])
    }

    pub(in crate::texture) fn level_count(&self) -> u32 {
        self.levels.len() as u32
    }

    pub(in crate::texture) fn layer_count(&self) -> u32 {
        if self.is_cube() {
            self.size.z / 6
        } else {
            self.size.z
        }
    }

    pub(super) fn is_cube(&self) -> bool {
        matches!(self.dimension, Dimension::Cube | Dimension::CubeArray)
    }

    pub(in crate::texture) fn load(&self, address: Address) -> Vec4u {
        self.texel(address).map_or(Vec4u::ZERO, read)
    }

    /// As with any atomic, a helper invocation's write has no effect.
    pub(in crate::texture) fn store(&self, address: Address, bits: Vec4u) {
        for (channel, bits) in self
            .texel(address)
            .into_iter()
            .flatten()
            .zip(bits.to_array())
        {
            crate::atomic::atomic_store(channel, bits);
        }
    }

    fn texel(&self, Address { position, level }: Address) -> Option<&[Atomic<u32>; 4]> {
        let level = u32::try_from(level).ok()?;
        let size = self.size(level);
        let mut index = 0;
        for axis in (0..3).rev() {
            let step = u32::try_from(position[axis])
                .ok()
                .filter(|&step| step < size[axis])?;
            index = index * size[axis] as usize + step as usize;
        }
        self.levels.get(level as usize)?.get(index)
    }
}

fn read(texel: &[Atomic<u32>; 4]) -> Vec4u {
    Vec4u::cpu_from_fn(|channel| crate::atomic::atomic_load(&texel[channel]))
}

impl Debug for Image {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("Image")
            .field("size", &self.size)
            .field("levels", &self.levels.len())
            .finish_non_exhaustive()
    }
}

/// Where a texel is, or would be if it is out of bounds.
#[derive(Clone, Copy)]
pub struct Address {
    pub(super) position: [i64; 3],
    pub(super) level: i64,
}

impl Address {
    pub(in crate::texture) fn new<C: Integer>(coords: C) -> Self {
        // A negative coordinate becomes a huge one, which is as far out of bounds.
        let coordinate = |axis| coords.cpu_component(axis).cpu_bits().into();
        let position = std::array::from_fn(|axis| {
            if axis < C::COMPONENTS {
                coordinate(axis)
            } else {
                0
            }
        });
        Self { position, level: 0 }
    }

    pub(in crate::texture) fn level(self, level: impl AsIndex) -> Self {
        Self {
            level: level.cpu_index(),
            ..self
        }
    }

    pub(in crate::texture) fn layer(mut self, layer: impl AsIndex) -> Self {
        self.position[2] = layer.cpu_index();
        self
    }

    pub(in crate::texture) fn sample(self, sample: impl AsIndex) -> Self {
        self.layer(sample)
    }
}

/// What a shader loads: four channels, or a depth.
pub trait Texel: Copy {
    fn from_bits(bits: Vec4u) -> Self;
    fn to_bits(self) -> Vec4u;
}

impl<T: Scalar> Texel for Vec4<T> {
    fn from_bits(bits: Vec4u) -> Self {
        bits.map(T::cpu_from_bits)
    }

    fn to_bits(self) -> Vec4u {
        self.map(T::cpu_bits)
    }
}

impl Texel for f32 {
    fn from_bits(bits: Vec4u) -> Self {
        f32::from_bits(bits.x)
    }

    fn to_bits(self) -> Vec4u {
        Vec4u::ZERO.with_x(f32::to_bits(self))
    }
}
