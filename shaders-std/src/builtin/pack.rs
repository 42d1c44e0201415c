//! Several small numbers in one `u32`. The first component is always in the lowest bits.

#[cfg(feature = "prelude")]
use crate::num::{Integer, Scalar, Vector};
#[cfg(feature = "prelude")]
use crate::prelude::{Vec2h, Vec2i, Vec2u, bitcast, dot, extract_bits, f16, insert_bits};
use crate::vector::{Vec2f, Vec4f, Vec4i, Vec4u};

/// Packs four values from −1 to 1, clamped, as signed bytes, with `x` lowest.
#[cfg_attr(ferroshade_gpu, intrinsic(pack4x8snorm))]
#[inline]
#[must_use]
pub fn pack4x8snorm(v: Vec4f) -> u32 {
    pack(v.map(|c| quantize(c, -1.0, 127.0)))
}

/// Packs four values from 0 to 1, clamped, as bytes, with `x` lowest.
#[cfg_attr(ferroshade_gpu, intrinsic(pack4x8unorm))]
#[inline]
#[must_use]
pub fn pack4x8unorm(v: Vec4f) -> u32 {
    pack(v.map(|c| quantize(c, 0.0, 255.0)))
}

/// Packs two values from −1 to 1, clamped, as signed 16-bit integers, with `x` lowest.
#[cfg_attr(ferroshade_gpu, intrinsic(pack2x16snorm))]
#[inline]
#[must_use]
pub fn pack2x16snorm(v: Vec2f) -> u32 {
    pack(v.map(|c| quantize(c, -1.0, 32767.0)))
}

/// Packs two values from 0 to 1, clamped, as 16-bit integers, with `x` lowest.
#[cfg_attr(ferroshade_gpu, intrinsic(pack2x16unorm))]
#[inline]
#[must_use]
pub fn pack2x16unorm(v: Vec2f) -> u32 {
    pack(v.map(|c| quantize(c, 0.0, 65535.0)))
}

/// Packs two values as `f16`, with `x` lowest, without needing `f16` support.
///
/// GPUs differ beyond the range of `f16`.
#[cfg_attr(ferroshade_gpu, intrinsic(pack2x16float))]
#[inline]
#[must_use]
pub fn pack2x16float(v: Vec2f) -> u32 {
    bitcast(v.cast::<f16>())
}

/// Packs the lowest byte of each component, with `x` lowest.
#[doc(alias = "pack4xI8")]
#[cfg_attr(ferroshade_gpu, intrinsic(pack4xI8))]
#[inline]
#[must_use]
pub fn pack4x_i8(v: Vec4i) -> u32 {
    pack(v)
}

/// Packs the lowest byte of each component, with `x` lowest.
#[doc(alias = "pack4xU8")]
#[cfg_attr(ferroshade_gpu, intrinsic(pack4xU8))]
#[inline]
#[must_use]
pub fn pack4x_u8(v: Vec4u) -> u32 {
    pack(v)
}

/// Packs four values from −128 to 127, clamped, as signed bytes, with `x` lowest.
#[doc(alias = "pack4xI8Clamp")]
#[cfg_attr(ferroshade_gpu, intrinsic(pack4xI8Clamp))]
#[inline]
#[must_use]
pub fn pack4x_i8_clamp(v: Vec4i) -> u32 {
    pack(v.map(|c| c.clamp(-128, 127)))
}

/// Packs four values from 0 to 255, clamped, as bytes, with `x` lowest.
#[doc(alias = "pack4xU8Clamp")]
#[cfg_attr(ferroshade_gpu, intrinsic(pack4xU8Clamp))]
#[inline]
#[must_use]
pub fn pack4x_u8_clamp(v: Vec4u) -> u32 {
    pack(v.map(|c| c.min(255)))
}

