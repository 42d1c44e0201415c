//! Ferroshade as one piece of a program that uses wgpu directly.

use ferroshade::prelude::*;
use ferroshade::reflect::{self, BindingKind, Stage};
use ferroshade::wgpu::util::DeviceExt;
use ferroshade::wgpu::{self, BufferUsages as Usage};
use ferroshade::{
    Error, Gpu, SamplerHandle, StorageBuffer, Target, TargetFormats, Texture, TextureView,
};

use crate::compute::saxpy;
use crate::compute::shaders::{add_index, configured, store};
use crate::support::{assert_fails, gpu, plain_gpu, screen};

#[shader]
#[compute(workgroup_size(1))]
fn centre(image: &Texture2d<f32>, sampler: &Sampler, #[storage] out: &mut Vec4f) {
    *out = image.sample_level(sampler, vec2(0.5, 0.5), 0.0);
}

fn raw_buffer(gpu: &Gpu, contents: &[u8], usage: Usage) -> wgpu::Buffer {
    let descriptor = wgpu::util::BufferInitDescriptor {
        label: None,
        contents,
        usage,
    };
    gpu.device().create_buffer_init(&descriptor)
}

#[test]
fn a_new_gpu_has_the_adapters_limits_and_features() {
    let adapter = gpu().adapter().unwrap();
    assert_eq!(gpu().limits(), &adapter.limits());
    let wanted = wgpu::Features::SHADER_F16 | wgpu::Features::SUBGROUP | wgpu::Features::IMMEDIATES;
    assert_eq!(gpu().features() & wanted, adapter.features() & wanted);
}

#[test]
fn our_dispatches_in_their_encoder_and_pass() -> Result<(), Error> {
    let gpu = plain_gpu(wgpu::Limits::default());
    let theirs = raw_buffer(
        &gpu,
        bytemuck::cast_slice(&[5u32; 4]),
        Usage::STORAGE | Usage::COPY_SRC,
    );
    // Only the first three elements are wrapped, and the shader sees no more.
    let x = &mut StorageBuffer::from_raw(&gpu, theirs.clone(), 3)?;
    let pipeline = add_index::pipeline(&gpu)?;
    let mut encoder = gpu.device().create_command_encoder(&Default::default());
    gpu.record(&mut encoder, |commands| {
        commands.run(&pipeline, add_index::Bindings { x }, 3)
    })?;
    let mut pass = encoder.begin_compute_pass(&Default::default());
    pipeline.record(&mut pass, add_index::Bindings { x }, 3)?;
    drop(pass);
    assert_eq!(x.read()?, [5, 5, 5]);
    gpu.queue().submit([encoder.finish()]);
    let whole = StorageBuffer::<[u32]>::from_raw(&gpu, theirs.clone(), 4)?;
    assert_eq!(whole.read()?, [5, 7, 9, 5]);
    assert_fails(whole.write(&[0; 4]), "COPY_DST");
    assert_eq!(whole.into_raw(), theirs);
    Ok(())
}

#[test]
fn their_commands_between_ours() -> Result<(), Error> {
    let (x, pipeline) = (&mut gpu().storage(&[5, 5, 5])?, add_index::pipeline(gpu())?);
    gpu().submit(|commands| {
        commands.run(&pipeline, add_index::Bindings { x }, 3)?;
        commands.raw().clear_buffer(x.raw(), 8, None);
        commands.run(&pipeline, add_index::Bindings { x }, 3)
    })?;
    assert_eq!(x.read()?, [5, 7, 2]);
    Ok(())
}

#[test]
fn two_wrappers_of_one_device_share_resources() -> Result<(), Error> {
    let twin = Gpu::from_device(gpu().device().clone(), gpu().queue().clone());
    let x = &mut gpu().storage(&[5, 5])?;
    add_index::pipeline(&twin)?.run(add_index::Bindings { x }, 2)?;
    assert_eq!(x.read()?, [5, 6]);
    Ok(())
}

