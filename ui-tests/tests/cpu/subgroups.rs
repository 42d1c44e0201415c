//! Subgroups of each size. The built-in tests compare every operation with the GPU's.

use ferroshade::cpu::Options;
use ferroshade::prelude::*;

use crate::support::{agreed, numbers};

#[shader]
mod shaders {
    use ferroshade::prelude::*;

    #[compute(workgroup_size(200))]
    pub fn survey(
        #[builtin(local_invocation_index)] i: usize,
        #[builtin(subgroup_invocation_id)] lane: u32,
        #[builtin(subgroup_id)] subgroup: u32,
        #[builtin(subgroup_size)] size: u32,
        #[builtin(num_subgroups)] count: u32,
        #[storage] input: &[u32],
        #[storage] rows: &mut [[u32; 10]],
    ) {
        let x = input[i];
        let votes = count_one_bits(subgroup_ballot(x % 2 == 1)).element_sum();
        let (sum, before, first) = (
            subgroup_add(x),
            subgroup_exclusive_add(x),
            subgroup_broadcast_first(x),
        );
        rows[i] = [
            lane,
            subgroup,
            size,
            count,
            sum,
            before,
            first,
            votes,
            subgroup_shuffle_xor(x, 3),
            quad_broadcast(x, 2),
        ];
    }

    /// Its result does not depend on the size of a subgroup.
    #[compute(workgroup_size(64))]
    pub fn total(
        #[builtin(local_invocation_index)] i: usize,
        #[builtin(subgroup_id)] subgroup: usize,
        #[workgroup] sums: &mut [u32; 16],
        #[storage] data: &mut [u32],
    ) {
        let sum = subgroup_add(data[i]);
        if subgroup_elect() {
            sums[subgroup] = sum;
        }
        workgroup_barrier();
        data[i] = sums.iter().sum();
    }

    #[compute(workgroup_size(4))]
    #[diagnostic_off(subgroup_uniformity)]
    pub fn odd_only(#[builtin(local_invocation_index)] i: usize, #[storage] data: &mut [u32]) {
        if i % 2 == 1 {
            data[i] = subgroup_inclusive_add(data[i]);
        }
    }
}

use shaders::{odd_only, survey, total};

#[test]
fn every_size_with_a_last_subgroup_that_is_not_full() {
    let input = &numbers(200);
    for size in [4, 8, 16, 32, 64, 128] {
        let mut rows = vec![[0; 10]; 200];
        let options = Options::new().subgroup_size(size as u32).checked(true);
        survey::cpu_with(
            survey::CpuBindings {
                input,
                rows: &mut rows,
            },
            200,
            options,
        )
        .unwrap();
        for (i, row) in rows.iter().enumerate() {
            let (lane, members) = (i % size, input.chunks(size).nth(i / size).unwrap());
            assert_eq!(
                row[..4],
                [lane, i / size, size, 200usize.div_ceil(size)].map(|n| n as u32)
            );
            let odd = members.iter().map(|x| x % 2).sum();
            let sums = [members.iter().sum(), members[..lane].iter().sum()];
            assert_eq!(
                row[4..],
                [
                    sums[0],
                    sums[1],
                    members[0],
                    odd,
                    input[i ^ 3],
                    input[i / 4 * 4 + 2]
                ]
            );
        }
    }
}

#[test]
fn a_reduction_by_subgroups_and_a_barrier() {
    let input = numbers(64);
    assert_eq!(
        agreed!(total, input.clone(), 64),
        [input.iter().sum::<u32>(); 64]
    );
}

#[test]
fn invocations_that_have_returned_are_inactive() {
    assert_eq!(agreed!(odd_only, vec![1, 2, 3, 4], 4), [1, 2, 3, 6]);
}
