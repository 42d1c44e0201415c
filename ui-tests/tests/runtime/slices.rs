//! Buffers that share their bytes, buffers that grow, and many writes in one submission.

use ferroshade::prelude::*;
use ferroshade::{Draw, Error, wgpu};

use crate::support::{assert_fails, gpu, pixel};

#[shader]
mod shaders {
    use ferroshade::prelude::*;

    #[compute(workgroup_size(64))]
    pub fn number(#[builtin(global_invocation_index)] i: usize, #[storage] to: &mut [u32]) {
        if i < to.len() {
            to[i] = (1000 * to.len() + i) as u32;
        }
    }

    #[compute(workgroup_size(1))]
    pub fn swap(#[storage] a: &mut [u32], #[storage] b: &mut [u32]) {
        core::mem::swap(&mut a[0], &mut b[0]);
    }

    #[bind_group]
    pub struct Source<'a> {
        #[storage]
        pub from: &'a [u32],
    }

    #[compute(workgroup_size(1))]
    pub fn take(#[group(1)] source: &Source, #[storage] to: &mut [u32]) {
        to[0] = source.from[0];
    }

    pub struct Counted {
        vertex_count: u32,
        instance_count: Atomic<u32>,
        first: [u32; 2],
    }

    #[compute(workgroup_size(5))]
    pub fn cull(#[builtin(global_invocation_index)] i: u32, #[storage] draw: &Counted) {
        if i.is_multiple_of(2) {
            atomic_add(&draw.instance_count, 1);
        }
    }

    #[compute(workgroup_size(1))]
    pub fn double(#[storage] value: &mut f32) {
        *value *= 2.0;
    }

    #[compute(workgroup_size(1))]
    pub fn append(#[uniform] value: &f32, #[storage] total: &mut f32) {
        *total = *total * 10.0 + value;
    }

    #[vertex]
    pub fn corner(#[vertex_buffer] at: Vec2f) -> Vec4f {
        at.extend(0.5).extend(1.0)
    }
}

use shaders::*;

#[test]
fn a_slice_is_bound_written_read_and_copied_on_its_own() -> Result<(), Error> {
    let gpu = gpu();
    let all = gpu.storage(&[7u32; 200])?;
    let pipeline = number::pipeline(gpu)?;
    pipeline.run(
        number::Bindings {
            to: &mut all.slice(64..)?.slice(64..67)?,
        },
        64,
    )?;
    pipeline.run(
        number::Bindings {
            to: &mut all.slice(64..64)?,
        },
        64,
    )?;
    all.slice(1..3)?.write(&[1, 2])?;
    all.slice(4..8)?.write_at(1, &[5])?;
    gpu.submit(|commands| {
        commands.zero(&all.slice(10..12)?)?;
        commands.write(&all.slice(198..)?, &[8, 9])?;
        commands.copy(&all.slice(0..3)?, &mut all.slice(2..5)?)
    })?;
    let mut expected = [7; 200];
    expected[..12].copy_from_slice(&[7, 1, 7, 1, 2, 5, 7, 7, 7, 7, 0, 0]);
    expected[128..131].copy_from_slice(&[3000, 3001, 3002]);
    expected[198..].copy_from_slice(&[8, 9]);
    assert_eq!(all.read()?, expected);
    assert_eq!(all.slice(127..)?.read_range(1..3)?, [3000, 3001]);

    assert_fails(all.slice(..201), "0..201 is out of range");
    assert_fails(gpu.storage(&[0u16; 4])?.slice(1..), "four bytes at a time");
    let unaligned = pipeline.run(
        number::Bindings {
            to: &mut all.slice(1..)?,
        },
        1,
    );
    assert_fails(
        unaligned,
        "`to` of `number` is a slice that starts at byte 4",
    );
    Ok(())
}

