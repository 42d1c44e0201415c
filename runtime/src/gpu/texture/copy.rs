//! Commands that copy between textures, and between a texture and a buffer.

use wgpu::{BufferUsages, CommandEncoder, TextureDimension, TextureViewDimension as View};

use super::dimension::Dimension;
use super::format::TexelFormat;
use super::region::extent3d;
use super::{Image, Region};
use crate::gpu::buffer::RawBuffer;
use crate::{Commands, Error, Gpu, StorageBuffer, Texture};

/// The origin and the size of a box.
type Part = ([u32; 3], [u32; 3]);

#[derive(Clone, Copy, PartialEq)]
enum Way {
    ToTexture,
    ToBuffer,
}

impl Commands<'_> {
    /// Copies the first mip level of `source` to that of `target`. They may differ in dimension: the
    /// slices of a volume are like the layers of an array.
    ///
    /// # Errors
    /// If they differ in size or sample count, or one is another device's.
    pub fn copy_texture<F: TexelFormat, S, D>(
        &mut self,
        source: &Texture<F, S>,
        target: &mut Texture<F, D>,
    ) -> Result<(), Error> {
        self.copy_image(&source.image, &target.image)
    }

    /// Copies the box of `size` at `origin` of `source` to `corner` of `target`, in their first mip
    /// levels. The third coordinate is the depth or the layer. The two may be views of one texture.
    ///
    /// # Errors
    /// If a box does not lie within its texture or parts a compressed block, or a texture is another
    /// device's. Of depths, stencils and multisampled textures, only whole layers can be copied.
    pub fn copy_region<F: TexelFormat, S, D>(
        &mut self,
        source: &Texture<F, S>,
        origin: [u32; 3],
        size: [u32; 3],
        target: &mut Texture<F, D>,
        corner: [u32; 3],
    ) -> Result<(), Error> {
        self.copy_part(&source.image, (origin, size), &target.image, corner)
    }

    /// Fills the first mip level of `target` with the bytes of `source`, which are its texels as
    /// [`Texture::write`] takes them. An `[u32]` holds one `Rgba8Unorm` texel in each element, or four of
    /// `R8Unorm`.
    ///
    /// # Errors
    /// If the buffer has more or fewer bytes, rounded up to four; and as for [`Texture::write`].
    pub fn copy_buffer_to_texture<T, F: TexelFormat, D: Dimension>(
        &mut self,
        source: &StorageBuffer<[T]>,
        target: &mut Texture<F, D>,
    ) -> Result<(), Error> {
        self.copy_buffer_to_region(source, target, [0; 3], target.image.region.extent())
    }

    /// As [`Commands::copy_buffer_to_texture`], for the box of `size` at `origin`.
    ///
    /// # Errors
    /// As for [`Commands::copy_buffer_to_texture`] and [`Commands::copy_region`].
    pub fn copy_buffer_to_region<T, F: TexelFormat, D: Dimension>(
        &mut self,
        source: &StorageBuffer<[T]>,
        target: &mut Texture<F, D>,
        origin: [u32; 3],
        size: [u32; 3],
    ) -> Result<(), Error> {
        self.exchange(&source.raw, &target.image, (origin, size), Way::ToTexture)
    }

    /// The reverse of [`Commands::copy_buffer_to_texture`].
    ///
    /// # Errors
    /// If the buffer has more or fewer bytes, rounded up to four, or the format cannot be read.
    pub fn copy_texture_to_buffer<T, F: TexelFormat, D: Dimension>(
        &mut self,
        source: &Texture<F, D>,
        target: &mut StorageBuffer<[T]>,
    ) -> Result<(), Error> {
        self.copy_region_to_buffer(source, [0; 3], source.image.region.extent(), target)
    }

    /// As [`Commands::copy_texture_to_buffer`], for the box of `size` at `origin`.
    ///
    /// # Errors
    /// As for [`Commands::copy_texture_to_buffer`] and [`Commands::copy_region`].
    pub fn copy_region_to_buffer<T, F: TexelFormat, D: Dimension>(
        &mut self,
        source: &Texture<F, D>,
        origin: [u32; 3],
        size: [u32; 3],
        target: &mut StorageBuffer<[T]>,
    ) -> Result<(), Error> {
        self.exchange(&target.raw, &source.image, (origin, size), Way::ToBuffer)
    }

    fn copy_image(&mut self, source: &Image, target: &Image) -> Result<(), Error> {
        let (from, to) = (&source.region, &target.region);
        let shape = |region: &Region| (region.extent(), region.texture.sample_count());
        if shape(from) != shape(to) {
            let name = |region| match shape(region) {
                (size, 1) => format!("size {size:?}"),
                (size, samples) => format!("size {size:?} with {samples} samples"),
            };
            let (from, to) = (name(from), name(to));
            return Err(Error::invalid(format!(
                "a texture of {from} cannot be copied to one of {to}"
            )));
        }
        self.copy_part(source, ([0; 3], from.extent()), target, [0; 3])
    }

    fn copy_part(
        &mut self,
        source: &Image,
        (origin, size): Part,
        target: &Image,
        corner: [u32; 3],
    ) -> Result<(), Error> {
        let (gpu, from, to) = (self.gpu, &source.region, &target.region);
        from.check_part((origin, size))?;
        to.check_part((corner, size))?;
        if from.texture.sample_count() != to.texture.sample_count() {
            return Err(Error::invalid(
                "textures with different sample counts cannot be copied; resolve the one",
            ));
        }
        if gpu.gl().is_some() && from.format().has_stencil_aspect() {
            return Err(gpu.unsupported("cannot copy a stencil; draw it again instead"));
        }
        if from.texture.sample_count() == 1 {
            source.check_gives_bytes()?;
            gpu.check_texture_usage(
                &to.texture,
                wgpu::TextureUsages::COPY_DST,
                format_args!("be written"),
            )?;
        }
        source.enlist(gpu, self.recording, false)?;
        target.enlist(gpu, self.recording, true)?;
        if size.contains(&0) {
            return Ok(());
        }
        gpu.copy_box(
            self.encoder(),
            from.narrowed((origin, size)),
            to.narrowed((corner, size)),
            size,
        )?;
        self.after_copy_to(to)
    }

    fn after_copy_to(&mut self, target: &Region) -> Result<(), Error> {
        match self.gpu.decodes_late(target) {
            true => self.gpu.decode(self.encoder(), target),
            false => Ok(()),
        }
    }

    fn exchange(
        &mut self,
        buffer: &RawBuffer,
        image: &Image,
        part: Part,
        way: Way,
    ) -> Result<(), Error> {
        let (gpu, region, size) = (self.gpu, &image.region, part.1);
        image.check_has_bytes()?;
        match way {
            Way::ToTexture => image.check_takes_bytes()?,
            Way::ToBuffer => image.check_gives_bytes()?,
        }
        region.check_part(part)?;
        let rows = u64::from(region.rows(size[1])) * u64::from(size[2]);
        let (needed, had) = (
            u64::from(region.row_bytes(size[0]).0) * rows,
            buffer.packing.offset(buffer.len),
        );
        if !(needed..=needed.next_multiple_of(4)).contains(&had) {
            return Err(Error::invalid(format!(
                "{} × {} × {} texels of `{:?}` are {needed} bytes, but the buffer of `{}` has {had}; give \
                 a `slice` of it, or a buffer of that size",
                size[0],
                size[1],
                size[2],
                region.format(),
                buffer.label
            )));
        }
        buffer.enlist_copy(gpu, self.recording, way == Way::ToBuffer)?;
        image.enlist(gpu, self.recording, way == Way::ToTexture)?;
        if needed == 0 {
            return Ok(());
        }
        let (encoder, (mut region, origin)) = (self.encoder(), region.narrowed(part));
        match gpu.gl() {
            Some(gl) if way == Way::ToBuffer => {
                region = gl.readable_in(gpu, encoder, &region, true)?
            }
            Some(gl) => gl.check_takes_buffers(gpu, region.format())?,
            None => {}
        }
        gpu.exchange(
            encoder,
            (&buffer.buffer, buffer.offset),
            &region,
            (origin, size),
            way,
        )?;
        match way {
            Way::ToTexture => self.after_copy_to(&image.region),
            Way::ToBuffer => Ok(()),
        }
    }
}

