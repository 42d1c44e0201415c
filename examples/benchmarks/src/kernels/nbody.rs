//! The pull of all other bodies on each body.

use ferroshade::prelude::*;

use super::{Kernel, Output, floats, storage};

const BODIES: u32 = 512;

#[shader]
struct Body {
    position: Vec3f,
    mass: f32,
}

#[shader]
#[compute(workgroup_size(64))]
fn attract(
    #[builtin(global_invocation_index)] i: usize,
    #[storage] bodies: &[Body],
    #[storage] pulls: &mut [Vec3f],
) {
    let Some(body) = bodies.get(i) else { return };
    let position = body.position;
    pulls[i] = bodies
        .iter()
        .enumerate()
        .filter(|&(j, _)| j != i)
        .map(|(_, other)| {
            let offset = other.position - position;
            let nearness = inverse_sqrt(offset.length_squared() + 0.01);
            offset * (other.mass * nearness.powi(3))
        })
        .sum();
}

pub(super) fn kernel() -> Kernel {
    Kernel {
        name: "n-body",
        ours: attract::WGSL,
        by_hand: include_str!("nbody.wgsl"),
        inputs: vec![storage(&floats(BODIES * 4))],
        output: Output::Floats(vec![0.0; BODIES as usize * 4]),
        workgroups: [BODIES / 64, 1],
    }
}
