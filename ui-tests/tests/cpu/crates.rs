//! Barriers and races in other modules and crates.

use ferroshade::prelude::*;
use ferroshade_test_collectives::{self as library, Queue, scan as running};

use crate::support::{agreed, failure};

#[shader]
fn twice(tile: &mut [u32; 4], lane: usize) {
    running(tile, lane);
    library::scan::<4>(tile, lane);
}

#[shader]
#[compute(workgroup_size(4))]
fn scan_twice(
    #[builtin(local_invocation_index)] lane: usize,
    #[workgroup] tile: &mut [u32; 4],
    #[storage] data: &mut [u32],
) {
    tile[lane] = data[lane];
    workgroup_barrier();
    twice(tile, lane);
    data[lane] = tile[lane];
}

#[test]
fn a_generic_function_of_another_crate() {
    assert_eq!(agreed!(scan_twice, vec![1, 1, 1, 1], 4), [1, 3, 6, 10]);
}

#[shader]
#[compute(workgroup_size(8))]
fn pass_on(
    #[builtin(local_invocation_index)] lane: usize,
    #[workgroup] queue: &mut Queue<u32>,
    #[storage] data: &mut [u32],
) {
    let once = queue.pass(lane, data[lane]);
    data[lane] = Queue::pass(queue, lane, once);
}

#[test]
fn a_method_of_another_crate() {
    assert_eq!(
        agreed!(pass_on, (0..8).collect(), 8),
        [6, 7, 0, 1, 2, 3, 4, 5]
    );
}

#[test]
fn an_entry_point_of_another_crate() {
    assert_eq!(
        agreed!(library::running_sums, vec![2; 8], 8),
        [2, 4, 6, 8, 10, 12, 14, 16]
    );
}

#[shader]
#[compute(workgroup_size(4))]
fn racing(#[builtin(local_invocation_index)] lane: usize, #[storage] data: &mut [u32]) {
    library::shift(&mut data[2..], lane);
}

#[test]
fn a_race_in_another_crate_has_that_crates_line() {
    let report = failure(racing::cpu_checked(
        racing::CpuBindings { data: &mut [0; 6] },
        4,
    ));
    let race = report.race().unwrap();
    assert_eq!(
        (race.parameter.as_str(), &race.element[..]),
        ("data", &[3][..])
    );
    for access in [race.first, race.second] {
        assert!(access.location.file().ends_with("lib.rs"), "{report}");
        assert_eq!(access.location.line(), library::SHIFT_LINE);
    }
}

#[test]
fn optimised_code_reads_again_after_a_barrier() {
    assert_eq!(library::changes_seen().unwrap(), [10, 10]);
}
