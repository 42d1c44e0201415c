//! One wgpu device for all the tests of a process, used without Ferroshade's runtime.

use std::sync::OnceLock;
use wgpu::BufferUsages as Usage;
use wgpu::util::DeviceExt;

/// A device with every stable feature and the highest limits of its adapter.
pub struct Context {
    /// The default adapter of the back end that `WGPU_BACKEND` names, or of any.
    pub adapter: wgpu::Adapter,
    /// Its device. Errors outside an error scope panic.
    pub device: wgpu::Device,
    /// The queue of the device.
    pub queue: wgpu::Queue,
}

/// The contents of one buffer of a [`dispatch`].
pub enum Binding<'a> {
    /// `var<uniform>`
    Uniform(&'a [u32]),
    /// `var<storage>`
    Read(&'a [u32]),
    /// `var<storage, read_write>`; the words are replaced by what the shader leaves.
    ReadWrite(&'a mut [u32]),
}

/// The shared device. Panics if there is no adapter: a GPU test fails, it never skips.
pub fn context() -> &'static Context {
    static CONTEXT: OnceLock<Context> = OnceLock::new();
    CONTEXT.get_or_init(|| {
        let descriptor = wgpu::InstanceDescriptor::new_without_display_handle_from_env();
        let instance = wgpu::Instance::new(descriptor);
        let adapter = pollster::block_on(instance.request_adapter(&Default::default()))
            .expect("the tests need a GPU adapter; `scripts/test` installs a software one");
        let descriptor = wgpu::DeviceDescriptor {
            required_features: adapter.features() - wgpu::Features::all_experimental_mask(),
            required_limits: adapter.limits(),
            ..Default::default()
        };
        let (device, queue) = pollster::block_on(adapter.request_device(&descriptor))
            .expect("the adapter gives a device with its own features");
        Context {
            adapter,
            device,
            queue,
        }
    })
}

/// Runs the only compute entry point of `wgsl`, with `bindings` as group 0, numbered from 0.
/// The error is wgpu's reason for rejecting the shader or the dispatch.
pub fn dispatch(wgsl: &str, bindings: &mut [Binding], workgroups: [u32; 3]) -> Result<(), String> {
    if let Some(result) = crate::stand_in::dispatch(wgsl, bindings, workgroups) {
        return result;
    }
    let Context { device, queue, .. } = context();
    let scopes = [wgpu::ErrorFilter::Internal, wgpu::ErrorFilter::Validation]
        .map(|filter| device.push_error_scope(filter));

    let buffers: Vec<_> = bindings.iter().map(|b| b.upload(device)).collect();
    let layout = group_layout(device, bindings);
    let entries = (0..).zip(&buffers).map(|(binding, buffer)| {
        let resource = buffer.as_entire_binding();
        wgpu::BindGroupEntry { binding, resource }
    });
    let group = device.create_bind_group(&wgpu::BindGroupDescriptor {
        label: None,
        layout: &layout,
        entries: &entries.collect::<Vec<_>>(),
    });
    let mut encoder = device.create_command_encoder(&Default::default());
    let mut pass = encoder.begin_compute_pass(&Default::default());
    pass.set_pipeline(&pipeline(device, wgsl, &layout));
    pass.set_bind_group(0, &group, &[]);
    pass.dispatch_workgroups(workgroups[0], workgroups[1], workgroups[2]);
    drop(pass);
    queue.submit([encoder.finish()]);

    let errors: Vec<_> = scopes.into_iter().rev().map(|scope| scope.pop()).collect();
    if let Some(error) = errors.into_iter().find_map(pollster::block_on) {
        return Err(error.to_string());
    }
    for (binding, buffer) in bindings.iter_mut().zip(&buffers) {
        if let Binding::ReadWrite(words) = binding {
            words.copy_from_slice(&read(buffer));
        }
    }
    Ok(())
}

/// Waits for the GPU and returns the words of a buffer that has the usage `COPY_SRC`.
pub fn read(buffer: &wgpu::Buffer) -> Vec<u32> {
    let Context { device, queue, .. } = context();
    let copy = device.create_buffer(&wgpu::BufferDescriptor {
        label: None,
        size: buffer.size(),
        usage: Usage::MAP_READ | Usage::COPY_DST,
        mapped_at_creation: false,
    });
    let mut encoder = device.create_command_encoder(&Default::default());
    encoder.copy_buffer_to_buffer(buffer, 0, &copy, 0, buffer.size());
    queue.submit([encoder.finish()]);

    // Another test's thread may be the one that completes the mapping, so polling is not enough.
    let (sender, mapped) = std::sync::mpsc::channel();
    copy.map_async(wgpu::MapMode::Read, .., move |result| {
        sender.send(result).expect("the reader is waiting");
    });
    let until_idle = wgpu::PollType::wait_indefinitely();
    device.poll(until_idle).expect("the device finishes");
    let result = mapped.recv().expect("the mapping ends");
    result.expect("the buffer maps");
    let bytes = copy.get_mapped_range(..).expect("the buffer is mapped");
    let (words, _) = bytes.as_chunks();
    words.iter().map(|&word| u32::from_le_bytes(word)).collect()
}

impl Binding<'_> {
    fn upload(&self, device: &wgpu::Device) -> wgpu::Buffer {
        let (words, usage): (&[u32], _) = match self {
            Binding::Uniform(words) => (words, Usage::UNIFORM),
            Binding::Read(words) => (words, Usage::STORAGE),
            Binding::ReadWrite(words) => (words, Usage::STORAGE | Usage::COPY_SRC),
        };
        device.create_buffer_init(&wgpu::util::BufferInitDescriptor {
            label: None,
            contents: bytemuck::cast_slice(words),
            usage,
        })
    }
}

/// The layout is explicit so that it holds even if the shader leaves a binding unused.
fn group_layout(device: &wgpu::Device, bindings: &[Binding]) -> wgpu::BindGroupLayout {
    let entries = (0..).zip(bindings).map(|(binding, contents)| {
        let ty = match contents {
            Binding::Uniform(_) => wgpu::BufferBindingType::Uniform,
            Binding::Read(_) => wgpu::BufferBindingType::Storage { read_only: true },
            Binding::ReadWrite(_) => wgpu::BufferBindingType::Storage { read_only: false },
        };
        wgpu::BindGroupLayoutEntry {
            binding,
            visibility: wgpu::ShaderStages::COMPUTE,
            ty: wgpu::BindingType::Buffer {
                ty,
                has_dynamic_offset: false,
                min_binding_size: None,
            },
            count: None,
        }
    });
    device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
        label: None,
        entries: &entries.collect::<Vec<_>>(),
    })
}

/// The pipeline of the only compute entry point of `wgsl`, with `group` as its group 0.
pub fn pipeline(
    device: &wgpu::Device,
    wgsl: &str,
    group: &wgpu::BindGroupLayout,
) -> wgpu::ComputePipeline {
    let module = device.create_shader_module(wgpu::ShaderModuleDescriptor {
        label: None,
        source: wgpu::ShaderSource::Wgsl(wgsl.into()),
    });
    let layout = device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
        bind_group_layouts: &[Some(group)],
        ..Default::default()
    });
    device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
        label: None,
        layout: Some(&layout),
        module: &module,
        entry_point: None,
        compilation_options: Default::default(),
        cache: None,
    })
}
