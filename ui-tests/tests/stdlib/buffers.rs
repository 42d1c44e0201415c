//! The library on shared memory: loops that hold a barrier stay uniform, and buffers are changed in
//! place.

use ferroshade_ui_tests::gpu::{self, Binding};
use ferroshade_ui_tests::tint;

#[ferroshade::shader]
mod kernels {
    use core::iter::successors;
    use ferroshade::prelude::*;

    /// For each tile of 16 values: their sum, and then how many are less than each.
    #[compute(workgroup_size(16))]
    pub fn tiles(
        #[builtin(local_invocation_index)] lane: usize,
        #[storage] values: &[u32],
        #[storage] out: &mut [u32],
        #[workgroup] tile: &mut [u32; 16],
    ) {
        for (chunk, start) in values.chunks(16).zip((0..).step_by(17)) {
            let own = chunk.get(lane).copied().unwrap_or_default();
            tile[lane] = own;
            workgroup_barrier();
            out[start + 1 + lane] = tile.iter().filter(|&&other| other < own).count() as u32;
            for stride in successors(Some(8), |&stride| (stride > 1).then(|| stride / 2)) {
                workgroup_barrier();
                if lane < stride {
                    tile[lane] += tile[lane + stride];
                }
            }
            if lane == 0 {
                out[start] = tile[0];
            }
            workgroup_barrier();
        }
    }

    /// Each invocation sorts its own row by last digit.
    #[compute(workgroup_size(4))]
    pub fn rows(#[builtin(local_invocation_index)] lane: usize, #[storage] values: &mut [u32]) {
        if let Some(row) = values.chunks_mut(90).nth(lane) {
            row.sort_by_key(|value| value % 10);
        }
    }
}

fn values(count: u32) -> Vec<u32> {
    (0..count).map(|i| i * 7919 % 1009).collect()
}

#[test]
fn iterators_may_drive_barriers() {
    let values = values(40);
    let mut expected = Vec::new();
    for chunk in values.chunks(16) {
        let mut tile = chunk.to_vec();
        tile.resize(16, 0);
        expected.push(tile.iter().sum());
        expected.extend(
            tile.iter()
                .map(|own| tile.iter().filter(|other| *other < own).count() as u32),
        );
    }
    let mut out = vec![0; expected.len()];
    let bindings = &mut [Binding::Read(&values), Binding::ReadWrite(&mut out)];
    gpu::dispatch(kernels::tiles::WGSL, bindings, [1, 1, 1]).unwrap();
    assert_eq!(out, expected);
    tint::assert_accepts(kernels::tiles::WGSL_WEB);
}

#[test]
fn a_buffer_is_sorted_in_place() {
    let (mut got, mut expected) = (values(200), values(200));
    expected
        .chunks_mut(90)
        .for_each(|row| row.sort_by_key(|value| value % 10));
    gpu::dispatch(
        kernels::rows::WGSL,
        &mut [Binding::ReadWrite(&mut got)],
        [1, 1, 1],
    )
    .unwrap();
    assert_eq!(got, expected);
    tint::assert_accepts(kernels::rows::WGSL_WEB);
}
