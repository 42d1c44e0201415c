//! Moves texels between the host and a texture, and between textures.

use wgpu::{BufferUsages, CommandEncoder, TextureDimension, TextureFormat};

use super::region::extent3d;
use super::texel::Texel;
use super::{Image, Region};
use crate::gpu::readback::{Decode, Readback};
use crate::gpu::resource;
use crate::{Error, Gpu};

impl Region {
    /// The bytes of a row of `width` texels, with no padding and with it.
    pub(super) fn row_bytes(&self, width: u32) -> (u32, u32) {
        let row = width.div_ceil(self.block()[0])
            * self
                .format()
                .block_copy_size(Some(self.aspect()))
                .unwrap_or(0);
        (
            row,
            row.next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT),
        )
    }

    /// The rows of texels or of blocks in `height`.
    pub(super) fn rows(&self, height: u32) -> u32 {
        height.div_ceil(self.block()[1])
    }

    /// Fails unless the box lies within the first mip level, and parts no block.
    pub(super) fn check_box(&self, origin: [u32; 3], size: [u32; 3]) -> Result<(), Error> {
        for (axis, name) in ["columns", "rows", "layers"].into_iter().enumerate() {
            let [start, count, len, block] =
                [origin, size, self.extent(), self.block()].map(|all| all[axis] as usize);
            let what = format_args!("{name} of the texture");
            let range = resource::within(start..start.saturating_add(count), len, what)?;
            if start % block != 0 || range.end % block != 0 && range.end < len {
                return Err(Error::invalid(format!(
                    "`{:?}` has blocks of {block} {name}, and {range:?} would part one",
                    self.format()
                )));
            }
        }
        Ok(())
    }

    /// The origin and size of boxes that make up the first mip level in order, and each take at most
    /// `budget` bytes with padded rows if that can be done.
    fn boxes(&self, budget: u64) -> Vec<([u32; 3], [u32; 3])> {
        let [width, height, depth] = self.extent();
        let rows = (budget / u64::from(self.row_bytes(width).1)).max(1) as u32 * self.block()[1];
        // Of a depth or stencil, only whole layers can be copied.
        let tall = match self.format().has_color_aspect() {
            true => rows.min(height),
            false => height,
        };
        let deep = (rows / height.next_multiple_of(self.block()[1])).max(1);
        let starts = |end, step: u32| (0..end).step_by(step as usize);
        let origins = starts(depth, deep).flat_map(|z| starts(height, tall).map(move |y| (y, z)));
        let size = |y: u32, z: u32| [width, tall.min(height - y), deep.min(depth - z)];
        origins.map(|(y, z)| ([0, y, z], size(y, z))).collect()
    }
}

impl Image {
    /// Fails unless the host can see the texels.
    pub(super) fn check_has_bytes(&self) -> Result<(), Error> {
        let format = self.region.format();
        let reason = if self.region.texture.sample_count() > 1 {
            "a multisampled texture cannot be copied; resolve it to a plain one".to_owned()
        } else if format.block_copy_size(Some(self.region.aspect())).is_none() {
            format!("`{format:?}` has no fixed bytes, so it cannot be copied; use `Depth32Float`")
        } else {
            return Ok(());
        };
        Err(Error::invalid(reason))
    }

    /// Fails unless bytes can be copied to it.
    pub(super) fn check_takes_bytes(&self) -> Result<(), Error> {
        let format = self.region.format();
        if format.has_depth_aspect() && format != TextureFormat::Depth16Unorm {
            return Err(Error::invalid(format!(
                "the host cannot write a `{format:?}` texture; draw to it, or use `Depth16Unorm`"
            )));
        }
        let usage = wgpu::TextureUsages::COPY_DST;
        self.gpu()
            .check_texture_usage(&self.region.texture, usage, format_args!("be written"))
    }

    pub(super) fn check_gives_bytes(&self) -> Result<(), Error> {
        let usage = wgpu::TextureUsages::COPY_SRC;
        self.gpu()
            .check_texture_usage(&self.region.texture, usage, format_args!("be read"))
    }

    pub(super) fn write<T: Texel>(
        &self,
        origin: [u32; 3],
        size: [u32; 3],
        texels: &[T],
    ) -> Result<(), Error> {
        self.check_has_bytes()?;
        let (gpu, region, format) = (self.gpu(), &self.region, self.region.format());
        region.check_box(origin, size)?;
        let counts = std::array::from_fn(|axis| size[axis].div_ceil(region.block()[axis]) as usize);
        let ([across, down, deep], expected) = (counts, counts.iter().product());
        let unit = if format.is_compressed() {
            "blocks"
        } else {
            "texels"
        };
        if texels.len() != expected {
            return Err(Error::Length {
                what: format!("a region of {across} × {down} × {deep} {unit}"),
                expected,
                found: texels.len(),
            });
        }
        self.check_takes_bytes()?;
        self.resource.stamp.check_can_write()?;
        let (part, bytes) = ((origin, size), T::bytes(texels));
        match gpu.gl() {
            Some(gl) if gl.write(gpu, region, part, bytes)? => {}
            _ => gpu.write_bytes(region, part, bytes)?,
        }
        if gpu.decodes_late(region) {
            let mut encoder = gpu.encoder("decode");
            gpu.decode(&mut encoder, region)?;
            gpu.send(Some(encoder))?;
        }
        Ok(())
    }