impl Region {
    fn check_part(&self, (origin, size): Part) -> Result<(), Error> {
        self.check_box(origin, size)?;
        let is_divisible = self.format().has_color_aspect() && self.texture.sample_count() == 1;
        if is_divisible || size[..2] == self.extent()[..2] {
            return Ok(());
        }
        Err(Error::invalid(
            "only whole layers of a depth, a stencil or a multisampled texture can be copied; draw the \
             part instead",
        ))
    }

    /// The first mip level of the layers that the box touches, and its origin within those.
    fn narrowed(&self, ([x, y, z], size): Part) -> (Self, [u32; 3]) {
        match self.dimension {
            View::D3 => (self.level(0), [x, y, z]),
            _ if size[2] == self.extent()[2] => (self.level(0), [x, y, 0]),
            _ => (self.part(View::D2Array, 0..1, z..z + size[2]), [x, y, 0]),
        }
    }
}

impl Gpu {
    /// Copies a box of `size` between two regions, each with the origin in it.
    fn copy_box(
        &self,
        encoder: &mut CommandEncoder,
        (mut from, mut origin): (Region, [u32; 3]),
        (to, corner): (Region, [u32; 3]),
        size: [u32; 3],
    ) -> Result<(), Error> {
        // wgpu copies nothing within one layer, and Vulkan copies a row only to a row.
        let shared = from.layers.start.max(to.layers.start)..from.layers.end.min(to.layers.end);
        let is_within = from.texture == to.texture && from.mips == to.mips && !shared.is_empty();
        let [from_row, to_row] =
            [&from, &to].map(|side| side.texture.dimension() == TextureDimension::D1);
        let (format, room) = (from.format(), from.padded(size));
        let temporary =
            |is_row| self.temporary(format, if is_row { View::D1 } else { View::D2Array }, room);
        if from.extent() == size && to.extent() == size {
            if is_within && from.layers == to.layers {
                return Ok(());
            }
            if is_within {
                let between = temporary(false)?;
                self.copy_visible(encoder, &from, &between)?;
                from = between;
            }
            return self.copy_visible(encoder, &from, &to);
        }
        if let Some(gl) = self.gl() {
            gl.check_copies_boxes(self, format)?;
        }
        if is_within || from_row != to_row {
            let between = temporary(from_row)?;
            from.copy_box(encoder, (origin, size), &between, [0; 3]);
            (from, origin) = (between, [0; 3]);
        }
        if from_row != to_row {
            let between = temporary(to_row)?;
            self.copy_visible(encoder, &from, &between)?;
            from = between;
        }
        from.copy_box(encoder, (origin, size), &to, corner);
        Ok(())
    }