/// Reads four signed bytes, lowest first, as values from −1 to 1.
#[cfg_attr(ferroshade_gpu, intrinsic(unpack4x8snorm))]
#[inline]
#[must_use]
pub fn unpack4x8snorm(bits: u32) -> Vec4f {
    (unpack4x_i8(bits).as_vec4() / 127.0).max(Vec4f::NEG_ONE)
}

/// Reads four bytes, lowest first, as values from 0 to 1.
#[cfg_attr(ferroshade_gpu, intrinsic(unpack4x8unorm))]
#[inline]
#[must_use]
pub fn unpack4x8unorm(bits: u32) -> Vec4f {
    unpack4x_u8(bits).as_vec4() / 255.0
}

/// Reads two signed 16-bit integers, lowest first, as values from −1 to 1.
#[cfg_attr(ferroshade_gpu, intrinsic(unpack2x16snorm))]
#[inline]
#[must_use]
pub fn unpack2x16snorm(bits: u32) -> Vec2f {
    (unpack::<Vec2i>(bits).as_vec2() / 32767.0).max(Vec2f::NEG_ONE)
}

/// Reads two 16-bit integers, lowest first, as values from 0 to 1.
#[cfg_attr(ferroshade_gpu, intrinsic(unpack2x16unorm))]
#[inline]
#[must_use]
pub fn unpack2x16unorm(bits: u32) -> Vec2f {
    unpack::<Vec2u>(bits).as_vec2() / 65535.0
}

/// Reads two `f16`, lowest first, without needing `f16` support.
#[cfg_attr(ferroshade_gpu, intrinsic(unpack2x16float))]
#[inline]
#[must_use]
pub fn unpack2x16float(bits: u32) -> Vec2f {
    bitcast::<Vec2h>(bits).cast()
}

/// Reads four signed bytes, lowest first.
#[doc(alias = "unpack4xI8")]
#[cfg_attr(ferroshade_gpu, intrinsic(unpack4xI8))]
#[inline]
#[must_use]
pub fn unpack4x_i8(bits: u32) -> Vec4i {
    unpack(bits)
}

/// Reads four bytes, lowest first.
#[doc(alias = "unpack4xU8")]
#[cfg_attr(ferroshade_gpu, intrinsic(unpack4xU8))]
#[inline]
#[must_use]
pub fn unpack4x_u8(bits: u32) -> Vec4u {
    unpack(bits)
}

/// The dot product of two vectors of four signed bytes.
#[doc(alias = "dot4I8Packed")]
#[cfg_attr(ferroshade_gpu, intrinsic(dot4I8Packed))]
#[inline]
#[must_use]
pub fn dot4_i8_packed(a: u32, b: u32) -> i32 {
    dot(unpack4x_i8(a), unpack4x_i8(b))
}

/// The dot product of two vectors of four bytes.
#[doc(alias = "dot4U8Packed")]
#[cfg_attr(ferroshade_gpu, intrinsic(dot4U8Packed))]
#[inline]
#[must_use]
pub fn dot4_u8_packed(a: u32, b: u32) -> u32 {
    dot(unpack4x_u8(a), unpack4x_u8(b))
}

#[cfg(feature = "prelude")]
#[inline]
fn quantize(value: f32, least: f32, scale: f32) -> i32 {
    (0.5 + scale * value.clamp(least, 1.0)).floor() as i32
}

#[cfg(feature = "prelude")]
#[inline]
fn pack<V: Vector>(v: V) -> u32 {
    let width = 32 / V::COMPONENTS as u32;
    (0..V::COMPONENTS).fold(0, |bits, i| {
        insert_bits(bits, v[i].cpu_bits(), i as u32 * width, width)
    })
}

#[cfg(feature = "prelude")]
#[inline]
fn unpack<V: Vector<Scalar: Integer>>(bits: u32) -> V {
    let width = 32 / V::COMPONENTS as u32;
    V::cpu_from_fn(|i| extract_bits(V::Scalar::cpu_from_bits(bits), i as u32 * width, width))
}
