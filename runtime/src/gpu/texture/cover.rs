//! The runtime's own draws, which fill one texture from another.

use std::collections::HashMap;

use wgpu::{BindingResource, BindingType, TextureFormat, TextureViewDimension as View};

use super::Region;
use crate::gpu::device::lock;
use crate::{Error, Gpu};

/// The pipeline for each fragment shader and target format.
pub(in crate::gpu) type CoverPipelines = HashMap<(String, TextureFormat), wgpu::RenderPipeline>;

/// A fragment shader that follows `cover.wgsl`, with its `source` bound.
pub(in crate::gpu) struct Cover<'a> {
    gpu: &'a Gpu,
    pipeline: wgpu::RenderPipeline,
    group: wgpu::BindGroup,
}

impl<'a> Cover<'a> {
    pub fn new(
        gpu: &'a Gpu,
        fragment: String,
        source: &Region,
        target: TextureFormat,
    ) -> Result<Self, Error> {
        let (mut pipelines, key) = (lock(&gpu.shared.covers), (fragment, target));
        let pipeline = match pipelines.get(&key) {
            Some(pipeline) => pipeline.clone(),
            None => {
                let make = || Ok(pipeline(gpu.device(), &key.0, source, target));
                let pipeline = gpu.catch_compiling(make)?;
                pipelines.entry(key).or_insert(pipeline).clone()
            }
        };
        let group = gpu.catch(|| {
            let entry = |binding, resource| wgpu::BindGroupEntry { binding, resource };
            Ok(gpu.device().create_bind_group(&wgpu::BindGroupDescriptor {
                label: Some("cover"),
                layout: &pipeline.get_bind_group_layout(0),
                entries: &[
                    entry(
                        0,
                        BindingResource::TextureView(&source.view(source.aspect())),
                    ),
                    entry(1, BindingResource::Sampler(gpu.nearest_sampler())),
                ],
            }))
        })?;
        Ok(Self {
            gpu,
            pipeline,
            group,
        })
    }

    /// The WGSL result of a fragment shader that draws to `format`.
    pub fn output(format: TextureFormat) -> &'static str {
        match format.sample_type(None, None) {
            _ if format.has_depth_aspect() => "@builtin(frag_depth) f32",
            Some(wgpu::TextureSampleType::Uint) => "@location(0) vec4u",
            Some(wgpu::TextureSampleType::Sint) => "@location(0) vec4i",
            _ => "@location(0) vec4f",
        }
    }

    /// Draws to one layer or slice of the first level of `target`: to the rectangle `within` (x, y,
    /// width and height), or else to all of it. The shader is told `instance`.
    pub fn draw(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        (target, slice): (&Region, u32),
        instance: u32,
        within: Option<[u32; 4]>,
    ) -> Result<(), Error> {
        let (format, is_volume) = (target.format(), target.dimension == View::D3);
        let image = if is_volume {
            target.level(0)
        } else {
            target.level(0).layer(slice)
        };
        let view = &self
            .gpu
            .catch(|| Ok(image.view(wgpu::TextureAspect::All)))?;
        let color = format
            .has_color_aspect()
            .then(|| wgpu::RenderPassColorAttachment {
                view,
                depth_slice: is_volume.then_some(slice),
                resolve_target: None,
                ops: within.map_or_else(Default::default, |_| kept()),
            });
        let depth = format
            .has_depth_aspect()
            .then(|| wgpu::RenderPassDepthStencilAttachment {
                view,
                depth_ops: Some(kept()),
                stencil_ops: format.has_stencil_aspect().then(kept),
            });
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            label: Some("cover"),
            color_attachments: &Vec::from_iter(color.map(Some)),
            depth_stencil_attachment: depth,
            ..Default::default()
        });
        if let Some([x, y, width, height]) = within {
            pass.set_scissor_rect(x, y, width, height);
        }
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, &self.group, &[]);
        pass.draw(0..3, instance..instance + 1);
        Ok(())
    }
}

fn kept<V>() -> wgpu::Operations<V> {
    wgpu::Operations {
        load: wgpu::LoadOp::Load,
        store: wgpu::StoreOp::Store,
    }
}

fn pipeline(
    device: &wgpu::Device,
    fragment: &str,
    source: &Region,
    format: TextureFormat,
) -> wgpu::RenderPipeline {
    let label = Some("cover");
    let text = [include_str!("cover.wgsl"), fragment].concat();
    let module = &device.create_shader_module(wgpu::ShaderModuleDescriptor {
        label,
        source: wgpu::ShaderSource::Wgsl(text.into()),
    });
    let entry = |binding, ty| wgpu::BindGroupLayoutEntry {
        binding,
        visibility: wgpu::ShaderStages::FRAGMENT,
        ty,
        count: None,
    };
    let texture = BindingType::Texture {
        sample_type: match source.format() {
            TextureFormat::Stencil8 => wgpu::TextureSampleType::Uint,
            _ => wgpu::TextureSampleType::Float { filterable: false },
        },
        view_dimension: source.dimension,
        multisampled: false,
    };
    let sampler = BindingType::Sampler(wgpu::SamplerBindingType::NonFiltering);
    let entries = &[entry(0, texture), entry(1, sampler)];
    let group =
        device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label, entries });
    let layout = device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
        label,
        bind_group_layouts: &[Some(&group)],
        immediate_size: 0,
    });
    let color = format.has_color_aspect().then(|| Some(format.into()));
    device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label,
        layout: Some(&layout),
        vertex: wgpu::VertexState {
            module,
            entry_point: None,
            compilation_options: Default::default(),
            buffers: &[],
        },
        primitive: Default::default(),
        depth_stencil: format.has_depth_aspect().then(|| wgpu::DepthStencilState {
            format,
            depth_write_enabled: Some(true),
            depth_compare: Some(wgpu::CompareFunction::Always),
            stencil: Default::default(),
            bias: Default::default(),
        }),
        multisample: Default::default(),
        fragment: Some(wgpu::FragmentState {
            module,
            entry_point: None,
            compilation_options: Default::default(),
            targets: color.as_slice(),
        }),
        multiview_mask: None,
        cache: None,
    })
}

impl Gpu {
    /// The sampler of the runtime's own bindings.
    pub(in crate::gpu) fn nearest_sampler(&self) -> &wgpu::Sampler {
        let make = || self.device().create_sampler(&Default::default());
        self.shared.nearest.get_or_init(make)
    }
}
