//! Runs a batch on the GPU, with plain wgpu.

use ferroshade::prelude::Vec4u;
use ferroshade::texture::{AddressMode, CompareFunction, FilterMode, SamplerOptions};
use ferroshade_ui_tests::gpu::{self, Context};
use wgpu::util::DeviceExt;
use wgpu::{BindingResource, BindingType, SamplerBindingType};

use crate::model::{Batch, CASES, Run, Texture, TextureKind};
use crate::upload;

/// A triangle that covers the target, given a viewport that is much larger.
///
/// One that is clipped has seams, and on those lavapipe's helper invocations load zeros.
const VERTEX: &str = "@vertex fn cover(@builtin(vertex_index) i: u32) -> @builtin(position) vec4f {
    return vec4f(f32(i & 1) * 2 - 1, 1 - f32(i >> 1) * 2, 0, 1);
}";

/// No software driver has external textures, so their rows are only compiled and run on the CPU.
pub fn can_run(batch: &Batch) -> bool {
    batch
        .texture
        .is_none_or(|texture| texture.kind != TextureKind::External)
}

pub struct Pipeline<'a> {
    batch: &'a Batch,
    program: Program,
}

impl<'a> Pipeline<'a> {
    pub fn new(batch: &'a Batch) -> Self {
        let mut types = vec![storage_buffer(true), storage_buffer(false)];
        if batch.atomics {
            types.extend([storage_buffer(false); 2]);
        }
        if let Some(texture) = batch.texture {
            let sampler = if texture.filtering {
                SamplerBindingType::Filtering
            } else {
                SamplerBindingType::NonFiltering
            };
            types.push(texture.binding_type());
            types.extend([sampler, SamplerBindingType::Comparison].map(BindingType::Sampler));
        }
        let target = batch
            .fragment
            .then_some((wgpu::TextureFormat::Rgba8Unorm, 1));
        Self {
            batch,
            program: Program::new(batch.wgsl, &types, target),
        }
    }

    /// Replaces the output of `run`, and its image if that is of a storage texture.
    pub fn run(&self, run: &mut Run) {
        let mut buffers = vec![buffer(&run.input), buffer(&run.output)];
        if self.batch.atomics {
            buffers.extend([(); 2].map(|()| buffer(&[Vec4u::ZERO; CASES / 4])));
        }
        let mut resources: Vec<_> = buffers
            .iter()
            .map(wgpu::Buffer::as_entire_binding)
            .collect();
        let bound = self.batch.texture.map(|texture| {
            let nearest = run.sampler.with_filters(
                FilterMode::Nearest,
                FilterMode::Nearest,
                FilterMode::Nearest,
            );
            let plain = sampler(
                if texture.filtering {
                    run.sampler
                } else {
                    nearest
                },
                None,
            );
            (
                texture,
                upload::write(texture, &run.image),
                [plain, sampler(run.sampler, Some(run.compare))],
            )
        });
        if let Some((_, view, samplers)) = &bound {
            resources.push(BindingResource::TextureView(view));
            resources.extend(samplers.iter().map(BindingResource::Sampler));
        }

        let target = self.batch.fragment.then(upload::render_target);
        self.program.run(resources, target.as_ref(), [1; 3]);
        run.output = read(&buffers[1]);
        if let Some((
            texture @ Texture {
                kind: TextureKind::Storage(_),
                ..
            },
            view,
            _,
        )) = &bound
        {
            run.image.levels[0] = upload::read(*texture, view, run.image.size());
        }
    }
}

/// A compute shader, or a fragment shader that covers its target.
pub struct Program {
    layout: wgpu::BindGroupLayout,
    stage: Stage,
}

enum Stage {
    Compute(wgpu::ComputePipeline),
    Fragment(wgpu::RenderPipeline),
}