#[test]
fn our_draw_in_their_pass_and_their_view_in_ours() -> Result<(), Error> {
    let image = gpu().texture::<Rgba8Unorm>([2, 1])?;
    let (view, format) = (
        image.raw().create_view(&Default::default()),
        image.raw().format(),
    );
    let pipeline = gpu()
        .render_pipeline(screen::cover::ENTRY, screen::white::ENTRY)
        .build()?;
    let target = Target::from_raw(gpu(), view.clone(), format)?;
    let mut encoder = gpu().device().create_command_encoder(&Default::default());
    gpu().record(&mut encoder, |commands| {
        commands
            .render(&[target.cleared(vec4(0.0, 1.0, 0.0, 1.0))])
            .map(drop)
    })?;
    let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        color_attachments: &[Some(wgpu::RenderPassColorAttachment {
            view: &view,
            depth_slice: None,
            resolve_target: None,
            ops: wgpu::Operations {
                load: wgpu::LoadOp::Load,
                store: wgpu::StoreOp::Store,
            },
        })],
        ..Default::default()
    });
    pass.set_scissor_rect(1, 0, 1, 1);
    let formats = TargetFormats::new(&[format]);
    pipeline.record(
        &mut pass,
        &formats,
        screen::cover::Bindings,
        screen::white::Bindings,
        3,
    )?;
    drop(pass);
    gpu().queue().submit([encoder.finish()]);
    assert_eq!(image.read()?, [[0, 255, 0, 255], [255; 4]]);
    assert_eq!(pipeline.raw(&formats)?, pipeline.raw(&formats)?);
    Ok(())
}

#[test]
fn wrapped_textures_and_samplers() -> Result<(), Error> {
    let raw = gpu()
        .texture_from::<Rgba8Unorm>([1, 1], &[[255, 0, 255, 0]])?
        .into_raw();
    let sampler =
        &SamplerHandle::from_raw(gpu(), gpu().device().create_sampler(&Default::default()))?;
    let texture = Texture::<Rgba8Unorm>::from_raw(gpu(), raw.clone())?;
    let view = TextureView::from_raw(gpu(), raw.create_view(&Default::default()))?;
    for image in [&texture as &dyn ferroshade::Bindable<_>, &view] {
        let out = &mut gpu().storage(&Vec4f::ZERO)?;
        centre::pipeline(gpu())?.run(
            centre::Bindings {
                image,
                sampler,
                out,
            },
            1,
        )?;
        assert_eq!(out.read()?, vec4(1.0, 0.0, 1.0, 0.0));
    }
    assert_fails(
        Texture::<Rgba8Snorm>::from_raw(gpu(), raw),
        "its type says (Rgba8Snorm",
    );
    assert_fails(
        TextureView::<Texture2d<u32>>::from_raw(gpu(), texture.raw_view().clone()),
        "Uint",
    );
    assert_fails(
        SamplerHandle::<SamplerComparison>::from_raw(gpu(), sampler.raw().clone()),
        "comparison",
    );
    Ok(())
}

#[test]
fn a_wrapped_buffer_must_be_large_enough_and_usable() {
    let wrap = |size: usize, usage| {
        StorageBuffer::<[Vec3f]>::from_raw(gpu(), raw_buffer(gpu(), &vec![0; size], usage), 2)
    };
    assert_fails(wrap(28, Usage::STORAGE), "needs 32 bytes");
    assert_fails(wrap(32, Usage::UNIFORM), "STORAGE");
    assert_eq!(wrap(32, Usage::STORAGE).map(|buffer| buffer.len()), Ok(2));
}

#[test]
fn reflection_describes_an_entry_point() {
    let entry = saxpy::ENTRY;
    assert_eq!(
        (entry.name(), entry.stage(), entry.wgsl()),
        ("saxpy", Stage::Compute, saxpy::WGSL)
    );
    assert_eq!(
        (entry.workgroup_size(), entry.workgroup_bytes()),
        (Some([64, 1, 1]), 0)
    );
    let bindings = entry.groups()[0].bindings().iter();
    let bindings = bindings.map(|b| {
        (
            b.name(),
            b.type_name(),
            b.kind(),
            b.is_writable(),
            b.min_size(),
        )
    });
    let expected = [
        ("a", "f32", BindingKind::Uniform, false, Some(16)),
        ("x", "[f32]", BindingKind::Storage, false, Some(4)),
        ("y", "[f32]", BindingKind::Storage, true, Some(4)),
    ];
    assert_eq!(bindings.collect::<Vec<_>>(), expected);
    assert_eq!(
        configured::ENTRY.overrides(),
        ["width", "scale", "offset", "negate"]
    );
    assert_eq!(store::ENTRY.immediate_bytes(), 32);
    assert_eq!(screen::cover::ENTRY.workgroup_size(), None);
}

