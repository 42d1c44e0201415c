//! What the generated modules say about themselves.

use ferroshade::num::{Integer, Scalar as ShaderScalar};
use ferroshade::prelude::*;
use ferroshade::texture::{CompareFunction, SamplerOptions};

use crate::image::Image;

/// The invocations of one run: a workgroup, or 8×8 fragments.
pub const CASES: usize = 64;

/// An entry point that makes the call of each row once in each invocation.
pub struct Batch {
    pub rows: &'static [Row],
    pub fragment: bool,
    pub atomics: bool,
    pub texture: Option<Texture>,
    pub cpu: fn(&mut Run),
    pub wgsl: &'static str,
    pub wgsl_web: &'static str,
}

pub struct Row {
    pub rule: &'static str,
    pub rust_name: &'static str,
    pub label: &'static str,
    pub inputs: &'static [(&'static str, Shape)],
    pub outputs: &'static [Shape],
}

/// In a buffer each column takes one `Vec4u`, and an `f16` is the `f32` of the same value.
#[derive(Clone, Copy)]
pub struct Shape {
    pub scalar: Scalar,
    pub columns: usize,
    pub rows: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Scalar {
    F32,
    F16,
    I32,
    U32,
    Bool,
}

#[derive(Clone, Copy)]
pub struct Texture {
    pub kind: TextureKind,
    pub dimension: wgpu::TextureViewDimension,
    pub format: wgpu::TextureFormat,
    pub has_levels: bool,
    /// Whether the sampler `s` is a filtering one.
    pub filtering: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum TextureKind {
    Sampled,
    Multisampled,
    Storage(wgpu::StorageTextureAccess),
    External,
}

/// All that a batch reads and writes. Each invocation has its own stretch of both buffers.
#[derive(Clone)]
pub struct Run {
    /// Counts the runs of a batch from 0.
    pub round: usize,
    pub input: Vec<Vec4u>,
    pub output: Vec<Vec4u>,
    pub image: Image,
    pub sampler: SamplerOptions,
    pub compare: CompareFunction,
    pub subgroup_size: u32,
}

pub fn atomics<T: Integer + ShaderScalar>() -> [Atomic<T>; CASES] {
    std::array::from_fn(|_| Atomic::default())
}

impl Shape {
    pub const fn new(scalar: Scalar, columns: usize, rows: usize) -> Self {
        Self {
            scalar,
            columns,
            rows,
        }
    }

    /// Takes a value's components, column after column, from the front of `slots`.
    pub fn take(self, slots: &mut impl Iterator<Item = Vec4u>) -> Vec<f64> {
        let columns = slots.take(self.columns);
        let bits = columns.flat_map(|slot| slot.to_array().into_iter().take(self.rows));
        bits.map(|bits| self.scalar.decode(bits)).collect()
    }
}

/// An `f64` holds any value of any scalar exactly.
impl Scalar {
    pub fn is_float(self) -> bool {
        matches!(self, Self::F32 | Self::F16)
    }

    pub fn decode(self, bits: u32) -> f64 {
        match self {
            Self::F32 | Self::F16 => f32::from_bits(bits).into(),
            Self::I32 => bits.cast_signed().into(),
            Self::U32 | Self::Bool => bits.into(),
        }
    }

    /// Rounds a float and wraps an integer.
    pub fn encode(self, value: f64) -> u32 {
        match self {
            Self::F32 => (value as f32).to_bits(),
            Self::F16 => f16::from_f64(value).to_f32().to_bits(),
            Self::I32 | Self::U32 => value as i64 as u32,
            Self::Bool => (value as i64 & 1) as u32,
        }
    }

    /// The step from 1 to the next value, the least normal value, and the greatest.
    pub fn limits(self) -> [f64; 3] {
        match self {
            Self::F16 => [f16::EPSILON, f16::MIN_POSITIVE, f16::MAX].map(f64::from),
            _ => [f32::EPSILON, f32::MIN_POSITIVE, f32::MAX].map(f64::from),
        }
    }
}
