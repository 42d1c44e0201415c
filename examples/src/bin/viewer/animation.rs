//! Key frames.

use glam::{Quat, Vec4};
use gltf::animation::{Interpolation, Property};

use crate::model::Node;

/// How one property of one node changes.
pub struct Channel {
    pub node: usize,
    pub property: Property,
    pub interpolation: Interpolation,
    /// At least one, in order.
    pub times: Vec<f32>,
    /// One for each time. A spline has three: the slope before, the value, and the slope after.
    pub values: Vec<Vec4>,
}

impl Channel {
    pub fn end(&self) -> f32 {
        self.times[self.times.len() - 1]
    }

    pub fn apply(&self, node: &mut Node, time: f32) {
        let value = self.at(time);
        match self.property {
            Property::Translation => node.translation = value.truncate(),
            Property::Rotation => node.rotation = rotation(value),
            Property::Scale => node.scale = value.truncate(),
            Property::MorphTargetWeights => {}
        }
    }

    fn at(&self, time: f32) -> Vec4 {
        let passed = self.times.partition_point(|&key| key <= time);
        let (a, b) = (passed.saturating_sub(1), passed.min(self.times.len() - 1));
        let span = self.times[b] - self.times[a];
        let t = if a == b {
            0.0
        } else {
            (time - self.times[a]) / span
        };
        let values = &self.values;
        match (self.interpolation, self.property) {
            (Interpolation::Step, _) => values[a],
            (Interpolation::Linear, Property::Rotation) => {
                rotation(values[a]).slerp(rotation(values[b]), t).into()
            }
            (Interpolation::Linear, _) => values[a].lerp(values[b], t),
            (Interpolation::CubicSpline, _) => {
                let slopes = values[3 * a + 2] * (1.0 - t) - values[3 * b] * t;
                values[3 * a + 1].lerp(values[3 * b + 1], t * t * (3.0 - 2.0 * t))
                    + slopes * span * t * (1.0 - t)
            }
        }
    }
}

/// The rotation that `parts` is nearest to.
pub fn rotation(parts: Vec4) -> Quat {
    Quat::from_vec4(parts.normalize_or(Vec4::W))
}
