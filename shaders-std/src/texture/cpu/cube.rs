//! The faces of a cube, in the order of its layers: +x, −x, +y, −y, +z, −z.

use crate::matrix::Mat3x3f;
use crate::vector::{Vec2f, Vec3f};

/// For each face, the directions of its x axis, its y axis and its centre.
const FRAMES: [Mat3x3f; 6] = [
    Mat3x3f::from_cols(Vec3f::NEG_Z, Vec3f::NEG_Y, Vec3f::X),
    Mat3x3f::from_cols(Vec3f::Z, Vec3f::NEG_Y, Vec3f::NEG_X),
    Mat3x3f::from_cols(Vec3f::X, Vec3f::Z, Vec3f::Y),
    Mat3x3f::from_cols(Vec3f::X, Vec3f::NEG_Z, Vec3f::NEG_Y),
    Mat3x3f::from_cols(Vec3f::X, Vec3f::NEG_Y, Vec3f::Z),
    Mat3x3f::from_cols(Vec3f::NEG_X, Vec3f::NEG_Y, Vec3f::NEG_Z),
];

/// The face that `direction` points at, and the coordinates on it, from 0 to 1.
pub(super) fn project(direction: Vec3f) -> (usize, Vec2f) {
    let face = face(direction);
    let local = direction * FRAMES[face];
    (face, local.xy() / local.z * 0.5 + 0.5)
}

/// How the coordinates of [`project`] change when `direction` changes by `change`.
pub(super) fn project_change(direction: Vec3f, change: Vec3f) -> Vec2f {
    let frame = FRAMES[face(direction)];
    let (local, change) = (direction * frame, change * frame);
    (change.xy() - local.xy() * (change.z / local.z)) / local.z * 0.5
}

/// The texel of the next face that stands for one just beyond a single edge of `face`.
pub(super) fn across_edge(face: usize, texel: [i64; 2], size: u32) -> (usize, [i64; 2]) {
    // In half texels from the centre of the cube, the texel is folded down over the edge.
    let size = size as f32;
    let flat = Vec2f::from_array(texel.map(|index| (2 * index + 1) as f32 - size));
    let folded = flat
        .clamp(Vec2f::splat(-size), Vec2f::splat(size))
        .extend(size - 1.0);
    let (face, coords) = project(FRAMES[face] * folded);
    (
        face,
        (coords * size).to_array().map(|position| position as i64),
    )
}

/// The longest axis decides. In a tie z comes before y, and y before x.
fn face(direction: Vec3f) -> usize {
    let axis = 2 - direction.abs().zyx().max_position();
    2 * axis + usize::from(direction[axis] < 0.0)
}
