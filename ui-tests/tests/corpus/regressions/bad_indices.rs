//! A bad index stays within its array, whatever lies beside that.

use ferroshade_ui_tests::gpu::{Binding, dispatch};

#[ferroshade::shader]
mod shader {
    use ferroshade::prelude::*;

    pub struct Tally {
        pub before: u32,
        pub bins: [u32; 2],
        pub between: u32,
        pub pair: Vec2u,
        pub rows: [[u32; 2]; 2],
        pub counters: [Atomic<u32>; 2],
        pub after: Vec2u,
    }

    #[compute(workgroup_size(1))]
    pub fn fields(#[uniform] &i: &usize, #[storage] tally: &mut Tally) {
        tally.bins[i] = 9;
        tally.pair[i] = 9;
        tally.rows[0][i] = 9;
        atomic_store(&tally.counters[i], 9);
    }

    pub struct List {
        pub count: u32,
        pub items: [u32],
    }

    #[compute(workgroup_size(1))]
    pub fn tail(#[uniform] &i: &usize, #[storage] list: &mut List) {
        list.items[i] = 8 + list.count;
    }

    #[derive(Clone, Copy)]
    pub struct Triple(pub u32, pub u32, pub u32);

    #[compute(workgroup_size(1))]
    pub fn elements(#[uniform] &i: &usize, #[storage] triples: &mut [Triple]) {
        triples[i].0 = 9;
    }

    pub struct Table {
        pub rows: [Vec4u; 2],
        pub secret: Vec4u,
    }

    #[compute(workgroup_size(1))]
    pub fn reads(#[uniform] &i: &usize, #[uniform] table: &Table, #[storage] out: &mut u32) {
        *out = table.rows[i].x;
    }

    #[compute(workgroup_size(1))]
    pub fn variable(#[uniform] &i: &usize, #[storage] out: &mut [u32; 2]) {
        let mut rows = [[1; 2]; 2];
        rows[0][i] = 9;
        *out = rows[i.min(1)];
    }

    #[compute(workgroup_size(8, 2))]
    pub fn in_range(
        #[builtin(local_invocation_index)] lane: usize,
        #[uniform] &i: &usize,
        #[storage] grid: &mut [[u32; 16]],
    ) {
        grid[i][lane] = grid[i][i % 16] + grid[0][(i & 7) + lane / 2];
        if i < 16 && grid[0][i] > 0 {
            for k in 0..16 {
                grid[1][i] += grid[2][15 - k] << k;
            }
        }
    }
}

/// The last two make a byte offset of 32 bits wrap around to a place nearby.
const BAD: [u32; 6] = [2, 3, 5, u32::MAX, 0x3fff_ffff, 0x1555_5556];

/// Runs `wgsl` on words that are all 1, of which only those at `allowed` may change.
#[track_caller]
fn writes_only(wgsl: &str, length: usize, allowed: &[usize]) {
    for index in BAD {
        let mut words = vec![1; length];
        let bindings = &mut [
            Binding::Uniform(&[index; 4]),
            Binding::ReadWrite(&mut words),
        ];
        dispatch(wgsl, bindings, [1; 3]).unwrap();
        let is_right = |at| words[at] == 1 || allowed.contains(&at);
        assert!(
            (0..length).all(is_right),
            "the index {index} gives {words:?}"
        );
    }
}

#[test]
fn a_write_reaches_no_other_field() {
    writes_only(shader::fields::WGSL, 14, &[1, 2, 4, 5, 6, 7, 10, 11]);
    writes_only(shader::tail::WGSL, 3, &[1, 2]);
    writes_only(shader::elements::WGSL, 6, &[0, 3]);
    writes_only(shader::variable::WGSL, 2, &[]);
}

#[test]
fn a_read_reaches_no_other_field() {
    for index in BAD {
        let (table, mut out) = ([[1; 4], [1; 4], [7; 4]], [5]);
        let bindings = &mut [
            Binding::Uniform(&[index; 4]),
            Binding::Uniform(table.as_flattened()),
            Binding::ReadWrite(&mut out),
        ];
        dispatch(shader::reads::WGSL, bindings, [1; 3]).unwrap();
        assert!(out[0] <= 1, "the index {index} gives {out:?}");
    }
}

#[test]
fn what_is_in_range_costs_nothing() {
    let wgsl = shader::in_range::WGSL;
    assert!(!wgsl.contains("min(") && !wgsl.contains("0x1f"), "{wgsl}");
}
