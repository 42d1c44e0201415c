//! 10,000 draws of one small triangle.

use anyhow::{Result, ensure};
use bytemuck::{bytes_of, cast_slice};
use ferroshade::format::Rgba8Unorm;
use ferroshade::wgpu::{self, BufferUsages};
use ferroshade::{Gpu, prelude::*};

use super::{COMMANDS, SETS};
use crate::measure::{Clock, heading};
use crate::raw;
use shader::{fs, vs};

#[shader]
mod shader {
    use ferroshade::prelude::*;

    #[vertex]
    pub fn vs(#[uniform] offset: &Vec4f, #[vertex_buffer] corner: Vec2f) -> Vec4f {
        offset + corner.extend(0.0).extend(1.0)
    }

    #[fragment]
    pub fn fs(#[builtin(position)] position: Vec4f) -> Vec4f {
        position / 64.0
    }
}

/// Draws in one pass, each with another uniform buffer than the one before.
pub fn draws() -> Result<()> {
    let gpu = &Gpu::new()?;
    let corners = [vec2(-1.0, -1.0), vec2(-0.9, -1.0), vec2(-1.0, -0.9)];
    let offsets: [Vec4f; SETS] = std::array::from_fn(|n| vec4(0.1, 0.1, 0.0, 0.0) * n as f32);

    let pipeline = gpu.render_pipeline(vs::ENTRY, fs::ENTRY).build()?;
    let corner = &gpu.vertices(&corners)?;
    let uniforms = offsets.iter().map(|offset| gpu.uniform(offset));
    let uniforms = uniforms.collect::<Result<Vec<_>, _>>()?;
    let image = gpu.texture::<Rgba8Unorm>([64, 64])?;
    let ours = || {
        gpu.submit(|commands| {
            let mut pass = commands.render(&[image.cleared(Vec4f::ZERO)])?;
            for offset in uniforms.iter().cycle().take(COMMANDS) {
                pass.draw(&pipeline, vs::Bindings { offset, corner }, fs::Bindings, ..)?;
            }
            Ok(())
        })?;
        Ok(gpu.wait()?)
    };

    let raw_pipeline = raw_pipeline(gpu);
    let vertices = raw::buffer(gpu, BufferUsages::VERTEX, cast_slice(&corners));
    let layout = raw_pipeline.get_bind_group_layout(0);
    let groups = offsets.map(|offset| {
        let offset = raw::buffer(gpu, BufferUsages::UNIFORM, bytes_of(&offset));
        raw::bind_group(gpu, &layout, [&offset])
    });
    let raw_image = gpu.texture::<Rgba8Unorm>([64, 64])?;
    let view = raw_image.raw().create_view(&Default::default());
    let theirs = || {
        raw::submit(gpu, |encoder| {
            let mut pass = begin_pass(encoder, &view);
            pass.set_pipeline(&raw_pipeline);
            pass.set_vertex_buffer(0, vertices.slice(..));
            for group in groups.iter().cycle().take(COMMANDS) {
                pass.set_bind_group(0, group, &[]);
                pass.draw(0..3, 0..1);
            }
        });
        raw::wait(gpu)
    };

    heading(&format!("10,000 draws on {}", gpu.info().name), "wgpu");
    let comparison = Clock::Cpu.compare(61, ours, theirs)?;
    let pixels = image.read()?;
    ensure!(pixels == raw_image.read()?, "the two images differ");
    ensure!(pixels.iter().any(|&p| p != [0; 4]), "nothing was drawn");
    comparison.report("in one pass", Some(1.05));
    Ok(())
}

fn raw_pipeline(gpu: &Gpu) -> wgpu::RenderPipeline {
    gpu.device()
        .create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: None,
            layout: None,
            vertex: wgpu::VertexState {
                module: &raw::module(gpu, vs::WGSL),
                entry_point: None,
                compilation_options: Default::default(),
                buffers: &[Some(wgpu::VertexBufferLayout {
                    array_stride: 8,
                    step_mode: wgpu::VertexStepMode::Vertex,
                    attributes: &wgpu::vertex_attr_array![0 => Float32x2],
                })],
            },
            primitive: Default::default(),
            depth_stencil: None,
            multisample: Default::default(),
            fragment: Some(wgpu::FragmentState {
                module: &raw::module(gpu, fs::WGSL),
                entry_point: None,
                compilation_options: Default::default(),
                targets: &[Some(wgpu::TextureFormat::Rgba8Unorm.into())],
            }),
            multiview_mask: None,
            cache: None,
        })
}

fn begin_pass<'a>(
    encoder: &'a mut wgpu::CommandEncoder,
    view: &wgpu::TextureView,
) -> wgpu::RenderPass<'a> {
    encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        color_attachments: &[Some(wgpu::RenderPassColorAttachment {
            view,
            depth_slice: None,
            resolve_target: None,
            ops: wgpu::Operations {
                load: wgpu::LoadOp::Clear(wgpu::Color::TRANSPARENT),
                store: wgpu::StoreOp::Store,
            },
        })],
        ..Default::default()
    })
}
