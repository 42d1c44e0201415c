//! Typed textures and samplers.

mod array;
mod compressed;
mod copy;
mod cover;
pub mod dimension;
pub mod format;
mod handles;
mod image;
mod mips;
mod region;
mod texel;
mod transfer;

use std::fmt;
use std::marker::PhantomData;
use std::ops::{Range, RangeBounds};

pub use array::TextureArray;
pub(super) use cover::{Cover, CoverPipelines};
use dimension::{D2, D2Array, D3, Dimension, Flat, Layered, Mipmapped};
use format::{Filterable, Float32Format, SampledAs, SrgbPair, TexelFormat};
pub(super) use handles::Comparison;
pub use handles::{SamplerHandle, TextureView};
pub(super) use image::Image;
pub(super) use region::Region;

use super::readback::Readback;
use super::resource;
use crate::prelude::Unfilterable;
use crate::{Attachment, Error, Gpu, Target};

/// A texture on the GPU, of the [format](crate::format) `F` and the [dimension](crate::dimension) `D`.
///
/// It can be sampled, used as a storage texture and drawn to, as far as its format allows. A view of
/// some of its mip levels or layers is a `Texture` too, which shares the texels.
///
/// ```
/// # use ferroshade::{Gpu, Texture, dimension::Cube, format::R8Unorm};
/// # fn main() -> Result<(), ferroshade::Error> {
/// # let gpu = Gpu::new()?;
/// let sky = Texture::<R8Unorm, Cube>::with_mips(&gpu, 2)?;
/// sky.layer(4)?.write(&[10, 20, 30, 40])?;
/// sky.generate_mips()?;
/// assert_eq!(sky.mip(1)?.read()?, [0, 0, 0, 0, 25, 0]);
/// # Ok(())
/// # }
/// ```
pub struct Texture<F, D = D2> {
    image: Image,
    shape: PhantomData<fn() -> (F, D)>,
}

impl Gpu {
    /// An image of zeros, to draw or store to. [`Texture::new`] makes the other dimensions.
    ///
    /// # Errors
    /// As for [`Texture::new`].
    pub fn texture<F: TexelFormat>(&self, size: [u32; 2]) -> Result<Texture<F>, Error> {
        Texture::new(self, size)
    }

    /// An image that holds `texels`, row by row from the top.
    ///
    /// ```
    /// # use ferroshade::{Gpu, format::Rgba8Unorm};
    /// # fn main() -> Result<(), ferroshade::Error> {
    /// # let gpu = Gpu::new()?;
    /// let (black, white) = ([0, 0, 0, 255], [255; 4]);
    /// let board = gpu.texture_from::<Rgba8Unorm>([2, 2], &[black, white, white, black])?;
    /// assert_eq!(board.read()?[1], white);
    /// # Ok(())
    /// # }
    /// ```
    ///
    /// # Errors
    /// As for [`Texture::new`] and [`Texture::write`].
    pub fn texture_from<F: TexelFormat>(
        &self,
        size: [u32; 2],
        texels: &[F::Texel],
    ) -> Result<Texture<F>, Error> {
        let texture = self.texture(size)?;
        texture.write(texels)?;
        Ok(texture)
    }

    /// As [`Gpu::texture_from`], with every mip level generated.
    ///
    /// # Errors
    /// As for [`Gpu::texture_from`] and [`Texture::generate_mips`].
    pub fn texture_with_mips<F: SampledAs<Unfilterable>>(
        &self,
        size: [u32; 2],
        texels: &[F::Texel],
    ) -> Result<Texture<F>, Error> {
        let texture = Texture::with_mips(self, size)?;
        texture.write(texels)?;
        texture.generate_mips()?;
        Ok(texture)
    }
}

impl<F: TexelFormat, D: Dimension> Texture<F, D> {
    /// A texture of zeros with one mip level.
    ///
    /// # Errors
    /// If it is empty or over a limit, the device lacks the format, or the device is lost.
    pub fn new(gpu: &Gpu, size: D::Size) -> Result<Self, Error> {
        Self::allocate(gpu, size, 1)
    }

    fn allocate(gpu: &Gpu, size: D::Size, mips: u32) -> Result<Self, Error> {
        require::<F>(gpu)?;
        let extent = D::extent(size);
        let texture = gpu.allocate_texture(F::FORMAT, D::VIEW, extent, D::SAMPLES, mips)?;
        Image::whole(gpu, texture, D::VIEW).map(Self::typed)
    }