    /// Copies between a box of `region` and the rows that follow `start` in `buffer` with no padding.
    fn exchange(
        &self,
        encoder: &mut CommandEncoder,
        (buffer, start): (&wgpu::Buffer, u64),
        region: &Region,
        (origin, size): Part,
        way: Way,
    ) -> Result<(), Error> {
        let ((row, pitch), rows) = (region.row_bytes(size[0]), region.rows(size[1]));
        let all_rows = u64::from(rows) * u64::from(size[2]);
        let bytes = (u64::from(row) * all_rows).next_multiple_of(4);
        let copy =
            |encoder: &mut CommandEncoder, buffer, offset, bytes_per_row, (origin, size): Part| {
                let layout = wgpu::TexelCopyBufferLayout {
                    offset,
                    bytes_per_row,
                    rows_per_image: Some(region.rows(size[1])),
                };
                let memory = wgpu::TexelCopyBufferInfo { buffer, layout };
                let (texels, size) = (
                    region.corner(origin, region.aspect()),
                    extent3d(region.padded(size)),
                );
                match way {
                    Way::ToTexture => encoder.copy_buffer_to_texture(memory, texels, size),
                    Way::ToBuffer => encoder.copy_texture_to_buffer(texels, memory, size),
                }
            };
        // wgpu keeps account of what is initialised in whole words.
        if way == Way::ToBuffer && row % 4 != 0 {
            encoder.clear_buffer(buffer, start, Some(bytes));
        }
        let is_aligned = start.is_multiple_of(region.row_bytes(1).0.into());
        let is_free = crate::gpu::version::has_free_rows(self.features());
        let is_colour = region.format().has_color_aspect();
        if is_aligned && (row == pitch || is_free && (is_colour || row % 4 == 0)) {
            copy(encoder, buffer, start, Some(row), (origin, size));
        } else if row % 4 == 0 {
            let usage = BufferUsages::COPY_SRC | BufferUsages::COPY_DST;
            let padded = &self.allocate("texels", u64::from(pitch) * all_rows, usage, false)?;
            if way == Way::ToBuffer {
                copy(encoder, padded, 0, Some(pitch), (origin, size));
            }
            for (y, len) in (0..all_rows).map(|y| (y, u64::from(row))) {
                let (tight, wide) = (start + y * len, y * u64::from(pitch));
                match way {
                    Way::ToTexture => {
                        encoder.copy_buffer_to_buffer(buffer, tight, padded, wide, len)
                    }
                    Way::ToBuffer => {
                        encoder.copy_buffer_to_buffer(padded, wide, buffer, tight, len)
                    }
                }
            }
            if way == Way::ToTexture {
                copy(encoder, padded, 0, Some(pitch), (origin, size));
            }
        } else if is_colour {
            // Buffers are copied in words, but one row of a texture may start at any texel.
            for at in 0..all_rows {
                let (y, z) = ((at % u64::from(rows)) as u32, (at / u64::from(rows)) as u32);
                let part = ([origin[0], origin[1] + y, origin[2] + z], [size[0], 1, 1]);
                copy(encoder, buffer, start + at * u64::from(row), None, part);
            }
        } else {
            return Err(Error::invalid(format!(
                "the rows of a `{:?}` texture go to or from a buffer in whole words, but these have {row} \
                 bytes; make it a multiple of four texels wide",
                region.format()
            )));
        }
        Ok(())
    }
}
