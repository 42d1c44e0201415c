//! Compute pipelines and dispatches.

use ferroshade::prelude::*;
use ferroshade::{Error, Gpu, StorageBuffer, wgpu};

use crate::support::{assert_fails, gpu, is_gl, plain_gpu, unless_refused};

#[allow(dead_code, reason = "only its shader is used")]
#[path = "../../../examples/src/bin/saxpy.rs"]
mod example;

pub use example::saxpy;

#[shader]
pub mod shaders {
    use ferroshade::prelude::*;

    #[compute(workgroup_size(64))]
    pub fn add_index(#[builtin(global_invocation_index)] i: usize, #[storage] x: &mut [u32]) {
        if i < x.len() {
            x[i] += i as u32;
        }
    }

    /// Has no bounds check, so that it sees every workgroup that runs.
    #[compute(workgroup_size(2))]
    pub fn visit(
        #[builtin(workgroup_index)] group: usize,
        #[builtin(local_invocation_index)] local: u32,
        #[storage] visits: &[Atomic<u32>],
    ) {
        workgroup_barrier();
        atomic_add(&visits[group], 1 + local);
    }

    #[compute(workgroup_size(1))]
    pub fn tally(#[builtin(global_invocation_index)] _i: u32, #[storage] total: &Atomic<u32>) {
        atomic_add(total, 1);
    }

    #[compute(workgroup_size(4, 2, 2))]
    pub fn extent(#[builtin(global_invocation_id)] id: Vec3u, #[storage] most: &[Atomic<u32>; 3]) {
        atomic_max(&most[0], id.x + 1);
        atomic_max(&most[1], id.y + 1);
        atomic_max(&most[2], id.z + 1);
    }

    #[compute(workgroup_size(1))]
    pub fn lengths(#[storage] a: &[Vec3f], #[storage] b: &[u32], #[storage] out: &mut [usize; 3]) {
        *out = [a.len(), b.len(), b.iter().map(|&x| x as usize + 1).sum()];
    }

    #[compute(workgroup_size(1))]
    pub fn count_halves(#[storage] halves: &[f16], #[storage] out: &mut usize) {
        *out = halves.len();
    }

    const WIDTH: usize = 4;

    #[compute(workgroup_size(width))]
    pub fn configured(
        #[builtin(global_invocation_index)] i: usize,
        #[overridable(default = WIDTH * 2)] width: usize,
        #[overridable(default = 0.5)] scale: f32,
        #[overridable(default = -1)] offset: i32,
        #[overridable(default = false)] negate: bool,
        #[storage] out: &mut [f32],
    ) {
        let value = (i % width) as f32 * scale + offset as f32;
        out[i] = if negate { -value } else { value };
    }

    #[compute(workgroup_size(1))]
    pub fn required(
        #[overridable] value: u32,
        #[overridable] _unused: f32,
        #[storage] out: &mut u32,
    ) {
        *out = value;
    }

    pub struct Step {
        pub slot: usize,
        pub value: Vec3f,
        pub twice: bool,
    }

    #[compute(workgroup_size(1))]
    pub fn store(#[immediate] step: &Step, #[storage] out: &mut [Vec3f]) {
        out[step.slot] = if step.twice {
            step.value * 2.0
        } else {
            step.value
        };
    }

    #[compute(workgroup_size(1))]
    pub fn plan(#[uniform] wanted: &u32, #[storage] args: &mut DispatchArgs) {
        *args = DispatchArgs {
            x: *wanted,
            y: 2,
            z: 1,
        };
    }

    #[compute(workgroup_size(4))]
    pub fn successor(
        #[builtin(global_invocation_index)] i: usize,
        #[storage] from: &[u32],
        #[storage] to: &mut [u32],
    ) {
        to[i] = from[i] + 1;
    }

    #[compute(workgroup_size(1))]
    pub fn pinned(
        #[storage] first: &u32,
        #[binding(group = 2, index = 7)]
        #[uniform]
        far: &u32,
        #[binding(group = 0, index = 0)]
        #[storage]
        zeroth: &u32,
        #[storage] _unused: &[f32],
        #[storage] out: &mut u32,
    ) {
        *out = first * 100 + far * 10 + zeroth;
    }
}

use shaders::*;

#[test]
fn the_first_program() -> Result<(), Error> {
    let gpu = Gpu::new()?;
    let a = gpu.uniform(&2.0)?;
    let x = gpu.storage(&[1.0, 2.0, 3.0])?;
    let mut y = gpu.storage(&[10.0, 20.0, 30.0])?;
    saxpy::pipeline(&gpu)?.run(
        saxpy::Bindings {
            a: &a,
            x: &x,
            y: &mut y,
        },
        3,
    )?;
    assert_eq!(y.read()?, [12.0, 24.0, 36.0]);
    Ok(())
}

fn extent_of(invocations: impl ferroshade::Invocations) -> Result<Vec<u32>, Error> {
    let most = &gpu().storage(&[0, 0, 0])?;
    extent::pipeline(gpu())?.run(extent::Bindings { most }, invocations)?;
    most.read()
}

