//! Every mistake that types cannot catch gives an `Err`, and changes nothing.

use ferroshade::prelude::*;
use ferroshade::texture::SamplerOptions;
use ferroshade::{Error, StorageBuffer, Texture, UniformBuffer, wgpu};

use crate::compute::shaders::{add_index, configured, count_halves, extent, lengths, tally};
use crate::groups::shaders::{InputsBindings, count};
use crate::support::{assert_fails, gpu, message, plain_gpu, render, screen};

#[shader]
mod shaders {
    use ferroshade::prelude::*;

    #[compute(workgroup_size(1))]
    pub fn hoard(#[workgroup] memory: &mut [u32; 2048], #[storage] out: &mut u32) {
        memory[*out as usize] = 1;
        *out = memory[0];
    }

    #[compute(workgroup_size(8))]
    pub fn vote(#[storage] out: &mut u32) {
        *out = subgroup_add(1u32);
    }

    #[compute(workgroup_size(1))]
    pub fn bump(#[storage] counts: &[Atomic<u32>], #[storage] steps: &[u32]) {
        atomic_add(&counts[0], steps[0]);
    }

    #[compute(workgroup_size(1))]
    pub fn paint(image: &TextureStorage2d<Rgba8Unorm, ReadWrite>) {
        image.store(vec2(0, 0), image.load(vec2(1, 0)));
    }
}

use shaders::*;

#[test]
fn a_missing_feature_is_named() {
    let gpu = plain_gpu(wgpu::Limits::default());
    let missing = |error: Option<Error>| match error {
        Some(Error::MissingFeature {
            feature, needed_by, ..
        }) => format!("{feature}: {needed_by}"),
        other => panic!("{other:?}"),
    };
    assert_eq!(
        missing(count_halves::pipeline(&gpu).err()),
        "SHADER_F16: the shader `count_halves`"
    );
    assert_eq!(
        missing(vote::pipeline(&gpu).err()),
        "SUBGROUP: the shader `vote`"
    );
    assert_eq!(
        missing(paint::pipeline(&gpu).err()),
        "TEXTURE_ADAPTER_SPECIFIC_FORMAT_FEATURES: the shader `paint`"
    );
    assert_eq!(
        missing(gpu.texture::<R16Unorm>([1, 1]).err()),
        "TEXTURE_FORMAT_16BIT_NORM: the format `R16Unorm`"
    );
}

#[track_caller]
fn assert_over<T>(result: Result<T, Error>, name: &str, asked: u64, most: u64) {
    match result.err() {
        Some(Error::Limit {
            limit,
            requested,
            allowed,
            ..
        }) => {
            assert_eq!((limit, requested, allowed), (name, asked, most));
        }
        other => panic!("{other:?}"),
    }
}

#[test]
fn a_limit_is_named_with_both_numbers() -> Result<(), Error> {
    let gpu = plain_gpu(wgpu::Limits {
        max_buffer_size: 4096,
        max_storage_buffer_binding_size: 1024,
        max_uniform_buffer_binding_size: 64,
        max_compute_workgroup_storage_size: 4096,
        max_storage_buffers_per_shader_stage: 2,
        #[cfg(not(feature = "wgpu-30"))]
        max_storage_buffers_in_vertex_stage: 2,
        #[cfg(not(feature = "wgpu-30"))]
        max_storage_buffers_in_fragment_stage: 2,

        max_bind_groups: 1,
        ..Default::default()
    });
    assert_over(
        gpu.storage(&[0u32; 257]),
        "max_storage_buffer_binding_size",
        1028,
        1024,
    );
    assert_over(
        gpu.storage_zeroed::<Vec4f>(usize::MAX),
        "max_storage_buffer_binding_size",
        u64::MAX,
        1024,
    );
    assert_over(
        gpu.uniform(&[0u32; 17]),
        "max_uniform_buffer_binding_size",
        80,
        64,
    );
    assert_over(gpu.indices(&[0u32; 1025]), "max_buffer_size", 4100, 4096);
    assert_over(
        gpu.texture::<R8Unorm>([1, 8193]),
        "max_texture_dimension_2d",
        8193,
        8192,
    );
    assert_over(
        hoard::pipeline(&gpu),
        "max_compute_workgroup_storage_size",
        8192,
        4096,
    );
    assert_over(
        lengths::pipeline(&gpu),
        "max_storage_buffers_per_shader_stage",
        3,
        2,
    );
    assert_over(count::pipeline(&gpu), "max_bind_groups", 2, 1);
    let wide = |width| {
        configured::pipeline_with(
            &gpu,
            configured::Overrides {
                width,
                ..Default::default()
            },
        )
    };
    assert_over(wide(257), "max_compute_workgroup_size_x", 257, 256);
    assert_fails(wide(0), "must be at least 1");
    assert_eq!(
        message(gpu.indices(&[0u32; 1025])),
        "4100 is over the limit `max_buffer_size` of 4096"
    );
    Ok(())
}