#[test]
fn slices_that_alias_are_refused() -> Result<(), Error> {
    let gpu = gpu();
    let mut all = gpu.storage(&Vec::from_iter(0..128u32))?;
    let (pipeline, mut low, mut high) = (swap::pipeline(gpu)?, all.slice(..64)?, all.slice(64..)?);
    pipeline.run(
        swap::Bindings {
            a: &mut low,
            b: &mut high,
        },
        1,
    )?;
    assert_fails(
        pipeline.run(
            swap::Bindings {
                a: &mut all,
                b: &mut high,
            },
            1,
        ),
        "overlap in one buffer",
    );
    let source = &gpu.bind_group(SourceBindings { from: &low })?;
    let taken = take::pipeline(gpu)?.run(
        take::Bindings {
            source,
            to: &mut high,
        },
        1,
    );
    assert_fails(
        taken,
        "`to`, which is written, and `from`, which is read-only, are in one buffer",
    );
    assert_eq!((all.read()?[0], all.read()?[64]), (64, 0));
    gpu.submit(|commands| {
        commands.zero(&low)?;
        assert_fails(all.read(), "still being recorded");
        Ok(())
    })
}

#[test]
fn culling_counts_into_the_arguments_of_a_draw() -> Result<(), Error> {
    let gpu = gpu();
    let draw = DrawArgs {
        vertex_count: 3,
        instance_count: 0,
        first_vertex: 0,
        first_instance: 0,
    };
    let draws = gpu.storage(&[draw; 17])?;
    let last = draws.slice(16..)?;
    cull::pipeline(gpu)?.run(
        cull::Bindings {
            draw: &last.cast()?,
        },
        5,
    )?;
    let corners = [
        Vec2f::ZERO,
        vec2(-1.0, -1.0),
        vec2(3.0, -1.0),
        vec2(-1.0, 3.0),
    ];
    let at = &gpu.vertices(&corners)?.slice(1..)?;
    let white = crate::support::screen::white::ENTRY;
    let pipeline = gpu
        .render_pipeline(corner::ENTRY, white)
        .blend(ferroshade::Blend::Additive)
        .build()?;
    let image = gpu.texture::<Rgba16Float>([1, 1])?;
    crate::support::render(&[image.cleared(Vec4f::ZERO)], |pass| {
        let fragment = crate::support::screen::white::Bindings;
        pass.draw(
            &pipeline,
            corner::Bindings { at },
            fragment,
            Draw::indirect(&last),
        )
    })?;
    assert_eq!(image.read()?[0].map(f16::to_f32), [3.0; 4]);

    let plain = gpu
        .render_pipeline(corner::ENTRY, crate::support::screen::white::ENTRY)
        .build()?;
    let indices = gpu.storage(&[0, 0, 0, 1, 2u32])?.slice(2..)?;
    let fragment = crate::support::screen::white::Bindings;
    assert_eq!(
        pixel(|pass| pass.draw(&plain, corner::Bindings { at }, fragment, &indices))?,
        [1.0; 4]
    );
    Ok(())
}

#[test]
fn a_cast_needs_the_same_bytes() -> Result<(), Error> {
    let gpu = gpu();
    let words = gpu.storage(&[1.0f32.to_bits(); 6])?;
    assert_eq!(words.cast::<[Vec2f]>()?.read()?, [Vec2f::ONE; 3]);
    assert_eq!(words.cast::<[f32; 6]>()?.read()?, [1.0; 6]);
    assert_fails(
        words.cast::<[Vec4f]>(),
        "its 24 bytes are not a multiple of 16",
    );
    assert_fails(words.cast::<Vec4f>(), "it has 24 bytes and not 16");
    assert_fails(
        words.cast::<[Option<u32>]>(),
        "byte 0 is part of a number in the one and the tag of an enum",
    );
    let points = gpu.storage(&[Vec3f::ONE; 2])?;
    assert_eq!(points.cast::<[Vec3u]>()?.len(), 2);
    assert_fails(points.cast::<[f32]>(), "byte 12 is padding in the one");
    let options = gpu.storage(&[Some(1.0f32), None])?;
    assert_eq!(
        options.cast::<[Option<u32>]>()?.read()?,
        [Some(1.0f32.to_bits()), None]
    );
    assert!(gpu.storage_zeroed::<u32>(0)?.cast::<[Vec4f]>()?.is_empty());
    Ok(())
}