    /// The pieces of the first mip level. Each starts to be read when the iterator yields it.
    pub(super) fn read<T: Texel>(
        &self,
    ) -> Result<impl Iterator<Item = Result<Readback<impl Decode<Vec<T>> + use<T>>, Error>>, Error>
    {
        self.resource.stamp.check_can_read()?;
        self.check_has_bytes()?;
        self.check_gives_bytes()?;
        let (gpu, budget) = (self.gpu(), self.gpu().piece());
        let regions = match gpu.gl() {
            Some(gl) => gl.readable(gpu, &self.region, self.region.boxes(budget).len() > 1)?,
            None => vec![self.region.clone()],
        };
        Ok(regions.into_iter().flat_map(move |region| {
            let boxes = region.boxes(budget).into_iter();
            boxes.map(move |(origin, size)| gpu.read_box(&region, origin, size))
        }))
    }
}

/// Adds `piece` to `texels`. Nearly every texture is one piece, which is not copied.
pub(super) fn append<T>(texels: &mut Vec<T>, mut piece: Vec<T>) {
    if texels.is_empty() {
        *texels = piece;
    } else {
        texels.append(&mut piece);
    }
}

impl Gpu {
    /// wgpu's own write to a box of the first mip level of `target`.
    pub(in crate::gpu) fn write_bytes(
        &self,
        target: &Region,
        (origin, size): ([u32; 3], [u32; 3]),
        bytes: &[u8],
    ) -> Result<(), Error> {
        let layout = wgpu::TexelCopyBufferLayout {
            offset: 0,
            bytes_per_row: Some(target.row_bytes(size[0]).0),
            rows_per_image: Some(target.rows(size[1])),
        };
        self.stage(bytes.len() as u64)?;
        self.catch(|| {
            let corner = target.corner(origin, target.aspect());
            self.queue()
                .write_texture(corner, bytes, layout, extent3d(target.padded(size)));
            Ok(())
        })
    }

    /// Starts wgpu's own read of a box of the first mip level of `source`.
    pub(in crate::gpu) fn read_box<T: Texel>(
        &self,
        source: &Region,
        origin: [u32; 3],
        size: [u32; 3],
    ) -> Result<Readback<impl Decode<Vec<T>> + use<T>>, Error> {
        let ((row, pitch), rows) = (
            source.row_bytes(size[0]),
            source.rows(size[1]) as usize * size[2] as usize,
        );
        let copy = |encoder: &mut CommandEncoder, buffer: &wgpu::Buffer| {
            let from = source.corner(origin, source.aspect());
            let to = padded(buffer, pitch, source.rows(size[1]));
            encoder.copy_texture_to_buffer(from, to, extent3d(source.padded(size)));
        };
        let decode = move |bytes: &[u8]| {
            let mut texels = Vec::with_capacity(row as usize / size_of::<T>() * rows);
            for padded in bytes.chunks_exact(pitch as usize) {
                let each = padded[..row as usize].chunks_exact(size_of::<T>());
                texels.extend(each.map(T::from_bytes));
            }
            Ok(texels)
        };
        Readback::start(self, u64::from(pitch) * rows as u64, copy, decode)
    }

    /// Records a copy of the first mip level of `source` to that of `target`, which has its size. On
    /// OpenGL, a stencil beside a depth is left out.
    pub(in crate::gpu) fn copy_visible(
        &self,
        encoder: &mut CommandEncoder,
        source: &Region,
        target: &Region,
    ) -> Result<(), Error> {
        let [from, to] = [source, target].map(|r| r.texture.dimension() == TextureDimension::D1);
        match self.gl() {
            Some(gl) if gl.copy(self, encoder, (source, target))? => {}
            // Vulkan copies a row only to a row.
            None if from != to => self.copy_bytes(encoder, source, target)?,
            _ => source.copy_to(encoder, target),
        }
        Ok(())
    }

    /// Records a copy through a buffer, between formats whose texels have the same size.
    pub(in crate::gpu) fn copy_bytes(
        &self,
        encoder: &mut CommandEncoder,
        source: &Region,
        target: &Region,
    ) -> Result<(), Error> {
        let pitch = source.row_bytes(source.extent()[0]).1;
        let boxes = source.boxes(self.piece());
        let [_, height, depth] = boxes[0].1.map(u64::from);
        let usage = BufferUsages::COPY_SRC | BufferUsages::COPY_DST;
        let buffer = self.allocate("texels", u64::from(pitch) * height * depth, usage, false)?;
        for (origin, size) in boxes {
            let [from, to] = [source, target].map(|side| side.corner(origin, side.aspect()));
            encoder.copy_texture_to_buffer(from, padded(&buffer, pitch, size[1]), extent3d(size));
            encoder.copy_buffer_to_texture(padded(&buffer, pitch, size[1]), to, extent3d(size));
        }
        Ok(())
    }

    /// The most that one buffer of texels holds. Rows are padded to 256 bytes there, so a narrow
    /// texture takes many times its size.
    fn piece(&self) -> u64 {
        self.limits().max_buffer_size.min(256 << 20)
    }
}

fn padded(buffer: &wgpu::Buffer, pitch: u32, rows: u32) -> wgpu::TexelCopyBufferInfo<'_> {
    let layout = wgpu::TexelCopyBufferLayout {
        offset: 0,
        bytes_per_row: Some(pitch),
        rows_per_image: Some(rows),
    };
    wgpu::TexelCopyBufferInfo { buffer, layout }
}
