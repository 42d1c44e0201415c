//! What wgpu's passes and bundles have in common.

use std::ops::Range;

use crate::Error;
use crate::gpu::buffer::RawBuffer;
use crate::prelude::{DrawArgs, DrawIndexedArgs};
use crate::reflect::size_of;

/// Some of the draws in a buffer.
pub(super) struct Indirect<'a> {
    pub arguments: &'a RawBuffer,
    pub range: Range<u32>,
    pub is_indexed: bool,
    pub count: Option<&'a RawBuffer>,
}

impl Indirect<'_> {
    fn offset(&self, element: u32) -> u64 {
        let size = match self.is_indexed {
            true => size_of::<DrawIndexedArgs>(),
            false => size_of::<DrawArgs>(),
        };
        self.arguments.offset + u64::from(element) * size as u64
    }
}

pub(super) trait Encoder {
    fn group(&mut self, number: u32, group: &wgpu::BindGroup, offsets: &[u32]);
    fn vertices(&mut self, slot: u32, buffer: wgpu::BufferSlice<'_>);
    fn indices(&mut self, buffer: wgpu::BufferSlice<'_>, format: wgpu::IndexFormat);
    fn pipeline(&mut self, pipeline: &wgpu::RenderPipeline);
    fn immediates(&mut self, bytes: &[u8]);
    fn direct(&mut self, vertices: Range<u32>, instances: Range<u32>);
    fn indexed(&mut self, indices: Range<u32>, base_vertex: i32, instances: Range<u32>);
    fn indirect(&mut self, draws: &Indirect<'_>) -> Result<(), Error>;
}

macro_rules! forward {
    ($($ours:ident = $theirs:ident($($name:ident: $Type:ty),*);)*) => {$(
        #[inline]
        fn $ours(&mut self, $($name: $Type),*) {
            self.$theirs($($name),*);
        }
    )*};
}

impl Encoder for wgpu::RenderPass<'_> {
    forward! {
        group = set_bind_group(number: u32, group: &wgpu::BindGroup, offsets: &[u32]);
        vertices = set_vertex_buffer(slot: u32, buffer: wgpu::BufferSlice<'_>);
        indices = set_index_buffer(buffer: wgpu::BufferSlice<'_>, format: wgpu::IndexFormat);
        pipeline = set_pipeline(pipeline: &wgpu::RenderPipeline);
        direct = draw(vertices: Range<u32>, instances: Range<u32>);
        indexed = draw_indexed(indices: Range<u32>, base_vertex: i32, instances: Range<u32>);
    }

    #[inline]
    fn immediates(&mut self, bytes: &[u8]) {
        self.set_immediates(0, bytes);
    }

    fn indirect(&mut self, draws: &Indirect<'_>) -> Result<(), Error> {
        let (buffer, most) = (&draws.arguments.buffer, draws.range.len() as u32);
        let at = draws.offset(draws.range.start);
        match (draws.count, draws.is_indexed) {
            (None, false) => self.multi_draw_indirect(buffer, at, most),
            (None, true) => self.multi_draw_indexed_indirect(buffer, at, most),
            (Some(n), false) => {
                self.multi_draw_indirect_count(buffer, at, &n.buffer, n.offset, most)
            }
            (Some(n), true) => {
                self.multi_draw_indexed_indirect_count(buffer, at, &n.buffer, n.offset, most);
            }
        }
        Ok(())
    }
}

/// One call of a bundle's encoder. That of wgpu 30 owns nothing, so the calls are made when it is finished.
pub(super) enum Step {
    Group(u32, wgpu::BindGroup, Vec<u32>),
    Vertices(u32, Slice),
    Indices(Slice, wgpu::IndexFormat),
    Pipeline(wgpu::RenderPipeline),
    Immediates(Vec<u8>),
    Direct(Range<u32>, Range<u32>),
    Indexed(Range<u32>, i32, Range<u32>),
    Indirect {
        arguments: wgpu::Buffer,
        at: u64,
        is_indexed: bool,
    },
}

type Slice = (wgpu::Buffer, Range<u64>);

fn owned(slice: wgpu::BufferSlice<'_>) -> Slice {
    (
        slice.buffer().clone(),
        slice.offset()..slice.offset() + slice.size(),
    )
}

impl Step {
    pub fn make<'a>(&'a self, bundle: &mut wgpu::RenderBundleEncoder<'a>) {
        match self {
            Step::Group(number, group, offsets) => bundle.set_bind_group(*number, group, offsets),
            Step::Vertices(slot, (buffer, bytes)) => {
                bundle.set_vertex_buffer(*slot, buffer.slice(bytes.clone()))
            }
            Step::Indices((buffer, bytes), format) => {
                bundle.set_index_buffer(buffer.slice(bytes.clone()), *format)
            }
            Step::Pipeline(pipeline) => bundle.set_pipeline(pipeline),
            Step::Immediates(bytes) => bundle.set_immediates(0, bytes),
            Step::Direct(vertices, instances) => bundle.draw(vertices.clone(), instances.clone()),
            Step::Indexed(indices, base, instances) => {
                bundle.draw_indexed(indices.clone(), *base, instances.clone())
            }
            Step::Indirect {
                arguments,
                at,
                is_indexed,
            } => match is_indexed {
                true => bundle.draw_indexed_indirect(arguments, *at),
                false => bundle.draw_indirect(arguments, *at),
            },
        }
    }
}

impl Encoder for Vec<Step> {
    fn group(&mut self, number: u32, group: &wgpu::BindGroup, offsets: &[u32]) {
        self.push(Step::Group(number, group.clone(), offsets.into()));
    }

    fn vertices(&mut self, slot: u32, buffer: wgpu::BufferSlice<'_>) {
        self.push(Step::Vertices(slot, owned(buffer)));
    }

    fn indices(&mut self, buffer: wgpu::BufferSlice<'_>, format: wgpu::IndexFormat) {
        self.push(Step::Indices(owned(buffer), format));
    }

    fn pipeline(&mut self, pipeline: &wgpu::RenderPipeline) {
        self.push(Step::Pipeline(pipeline.clone()));
    }

    fn immediates(&mut self, bytes: &[u8]) {
        self.push(Step::Immediates(bytes.into()));
    }

    fn direct(&mut self, vertices: Range<u32>, instances: Range<u32>) {
        self.push(Step::Direct(vertices, instances));
    }

    fn indexed(&mut self, indices: Range<u32>, base_vertex: i32, instances: Range<u32>) {
        self.push(Step::Indexed(indices, base_vertex, instances));
    }

    fn indirect(&mut self, draws: &Indirect<'_>) -> Result<(), Error> {
        if draws.count.is_some() {
            return Err(Error::invalid(
                "a bundle cannot take its count of draws from a buffer; make that draw in the pass",
            ));
        }
        self.extend(draws.range.clone().map(|element| Step::Indirect {
            arguments: draws.arguments.buffer.clone(),
            at: draws.offset(element),
            is_indexed: draws.is_indexed,
        }));
        Ok(())
    }
}