#[test]
fn counts_round_up_to_whole_workgroups() -> Result<(), Error> {
    assert_eq!(extent_of(5)?, [8, 2, 2]);
    assert_eq!(extent_of(4usize)?, [4, 2, 2]);
    assert_eq!(extent_of([9u32, 3])?, [12, 4, 2]);
    assert_eq!(extent_of([1, 1, 5])?, [4, 2, 6]);
    assert_eq!(extent_of(vec2(1, 7))?, [4, 8, 2]);
    assert_fails(extent_of(-1), "negative");
    Ok(())
}

#[test]
fn a_dispatch_of_zero_does_nothing() -> Result<(), Error> {
    assert_eq!(extent_of(0)?, [0; 3]);
    assert_eq!(extent_of([1 << 30, 0])?, [0; 3]);
    Ok(())
}

#[test]
fn twenty_million_elements() -> Result<(), Error> {
    // 312,509 workgroups: a prime, so no grid fits exactly.
    let len = 312_509 * 64 - 5;
    let mut x = gpu().storage(&vec![7u32; len])?;
    add_index::pipeline(gpu())?.run(add_index::Bindings { x: &mut x }, len)?;
    let wrong = x
        .read()?
        .into_iter()
        .zip(7..)
        .position(|(found, expected)| found != expected);
    assert_eq!(wrong, None);
    Ok(())
}

#[test]
fn a_folded_dispatch_runs_each_workgroup_once() -> Result<(), Error> {
    let gpu = plain_gpu(wgpu::Limits {
        max_compute_workgroups_per_dimension: 7,
        ..Default::default()
    });
    let (visit, tally) = (visit::pipeline(&gpu)?, tally::pipeline(&gpu)?);
    for workgroups in 6..=49 {
        let (visits, total) = (&gpu.storage_zeroed(60)?, &gpu.storage(&0)?);
        gpu.submit(|commands| {
            commands.run(&visit, visit::Bindings { visits }, workgroups * 2 - 1)?;
            commands.run(&tally, tally::Bindings { total }, workgroups)?;
            commands.run(&visit, visit::Bindings { visits }, 1)
        })?;
        let expected = (0..60).map(|k| 3 * (u32::from(k < workgroups) + u32::from(k == 0)));
        assert_eq!(visits.read()?, expected.collect::<Vec<_>>());
        assert_eq!(total.read()?, workgroups);
    }
    let total = &gpu.storage(&0)?;
    assert_fails(
        tally.run(tally::Bindings { total }, 50),
        "50 is over the limit",
    );
    Ok(())
}

#[test]
fn an_empty_buffer_has_length_zero() -> Result<(), Error> {
    let pipeline = lengths::pipeline(gpu())?;
    for (a_len, b_len) in [(0, 0), (0, 1), (1, 0), (2, 3), (0, 0)] {
        let (a, b) = (&gpu().storage_zeroed(a_len)?, &gpu().storage_zeroed(b_len)?);
        let out = &mut gpu().storage(&[9, 9, 9])?;
        pipeline.run(lengths::Bindings { a, b, out }, 1)?;
        assert_eq!(out.read()?, [a_len, b_len, b_len]);
    }
    Ok(())
}

#[test]
fn an_odd_number_of_halves_has_its_true_length() -> Result<(), Error> {
    unless_refused(is_gl(), "SHADER_F16", || {
        for len in 0..5 {
            let (halves, out) = (&gpu().storage_zeroed(len)?, &mut gpu().storage(&99)?);
            count_halves::pipeline(gpu())?.run(count_halves::Bindings { halves, out }, 1)?;
            assert_eq!(out.read()?, len);
        }
        Ok(())
    })
}

#[test]
fn overridable_constants() -> Result<(), Error> {
    let run = |pipeline: configured::Pipeline| {
        let out = &mut gpu().storage(&[9.0; 8])?;
        pipeline.run(configured::Bindings { out }, 5)?;
        Ok::<_, Error>((pipeline.workgroup_size()[0], out.read()?))
    };
    let defaults = (8, vec![-1.0, -0.5, 0.0, 0.5, 1.0, 1.5, 2.0, 2.5]);
    assert_eq!(run(configured::pipeline(gpu())?)?, defaults);
    let overrides = configured::Overrides {
        width: 3,
        scale: 2.0,
        negate: true,
        ..Default::default()
    };
    let changed = vec![1.0, -1.0, -3.0, 1.0, -1.0, -3.0, 9.0, 9.0];
    assert_eq!(
        run(configured::pipeline_with(gpu(), overrides)?)?,
        (3, changed)
    );
    assert_eq!(run(configured::pipeline(gpu())?)?, defaults);
    Ok(())
}

#[test]
fn an_overridable_constant_with_no_default() -> Result<(), Error> {
    let out = &mut gpu().storage(&0)?;
    let overrides = required::Overrides {
        value: u32::MAX,
        _unused: 1.0,
    };
    required::pipeline_with(gpu(), overrides)?.run(required::Bindings { out }, 1)?;
    assert_eq!(out.read()?, u32::MAX);
    assert_fails(gpu().compute_pipeline(&required::ENTRY), "no default");
    Ok(())
}

