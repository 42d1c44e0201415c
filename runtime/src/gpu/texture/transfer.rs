//! Moves texels between the host and a texture, and between textures.

use super::format::TexelFormat;
use super::image::{Image, visible_aspect};
use super::texel::Texel;
use crate::gpu::readback::{Decode, Readback};
use crate::gpu::resource;
use crate::{Commands, Error, Texture};

fn extent3d([width, height, depth]: [u32; 3]) -> wgpu::Extent3d {
    wgpu::Extent3d {
        width,
        height,
        depth_or_array_layers: depth,
    }
}

impl Image {
    fn corner(
        &self,
        [x, y, z]: [u32; 3],
        aspect: wgpu::TextureAspect,
    ) -> wgpu::TexelCopyTextureInfo<'_> {
        wgpu::TexelCopyTextureInfo {
            texture: &self.texture,
            mip_level: self.mips.start,
            origin: wgpu::Origin3d {
                x,
                y,
                z: self.layers.start + z,
            },
            aspect,
        }
    }

    /// The part of the texture that the host reads and writes, if it has one.
    fn host_aspect(&self) -> Result<wgpu::TextureAspect, Error> {
        let format = self.texture.format();
        let aspect = visible_aspect(format);
        let reason = if self.texture.sample_count() > 1 {
            "a multisampled texture cannot be copied; resolve it to a plain one".to_owned()
        } else if format.block_copy_size(Some(aspect)).is_none() {
            format!("`{format:?}` has no fixed bytes, so it cannot be copied; use `Depth32Float`")
        } else {
            return Ok(aspect);
        };
        Err(Error::invalid(reason))
    }

    pub(super) fn write<T: Texel>(
        &self,
        origin: [u32; 3],
        size: [u32; 3],
        texels: &[T],
    ) -> Result<(), Error> {
        let (gpu, aspect) = (self.gpu(), self.host_aspect()?);
        for (axis, name) in ["columns", "rows", "layers"].into_iter().enumerate() {
            let (start, len) = (origin[axis] as usize, self.extent()[axis] as usize);
            let range = start..start.saturating_add(size[axis] as usize);
            resource::within(range, len, format_args!("{name} of the texture"))?;
        }
        let expected = size.iter().map(|&side| side as usize).product();
        if texels.len() != expected {
            return Err(Error::Length {
                what: format!("a region of {} × {} × {} texels", size[0], size[1], size[2]),
                expected,
                found: texels.len(),
            });
        }
        self.resource.stamp.check_can_write()?;
        let layout = wgpu::TexelCopyBufferLayout {
            offset: 0,
            bytes_per_row: Some(size[0] * size_of::<T>() as u32),
            rows_per_image: Some(size[1]),
        };
        gpu.stage(size_of_val(texels) as u64)?;
        gpu.catch(|| {
            let corner = self.corner(origin, aspect);
            gpu.queue()
                .write_texture(corner, T::bytes(texels), layout, extent3d(size));
            Ok(())
        })
    }

    /// Starts to read the first mip level.
    pub(super) fn read<T: Texel>(&self) -> Result<Readback<impl Decode<Vec<T>> + use<T>>, Error> {
        self.resource.stamp.check_can_read()?;
        let (aspect, [width, height, depth]) = (self.host_aspect()?, self.extent());
        let row = width as usize * size_of::<T>();
        let pitch = row.next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT as usize);
        let rows = height as usize * depth as usize;
        let copy = |encoder: &mut wgpu::CommandEncoder, buffer: &wgpu::Buffer| {
            let layout = wgpu::TexelCopyBufferLayout {
                offset: 0,
                bytes_per_row: Some(pitch as u32),
                rows_per_image: Some(height),
            };
            let (from, to) = (
                self.corner([0; 3], aspect),
                wgpu::TexelCopyBufferInfo { buffer, layout },
            );
            encoder.copy_texture_to_buffer(from, to, extent3d(self.extent()));
        };
        let decode = move |bytes: &[u8]| {
            let mut texels = Vec::with_capacity(width as usize * rows);
            for padded in bytes.chunks_exact(pitch) {
                texels.extend(
                    padded[..row]
                        .chunks_exact(size_of::<T>())
                        .map(T::from_bytes),
                );
            }
            Ok(texels)
        };
        Readback::start(self.gpu(), pitch as u64 * rows as u64, copy, decode)
    }
}

impl Commands<'_> {
    /// Copies the first mip level of `source` to that of `target`.
    ///
    /// # Errors
    /// If they differ in size, or one is another device's.
    pub fn copy_texture<F: TexelFormat, S, D>(
        &mut self,
        source: &Texture<F, S>,
        target: &mut Texture<F, D>,
    ) -> Result<(), Error> {
        let (source, target) = (&source.image, &target.image);
        if source.extent() != target.extent() {
            return Err(Error::invalid(format!(
                "a texture of size {:?} cannot be copied to one of size {:?}",
                source.extent(),
                target.extent()
            )));
        }
        source.enlist(self.gpu, self.recording, false)?;
        target.enlist(self.gpu, self.recording, true)?;
        let [from, to] =
            [source, target].map(|image| image.corner([0; 3], wgpu::TextureAspect::All));
        self.raw()
            .copy_texture_to_texture(from, to, extent3d(source.extent()));
        Ok(())
    }
}
