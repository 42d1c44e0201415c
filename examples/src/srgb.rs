//! Conversions between sRGB and linear light, for shaders and for the host.

use ferroshade::prelude::*;

/// From linear light to sRGB.
pub fn encode(linear: Vec3f) -> Vec3f {
    let linear = linear.saturate();
    let curve = 1.055 * linear.powf(1.0 / 2.4) - 0.055;
    Vec3f::select(
        linear.cmple(Vec3f::splat(0.003_130_8)),
        12.92 * linear,
        curve,
    )
}

/// From sRGB to linear light.
pub fn decode(srgb: Vec3f) -> Vec3f {
    let curve = ((srgb + 0.055) / 1.055).powf(2.4);
    Vec3f::select(srgb.cmple(Vec3f::splat(0.040_45)), srgb / 12.92, curve)
}
