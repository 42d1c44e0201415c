//! The contents of a texture, for both the CPU and the GPU.

use fastrand::Rng;
use ferroshade::num::Scalar as ShaderScalar;
use ferroshade::prelude::*;
use wgpu::{TextureSampleType, TextureViewDimension as Dimension};

use crate::model::{Scalar, Texture, TextureKind};

/// The bits that a shader loads from each texel of each level.
#[derive(Clone, Default)]
pub struct Image {
    /// The third axis is depth, or else counts layers, faces or samples.
    size: [u32; 3],
    is_volume: bool,
    pub levels: Vec<Vec<Vec4u>>,
}

impl Image {
    /// Noise, of values that the texture's format holds exactly. A write-only texture is zero.
    pub fn new(texture: Texture, rng: &mut Rng) -> Self {
        let size = match (texture.kind, texture.dimension) {
            (TextureKind::Storage(_), Dimension::D1) => [512, 1, 1],
            (TextureKind::Storage(_), Dimension::D2) => [32, 16, 1],
            (TextureKind::Multisampled, _) | (_, Dimension::D3) => [16, 8, 4],
            (_, Dimension::D1) => [16, 1, 1],
            (_, Dimension::D2) => [16, 8, 1],
            (_, Dimension::D2Array) => [16, 8, 3],
            (_, Dimension::Cube) => [8, 8, 6],
            (_, Dimension::CubeArray) => [8, 8, 18],
        };
        let mut image = Self {
            size,
            is_volume: texture.dimension == Dimension::D3,
            levels: Vec::new(),
        };
        let scalar = texture.channel();
        let mut channel = || match scalar {
            _ if texture.is_write_only() => 0.0,
            _ if texture.format.has_depth_aspect() => f64::from(rng.u8(..)) / 255.0,
            Scalar::I32 => rng.i16(..).into(),
            Scalar::U32 => rng.u16(..).into(),
            _ => f64::from(rng.u8(..)) / 256.0,
        };
        for level in 0..if texture.has_levels { 4 } else { 1 } {
            let count = image.size_of(level).iter().product();
            image.levels.push(
                (0..count)
                    .map(|_| Vec4u::ZERO.map(|_| scalar.encode(channel())))
                    .collect(),
            );
        }
        image
    }

    pub fn size<const N: usize>(&self) -> [u32; N] {
        std::array::from_fn(|axis| self.size[axis])
    }

    pub fn size_of(&self, level: usize) -> [usize; 3] {
        let [x, y, z] = self.size.map(|size| (size as usize >> level).max(1));
        [
            x,
            y,
            if self.is_volume {
                z
            } else {
                self.size[2] as usize
            },
        ]
    }

    pub fn level<T: Texel>(&self, level: usize) -> Vec<T> {
        self.levels[level]
            .iter()
            .copied()
            .map(T::from_slot)
            .collect()
    }

    pub fn set<T: Texel>(&mut self, texels: Vec<T>) {
        self.levels[0] = texels.into_iter().map(T::to_slot).collect();
    }
}

impl Texture {
    pub fn sample_type(self) -> TextureSampleType {
        match self
            .format
            .sample_type(None, None)
            .expect("the format has one aspect")
        {
            TextureSampleType::Float { filterable } => TextureSampleType::Float {
                filterable: filterable && self.kind != TextureKind::Multisampled,
            },
            other => other,
        }
    }

    pub fn channel(self) -> Scalar {
        match self.sample_type() {
            TextureSampleType::Sint => Scalar::I32,
            TextureSampleType::Uint => Scalar::U32,
            _ => Scalar::F32,
        }
    }

    pub fn is_write_only(self) -> bool {
        self.kind == TextureKind::Storage(wgpu::StorageTextureAccess::WriteOnly)
    }
}

/// What the CPU's textures are made of.
pub trait Texel {
    fn from_slot(slot: Vec4u) -> Self;
    fn to_slot(self) -> Vec4u;
}

impl<T: ShaderScalar + bytemuck::Pod> Texel for Vec4<T> {
    fn from_slot(slot: Vec4u) -> Self {
        bytemuck::cast(slot)
    }

    fn to_slot(self) -> Vec4u {
        bytemuck::cast(self)
    }
}

impl Texel for f32 {
    fn from_slot(slot: Vec4u) -> Self {
        f32::from_bits(slot.x)
    }

    fn to_slot(self) -> Vec4u {
        Vec4u::splat(self.to_bits())
    }
}
