//! One picture of a window.

use std::fmt;
use std::marker::PhantomData;
use std::ops::Deref;

use super::texture::{Cover, Image, Region};
use crate::format::TexelFormat;
use crate::{Error, Gpu, Surface, Target, Texture};

const COPY: &str = "@group(0) @binding(0) var source: texture_2d<f32>;
@fragment fn copy(corner: Corner) -> @location(0) vec4f {
    return textureLoad(source, vec2u(corner.position.xy), 0);
}";

/// The next picture of a [`Surface`]: a [`Target`] to draw to, and then to present.
#[must_use = "draw to it, then call `present`"]
pub struct Frame<'a> {
    target: Target,
    gpu: &'a Gpu,
    texture: wgpu::SurfaceTexture,
    /// All of `texture`.
    window: Region,
    /// What is drawn to in its place, since not every window lets its own be read.
    picture: Option<&'a Image>,
    surface: PhantomData<&'a mut Surface>,
}

impl<'a> Frame<'a> {
    pub(super) fn new(
        gpu: &'a Gpu,
        texture: wgpu::SurfaceTexture,
        format: wgpu::TextureFormat,
        picture: Option<&'a Image>,
    ) -> Result<Self, Error> {
        let whole = Region::whole(texture.texture.clone(), wgpu::TextureViewDimension::D2);
        let window = Region { format, ..whole };
        let target = match picture {
            Some(picture) => picture.target.clone(),
            None => {
                let view = gpu.catch(|| Ok(window.view(wgpu::TextureAspect::All)))?;
                let [width, height, _] = window.extent();
                Target::new(gpu, view, format, [width, height], Default::default())
            }
        };
        Ok(Self {
            target,
            gpu,
            texture,
            window,
            picture,
            surface: PhantomData,
        })
    }

    /// The frame as a texture, to read back, copy or sample. `F` is `Rgba8UnormSrgb` unless the surface
    /// was given another format. The next frame may be drawn to the same texels.
    ///
    /// # Errors
    /// If `F` is not its format, or [`Surface::set_readable`] has not been called.
    pub fn texture<F: TexelFormat>(&self) -> Result<Texture<F>, Error> {
        let Some(picture) = self.picture else {
            return Err(Error::invalid(
                "this frame can only be drawn to; call `Surface::set_readable(true)` before `frame`",
            ));
        };
        if F::FORMAT != self.format() {
            let (own, wanted) = (self.format(), F::FORMAT);
            return Err(Error::invalid(format!(
                "this frame is `{own:?}`, and not `{wanted:?}`"
            )));
        }
        picture.in_format(F::FORMAT).map(Texture::typed)
    }

    /// Shows what the submitted commands drew.
    ///
    /// # Errors
    /// If the device is lost, or a checked shader has panicked in an earlier frame.
    pub fn present(self) -> Result<(), Error> {
        if let Some(picture) = self.picture {
            let cover = Cover::new(
                self.gpu,
                COPY.to_owned(),
                &picture.region,
                self.window.format,
            )?;
            self.gpu
                .submit(|commands| cover.draw(commands.encoder(), (&self.window, 0), 0, None))?;
        }
        self.gpu.catch(|| {
            self.gpu.queue().present(self.texture);
            Ok(())
        })?;
        #[cfg(feature = "checked")]
        self.gpu.hear_later()?;
        Ok(())
    }
}

impl Deref for Frame<'_> {
    type Target = Target;

    fn deref(&self) -> &Target {
        &self.target
    }
}

impl fmt::Debug for Frame<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Frame").field(&self.target).finish()
    }
}
