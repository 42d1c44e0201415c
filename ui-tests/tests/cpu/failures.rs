//! A run that cannot go on says why, where, and for which invocation.

use std::panic::catch_unwind;

use ferroshade::cpu::{FailureKind, Invocation, Options};
use ferroshade::prelude::*;

use crate::support::{failure, line_of};

fn place(mark: &str) -> String {
    format!(
        "{}:{}:",
        file!(),
        line_of(include_str!("failures.rs"), mark)
    )
}

#[shader]
mod shaders {
    use ferroshade::prelude::*;

    #[compute(workgroup_size(4))]
    pub fn copy(
        #[builtin(global_invocation_index)] i: usize,
        #[storage] from: &[u32],
        #[storage] to: &mut [u32],
    ) {
        let value = from[i]; // read
        to[i] = value; // write
    }

    fn check(tile: &[u32; 4], value: u32) {
        workgroup_barrier();
        assert!(tile[0] != value, "found {value}"); // assert
    }

    #[compute(workgroup_size(2, 2))]
    pub fn search(
        #[builtin(global_invocation_id)] id: Vec3u,
        #[uniform] wanted: &u32,
        #[workgroup] tile: &mut [u32; 4],
    ) {
        if (id.x | id.y) & 1 == 0 {
            tile[0] = *wanted;
        }
        check(tile, id.x + 10 * id.y);
        workgroup_barrier();
    }

    #[compute(workgroup_size(2))]
    pub fn in_a_closure(
        #[builtin(local_invocation_index)] lane: usize,
        #[storage] data: &mut [u32],
    ) {
        let mut step = || {
            data[lane] += 1;
            storage_barrier(); // closure's barrier
        };
        step(); // closure's call
    }

    fn put(slot: &mut u32, value: u32) {
        *slot = value;
    }

    #[compute(workgroup_size(2))]
    pub fn in_an_argument(
        #[builtin(local_invocation_index)] lane: usize,
        #[storage] data: &mut [u32],
    ) {
        put(data.get_mut(lane).unwrap(), subgroup_add(1));
    }

    pub trait Step {
        fn step(&mut self);
    }

    impl Step for [u32] {
        fn step(&mut self) {
            storage_barrier();
            self[0] = 1;
        }
    }

    #[compute(workgroup_size(2))]
    pub fn in_a_trait_method(#[storage] data: &mut [u32]) {
        data.step();
    }

    #[compute(workgroup_size(4))]
    #[diagnostic_off(subgroup_uniformity)]
    pub fn split(#[builtin(local_invocation_index)] lane: usize, #[storage] data: &mut [u32]) {
        data[lane] = if lane < 2 {
            subgroup_add(1) // one way
        } else {
            subgroup_max(1) // other way
        };
    }
}

use shaders::{copy, in_a_closure, in_a_trait_method, in_an_argument, search, split};

#[test]
fn an_index_out_of_bounds() {
    for options in [Options::new(), Options::new().checked(true)] {
        for (from, to, mark) in [(6, 8, "read"), (8, 6, "write")] {
            let (from, mut to) = (vec![1; from], vec![0; to]);
            let report = failure(copy::cpu_with(
                copy::CpuBindings {
                    from: &from,
                    to: &mut to,
                },
                6,
                options,
            ));
            assert_eq!(report.kind(), FailureKind::OutOfBounds);
            let expected = format!(
                "invocation [6, 0, 0] (local [2, 0, 0] of workgroup [1, 0, 0]) panicked at {}",
                place(mark)
            );
            assert!(report.to_string().starts_with(&expected), "{report}");
            assert!(
                report
                    .to_string()
                    .ends_with("the len is 6 but the index is 6"),
                "{report}"
            );
            assert_eq!(to[..6], [1; 6]);
        }
    }
}

#[test]
fn a_panic_while_the_others_wait() {
    let report = failure(search::cpu(search::CpuBindings { wanted: &32 }, [4, 4]));
    assert_eq!(report.kind(), FailureKind::Panic);
    let invocation = report.invocation().unwrap();
    assert!(matches!(
        invocation,
        Invocation::Compute {
            global_id: [2, 3, 0],
            workgroup_id: [1, 1, 0],
            local_id: [0, 1, 0],
            ..
        }
    ));
    assert!(
        report.to_string().contains(&place("assert")) && report.to_string().ends_with("found 32"),
        "{report}"
    );
    search::cpu(search::CpuBindings { wanted: &99 }, [4, 4]).unwrap();
}

#[test]
fn waiting_with_a_reference_that_cannot_be_renewed_is_refused() {
    let data = &mut [0; 2];
    let report = failure(in_a_closure::cpu(in_a_closure::CpuBindings { data }, 2));
    let text = report.to_string();
    assert!(
        text.contains(&place("closure's barrier")) && text.contains(&place("closure's call")),
        "{text}"
    );
    assert_eq!((report.kind(), *data), (FailureKind::Unsupported, [1, 0]));
    let report = failure(in_an_argument::cpu(in_an_argument::CpuBindings { data }, 2));
    assert_eq!(report.kind(), FailureKind::Unsupported);
    let report = failure(in_a_trait_method::cpu(
        in_a_trait_method::CpuBindings { data },
        2,
    ));
    assert_eq!(report.kind(), FailureKind::Unsupported);
}

#[test]
fn a_subgroup_that_waits_at_two_calls() {
    let report = failure(split::cpu(split::CpuBindings { data: &mut [0; 4] }, 4));
    let text = report.to_string();
    assert_eq!(report.kind(), FailureKind::Divergence);
    assert!(
        text.contains(&place("one way")) && text.contains(&place("other way")),
        "{text}"
    );
}

#[test]
fn bad_settings() {
    let run = |count: [u32; 2], options| {
        search::cpu_with(search::CpuBindings { wanted: &99 }, count, options)
    };
    let text = |result| failure(result).to_string();
    assert!(text(run([2, 2], Options::new().subgroup_size(12))).contains("power of two"));
    assert!(text(run([1 << 20, 1 << 20], Options::new())).contains("split the dispatch"));
    assert!(text(run([2, 2], Options::new().stack_size(usize::MAX))).contains("cannot have one"));
    run([2, 2], Options::new().stack_size(0)).unwrap();
    assert!(search::cpu(search::CpuBindings { wanted: &99 }, -1).is_err());
}

#[test]
fn outside_a_dispatch_the_panic_says_to_use_cpu() {
    // A dispatch that failed leaves nothing behind.
    failure(search::cpu(search::CpuBindings { wanted: &0 }, 1));
    let calls: [fn(); 5] = [
        workgroup_barrier,
        discard,
        || _ = dpdx(1.0),
        || _ = subgroup_add(1),
        || search(Vec3u::ZERO, &1, &mut [0; 4]),
    ];
    for call in calls {
        let message = catch_unwind(call)
            .unwrap_err()
            .downcast::<String>()
            .unwrap();
        assert!(
            message.contains("run the shader with its entry point's `cpu`"),
            "{message}"
        );
    }
}
