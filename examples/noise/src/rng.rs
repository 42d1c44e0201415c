use core::f32::consts::TAU;

use ferroshade::prelude::*;

/// Scrambles the bits of `x`. No two inputs give the same result.
pub fn hash(mut x: u32) -> u32 {
    x = (x ^ (x >> 16)).wrapping_mul(0x7feb_352d);
    x = (x ^ (x >> 15)).wrapping_mul(0x846c_a68b);
    x ^ (x >> 16)
}

/// A generator that is small enough for each invocation to have its own.
#[derive(Clone, Debug)]
pub struct Rng {
    state: u32,
}

impl Rng {
    /// Starts a sequence. Neighbouring seeds give unrelated ones.
    pub fn new(seed: u32) -> Self {
        Self { state: hash(seed) }
    }

    /// Any `u32`.
    pub fn bits(&mut self) -> u32 {
        self.state = self.state.wrapping_add(0x9e37_79b9);
        hash(self.state)
    }

    /// A number from 0 up to, but not including, 1.
    pub fn unit(&mut self) -> f32 {
        (self.bits() >> 8) as f32 / (1 << 24) as f32
    }

    /// A number between `low` and `high`.
    pub fn between(&mut self, low: f32, high: f32) -> f32 {
        low + (high - low) * self.unit()
    }

    /// A point in the unit disc.
    pub fn in_disc(&mut self) -> Vec2f {
        Vec2f::from_angle(TAU * self.unit()) * self.unit().sqrt()
    }

    /// A point on the unit sphere.
    pub fn on_sphere(&mut self) -> Vec3f {
        let z = self.between(-1.0, 1.0);
        (Vec2f::from_angle(TAU * self.unit()) * (1.0 - z * z).sqrt()).extend(z)
    }
}
