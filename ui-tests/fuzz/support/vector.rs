// The part of the prelude that programs use, for rustc. It is written apart from the real one, so
// that it is an independent reference and needs no crate.

use std::ops::{BitXor, Index, IndexMut};

#[derive(Clone, Copy, PartialEq)]
pub struct Vec3u {
    pub x: u32,
    pub y: u32,
    pub z: u32,
}

pub const fn vec3(x: u32, y: u32, z: u32) -> Vec3u {
    Vec3u { x, y, z }
}

impl Vec3u {
    pub fn splat(n: u32) -> Self {
        vec3(n, n, n)
    }
    pub fn zxy(self) -> Self {
        vec3(self.z, self.x, self.y)
    }
    pub fn max(self, other: Self) -> Self {
        vec3(
            self.x.max(other.x),
            self.y.max(other.y),
            self.z.max(other.z),
        )
    }
}

impl BitXor for Vec3u {
    type Output = Self;

    fn bitxor(self, other: Self) -> Self {
        vec3(self.x ^ other.x, self.y ^ other.y, self.z ^ other.z)
    }
}

impl Index<usize> for Vec3u {
    type Output = u32;

    fn index(&self, lane: usize) -> &u32 {
        [&self.x, &self.y, &self.z][lane]
    }
}

impl IndexMut<usize> for Vec3u {
    fn index_mut(&mut self, lane: usize) -> &mut u32 {
        [&mut self.x, &mut self.y, &mut self.z]
            .into_iter()
            .nth(lane)
            .unwrap()
    }
}