impl Program {
    /// `target` is the format and sample count that a fragment shader draws to.
    pub fn new(
        wgsl: &str,
        types: &[BindingType],
        target: Option<(wgpu::TextureFormat, u32)>,
    ) -> Self {
        let device = &gpu::context().device;
        let compile = |wgsl: &str| {
            device.create_shader_module(wgpu::ShaderModuleDescriptor {
                label: None,
                source: wgpu::ShaderSource::Wgsl(wgsl.into()),
            })
        };
        let visibility = if target.is_some() {
            wgpu::ShaderStages::FRAGMENT
        } else {
            wgpu::ShaderStages::COMPUTE
        };
        let entries: Vec<_> = (0..)
            .zip(types)
            .map(|(binding, &ty)| wgpu::BindGroupLayoutEntry {
                binding,
                visibility,
                ty,
                count: None,
            })
            .collect();
        let layout = device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
            label: None,
            entries: &entries,
        });
        let groups = device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
            bind_group_layouts: &[Some(&layout)],
            ..Default::default()
        });
        let module = &compile(wgsl);

        let Some((format, count)) = target else {
            let pipeline = device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
                label: None,
                layout: Some(&groups),
                module,
                entry_point: None,
                compilation_options: Default::default(),
                cache: None,
            });
            return Self {
                layout,
                stage: Stage::Compute(pipeline),
            };
        };
        let colour = [Some(format.into())];
        let pipeline = device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: None,
            layout: Some(&groups),
            vertex: wgpu::VertexState {
                module: &compile(VERTEX),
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
            multisample: wgpu::MultisampleState {
                count,
                ..Default::default()
            },
            fragment: Some(wgpu::FragmentState {
                module,
                entry_point: None,
                compilation_options: Default::default(),
                targets: if format.has_depth_aspect() {
                    &[]
                } else {
                    &colour
                },
            }),
            multiview_mask: None,
            cache: None,
        });
        Self {
            layout,
            stage: Stage::Fragment(pipeline),
        }
    }

    /// A fragment shader needs `target`, and a compute shader `workgroups`.
    pub fn run(
        &self,
        resources: Vec<BindingResource>,
        target: Option<&wgpu::TextureView>,
        [x, y, z]: [u32; 3],
    ) {
        let Context { device, queue, .. } = gpu::context();
        let entries: Vec<_> = (0..)
            .zip(resources)
            .map(|(binding, resource)| wgpu::BindGroupEntry { binding, resource })
            .collect();
        let group = device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: None,
            layout: &self.layout,
            entries: &entries,
        });
        let mut encoder = device.create_command_encoder(&Default::default());
        match &self.stage {
            Stage::Compute(pipeline) => {
                let mut pass = encoder.begin_compute_pass(&Default::default());
                pass.set_pipeline(pipeline);
                pass.set_bind_group(0, &group, &[]);
                pass.dispatch_workgroups(x, y, z);
            }
            Stage::Fragment(pipeline) => {
                let view = target.expect("a fragment shader has a target");
                let is_depth = view.texture().format().has_depth_aspect();
                let colour = [Some(wgpu::RenderPassColorAttachment {
                    view,
                    depth_slice: None,
                    resolve_target: None,
                    ops: Default::default(),
                })];
                let depth = wgpu::RenderPassDepthStencilAttachment {
                    view,
                    depth_ops: Some(Default::default()),
                    stencil_ops: None,
                };
                let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
                    color_attachments: if is_depth { &[] } else { &colour },
                    depth_stencil_attachment: is_depth.then_some(depth),
                    ..Default::default()
                });
                pass.set_pipeline(pipeline);
                pass.set_bind_group(0, &group, &[]);
                pass.set_viewport(0.0, 0.0, 64.0, 64.0, 0.0, 1.0);
                pass.draw(0..3, 0..1);
            }
        }
        queue.submit([encoder.finish()]);
    }
}

pub fn storage_buffer(read_only: bool) -> BindingType {
    BindingType::Buffer {
        ty: wgpu::BufferBindingType::Storage { read_only },
        has_dynamic_offset: false,
        min_binding_size: None,
    }
}

pub fn buffer(slots: &[Vec4u]) -> wgpu::Buffer {
    gpu::context()
        .device
        .create_buffer_init(&wgpu::util::BufferInitDescriptor {
            label: None,
            contents: bytemuck::cast_slice(slots),
            usage: wgpu::BufferUsages::STORAGE | wgpu::BufferUsages::COPY_SRC,
        })
}

pub fn read(buffer: &wgpu::Buffer) -> Vec<Vec4u> {
    bytemuck::cast_slice(&gpu::read(buffer)).to_vec()
}

fn sampler(options: SamplerOptions, compare: Option<CompareFunction>) -> wgpu::Sampler {
    let [address_mode_u, address_mode_v, address_mode_w] =
        options.address_modes.map(|mode| match mode {
            AddressMode::Repeat => wgpu::AddressMode::Repeat,
            AddressMode::MirrorRepeat => wgpu::AddressMode::MirrorRepeat,
            _ => wgpu::AddressMode::ClampToEdge,
        });
    let is_linear = |filter| usize::from(filter == FilterMode::Linear);
    let filters = [wgpu::FilterMode::Nearest, wgpu::FilterMode::Linear];
    gpu::context()
        .device
        .create_sampler(&wgpu::SamplerDescriptor {
            address_mode_u,
            address_mode_v,
            address_mode_w,
            mag_filter: filters[is_linear(options.mag_filter)],
            min_filter: filters[is_linear(options.min_filter)],
            mipmap_filter: [
                wgpu::MipmapFilterMode::Nearest,
                wgpu::MipmapFilterMode::Linear,
            ][is_linear(options.mipmap_filter)],
            lod_min_clamp: options.lod_min_clamp,
            lod_max_clamp: options.lod_max_clamp,
            compare: compare.map(|compare| match compare {
                CompareFunction::Less => wgpu::CompareFunction::Less,
                CompareFunction::LessEqual => wgpu::CompareFunction::LessEqual,
                CompareFunction::Greater => wgpu::CompareFunction::Greater,
                CompareFunction::GreaterEqual => wgpu::CompareFunction::GreaterEqual,
                other => panic!("no run uses {other:?}"),
            }),
            ..Default::default()
        })
}
