//! The classic kernels give the GPU's results and no report, and are reported once they lose a
//! barrier or an atomic.

use ferroshade::cpu::{FailureKind, Invocation, Options};
use ferroshade::prelude::*;

use crate::support::{failure, gpu, line_of, numbers};

const CHECKED: Options = Options::new().checked(true);

fn line(mark: &str) -> u32 {
    line_of(include_str!("kernels.rs"), mark)
}

/// Each kernel leaves out the barrier whose number is `omitted`.
#[shader]
mod shaders {
    use ferroshade::prelude::*;

    fn barrier(number: u32, omitted: u32) {
        if number != omitted {
            workgroup_barrier();
        }
    }

    #[compute(workgroup_size(64))]
    pub fn reduce(
        #[builtin(global_invocation_index)] i: usize,
        #[builtin(local_invocation_index)] lane: usize,
        #[builtin(workgroup_index)] group: usize,
        #[overridable(default = 0)] omitted: u32,
        #[storage] input: &[u32],
        #[storage] sums: &mut [u32],
        #[workgroup] tile: &mut [u32; 64],
    ) {
        tile[lane] = input.get(i).copied().unwrap_or(0); // load
        barrier(1, omitted);
        for stride in [32, 16, 8, 4, 2, 1] {
            if lane < stride {
                tile[lane] += tile[lane + stride]; // add
            }
            barrier(2, omitted);
        }
        if lane == 0 {
            sums[group] = tile[0];
        }
    }

    #[compute(workgroup_size(32))]
    pub fn scan(
        #[builtin(global_invocation_index)] i: usize,
        #[builtin(local_invocation_index)] lane: usize,
        #[overridable(default = 0)] omitted: u32,
        #[storage] data: &mut [u32],
        #[workgroup] tile: &mut [u32; 32],
    ) {
        tile[lane] = data[i];
        let mut stride = 1;
        while stride < 32 {
            barrier(1, omitted);
            let earlier = if lane >= stride {
                tile[lane - stride]
            } else {
                0
            };
            barrier(2, omitted);
            tile[lane] += earlier;
            stride *= 2;
        }
        data[i] = tile[lane];
    }

    #[compute(workgroup_size(16))]
    pub fn histogram(
        #[builtin(global_invocation_index)] i: usize,
        #[builtin(local_invocation_index)] lane: usize,
        #[storage] input: &[u32],
        #[storage] bins: &[Atomic<u32>],
        #[workgroup] local: &[Atomic<u32>; 16],
    ) {
        atomic_add(&local[input[i] as usize % 16], 1);
        workgroup_barrier();
        atomic_add(&bins[lane], atomic_load(&local[lane]));
    }

    #[compute(workgroup_size(16))]
    pub fn histogram_without_atomics(
        #[builtin(global_invocation_index)] i: usize,
        #[storage] input: &[u32],
        #[storage] bins: &mut [u32],
    ) {
        bins[input[i] as usize % 16] += 1; // count
    }

    pub const SIDE: usize = 12;

    #[compute(workgroup_size(4, 4))]
    pub fn product(
        #[builtin(global_invocation_id)] global: Vec3u,
        #[builtin(local_invocation_id)] local: Vec3u,
        #[overridable(default = 0)] omitted: u32,
        #[storage] a: &[u32],
        #[storage] c: &mut [u32],
        #[workgroup] left: &mut [[u32; 4]; 4],
        #[workgroup] right: &mut [[u32; 4]; 4],
    ) {
        let (row, column) = (global.y as usize, global.x as usize);
        let (y, x) = (local.y as usize, local.x as usize);
        let mut sum = 0;
        for start in (0..SIDE).step_by(4) {
            left[y][x] = a[row * SIDE + start + x]; // fill
            right[y][x] = a[(start + y) * SIDE + column];
            barrier(1, omitted);
            sum += (0..4).map(|k| left[y][k] * right[k][x]).sum::<u32>(); // multiply
            barrier(2, omitted);
        }
        c[row * SIDE + column] = sum;
    }
}

use shaders::{SIDE, histogram, histogram_without_atomics, product, reduce, scan};

