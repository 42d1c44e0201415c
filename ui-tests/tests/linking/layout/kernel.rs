use super::*;

#[shader]
#[compute(workgroup_size(64))]
pub fn measure(
    #[builtin(global_invocation_index)] i: usize,
    #[storage] discs: &[Disc],
    #[storage] areas: &mut [f32],
) {
    if let Some(disc) = discs.get(i) {
        areas[i] = disc.grown(1.0).area() + square!(disc.radius) + E;
    }
}
