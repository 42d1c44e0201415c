//! Generates mip levels, by drawing each from the one above it.

use std::collections::HashMap;

use wgpu::{TextureAspect, TextureFormat, TextureViewDimension as View};

use super::dimension::Mipmapped;
use super::format::SampledAs;
use super::image::{Image, view_of};
use crate::gpu::device::lock;
use crate::prelude::Unfilterable;
use crate::{Commands, Error, Gpu, Texture};

/// The pipeline for each format, for images and for volumes.
pub(in crate::gpu) type MipPipelines = HashMap<(TextureFormat, View), wgpu::RenderPipeline>;

const IMAGE: &str = "@group(0) @binding(0) var source: texture_2d<f32>;
fn size() -> vec3u { return vec3u(textureDimensions(source), 1u); }
fn load(at: vec3u) -> vec4f { return textureLoad(source, at.xy, 0); }
";

const VOLUME: &str = "@group(0) @binding(0) var source: texture_3d<f32>;
fn size() -> vec3u { return textureDimensions(source); }
fn load(at: vec3u) -> vec4f { return textureLoad(source, at, 0); }
";

impl Commands<'_> {
    /// Records what [`Texture::generate_mips`] submits.
    ///
    /// # Errors
    /// As for [`Texture::generate_mips`].
    pub fn generate_mips<F: SampledAs<Unfilterable>, D: Mipmapped>(
        &mut self,
        texture: &Texture<F, D>,
    ) -> Result<(), Error> {
        self.draw_mips(&texture.image)
    }

    fn draw_mips(&mut self, image: &Image) -> Result<(), Error> {
        let (gpu, texture) = (self.gpu, &image.texture);
        image.enlist(gpu, self.recording, true)?;
        let (format, usage) = (texture.format(), texture.usage());
        if !format.has_color_aspect() || !usage.contains(wgpu::TextureUsages::RENDER_ATTACHMENT) {
            return Err(Error::invalid(format!(
                "mip levels are drawn, and this texture of `{format:?}` cannot be drawn to in \
                 colour; write each level yourself, through `mip`"
            )));
        }
        let view = if image.dimension == View::D3 {
            View::D3
        } else {
            View::D2
        };
        let pipeline = gpu.mip_pipeline(format, view)?;
        for layer in image.layers.clone() {
            let level = |n| {
                view_of(
                    texture,
                    view,
                    TextureAspect::All,
                    &(n..n + 1),
                    &(layer..layer + 1),
                )
            };
            for mip in image.mips.start + 1..image.mips.end {
                let (target, source) =
                    gpu.catch(|| Ok((level(mip), bind(gpu, &pipeline, &level(mip - 1)))))?;
                if view == View::D2 {
                    draw(self.raw(), &pipeline, &source, &target, None);
                    continue;
                }
                for slice in 0..(texture.depth_or_array_layers() >> mip).max(1) {
                    draw(self.raw(), &pipeline, &source, &target, Some(slice));
                }
            }
        }
        Ok(())
    }
}

fn bind(gpu: &Gpu, pipeline: &wgpu::RenderPipeline, source: &wgpu::TextureView) -> wgpu::BindGroup {
    gpu.device().create_bind_group(&wgpu::BindGroupDescriptor {
        label: Some("mip level"),
        layout: &pipeline.get_bind_group_layout(0),
        entries: &[wgpu::BindGroupEntry {
            binding: 0,
            resource: wgpu::BindingResource::TextureView(source),
        }],
    })
}

fn draw(
    encoder: &mut wgpu::CommandEncoder,
    pipeline: &wgpu::RenderPipeline,
    source: &wgpu::BindGroup,
    view: &wgpu::TextureView,
    depth_slice: Option<u32>,
) {
    let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        label: Some("mip level"),
        color_attachments: &[Some(wgpu::RenderPassColorAttachment {
            view,
            depth_slice,
            resolve_target: None,
            ops: wgpu::Operations::default(),
        })],
        ..Default::default()
    });
    pass.set_pipeline(pipeline);
    pass.set_bind_group(0, source, &[]);
    let slice = depth_slice.unwrap_or(0);
    pass.draw(0..3, slice..slice + 1);
}

impl Gpu {
    fn mip_pipeline(
        &self,
        format: TextureFormat,
        view: View,
    ) -> Result<wgpu::RenderPipeline, Error> {
        let mut pipelines = lock(&self.shared.mip_pipelines);
        if let Some(pipeline) = pipelines.get(&(format, view)) {
            return Ok(pipeline.clone());
        }
        let source = if view == View::D3 { VOLUME } else { IMAGE };
        let source = [source, include_str!("mips.wgsl")].concat();
        let pipeline = self.catch_compiling(|| {
            let module = self
                .device()
                .create_shader_module(wgpu::ShaderModuleDescriptor {
                    label: Some("mip level"),
                    source: wgpu::ShaderSource::Wgsl(source.into()),
                });
            // The shader only loads, so the layout that wgpu derives takes unfilterable formats too.
            Ok(self
                .device()
                .create_render_pipeline(&wgpu::RenderPipelineDescriptor {
                    label: Some("mip level"),
                    layout: None,
                    vertex: wgpu::VertexState {
                        module: &module,
                        entry_point: None,
                        compilation_options: Default::default(),
                        buffers: &[],
                    },
                    primitive: Default::default(),
                    depth_stencil: None,
                    multisample: Default::default(),
                    fragment: Some(wgpu::FragmentState {
                        module: &module,
                        entry_point: None,
                        compilation_options: Default::default(),
                        targets: &[Some(format.into())],
                    }),
                    multiview_mask: None,
                    cache: None,
                }))
        })?;
        pipelines.insert((format, view), pipeline.clone());
        Ok(pipeline)
    }
}
