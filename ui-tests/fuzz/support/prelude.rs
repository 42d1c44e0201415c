// The part of the prelude that programs use, for rustc. It is written apart from the real one, so
// that it is an independent reference and needs no crate.

use std::ops::{Add, BitXor, Index, IndexMut, Mul, Neg, Sub};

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

#[derive(Clone, Copy, PartialEq)]
pub struct Vec2f {
    pub x: f32,
    pub y: f32,
}

pub const fn vec2(x: f32, y: f32) -> Vec2f {
    Vec2f { x, y }
}

impl Vec2f {
    pub fn dot(self, other: Self) -> f32 {
        self.x * other.x + self.y * other.y
    }
    pub fn yx(self) -> Self {
        vec2(self.y, self.x)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub struct Mat2x2f {
    pub x_axis: Vec2f,
    pub y_axis: Vec2f,
}

pub const fn mat2x2(x_axis: Vec2f, y_axis: Vec2f) -> Mat2x2f {
    Mat2x2f { x_axis, y_axis }
}

impl Mat2x2f {
    pub fn row(self, index: usize) -> Vec2f {
        vec2(self.x_axis[index], self.y_axis[index])
    }
    pub fn transpose(self) -> Self {
        mat2x2(self.row(0), self.row(1))
    }
    pub fn determinant(self) -> f32 {
        self[0].x * self[1].y - self[0].y * self[1].x
    }
}

/// Programs keep to values that an `f16` holds exactly, so nothing is rounded.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
#[allow(non_camel_case_types)]
pub struct f16(f32);

impl f16 {
    pub const fn from_f32(x: f32) -> Self {
        f16(x)
    }
    pub const fn to_f32(self) -> f32 {
        self.0
    }
    pub fn clamp(self, low: Self, high: Self) -> Self {
        f16(self.0.clamp(low.0, high.0))
    }
}

impl Neg for f16 {
    type Output = Self;

    fn neg(self) -> Self {
        f16(-self.0)
    }
}

macro_rules! operators {
    ($($Trait:ident $name:ident($a:ident: $A:ty, $b:ident: $B:ty) -> $Output:ty = $value:expr;)*) => {$(
        impl $Trait<$B> for $A {
            type Output = $Output;

            fn $name(self, $b: $B) -> $Output {
                let $a = self;
                $value
            }
        }
    )*};
}

operators! {
    Add add(a: f16, b: f16) -> f16 = f16(a.0 + b.0);
    Sub sub(a: f16, b: f16) -> f16 = f16(a.0 - b.0);
    Mul mul(a: f16, b: f16) -> f16 = f16(a.0 * b.0);
    Sub sub(a: Vec2f, b: Vec2f) -> Vec2f = vec2(a.x - b.x, a.y - b.y);
    Mul mul(v: Vec2f, s: f32) -> Vec2f = vec2(v.x * s, v.y * s);
    Mul mul(v: Vec2f, m: Mat2x2f) -> Vec2f = vec2(v.dot(m[0]), v.dot(m[1]));
    Mul mul(m: Mat2x2f, v: Vec2f) -> Vec2f = v * m.transpose();
    Mul mul(m: Mat2x2f, s: f32) -> Mat2x2f = mat2x2(m[0] * s, m[1] * s);
    Mul mul(a: Mat2x2f, b: Mat2x2f) -> Mat2x2f = mat2x2(a * b[0], a * b[1]);
    Sub sub(a: Mat2x2f, b: Mat2x2f) -> Mat2x2f = mat2x2(a[0] - b[0], a[1] - b[1]);
}

macro_rules! pairs {
    ($($Pair:ident: $Part:ty, $first:ident, $second:ident;)*) => {$(
        impl Index<usize> for $Pair {
            type Output = $Part;

            fn index(&self, index: usize) -> &$Part {
                [&self.$first, &self.$second][index]
            }
        }

        impl IndexMut<usize> for $Pair {
            fn index_mut(&mut self, index: usize) -> &mut $Part {
                [&mut self.$first, &mut self.$second].into_iter().nth(index).unwrap()
            }
        }
    )*};
}

pairs! {
    Vec2f: f32, x, y;
    Mat2x2f: Vec2f, x_axis, y_axis;
}