    /// Wraps a wgpu texture. It can do what its usage allows.
    ///
    /// # Errors
    /// If it has another format, shape or sample count, or belongs to another device.
    pub fn from_raw(gpu: &Gpu, texture: wgpu::Texture) -> Result<Self, Error> {
        let found = (
            texture.format(),
            texture.dimension(),
            texture.sample_count(),
        );
        let expected = (
            F::FORMAT,
            D::VIEW.compatible_texture_dimension(),
            D::SAMPLES,
        );
        if found != expected {
            return Err(Error::invalid(format!(
                "the format, dimension and sample count of the wrapped texture are {found:?}, but \
                 its type says {expected:?}"
            )));
        }
        require::<F>(gpu)?;
        gpu.check_made_texture(&texture)?;
        Image::whole(gpu, texture, D::VIEW).map(Self::typed)
    }

    /// The size of the first mip level.
    pub fn size(&self) -> D::Size {
        D::size(self.image.region.extent())
    }

    /// Replaces the first mip level with `texels`: row by row from the top, layer by layer. A
    /// compressed format takes blocks, as many as cover the level.
    ///
    /// # Errors
    /// If there are more or fewer texels, the format cannot be written, or the device is lost; or
    /// inside [`Gpu::submit`], after a command that uses the texture.
    pub fn write(&self, texels: &[F::Texel]) -> Result<(), Error> {
        self.image.write([0; 3], self.image.region.extent(), texels)
    }

    /// Replaces a box of the first mip level. The third coordinate is the depth or the layer.
    ///
    /// # Errors
    /// As for [`Texture::write`], and if the box does not lie within the texture.
    pub fn write_region(
        &self,
        origin: [u32; 3],
        size: [u32; 3],
        texels: &[F::Texel],
    ) -> Result<(), Error> {
        self.image.write(origin, size, texels)
    }

    /// Waits for the work that was submitted, and returns the first mip level, with no padding.
    ///
    /// # Errors
    /// If the texture is multisampled, its format cannot be read, or the device is lost; or inside
    /// [`Gpu::submit`], after a command that writes the texture.
    #[cfg(not(target_family = "wasm"))]
    pub fn read(&self) -> Result<Vec<F::Texel>, Error> {
        let mut texels = Vec::new();
        for piece in self.image.read()? {
            transfer::append(&mut texels, piece?.wait()?);
        }
        Ok(texels)
    }

    /// [`Texture::read`] for a program that cannot block. It gives the texels as of this call.
    ///
    /// # Errors
    /// As for [`Texture::read`].
    pub fn read_async(&self) -> impl Future<Output = Result<Vec<F::Texel>, Error>> + use<F, D> {
        let pieces: Result<Vec<_>, _> = self.image.read().map(Iterator::collect);
        async {
            let mut texels = Vec::new();
            for piece in pieces? {
                transfer::append(&mut texels, Readback::finish(piece).await?);
            }
            Ok(texels)
        }
    }
}

impl<F: TexelFormat, D: Mipmapped> Texture<F, D> {
    /// A texture of zeros with every mip level down to one texel.
    ///
    /// # Errors
    /// As for [`Texture::new`].
    pub fn with_mips(gpu: &Gpu, size: D::Size) -> Result<Self, Error> {
        Self::allocate(gpu, size, u32::MAX)
    }

    /// A view of one mip level.
    ///
    /// # Errors
    /// If there is no such level.
    pub fn mip(&self, level: usize) -> Result<Self, Error> {
        self.mips(level..=level)
    }

    /// A view of some mip levels.
    ///
    /// # Errors
    /// If `levels` is empty or there are no such levels.
    pub fn mips(&self, levels: impl RangeBounds<usize>) -> Result<Self, Error> {
        let what = format_args!("mip levels of the texture");
        let levels = resource::within(levels, self.mip_count(), what)?;
        self.part(levels, 0..self.image.region.layers.len())
    }

    /// Computes every mip level but the first: each texel is the mean of the area that it covers,
    /// in linear light where the format is sRGB.
    ///
    /// # Errors
    /// If the format cannot be drawn to, or the device is lost.
    pub fn generate_mips(&self) -> Result<(), Error>
    where
        F: SampledAs<Unfilterable>,
    {
        self.image.resource.stamp.check_can_write()?;
        self.image
            .gpu()
            .submit(|commands| commands.generate_mips(self))
    }
}