#[test]
fn reduction() {
    let input = &numbers(1000);
    let expected: Vec<u32> = input.chunks(64).map(|chunk| chunk.iter().sum()).collect();
    let run = |omitted, options| {
        let mut sums = vec![0; 16];
        let bindings = reduce::CpuBindings {
            input,
            sums: &mut sums,
        };
        reduce::cpu_with(bindings, 1000, reduce::Overrides { omitted }, options).map(|()| sums)
    };
    assert_eq!(run(0, Options::new()).unwrap(), expected);
    assert_eq!(run(0, CHECKED).unwrap(), expected);
    let (input, sums) = (
        &gpu().storage(input).unwrap(),
        &mut gpu().storage_zeroed(16).unwrap(),
    );
    reduce::pipeline(gpu())
        .unwrap()
        .run(reduce::Bindings { input, sums }, 1000)
        .unwrap();
    assert_eq!(sums.read().unwrap(), expected);

    let report = failure(run(1, CHECKED));
    let race = report.race().unwrap();
    assert_eq!(
        (report.kind(), race.parameter.as_str(), &race.element[..]),
        (FailureKind::Race, "tile", &[32][..])
    );
    assert_eq!(
        (race.first.location.line(), race.second.location.line()),
        (line("add"), line("load"))
    );
    assert!(matches!(
        race.first.invocation,
        Invocation::Compute {
            local_id: [0, 0, 0],
            ..
        }
    ));
    assert!(matches!(
        race.second.invocation,
        Invocation::Compute {
            local_id: [32, 0, 0],
            ..
        }
    ));
    let text = report.to_string();
    assert!(text.starts_with("data race on `tile[32]`"), "{text}");
    assert!(
        text.contains(&format!(
            "of workgroup [0, 0, 0]) reads it at {}:{}:",
            file!(),
            line("add")
        )),
        "{text}"
    );
    assert!(
        text.contains(&format!(
            "invocation [32, 0, 0] (local [32, 0, 0] of workgroup [0, 0, 0]) writes it at {}:{}:",
            file!(),
            line("load")
        )),
        "{text}"
    );
    assert_eq!(failure(run(2, CHECKED)).kind(), FailureKind::Race);
}

#[test]
fn prefix_sum() {
    let start = numbers(96);
    let running = |chunk: &[u32]| {
        (1..=32)
            .map(|len| chunk[..len].iter().sum())
            .collect::<Vec<u32>>()
    };
    let expected: Vec<u32> = start.chunks(32).flat_map(running).collect();
    let run = |omitted, options| {
        let mut data = start.clone();
        scan::cpu_with(
            scan::CpuBindings { data: &mut data },
            96,
            scan::Overrides { omitted },
            options,
        )
        .map(|()| data)
    };
    assert_eq!(run(0, Options::new()).unwrap(), expected);
    assert_eq!(run(0, CHECKED).unwrap(), expected);
    let data = &mut gpu().storage(&start).unwrap();
    scan::pipeline(gpu())
        .unwrap()
        .run(scan::Bindings { data }, 96)
        .unwrap();
    assert_eq!(data.read().unwrap(), expected);
    for omitted in [1, 2] {
        assert_eq!(failure(run(omitted, CHECKED)).kind(), FailureKind::Race);
    }
}

#[test]
fn histogram_of_numbers() {
    let input = &numbers(320);
    let count = |bin| input.iter().filter(|&&value| value % 16 == bin).count() as u32;
    let expected: Vec<u32> = (0..16).map(count).collect();
    for options in [Options::new(), CHECKED] {
        let bins: [Atomic<u32>; 16] = Default::default();
        histogram::cpu_with(histogram::CpuBindings { input, bins: &bins }, 320, options).unwrap();
        assert_eq!(bins.map(Atomic::into_inner), expected[..]);
    }
    let bindings = histogram_without_atomics::CpuBindings {
        input,
        bins: &mut [0; 16],
    };
    let report = failure(histogram_without_atomics::cpu_checked(bindings, 320));
    let race = report.race().unwrap();
    assert_eq!(
        (
            race.parameter.as_str(),
            race.first.writes,
            race.second.location.line()
        ),
        ("bins", true, line("count"))
    );

    let (input, bins) = (
        &gpu().storage(input).unwrap(),
        &gpu().storage_zeroed(16).unwrap(),
    );
    histogram::pipeline(gpu())
        .unwrap()
        .run(histogram::Bindings { input, bins }, 320)
        .unwrap();
    assert_eq!(bins.read().unwrap(), expected);
}

#[test]
fn tiled_matrix_product() {
    let a = &numbers(SIDE * SIDE);
    let entry = |at: usize| {
        (0..SIDE)
            .map(|k| a[at / SIDE * SIDE + k] * a[k * SIDE + at % SIDE])
            .sum()
    };
    let expected: Vec<u32> = (0..SIDE * SIDE).map(entry).collect();
    let run = |omitted, options| {
        let mut c = vec![0; SIDE * SIDE];
        product::cpu_with(
            product::CpuBindings { a, c: &mut c },
            [SIDE; 2],
            product::Overrides { omitted },
            options,
        )
        .map(|()| c)
    };
    assert_eq!(run(0, Options::new()).unwrap(), expected);
    assert_eq!(run(0, CHECKED).unwrap(), expected);
    let (a, c) = (
        &gpu().storage(a).unwrap(),
        &mut gpu().storage_zeroed(SIDE * SIDE).unwrap(),
    );
    product::pipeline(gpu())
        .unwrap()
        .run(product::Bindings { a, c }, [SIDE; 2])
        .unwrap();
    assert_eq!(c.read().unwrap(), expected);

    let report = failure(run(1, CHECKED));
    let race = report.race().unwrap();
    assert_eq!(
        (race.parameter.as_str(), &race.element[..]),
        ("left", &[0, 1][..])
    );
    assert_eq!(
        (race.first.location.line(), race.second.location.line()),
        (line("multiply"), line("fill"))
    );
    assert_eq!(failure(run(2, CHECKED)).kind(), FailureKind::Race);
}