#[test]
fn reflection_is_enough_to_run_the_wgsl_by_hand() -> Result<(), Error> {
    let (device, entry) = (gpu().device(), saxpy::ENTRY);
    let entries = entry.groups()[0].layout_entries(wgpu::ShaderStages::COMPUTE);
    let layout = device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
        label: None,
        entries: &entries,
    });
    let pipeline = device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
        label: None,
        layout: Some(
            &device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
                bind_group_layouts: &[Some(&layout)],
                ..Default::default()
            }),
        ),
        module: &device.create_shader_module(wgpu::ShaderModuleDescriptor {
            label: None,
            source: wgpu::ShaderSource::Wgsl(entry.wgsl().into()),
        }),
        entry_point: Some(entry.wgsl_name()),
        compilation_options: Default::default(),
        cache: None,
    });
    let usage = Usage::UNIFORM | Usage::STORAGE | Usage::COPY_SRC;
    let data = [[2f32, 0.0, 0.0, 0.0], [1.0, 2.0, 3.0, 4.0], [10.0; 4]];
    let buffers = data.map(|data| raw_buffer(gpu(), &reflect::to_bytes(&data).unwrap(), usage));
    let entries = entries
        .iter()
        .zip(&buffers)
        .map(|(entry, buffer)| wgpu::BindGroupEntry {
            binding: entry.binding,
            resource: buffer.as_entire_binding(),
        });
    let entries = &entries.collect::<Vec<_>>();
    let group = device.create_bind_group(&wgpu::BindGroupDescriptor {
        label: None,
        layout: &layout,
        entries,
    });
    let mut encoder = device.create_command_encoder(&Default::default());
    let mut pass = encoder.begin_compute_pass(&Default::default());
    pass.set_pipeline(&pipeline);
    pass.set_bind_group(0, &group, &[]);
    pass.dispatch_workgroups(1, 1, 1);
    drop(pass);
    gpu().queue().submit([encoder.finish()]);
    let y = StorageBuffer::<[f32]>::from_raw(gpu(), buffers[2].clone(), 4)?;
    assert_eq!(y.read()?, [12.0, 14.0, 16.0, 18.0]);
    Ok(())
}

#[test]
fn wgpu_knows_objects_by_their_rust_names() -> Result<(), Error> {
    let buffer = gpu().storage(&[Vec2f::ZERO])?;
    let result = gpu().submit(|commands| {
        commands.raw().clear_buffer(buffer.raw(), 0, None);
        buffer.raw().destroy();
        Ok(())
    });
    assert_fails(result, "Vec2<f32>]' label");
    Ok(())
}

#[test]
fn a_wrapped_device_makes_the_textures_that_its_own_gpu_makes() -> Result<(), Error> {
    use ferroshade::format::*;

    let wrapped = Gpu::from_device(gpu().device().clone(), gpu().queue().clone());
    macro_rules! check {
        ($($F:ident)*) => {$(
            let [own, other] = [gpu(), &wrapped].map(|gpu| gpu.texture::<$F>([1, 1]));
            let (own, other) = (own?.raw().usage(), other?.raw().usage());
            // A device of wgpu 30 does not know its adapter.
            let is_lesser = cfg!(feature = "wgpu-30") && own.contains(other);
            assert!(own == other || is_lesser, stringify!($F));
        )*};
    }
    check!(R8Unorm R8Snorm Rg8Uint R16Float R32Float Rg32Sint Rgba32Float Rg11b10Ufloat Rgb9e5Ufloat);
    // A device with no optional features has what is guaranteed, or on OpenGL what the driver has.
    let plain = plain_gpu(wgpu::Limits::default());
    assert_eq!(
        plain.texture_from::<R32Float>([1, 1], &[2.5])?.read()?,
        [2.5]
    );
    Ok(())
}

#[test]
fn storage_buffers_on_a_driver_without_indirect_commands() -> Result<(), Error> {
    let old = [
        ("WGPU_BACKEND", "gl"),
        ("MESA_GL_VERSION_OVERRIDE", "4.2"),
        ("MESA_EXTENSION_OVERRIDE", "-GL_ARB_draw_indirect"),
    ];
    // Only a run on OpenGL needs Mesa's driver; elsewhere the indirect dispatch has to work.
    if crate::support::is_gl() && !crate::process::is_alone(&old) {
        return Ok(());
    }
    let (x, pipeline) = (&mut gpu().storage(&[5, 5])?, add_index::pipeline(gpu())?);
    pipeline.run(add_index::Bindings { x }, 2)?;
    assert_eq!(x.read()?, [5, 6]);
    let once = gpu().storage(&DispatchArgs { x: 1, y: 1, z: 1 })?;
    crate::support::unless_refused(crate::support::is_gl(), "INDIRECT_EXECUTION", || {
        pipeline.run_indirect(add_index::Bindings { x }, &once)?;
        assert_eq!(x.read()?, [5, 7]);
        Ok(())
    })
}