impl<F: TexelFormat, D: Layered> Texture<F, D> {
    /// A view of one layer, or of one face of a cube.
    ///
    /// # Errors
    /// If there is no such layer.
    pub fn layer(&self, layer: usize) -> Result<Texture<F>, Error> {
        self.layer_range(layer..=layer)
    }

    /// A view of some layers, or of the faces of a cube, as an array.
    ///
    /// # Errors
    /// If `layers` is empty or there are no such layers.
    pub fn layers(&self, layers: impl RangeBounds<usize>) -> Result<Texture<F, D2Array>, Error> {
        self.layer_range(layers)
    }

    fn layer_range<E: Dimension>(
        &self,
        layers: impl RangeBounds<usize>,
    ) -> Result<Texture<F, E>, Error> {
        let what = format_args!("layers of the texture");
        let layers = resource::within(layers, self.image.region.layers.len(), what)?;
        self.part(0..self.mip_count(), layers)
    }
}

impl<F: TexelFormat, D: Flat> Texture<F, D> {
    /// The first mip level as an attachment that the pass clears to `value`.
    pub fn cleared(&self, value: F::Clear) -> Attachment<'_> {
        self.target().cleared(value)
    }

    /// The first mip level as an attachment that the pass draws over.
    pub fn loaded(&self) -> Attachment<'_> {
        self.target().loaded()
    }

    /// The first mip level with its format out of the type, for code that also draws to windows.
    pub fn target(&self) -> &Target {
        &self.image.target
    }
}

impl<F: TexelFormat> Texture<F, D3> {
    /// The slice at depth `z` of the first mip level, to draw to.
    ///
    /// # Errors
    /// If there is no such slice.
    pub fn slice(&self, z: u32) -> Result<Target, Error> {
        let (region, at) = (&self.image.region, z as usize);
        resource::within(
            at..=at,
            region.extent()[2] as usize,
            format_args!("slices of the volume"),
        )?;
        Ok(self.image.target.slice_of(region, z))
    }
}

impl<F: SrgbPair, D> Texture<F, D> {
    /// A view in which shaders read and write the bytes as sRGB.
    ///
    /// # Errors
    /// On OpenGL, which has no such views, and for a wrapped texture that does not allow it.
    pub fn as_srgb(&self) -> Result<Texture<F::Srgb, D>, Error> {
        self.image.in_format(F::Srgb::FORMAT).map(Texture::typed)
    }

    /// A view in which shaders read and write the bytes as they are.
    ///
    /// # Errors
    /// As for [`Texture::as_srgb`].
    pub fn as_linear(&self) -> Result<Texture<F::Linear, D>, Error> {
        self.image.in_format(F::Linear::FORMAT).map(Texture::typed)
    }
}

impl<F: Float32Format, D> Texture<F, D> {
    /// A view that shaders can sample as `f32`, with a sampler that filters.
    ///
    /// # Errors
    /// If the device lacks `FLOAT32_FILTERABLE`.
    pub fn filterable(&self) -> Result<Texture<Filterable<F>, D>, Error> {
        require::<Filterable<F>>(self.image.gpu())?;
        self.image.in_format(F::FORMAT).map(Texture::typed)
    }
}

fn require<F: TexelFormat>(gpu: &Gpu) -> Result<(), Error> {
    gpu.require(F::FEATURES, format_args!("filtering `{:?}`", F::FORMAT))
}

impl<F, D> Texture<F, D> {
    pub(super) fn typed(image: Image) -> Self {
        let shape = PhantomData;
        Self { image, shape }
    }

    fn part<E: Dimension>(
        &self,
        mips: Range<usize>,
        layers: Range<usize>,
    ) -> Result<Texture<F, E>, Error> {
        self.image.part(E::VIEW, mips, layers).map(Texture::typed)
    }

    /// The number of mip levels.
    pub fn mip_count(&self) -> usize {
        self.image.region.mips.len()
    }

    /// The wgpu texture: all of it, even where this is a view.
    pub fn raw(&self) -> &wgpu::Texture {
        &self.image.region.texture
    }

    /// The wgpu view that shaders sample.
    pub fn raw_view(&self) -> &wgpu::TextureView {
        &self.image.view
    }

    /// Gives up the type and keeps the wgpu texture.
    pub fn into_raw(self) -> wgpu::Texture {
        self.image.region.texture
    }
}

impl<F, D> fmt::Debug for Texture<F, D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (format, dimension) = (self.image.region.format(), self.image.region.dimension);
        write!(
            f,
            "Texture<{format:?}, {dimension:?}>({:?})",
            self.image.region.extent()
        )
    }
}
