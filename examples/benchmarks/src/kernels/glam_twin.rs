//! One kernel of vectors, quaternions and matrices, in glam and in the prelude.

use super::{Kernel, Output, floats, storage};

const POINTS: u32 = 4096;

macro_rules! kernel {
    ($module:ident: $($import:item)*) => {
        mod $module {
            $($import)*

            #[ferroshade::shader]
            #[compute(workgroup_size(64))]
            pub fn swirl(
                #[builtin(global_invocation_index)] i: usize,
                #[storage] points: &[Vec4],
                #[storage] moved: &mut [Vec4],
            ) {
                let mut point = points[i].truncate();
                for other in &points[..32] {
                    let axis = (other.truncate() + Vec3::ONE).normalize();
                    // The two agree only on a unit quaternion, and a driver's sine may be coarse.
                    let turned = Quat::from_axis_angle(axis, other.w).normalize() * point;
                    let place = Mat4::from_cols(Vec4::X, *other * 0.1, Vec4::Z, Vec4::W);
                    let pushed = (place * turned.extend(1.0)).truncate();
                    point = turned.lerp(pushed.cross(axis), 0.1) + axis * axis.dot(point) * 0.01;
                }
                moved[i] = point.extend(point.length());
            }
        }
    };
}

kernel! { with_glam: use glam::{Mat4, Quat, Vec3, Vec4}; }
kernel! { with_prelude:
    use ferroshade::prelude::{Mat4x4f as Mat4, Vec3f as Vec3, Vec4f as Vec4};
    use ferroshade::rotation::Quatf as Quat;
}

pub(super) fn kernel() -> Kernel {
    Kernel {
        name: "swirl",
        ours: with_glam::swirl::WGSL,
        by_hand: with_prelude::swirl::WGSL,
        inputs: vec![storage(&floats(POINTS * 4))],
        output: Output::Floats(vec![0.0; POINTS as usize * 4]),
        workgroups: [POINTS / 64, 1],
    }
}
