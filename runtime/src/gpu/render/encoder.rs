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
    () => {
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
    };
    ($($ours:ident = $theirs:ident($($name:ident: $Type:ty),*);)*) => {$(
        #[inline]
        fn $ours(&mut self, $($name: $Type),*) {
            self.$theirs($($name),*);
        }
    )*};
}

impl Encoder for wgpu::RenderPass<'_> {
    forward!();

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

impl Encoder for wgpu::RenderBundleEncoder<'_> {
    forward!();

    fn indirect(&mut self, draws: &Indirect<'_>) -> Result<(), Error> {
        if draws.count.is_some() {
            return Err(Error::invalid(
                "a bundle cannot take its count of draws from a buffer; make that draw in the pass",
            ));
        }
        for at in draws.range.clone().map(|element| draws.offset(element)) {
            match draws.is_indexed {
                true => self.draw_indexed_indirect(&draws.arguments.buffer, at),
                false => self.draw_indirect(&draws.arguments.buffer, at),
            }
        }
        Ok(())
    }
}
