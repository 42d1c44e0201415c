//! Makes the wgpu pipeline for one set of targets and buffers.

use wgpu::PrimitiveTopology as Topology;

use super::attachment::{FILLER, gaps};
use super::raster::{Raster, Shape};
use crate::gpu::bind::Signature;
use crate::gpu::program::{Program, options};
use crate::reflect::{VertexAttribute, VertexLayout};
use crate::{Error, TargetFormats};

impl Raster {
    pub fn compile(
        &self,
        formats: &TargetFormats,
        shape: &Shape,
    ) -> Result<wgpu::RenderPipeline, Error> {
        let (gpu, vertex, name) = (&self.gpu, &self.vertex, self.name());
        let layouts = (0..vertex.interface.vertex_buffers.len()).map(|slot| {
            let packed = shape.unpacked >> slot & 1 == 0;
            VertexLayout::new(vertex.interface, vertex.compiled, slot, packed)
        });
        let layouts = layouts.collect::<Result<Vec<_>, _>>()?;
        let attributes: Vec<_> = layouts.iter().map(VertexLayout::raw_attributes).collect();
        let is_bgra = |a: &wgpu::VertexAttribute| a.format == wgpu::VertexFormat::Unorm8x4Bgra;
        if gpu.gl().is_some_and(|gl| gl.is_es) && attributes.iter().flatten().any(is_bgra) {
            return Err(gpu.unsupported(format!(
                "has no `unorm8x4_bgra`, which `{}` takes; use `unorm8x4`",
                vertex.name()
            )));
        }
        let buffers = layouts
            .iter()
            .zip(&attributes)
            .map(|(layout, list)| Some(layout.raw(list)));
        let buffers: Vec<_> = buffers.collect();

        if self.fragment.is_none() && !formats.colors.is_empty() {
            return Err(Error::invalid(format!(
                "the pipeline of `{name}` has no fragment stage, so its pass can have only a depth \
                 attachment"
            )));
        }
        let written = self
            .fragment
            .iter()
            .flat_map(|fragment| fragment.compiled.targets);
        let written: Vec<u32> = written.map(|target| target.0).collect();
        let mut targets = self.settings.colors(name, formats, &written)?;
        if let Some(fragment) = &self.fragment {
            super::targets::check(gpu, fragment, formats, &targets)?;
        }
        for (_, gap) in gaps(gpu, &mut targets) {
            *gap = Some(wgpu::ColorTargetState {
                write_mask: wgpu::ColorWrites::empty(),
                ..FILLER.into()
            });
        }
        let depth_stencil = self.settings.depth_stencil(name, formats)?;
        let unchecked = (self.fragment.as_ref()).filter(|_| shape.keeps_tables);
        let unchecked = unchecked.map(|fragment| fragment.unchecked(gpu));
        let fragment = unchecked.as_ref().or(self.fragment.as_ref());
        let vertex_constants = vertex.named_constants();
        let fragment_constants = fragment.map(Program::named_constants).unwrap_or_default();
        let programs: Vec<&Program> = [vertex].into_iter().chain(fragment).collect();
        let unhosted = shape
            .keeps_tables
            .then(|| Signature::without_tables(gpu, &programs));
        let unhosted = unhosted.transpose()?;
        let signature = unhosted.as_ref().unwrap_or(self.signature(shape.is_apart)?);
        let topology = match self.settings.primitive.topology {
            Topology::LineStrip if shape.is_relisted => Topology::LineList,
            Topology::TriangleStrip if shape.is_relisted => Topology::TriangleList,
            other => other,
        };
        gpu.catch_compiling(|| {
            let fragment_module =
                fragment.map(|fragment| fragment.module(gpu, signature, &shape.surplus, None));
            let fragment = fragment.zip(fragment_module.as_ref());
            Ok(gpu
                .device()
                .create_render_pipeline(&wgpu::RenderPipelineDescriptor {
                    label: Some(name),
                    layout: Some(&signature.layout(gpu, None)),
                    vertex: wgpu::VertexState {
                        module: &vertex.module(gpu, signature, &shape.surplus, None),
                        entry_point: Some(vertex.compiled.name),
                        compilation_options: options(&vertex_constants),
                        buffers: &buffers,
                    },
                    primitive: wgpu::PrimitiveState {
                        topology,
                        strip_index_format: shape.strip_index_format,
                        ..self.settings.primitive
                    },
                    depth_stencil,
                    multisample: wgpu::MultisampleState {
                        count: formats.samples,
                        mask: !0,
                        alpha_to_coverage_enabled: self.settings.alpha_to_coverage
                            && formats.samples > 1,
                    },
                    fragment: fragment.map(|(fragment, module)| wgpu::FragmentState {
                        module,
                        entry_point: Some(fragment.compiled.name),
                        compilation_options: options(&fragment_constants),
                        targets: &targets,
                    }),
                    multiview_mask: None,
                    cache: gpu.driver_cache().as_ref(),
                }))
        })
    }
}

impl VertexLayout {
    /// The attributes as wgpu takes them, for [`VertexLayout::raw`].
    pub fn raw_attributes(&self) -> Vec<wgpu::VertexAttribute> {
        self.attributes.iter().filter_map(raw_attribute).collect()
    }

    /// The layout as wgpu takes it, with the list from [`VertexLayout::raw_attributes`].
    pub fn raw<'a>(&self, attributes: &'a [wgpu::VertexAttribute]) -> wgpu::VertexBufferLayout<'a> {
        wgpu::VertexBufferLayout {
            array_stride: self.stride as u64,
            step_mode: match self.per_instance {
                true => wgpu::VertexStepMode::Instance,
                false => wgpu::VertexStepMode::Vertex,
            },
            attributes,
        }
    }
}

fn raw_attribute(attribute: &VertexAttribute) -> Option<wgpu::VertexAttribute> {
    use wgpu::VertexFormat::*;

    #[rustfmt::skip]
    let formats = [
        Uint8, Uint8x2, Uint8x4, Sint8, Sint8x2, Sint8x4, Unorm8, Unorm8x2, Unorm8x4, Snorm8,
        Snorm8x2, Snorm8x4, Uint16, Uint16x2, Uint16x4, Sint16, Sint16x2, Sint16x4, Unorm16,
        Unorm16x2, Unorm16x4, Snorm16, Snorm16x2, Snorm16x4, Float16, Float16x2, Float16x4, Float32,
        Float32x2, Float32x3, Float32x4, Uint32, Uint32x2, Uint32x3, Uint32x4, Sint32, Sint32x2,
        Sint32x3, Sint32x4, Unorm10_10_10_2, Unorm8x4Bgra,
    ];
    // wgpu's names are WebGPU's but for case and punctuation.
    let plain = |name: &str| name.to_lowercase().replace(['-', '_'], "");
    let is_named =
        |format: &wgpu::VertexFormat| plain(&format!("{format:?}")) == plain(&attribute.format);
    Some(wgpu::VertexAttribute {
        format: formats.into_iter().find(is_named)?,
        offset: attribute.offset as u64,
        shader_location: attribute.location,
    })
}
