//! Runs the WGSL of a program, with the resources that its entry point has.

use ferroshade_ui_tests::gpu::{self, Context};
use wgpu::util::DeviceExt;
use wgpu::{BindingResource, BindingType, BufferBindingType, BufferUsages, TextureUsages};

use crate::inputs;

/// More words than any `Stored` or `Cell` takes.
const VALUE_WORDS: usize = 256;

/// The result of `wgsl` for each pair, or wgpu's reason for refusing it.
pub fn run(wgsl: &str, pairs: &[[u32; 2]], workgroups: usize) -> Result<Vec<u32>, String> {
    let Context { device, queue, .. } = gpu::context();
    let scopes = [wgpu::ErrorFilter::Internal, wgpu::ErrorFilter::Validation]
        .map(|filter| device.push_error_scope(filter));

    let storage = |read_only| BufferBindingType::Storage { read_only };
    let (count, unset) = (pairs.len(), vec![0xDEAD_BEEF; pairs.len() * VALUE_WORDS]);
    let buffers = [
        buffer(storage(true), pairs.as_flattened()),
        buffer(storage(false), &vec![0; count]),
        buffer(storage(false), &unset),
        buffer(storage(false), &unset),
        buffer(BufferBindingType::Uniform, &inputs::UNIFORM),
        buffer(storage(true), &inputs::TABLE),
        buffer(storage(false), &vec![0; count * 3]),
    ];
    let texels = inputs::texels();
    let textures = [image(&texels), image(&texels[16..]), canvas(count)];
    let buffers_bound = buffers.iter().map(|(ty, it)| (*ty, it.as_entire_binding()));
    let textures_bound =
        (textures.iter()).map(|(ty, view)| (*ty, BindingResource::TextureView(view)));
    let (layout, group) = bind_group(buffers_bound.chain(textures_bound));

    let mut encoder = device.create_command_encoder(&Default::default());
    let mut pass = encoder.begin_compute_pass(&Default::default());
    pass.set_pipeline(&gpu::pipeline(device, wgsl, &layout));
    pass.set_bind_group(0, &group, &[]);
    pass.dispatch_workgroups(workgroups as u32, 1, 1);
    drop(pass);
    queue.submit([encoder.finish()]);

    let errors: Vec<_> = scopes.into_iter().rev().map(|scope| scope.pop()).collect();
    match errors.into_iter().find_map(pollster::block_on) {
        Some(error) => Err(error.to_string()),
        None => Ok(gpu::read(&buffers[1].1)),
    }
}

fn buffer(ty: BufferBindingType, words: &[u32]) -> (BindingType, wgpu::Buffer) {
    let descriptor = wgpu::util::BufferInitDescriptor {
        label: None,
        contents: bytemuck::cast_slice(words),
        usage: BufferUsages::UNIFORM | BufferUsages::STORAGE | BufferUsages::COPY_SRC,
    };
    let ty = BindingType::Buffer {
        ty,
        has_dynamic_offset: false,
        min_binding_size: None,
    };
    (ty, gpu::context().device.create_buffer_init(&descriptor))
}

fn image(words: &[u32]) -> (BindingType, wgpu::TextureView) {
    let ty = BindingType::Texture {
        sample_type: wgpu::TextureSampleType::Uint,
        view_dimension: wgpu::TextureViewDimension::D2,
        multisampled: false,
    };
    let format = wgpu::TextureFormat::Rgba32Uint;
    (
        ty,
        texture(format, TextureUsages::TEXTURE_BINDING, 4, words),
    )
}

fn canvas(rows: usize) -> (BindingType, wgpu::TextureView) {
    let format = wgpu::TextureFormat::R32Uint;
    let ty = BindingType::StorageTexture {
        access: wgpu::StorageTextureAccess::ReadWrite,
        format,
        view_dimension: wgpu::TextureViewDimension::D2,
    };
    (
        ty,
        texture(
            format,
            TextureUsages::STORAGE_BINDING,
            2,
            &vec![0; rows * 2],
        ),
    )
}

fn texture(
    format: wgpu::TextureFormat,
    usage: TextureUsages,
    width: u32,
    words: &[u32],
) -> wgpu::TextureView {
    let Context { device, queue, .. } = gpu::context();
    let descriptor = wgpu::TextureDescriptor {
        label: None,
        size: wgpu::Extent3d {
            width,
            height: words.len() as u32 / width / u32::from(format.components()),
            depth_or_array_layers: 1,
        },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage,
        view_formats: &[],
        texture_binding_view_dimension: None,
    };
    let bytes = bytemuck::cast_slice(words);
    let texture = device.create_texture_with_data(queue, &descriptor, Default::default(), bytes);
    texture.create_view(&Default::default())
}

/// The layout is explicit so that it holds even if the shader leaves a binding unused.
fn bind_group<'r>(
    resources: impl Iterator<Item = (BindingType, BindingResource<'r>)>,
) -> (wgpu::BindGroupLayout, wgpu::BindGroup) {
    let device = &gpu::context().device;
    let entries = (0..).zip(resources).map(|(binding, (ty, resource))| {
        let described = wgpu::BindGroupLayoutEntry {
            binding,
            visibility: wgpu::ShaderStages::COMPUTE,
            ty,
            count: None,
        };
        (described, wgpu::BindGroupEntry { binding, resource })
    });
    let (described, entries): (Vec<_>, Vec<_>) = entries.unzip();
    let layout = device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
        label: None,
        entries: &described,
    });
    let group = device.create_bind_group(&wgpu::BindGroupDescriptor {
        label: None,
        layout: &layout,
        entries: &entries,
    });
    (layout, group)
}