#[test]
fn a_dispatch_that_cannot_be_folded_is_not_skipped_in_silence() -> Result<(), Error> {
    let (limit, most) = (
        "max_compute_workgroups_per_dimension",
        &gpu().storage(&[0, 0, 0])?,
    );
    let allowed = gpu().limits().max_compute_workgroups_per_dimension;
    let result =
        extent::pipeline(gpu())?.run(extent::Bindings { most }, (u64::from(allowed) + 1) * 4);
    assert_over(result, limit, u64::from(allowed) + 1, allowed.into());
    assert_eq!(most.read()?, [0; 3]);

    let total = &gpu().storage(&0)?;
    let result = tally::pipeline(gpu())?.run(tally::Bindings { total }, [2, allowed + 1]);
    assert_over(result, limit, u64::from(allowed) + 1, allowed.into());
    let result = tally::pipeline(gpu())?.run(tally::Bindings { total }, 1u64 << 32);
    assert_over(
        result,
        "invocations along one axis",
        1 << 32,
        u32::MAX.into(),
    );
    assert_eq!(total.read()?, 0);
    Ok(())
}

#[test]
#[allow(clippy::reversed_empty_ranges, reason = "that is the mistake")]
fn wrong_lengths_and_ranges() -> Result<(), Error> {
    let mut buffer = gpu().storage(&[1u32, 2, 3])?;
    assert_eq!(
        message(buffer.write(&[9, 9])),
        "the buffer of `[u32]` takes 3 elements, but was given 2"
    );
    assert!(matches!(
        buffer.write(&[9; 4]),
        Err(Error::Length {
            expected: 3,
            found: 4,
            ..
        })
    ));
    assert_eq!(
        message(buffer.write_at(2, &[9, 9])),
        "2..4 is out of range for the 3 elements of the buffer of `[u32]`"
    );
    assert!(matches!(
        buffer.write_at(usize::MAX, &[9]),
        Err(Error::OutOfRange { .. })
    ));
    assert!(matches!(
        buffer.read_range(2..1),
        Err(Error::OutOfRange { .. })
    ));
    assert!(matches!(
        buffer.read_range(..=usize::MAX),
        Err(Error::OutOfRange { .. })
    ));
    let other = gpu().storage(&[9u32; 4])?;
    assert!(matches!(
        buffer.copy_from(&other),
        Err(Error::Length { .. })
    ));
    let copied = gpu().submit(|commands| commands.copy_range(&other, 1.., &mut buffer, 1));
    assert!(matches!(copied, Err(Error::OutOfRange { .. })));
    assert!(matches!(
        UniformBuffer::<f32>::zeroed(gpu(), 2),
        Err(Error::Length { .. })
    ));
    assert_eq!(buffer.read()?, [1, 2, 3]);

    let result = extent::pipeline(gpu())?.run(extent::Bindings { most: &other }, 1);
    assert_eq!(
        message(result),
        "`most: [Atomic<u32>; 3]` of `extent` takes 3 elements, but was given 4"
    );
    assert_eq!(other.read()?, [9; 4]);
    Ok(())
}

#[test]
fn a_usize_that_does_not_fit_writes_nothing() -> Result<(), Error> {
    let mut values = vec![1usize; 10_000];
    let buffer = gpu().storage(&values)?;
    values.fill(2);
    values[9_999] = 1 << 32;
    assert_fails(buffer.write(&values), "too large");
    assert_eq!(buffer.read()?, vec![1; 10_000]);
    Ok(())
}

#[test]
fn a_failed_submission_runs_none_of_its_commands() -> Result<(), Error> {
    let (pipeline, total) = (tally::pipeline(gpu())?, &gpu().storage(&5)?);
    let result = gpu().submit(|commands| {
        commands.zero(total)?;
        commands.run(&pipeline, tally::Bindings { total }, 1)?;
        commands.run(&pipeline, tally::Bindings { total }, -1)
    });
    assert_fails(result, "negative");
    assert_eq!(total.read()?, 5);
    Ok(())
}

#[test]
fn a_direct_write_or_read_cannot_overtake_recorded_commands() -> Result<(), Error> {
    let (counts, steps) = (&gpu().storage(&[0])?, &gpu().storage(&[1])?);
    let pipeline = bump::pipeline(gpu())?;
    gpu().submit(|commands| {
        steps.write(&[2])?;
        commands.run(&pipeline, bump::Bindings { counts, steps }, 1)?;
        assert_fails(steps.write(&[7]), "`Commands::write`");
        assert_fails(steps.zero(), "`Commands::write`");
        assert_fails(counts.read(), "still being recorded");
        assert_eq!(steps.read()?, [2]);
        commands.write(steps, &[30])?;
        commands.run(&pipeline, bump::Bindings { counts, steps }, 1)
    })?;
    assert_eq!(counts.read()?, [32]);
    steps.write(&[7])
}

