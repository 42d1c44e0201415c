//! Gets images into textures of the GPU, and out again.

use ferroshade::prelude::*;
use ferroshade_ui_tests::gpu::{self, Context};
use wgpu::util::DeviceExt;
use wgpu::{
    BindingResource, BindingType, TextureFormat, TextureUsages, TextureViewDimension as Dimension,
};

use crate::device::{self, Program};
use crate::image::Image;
use crate::model::{Scalar, Texture, TextureKind};

impl Texture {
    pub fn binding_type(self) -> BindingType {
        let view_dimension = self.dimension;
        match self.kind {
            TextureKind::Storage(access) => BindingType::StorageTexture {
                access,
                format: self.format,
                view_dimension,
            },
            kind => BindingType::Texture {
                sample_type: self.sample_type(),
                view_dimension,
                multisampled: kind == TextureKind::Multisampled,
            },
        }
    }

    fn wgsl_channel(self) -> &'static str {
        match self.channel() {
            Scalar::I32 => "i32",
            Scalar::U32 => "u32",
            _ => "f32",
        }
    }
}

pub fn render_target() -> wgpu::TextureView {
    let descriptor = descriptor(
        [8, 8, 1],
        TextureFormat::Rgba8Unorm,
        TextureUsages::RENDER_ATTACHMENT,
    );
    gpu::context()
        .device
        .create_texture(&descriptor)
        .create_view(&Default::default())
}

pub fn write(texture: Texture, image: &Image) -> wgpu::TextureView {
    let Context { device, queue, .. } = gpu::context();
    let mut descriptor = descriptor(image.size(), texture.format, TextureUsages::TEXTURE_BINDING);
    descriptor.dimension = texture.dimension.compatible_texture_dimension();
    descriptor.mip_level_count = image.levels.len() as u32;
    match texture.kind {
        TextureKind::Multisampled => return draw_samples(texture, image, descriptor),
        TextureKind::Storage(_) => descriptor.usage |= TextureUsages::STORAGE_BINDING,
        _ => {}
    }
    let created = if texture.is_write_only() {
        device.create_texture(&descriptor)
    } else {
        let bytes: Vec<_> = image
            .levels
            .iter()
            .flatten()
            .flat_map(|&texel| encode(texture.format, texel))
            .collect();
        device.create_texture_with_data(
            queue,
            &descriptor,
            wgpu::util::TextureDataOrder::MipMajor,
            &bytes,
        )
    };
    created.create_view(&wgpu::TextureViewDescriptor {
        dimension: Some(texture.dimension),
        ..Default::default()
    })
}

/// Loads every texel of a storage texture as a sampled one, so that the driver decodes the format.
pub fn read(texture: Texture, view: &wgpu::TextureView, size: [u32; 3]) -> Vec<Vec4u> {
    let (dimension, at) = match texture.dimension {
        Dimension::D1 => ("1d", "at.x"),
        Dimension::D2 => ("2d", "at.xy"),
        Dimension::D2Array => ("2d_array", "at.xy, at.z"),
        _ => ("3d", "at"),
    };
    let wgsl = format!(
        "@group(0) @binding(0) var t: texture_{dimension}<{}>;
        @group(0) @binding(1) var<storage, read_write> texels: array<vec4u>;
        @compute @workgroup_size(1)
        fn main(@builtin(workgroup_id) at: vec3u, @builtin(num_workgroups) size: vec3u) {{
            texels[at.x + size.x * (at.y + size.y * at.z)] = bitcast<vec4u>(textureLoad(t, {at}, 0));
        }}",
        texture.wgsl_channel(),
    );
    let types = [
        Texture {
            kind: TextureKind::Sampled,
            ..texture
        }
        .binding_type(),
        device::storage_buffer(false),
    ];
    let texels = device::buffer(&vec![Vec4u::ZERO; size.iter().product::<u32>() as usize]);
    let resources = vec![
        BindingResource::TextureView(view),
        texels.as_entire_binding(),
    ];
    Program::new(&wgsl, &types, None).run(resources, None, size);
    device::read(&texels)
}

/// Nothing can be copied into a multisampled texture.
fn draw_samples(
    texture: Texture,
    image: &Image,
    mut descriptor: wgpu::TextureDescriptor,
) -> wgpu::TextureView {
    let [width, height, samples] = image.size();
    descriptor.size.depth_or_array_layers = 1;
    descriptor.sample_count = samples;
    descriptor.usage |= TextureUsages::RENDER_ATTACHMENT;
    let view = gpu::context()
        .device
        .create_texture(&descriptor)
        .create_view(&Default::default());
    let channel = texture.wgsl_channel();
    let (output, part) = if texture.format.has_depth_aspect() {
        ("@builtin(frag_depth) f32".to_owned(), ".x")
    } else {
        (format!("@location(0) vec4<{channel}>"), "")
    };
    let wgsl = format!(
        "@group(0) @binding(0) var<storage> texels: array<vec4<{channel}>>;
        @fragment fn main(@builtin(position) at: vec4f, @builtin(sample_index) sample: u32) -> {output} {{
            return texels[u32(at.x) + {width} * (u32(at.y) + {height} * sample)]{part};
        }}"
    );
    let texels = device::buffer(&image.levels[0]);
    let program = Program::new(
        &wgsl,
        &[device::storage_buffer(true)],
        Some((texture.format, samples)),
    );
    program.run(vec![texels.as_entire_binding()], Some(&view), [1; 3]);
    view
}

fn descriptor(
    [width, height, depth_or_array_layers]: [u32; 3],
    format: TextureFormat,
    usage: TextureUsages,
) -> wgpu::TextureDescriptor<'static> {
    wgpu::TextureDescriptor {
        label: None,
        size: wgpu::Extent3d {
            width,
            height,
            depth_or_array_layers,
        },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage,
        view_formats: &[],
        texture_binding_view_dimension: None,
    }
}

fn encode(format: TextureFormat, texel: Vec4u) -> Vec<u8> {
    let channels = texel.to_array().into_iter();
    match format {
        TextureFormat::Depth16Unorm => ((f32::from_bits(texel.x) * 65535.0).round() as u16)
            .to_le_bytes()
            .to_vec(),
        TextureFormat::Rgba16Float => channels
            .flat_map(|bits| f16::from_f32(f32::from_bits(bits)).to_le_bytes())
            .collect(),
        TextureFormat::Rgba16Sint | TextureFormat::Rgba16Uint => channels
            .flat_map(|bits| (bits as u16).to_le_bytes())
            .collect(),
        // The others that start with data have channels of 32 bits.
        _ => channels
            .take(format.components().into())
            .flat_map(u32::to_le_bytes)
            .collect(),
    }
}
