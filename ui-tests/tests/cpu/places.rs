//! References into shared memory stay references, and the calls that take them stay uniform.

use ferroshade::prelude::*;

use crate::support::{agreed, gpu};

#[shader]
mod shaders {
    use ferroshade::prelude::*;

    fn last(tile: &[u32; 64]) -> u32 {
        let [_, rest @ ..] = tile;
        workgroup_barrier();
        rest[62]
    }

    #[compute(workgroup_size(64))]
    pub fn rest_across_a_barrier(
        #[builtin(local_invocation_index)] i: usize,
        #[workgroup] tile: &mut [u32; 64],
        #[storage] data: &mut [u32],
    ) {
        tile[i] = data[i] + i as u32;
        data[i] = last(tile);
    }

    #[compute(workgroup_size(1))]
    pub fn exchange_in_a_chosen_atomic(
        #[workgroup] first: &Atomic<u32>,
        #[workgroup] second: &Atomic<u32>,
        #[storage] data: &mut [u32],
    ) {
        atomic_store(second, 5);
        let chosen = if data[0] == 0 { first } else { second };
        let result = atomic_compare_exchange_weak(chosen, 4, 9);
        data[0] = result.old_value * 10 + u32::from(result.exchanged);
    }

    #[compute(workgroup_size(1))]
    pub fn exchanges_in_an_unrolled_loop(
        #[workgroup] counts: &[Atomic<u32>; 3],
        #[storage] data: &mut [u32],
    ) {
        for step in [1, 2, 3] {
            let [_, rest @ ..] = counts;
            let chosen = rest[..].get(data[0] as usize).unwrap_or(&counts[0]);
            data[step] = atomic_compare_exchange_weak(chosen, 100, 9).old_value;
            atomic_add(chosen, step as u32);
            let parts = frexp(data[step] as f32 + 8.0);
            data[step] += parts.exp as u32 * 100;
        }
    }

    fn entry_of(table: &[u32; 4], i: usize) -> u32 {
        let mut sum = 0;
        for entry in &table[i..] {
            sum += entry
        }
        sum
    }

    #[compute(workgroup_size(4))]
    pub fn reading_call_in_a_branch(
        #[builtin(local_invocation_index)] i: usize,
        #[builtin(num_workgroups)] groups: Vec3u,
        #[storage] data: &mut [u32],
    ) {
        let mut table = [1, 2, 3, 4];
        table[groups.x as usize] = 5;
        if i > 1 {
            data[i] = entry_of(&table, i) + entry_of(&table, i - 1);
        }
        if table[groups.y as usize] > 3 {
            workgroup_barrier();
        }
    }

    #[compute(workgroup_size(4))]
    pub fn rest_of_atomics(
        #[builtin(local_invocation_index)] i: usize,
        #[workgroup] counts: &[Atomic<u32>; 3],
        #[storage] data: &mut [u32],
    ) {
        let [_, rest @ ..] = counts;
        atomic_add(&rest[i % 2], data[i]);
        workgroup_barrier();
        data[i] = atomic_load(&counts[i % 3]);
    }

    fn share(value: &u32, i: usize, tile: &mut [u32; 4]) -> u32 {
        tile[i] = *value;
        workgroup_barrier();
        let other = tile[3 - i];
        workgroup_barrier();
        other
    }

    fn exchange(value: &mut u32, i: usize, tile: &mut [u32; 4]) {
        *value = share(value, i, tile);
    }

    #[compute(workgroup_size(4))]
    pub fn chosen_arguments(
        #[builtin(local_invocation_index)] i: usize,
        #[workgroup] tile: &mut [u32; 4],
        #[storage] data: &mut [u32],
    ) {
        let own = [data[i], 1];
        let (mut even, mut odd) = (share(own.get(i).unwrap_or(&7), i, tile), 100);
        exchange(if i & 1 == 0 { &mut even } else { &mut odd }, i, tile);
        data[i] = even * 1000 + odd;
    }

    #[bind_group]
    pub struct Pair<'a> {
        #[storage]
        pub left: &'a mut [u32],
        #[storage]
        pub right: &'a mut [u32],
    }

    #[compute(workgroup_size(1))]
    pub fn reseated_group(#[group(0)] pair: &mut Pair) {
        core::mem::swap(&mut pair.left, &mut pair.right);
        pair.left[0] = 1;
        let right = core::mem::take(&mut pair.right);
        pair.right = &mut right[1..];
        pair.right[0] = pair.right.len() as u32;
    }
}

#[test]
fn a_rest_of_an_array_is_read_after_the_barrier() {
    assert_eq!(
        agreed!(shaders::rest_across_a_barrier, vec![3; 64], 64),
        [66; 64]
    );
    assert_eq!(
        agreed!(shaders::rest_of_atomics, vec![1, 2, 4, 8], 4),
        [0, 5, 10, 0]
    );
}

#[test]
fn a_call_that_waits_may_be_given_a_chosen_reference() {
    let data = agreed!(shaders::chosen_arguments, vec![2, 3, 4, 5], 4);
    assert_eq!(data, [100_100, 7001, 100_100, 2007]);
}

#[test]
fn the_references_in_a_bind_group_can_be_assigned() {
    use shaders::{PairBindings, reseated_group as entry};
    let [mut left, mut right] = [[0; 3]; 2].map(|zeros| gpu().storage(&zeros).unwrap());
    let bindings = PairBindings {
        left: &mut left,
        right: &mut right,
    };
    let pair = &gpu().bind_group(bindings).unwrap();
    entry::pipeline(gpu())
        .unwrap()
        .run(entry::Bindings { pair }, 1)
        .unwrap();
    assert_eq!(
        [left, right].map(|buffer| buffer.read().unwrap()),
        [[0, 2, 0], [1, 0, 0]]
    );
}

#[test]
fn a_chosen_atomic_gives_both_parts_of_an_exchange() {
    assert_eq!(
        agreed!(shaders::exchange_in_a_chosen_atomic, vec![1], 1),
        [50]
    );
}

#[test]
fn results_of_wgsl_s_own_structs_outlast_unrolling() {
    let data = agreed!(shaders::exchanges_in_an_unrolled_loop, vec![1, 0, 0, 0], 1);
    assert_eq!(data, [1, 400, 401, 403]);
}

#[test]
fn a_call_that_only_reads_a_variable_leaves_it_uniform() {
    let data = agreed!(shaders::reading_call_in_a_branch, vec![0; 4], 4);
    assert_eq!(data, [0, 0, 19, 11]);
}