#[test]
fn an_atomic_buffer_cannot_also_be_an_input() -> Result<(), Error> {
    let both = &gpu().storage(&[1])?;
    let result = bump::pipeline(gpu())?.run(
        bump::Bindings {
            counts: both,
            steps: both,
        },
        1,
    );
    assert_fails(
        result,
        "one buffer for `counts`, which it writes, and for `steps`",
    );
    assert_eq!(both.read()?, [1]);
    Ok(())
}

#[test]
fn resources_of_another_device() -> Result<(), Error> {
    #[track_caller]
    fn refused<T>(result: Result<T, Error>) {
        let error = result.err();
        assert!(
            matches!(error, Some(Error::WrongDevice { .. })),
            "{error:?}"
        );
    }
    let other = plain_gpu(wgpu::Limits::default());
    let (mut theirs, mut ours) = (other.storage(&[1u32, 2])?, gpu().storage(&[3u32, 4])?);
    let pipeline = add_index::pipeline(gpu())?;
    assert_eq!(
        message(pipeline.run(add_index::Bindings { x: &mut theirs }, 2)),
        "`x` of `add_index` belongs to another device; create it from the `Gpu` that uses it"
    );
    refused(other.submit(|c| c.run(&pipeline, add_index::Bindings { x: &mut theirs }, 2)));
    refused(ours.copy_from(&theirs));
    refused(gpu().submit(|commands| commands.write(&theirs, &[0, 0])));
    refused(StorageBuffer::<[u32]>::from_raw(
        gpu(),
        theirs.raw().clone(),
        2,
    ));

    let (scale, values) = (&other.uniform(&1.0)?, &other.storage(&[1.0])?);
    refused(gpu().bind_group(InputsBindings { scale, values }));
    let inputs = &other.bind_group(InputsBindings { scale, values })?;
    refused(count::pipeline(gpu())?.run(
        count::Bindings {
            out: &mut gpu().storage(&0)?,
            inputs,
        },
        1,
    ));

    let image = other.texture::<Rgba8Unorm>([1, 1])?;
    refused(render(&[image.loaded()], |_| Ok(())));
    refused(Texture::<Rgba8Unorm>::from_raw(gpu(), image.raw().clone()));
    refused(ferroshade::TextureView::<Texture2d<f32>>::from_raw(
        gpu(),
        image.raw_view().clone(),
    ));
    let white = other
        .render_pipeline(screen::cover::ENTRY, screen::white::ENTRY)
        .build()?;
    refused(render(
        &[gpu().texture::<Rgba8Unorm>([1, 1])?.loaded()],
        |pass| pass.draw(&white, screen::cover::Bindings, screen::white::Bindings, 3),
    ));
    assert_eq!((theirs.read()?, ours.read()?), (vec![1, 2], vec![3, 4]));
    Ok(())
}

#[test]
fn a_lost_device() -> Result<(), Error> {
    for gpu in [ferroshade::Gpu::new()?, plain_gpu(wgpu::Limits::default())] {
        let mut x = gpu.storage(&[1u32, 2])?;
        let (pipeline, image) = (add_index::pipeline(&gpu)?, gpu.texture::<R8Unorm>([1, 1])?);
        let pending = x.read_async();
        assert!(!gpu.is_lost());
        gpu.device().destroy();
        // wgpu 30 tells only in a wait, and only the owner of the device's callback.
        if cfg!(feature = "wgpu-30") {
            let _ = gpu.wait();
            if gpu.adapter().is_none() {
                assert!(x.read().is_err() && image.read().is_err());
                continue;
            }
        }
        assert!(gpu.is_lost());
        let errors = [
            pollster::block_on(pending).err(),
            pipeline.run(add_index::Bindings { x: &mut x }, 2).err(),
            x.read().err(),
            pollster::block_on(x.read_async()).err(),
            x.write(&[3, 4]).err(),
            x.zero().err(),
            image.read().err(),
            image.write(&[1]).err(),
            gpu.storage(&[1u32]).err(),
            gpu.texture::<R8Unorm>([1, 1]).err(),
            gpu.sampler(SamplerOptions::LINEAR).err(),
            add_index::pipeline(&gpu).err(),
            gpu.render_pipeline(screen::cover::ENTRY, screen::white::ENTRY)
                .build()
                .err(),
            gpu.wait().err(),
            pollster::block_on(gpu.wait_async()).err(),
        ];
        assert_eq!(errors.to_vec(), vec![Some(Error::DeviceLost); errors.len()]);
    }
    Ok(())
}

#[test]
fn a_destroyed_buffer() -> Result<(), Error> {
    let mut x = gpu().storage(&[1u32, 2])?;
    let pipeline = add_index::pipeline(gpu())?;
    pipeline.run(add_index::Bindings { x: &mut x }, 2)?;
    x.raw().destroy();
    assert_fails(
        pipeline.run(add_index::Bindings { x: &mut x }, 2),
        "destroyed",
    );
    assert_fails(x.write(&[3, 4]), "destroyed");
    assert_fails(x.read(), "destroyed");
    Ok(())
}
