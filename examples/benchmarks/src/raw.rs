//! Plain wgpu, as a careful user would write it. Of [`Gpu`] it takes only the device and the queue.

use anyhow::{Result, ensure};
use ferroshade::{Gpu, wgpu};
use wgpu::BufferUsages;
use wgpu::util::DeviceExt;

use crate::measure::Clock;

/// A device on each adapter of the primary backends, software ones too. It has 64-bit numbers if
/// the adapter does.
pub fn all_gpus() -> Result<Vec<Gpu>> {
    let instance = wgpu::Instance::default();
    let adapters = pollster::block_on(instance.enumerate_adapters(wgpu::Backends::PRIMARY));
    ensure!(!adapters.is_empty(), "there is no GPU adapter");
    let open = |adapter: &wgpu::Adapter| {
        let descriptor = wgpu::DeviceDescriptor {
            required_features: adapter.features()
                & (wgpu::Features::SHADER_INT64 | wgpu::Features::SHADER_F64),
            required_limits: adapter.limits(),
            ..Default::default()
        };
        let (device, queue) = pollster::block_on(adapter.request_device(&descriptor))?;
        Ok(Gpu::from_device(device, queue))
    };
    adapters.iter().map(open).collect()
}

/// The clock that sees the work of `gpu`.
pub fn clock(gpu: &Gpu) -> Clock {
    match gpu.info().device_type {
        wgpu::DeviceType::Cpu => Clock::Cpu,
        _ => Clock::Wall,
    }
}

/// A buffer that starts as `contents`, and can be written and read.
pub fn buffer(gpu: &Gpu, usage: BufferUsages, contents: &[u8]) -> wgpu::Buffer {
    gpu.device()
        .create_buffer_init(&wgpu::util::BufferInitDescriptor {
            label: None,
            contents,
            usage: usage | BufferUsages::COPY_SRC | BufferUsages::COPY_DST,
        })
}

/// A module with wgpu's usual run-time checks.
pub fn module(gpu: &Gpu, wgsl: &str) -> wgpu::ShaderModule {
    gpu.device()
        .create_shader_module(wgpu::ShaderModuleDescriptor {
            label: None,
            source: wgpu::ShaderSource::Wgsl(wgsl.into()),
        })
}

/// The pipeline of the only compute entry point of `wgsl`.
pub fn compute_pipeline(gpu: &Gpu, wgsl: &str) -> wgpu::ComputePipeline {
    gpu.device()
        .create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
            label: None,
            layout: None,
            module: &module(gpu, wgsl),
            entry_point: None,
            compilation_options: Default::default(),
            cache: None,
        })
}

/// Binds `buffers` from 0 up.
pub fn bind_group<'a>(
    gpu: &Gpu,
    layout: &wgpu::BindGroupLayout,
    buffers: impl IntoIterator<Item = &'a wgpu::Buffer>,
) -> wgpu::BindGroup {
    let entries = (0..).zip(buffers).map(|(binding, buffer)| {
        let resource = buffer.as_entire_binding();
        wgpu::BindGroupEntry { binding, resource }
    });
    gpu.device().create_bind_group(&wgpu::BindGroupDescriptor {
        label: None,
        layout,
        entries: &entries.collect::<Vec<_>>(),
    })
}

/// Submits what `record` records.
pub fn submit(gpu: &Gpu, record: impl FnOnce(&mut wgpu::CommandEncoder)) {
    let mut encoder = gpu.device().create_command_encoder(&Default::default());
    record(&mut encoder);
    gpu.queue().submit([encoder.finish()]);
}

/// Submits one dispatch.
pub fn dispatch(
    gpu: &Gpu,
    pipeline: &wgpu::ComputePipeline,
    group: &wgpu::BindGroup,
    [x, y]: [u32; 2],
) {
    submit(gpu, |encoder| {
        let mut pass = encoder.begin_compute_pass(&Default::default());
        pass.set_pipeline(pipeline);
        pass.set_bind_group(0, group, &[]);
        pass.dispatch_workgroups(x, y, 1);
    });
}

/// Waits for all that was submitted.
pub fn wait(gpu: &Gpu) -> Result<()> {
    gpu.device().poll(wgpu::PollType::wait_indefinitely())?;
    Ok(())
}

/// Copies `buffer` to the host, and gives its bytes to `decode`.
pub fn read<R>(gpu: &Gpu, buffer: &wgpu::Buffer, decode: impl FnOnce(&[u8]) -> R) -> Result<R> {
    let staging = gpu.device().create_buffer(&wgpu::BufferDescriptor {
        label: None,
        size: buffer.size(),
        usage: BufferUsages::MAP_READ | BufferUsages::COPY_DST,
        mapped_at_creation: false,
    });
    submit(gpu, |encoder| {
        encoder.copy_buffer_to_buffer(buffer, 0, &staging, 0, buffer.size());
    });
    // If the mapping fails, `get_mapped_range` does too.
    staging.map_async(wgpu::MapMode::Read, .., |_| {});
    wait(gpu)?;
    Ok(decode(&staging.get_mapped_range(..)?))
}

/// The elements of `buffer`.
pub fn read_vec<T: bytemuck::Pod>(gpu: &Gpu, buffer: &wgpu::Buffer) -> Result<Vec<T>> {
    read(gpu, buffer, |bytes| bytemuck::cast_slice(bytes).to_vec())
}