#[test]
fn immediates_differ_between_the_dispatches_of_a_pass() -> Result<(), Error> {
    let (pipeline, out) = (store::pipeline(gpu())?, &mut gpu().storage_zeroed(3)?);
    gpu().submit(|commands| {
        (0..3).try_for_each(|slot| {
            let step = &Step {
                slot,
                value: vec3(1.0, 2.0, slot as f32),
                twice: slot == 1,
            };
            commands.run(&pipeline, store::Bindings { step, out }, 1)
        })
    })?;
    assert_eq!(
        out.read()?,
        [
            vec3(1.0, 2.0, 0.0),
            vec3(2.0, 4.0, 2.0),
            vec3(1.0, 2.0, 2.0)
        ]
    );
    Ok(())
}

#[test]
fn an_indirect_dispatch_takes_its_size_from_a_shader() -> Result<(), Error> {
    let (wanted, total) = (&gpu().uniform(&21)?, &gpu().storage(&0)?);
    let args = &mut gpu().storage(&DispatchArgs::default())?;
    let (plan, tally) = (plan::pipeline(gpu())?, tally::pipeline(gpu())?);
    tally.run_indirect(tally::Bindings { total }, args)?;
    gpu().submit(|commands| {
        commands.run(&plan, plan::Bindings { wanted, args }, 1)?;
        commands.run_indirect(&tally, tally::Bindings { total }, args)
    })?;
    assert_eq!(total.read()?, 42);
    Ok(())
}

/// Submits `count` dispatches of `successor`, each from `a` to `b`, which are swapped after it.
pub fn step_between(
    gpu: &Gpu,
    a: &mut StorageBuffer<[u32]>,
    b: &mut StorageBuffer<[u32]>,
    count: u32,
) -> Result<(), Error> {
    let pipeline = successor::pipeline(gpu)?;
    gpu.submit(|commands| {
        for _ in 0..count {
            commands.run(&pipeline, successor::Bindings { from: a, to: b }, 4)?;
            std::mem::swap(a, b);
        }
        Ok(())
    })
}

#[test]
fn many_dispatches_in_one_pass_see_each_other() -> Result<(), Error> {
    let (mut a, mut b) = (gpu().storage(&[0, 10, 20, 30])?, gpu().storage_zeroed(4)?);
    step_between(gpu(), &mut a, &mut b, 101)?;
    assert_eq!(a.read()?, [101, 111, 121, 131]);
    Ok(())
}

#[test]
fn pinned_numbers_and_unused_parameters() -> Result<(), Error> {
    let out = &mut gpu().storage(&0)?;
    let bindings = pinned::Bindings {
        first: &gpu().storage(&1)?,
        far: &gpu().uniform(&2)?,
        zeroth: &gpu().storage(&3)?,
        _unused: &gpu().storage(&[])?,
        out,
    };
    pinned::pipeline(gpu())?.run(bindings, 1)?;
    assert_eq!(out.read()?, 123);

    let groups = pinned::ENTRY.groups().iter();
    let numbers = groups.flat_map(|g| {
        g.bindings()
            .iter()
            .map(|b| (g.number(), b.index(), b.name()))
    });
    let expected = [
        (0, 1, "first"),
        (0, 0, "zeroth"),
        (0, 2, "_unused"),
        (0, 3, "out"),
        (2, 7, "far"),
    ];
    assert_eq!(numbers.collect::<Vec<_>>(), expected);
    Ok(())
}

#[test]
fn a_pipeline_is_compiled_once() -> Result<(), Error> {
    assert_eq!(
        saxpy::pipeline(gpu())?.raw(),
        saxpy::pipeline(&gpu().clone())?.raw()
    );
    Ok(())
}

#[shader]
mod deep {
    /// One `if` inside another, for each `.`.
    macro_rules! nest {
        ($x:ident) => {};
        ($x:ident . $($rest:tt)*) => {
            if *$x % 100 != 99 {
                *$x += 1;
                nest!($x $($rest)*);
                *$x += 100;
            }
        };
    }

    #[rustfmt::skip]
    #[compute(workgroup_size(1))]
    pub fn descend(#[storage] x: &mut u32) {
        nest!(x . . . . . . . . . . . . . . . . . . . . . . . . . . . .
                . . . . . . . . . . . . . . . . . . . . . . . . . . .);
    }
}

#[test]
fn deep_nesting_compiles_from_a_thread_with_a_small_stack() -> Result<(), Error> {
    let (gpu, small) = (gpu(), std::thread::Builder::new().stack_size(512 << 10));
    let thread = small.spawn(|| deep::descend::pipeline(gpu)).unwrap();
    let x = &mut gpu.storage(&0)?;
    thread
        .join()
        .unwrap()?
        .run(deep::descend::Bindings { x }, 1)?;
    assert_eq!(x.read()?, 55 * 101);
    Ok(())
}