#[test]
fn one_buffer_is_storage_and_then_a_uniform() -> Result<(), Error> {
    let gpu = gpu();
    let (mut value, mut total) = (gpu.storage(&1.0)?, gpu.storage(&0.0)?);
    let (uniform, doubling, appending) = (
        value.as_uniform()?,
        double::pipeline(gpu)?,
        append::pipeline(gpu)?,
    );
    gpu.submit(|commands| {
        (0..3).try_for_each(|_| {
            commands.run(&doubling, double::Bindings { value: &mut value }, 1)?;
            commands.run(
                &appending,
                append::Bindings {
                    value: &uniform,
                    total: &mut total,
                },
                1,
            )
        })
    })?;
    assert_eq!(total.read()?, 248.0);
    let both = appending.run(
        append::Bindings {
            value: &uniform,
            total: &mut value,
        },
        1,
    );
    assert_fails(both, "are in one buffer");
    let three = gpu.storage(&[1.0f32; 3])?.cast::<[f32; 3]>()?;
    assert_fails(
        three.as_uniform(),
        "takes 16 bytes, but the buffer of `[f32; 3]` has 12",
    );
    Ok(())
}

#[test]
fn a_buffer_grows_and_keeps_its_contents() -> Result<(), Error> {
    let gpu = gpu();
    let mut numbers = gpu.storage(&[1u32, 2])?;
    let (source, mut part) = (
        &gpu.bind_group(SourceBindings { from: &numbers })?,
        numbers.slice(1..)?,
    );
    numbers.write_at(1, &[5])?;
    assert_fails(part.grow(4), "cannot grow");
    numbers.grow(1)?;
    assert_fails(numbers.grow(usize::MAX), "over the limit");
    assert_eq!(part.read()?, [5]);
    numbers.grow(4)?;
    assert_eq!(numbers.read()?, [1, 5, 0, 0]);

    // What was made from it would see stale values.
    assert_fails(part.read(), "has grown");
    let to = &mut gpu.storage_zeroed(1)?;
    assert_fails(
        take::pipeline(gpu)?.run(take::Bindings { source, to }, 1),
        "has grown",
    );

    let mut indices = gpu.indices(&[1u16, 2, 3])?;
    indices.grow(6)?;
    assert_eq!(indices.read()?, [1, 2, 3, 0, 0, 0]);
    Ok(())
}

#[test]
fn thousands_of_writes_keep_their_order_and_share_their_memory() -> Result<(), Error> {
    let gpu = crate::support::plain_gpu(wgpu::Limits::downlevel_defaults());
    let (latest, mut log) = (
        gpu.storage_zeroed::<u32>(1)?,
        gpu.storage_zeroed::<u32>(40_000)?,
    );
    // Later rounds use the memory of earlier ones again, and one that fails changes nothing.
    for round in 1..4 {
        let failed = gpu.submit(|commands| {
            commands.write_at(&log, 0, &[0])?;
            commands.write_at(&log, 40_000, &[0])
        });
        assert_fails(failed, "out of range");
        let mut expected = vec![round; 40_000];
        gpu.submit(|commands| {
            commands.write(&log, &expected)?;
            for (at, value) in (0..8000).map(|at| (at, at as u32 * round)) {
                commands.write_at(&log, 30_000 + at, &[value, value])?;
                expected[30_000 + at..][..2].fill(value);
                if at % 1000 == 0 {
                    commands.write(&latest, &[value])?;
                    commands.copy_range(&latest, .., &mut log, at)?;
                    expected[at] = value;
                }
            }
            Ok(())
        })?;
        assert_eq!(log.read()?, expected);
    }
    let buffers = gpu
        .device()
        .generate_allocator_report()
        .map_or(0, |report| report.allocations.len());
    assert!(buffers < 50, "{buffers} buffers");
    Ok(())
}

/// Commands hold mapped memory, and still go to another thread.
const _: fn(ferroshade::Commands<'_>) = |commands| drop(Box::new(commands) as Box<dyn Send>);
