use ferroshade::prelude::*;

use crate::hash;

/// The slope at a corner of the lattice. It is private, and still reaches the caller's shader.
fn gradient(corner: Vec3i) -> Vec3f {
    let bits = hash(hash(hash(corner.x as u32) ^ corner.y as u32) ^ corner.z as u32);
    unpack4x8snorm(bits).xyz()
}

/// Smooth noise between about -1 and 1, with features one unit across.
pub fn gradient_noise(point: Vec3f) -> f32 {
    let cell = point.floor();
    let (lowest, inside) = (cell.as_ivec3(), point - cell);
    let blend = inside * inside * (3.0 - 2.0 * inside);
    let corner = |x, y, z| {
        let step = vec3(x, y, z);
        gradient(lowest + step).dot(inside - step.as_vec3())
    };
    let edge = |y, z| mix(corner(0, y, z), corner(1, y, z), blend.x);
    let face = |z| mix(edge(0, z), edge(1, z), blend.y);
    mix(face(0), face(1), blend.z)
}

/// Layers of [`gradient_noise`], each twice as fine and half as strong as the one before.
pub fn fractal_noise(point: Vec3f, octaves: u32) -> f32 {
    (0..octaves)
        .map(|octave| (1 << octave) as f32)
        .map(|scale| gradient_noise(point * scale + scale) / scale)
        .sum()
}
