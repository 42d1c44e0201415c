//! Every kind of parameter gets the value that it has on a GPU.

use ferroshade::cpu::Options;
use ferroshade::prelude::*;

use crate::support::{agreed, failure};

#[allow(dead_code, reason = "only its shader is used")]
#[path = "../../../examples/src/bin/saxpy.rs"]
mod example;

use example::saxpy;

#[test]
fn a_kernel_with_no_barrier() {
    let (a, x, mut y) = (&2.0, &[1.0, 2.0, 3.0], [10.0, 20.0, 30.0]);
    saxpy::cpu(saxpy::CpuBindings { a, x, y: &mut y }, 3).unwrap();
    assert_eq!(y, [12.0, 24.0, 36.0]);
    saxpy::cpu_checked(saxpy::CpuBindings { a, x, y: &mut y }, 3).unwrap();
    assert_eq!(y, [14.0, 28.0, 42.0]);
    saxpy::cpu(saxpy::CpuBindings { a, x, y: &mut y }, 0).unwrap();
    saxpy::cpu_checked(saxpy::CpuBindings { a, x, y: &mut y }, [5, 0]).unwrap();
    saxpy::cpu_checked(
        saxpy::CpuBindings {
            a,
            x: &[],
            y: &mut [],
        },
        3,
    )
    .unwrap();
    assert_eq!(y, [14.0, 28.0, 42.0]);
}

#[shader]
mod ids {
    use ferroshade::prelude::*;

    pub struct Place {
        #[builtin(workgroup_id)]
        group: Vec3u,
        #[builtin(local_invocation_index)]
        lane: u32,
    }

    fn digits(v: Vec3u) -> u32 {
        v.x + 100 * v.y + 10_000 * v.z
    }

    #[compute(workgroup_size(3, 2, 2))]
    pub fn record(
        #[builtin(global_invocation_index)] i: usize,
        #[builtin(global_invocation_id)] global: Vec3u,
        #[builtin(local_invocation_id)] local: Vec3u,
        #[builtin(num_workgroups)] groups: Vec3u,
        #[builtin(workgroup_index)] index: u32,
        place: Place,
        #[storage] data: &mut [u32],
    ) {
        let row = [
            digits(global),
            digits(local),
            digits(groups),
            digits(place.group),
            place.lane,
            index,
        ];
        data[6 * i..6 * i + 6].copy_from_slice(&row);
    }
}

#[test]
fn built_in_values_in_three_dimensions() {
    let data = agreed!(ids::record, vec![0; 6 * 6 * 6 * 4], [4, 5, 3]);
    assert_eq!(
        data[data.len() - 6..],
        [30_505, 10_102, 20_302, 10_201, 11, 11]
    );
}

#[shader]
#[compute(workgroup_size(width))]
fn tuned(
    #[builtin(global_invocation_index)] i: usize,
    #[builtin(local_invocation_index)] lane: u32,
    #[overridable(default = 2)] width: u32,
    #[overridable(default = false)] doubles: bool,
    #[immediate] offset: &u32,
    #[storage] data: &mut [u32],
) {
    data[i] = (lane + 10 * width + offset) << u32::from(doubles);
}

#[test]
fn overridable_constants_and_immediates() {
    let (offset, mut data) = (&100, [0; 6]);
    tuned::cpu(
        tuned::CpuBindings {
            offset,
            data: &mut data,
        },
        3,
    )
    .unwrap();
    assert_eq!(data, [120, 121, 120, 121, 0, 0]);
    let overrides = tuned::Overrides {
        width: 3,
        doubles: true,
    };
    tuned::cpu_with(
        tuned::CpuBindings {
            offset,
            data: &mut data,
        },
        4,
        overrides,
        Options::new(),
    )
    .unwrap();
    assert_eq!(data, [260, 262, 264, 260, 262, 264]);
}

#[shader]
pub mod groups {
    use ferroshade::prelude::*;

    #[bind_group]
    pub struct Input<'a> {
        #[uniform]
        pub factor: &'a u32,
        pub image: &'a Texture2d<u32>,
    }

    #[bind_group]
    pub struct Output<'a> {
        #[storage]
        pub values: &'a mut [u32],
        #[storage]
        pub total: &'a Atomic<u32>,
    }

    #[compute(workgroup_size(4))]
    pub fn mirror(
        #[builtin(local_invocation_index)] lane: u32,
        #[group(0)] input: &Input,
        #[group(1)] output: &mut Output<'_>,
    ) {
        output.values[lane as usize] = input.factor * input.image.load(vec2(lane, 0), 0).x;
        storage_barrier();
        let opposite = output.values[3 - lane as usize];
        storage_barrier();
        output.values[lane as usize] = opposite;
        atomic_add(output.total, opposite);
    }
}

#[test]
fn bind_groups_across_barriers() {
    use groups::{Input, Output, mirror};
    let image = &Texture2d::from_texels([4, 1], &[1, 2, 3, 4].map(Vec4u::splat)).unwrap();
    let (mut values, total) = ([0; 4], Atomic::new(0));
    let input = &Input { factor: &10, image };
    let output = &mut Output {
        values: &mut values,
        total: &total,
    };
    mirror::cpu(mirror::CpuBindings { input, output }, 4).unwrap();
    mirror::cpu_checked(mirror::CpuBindings { input, output }, 4).unwrap();
    assert_eq!(
        (&*output.values, atomic_load(&total)),
        (&[40, 30, 20, 10][..], 200)
    );
    let failure = failure(mirror::cpu_checked(
        mirror::CpuBindings { input, output },
        8,
    ));
    assert_eq!(failure.race().unwrap().parameter, "output.values");
}

#[shader]
mod zeroes {
    use ferroshade::prelude::*;

    pub struct Scratch {
        pub counts: [u32; 2],
        pub best: Option<Vec2u>,
    }

    #[compute(workgroup_size(1))]
    pub fn count(
        #[builtin(workgroup_index)] group: usize,
        #[workgroup] scratch: &mut Scratch,
        #[workgroup] hits: &Atomic<u32>,
        #[storage] data: &mut [u32],
    ) {
        scratch.counts[1] += 1;
        data[group] =
            scratch.counts[1] + 10 * atomic_add(hits, 1) + 100 * u32::from(scratch.best.is_some());
        scratch.best = Some(Vec2u::ONE);
    }
}

#[test]
fn each_workgroup_starts_from_zero() {
    assert_eq!(agreed!(zeroes::count, vec![0; 3], 3), [1, 1, 1]);
}

#[test]
fn an_entry_point_in_a_function_with_awkward_names() {
    #[shader]
    #[compute(workgroup_size(2))]
    fn data(#[builtin(local_invocation_index)] r#type: usize, #[storage] data: &mut [u32]) {
        let other = data[1 - r#type];
        storage_barrier();
        data[r#type] = other;
    }
    assert_eq!(agreed!(data, vec![1, 2], 2), [2, 1]);
}

#[test]
fn threads_run_their_own_dispatches() {
    std::thread::scope(|scope| {
        for len in 1..5 {
            scope.spawn(move || {
                let mut data = vec![0; 100 * len];
                zeroes::count::cpu_checked(
                    zeroes::count::CpuBindings { data: &mut data },
                    100 * len,
                )
                .unwrap();
                assert_eq!(data, vec![1; 100 * len]);
            });
        }
    });
}
