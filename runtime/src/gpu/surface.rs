//! Drawing to a window.

use std::fmt;
use std::marker::PhantomData;
use std::ops::Deref;

use wgpu::{CurrentSurfaceTexture as Current, TextureFormat, TextureUsages, WasmNotSendSync};

use crate::{Error, Gpu, Target};

/// Makes the wgpu surface, which has to be done again when it is lost.
trait Opener: Fn() -> Result<wgpu::Surface<'static>, Error> + WasmNotSendSync {}

impl<F: Fn() -> Result<wgpu::Surface<'static>, Error> + WasmNotSendSync> Opener for F {}

/// A window or canvas to draw to.
///
/// Its frames have an sRGB format on every platform, so shaders write linear colours, and the picture
/// is the one that they draw to an `Rgba8UnormSrgb` texture.
pub struct Surface {
    gpu: Gpu,
    open: Box<dyn Opener>,
    /// `None` after it was lost.
    surface: Option<wgpu::Surface<'static>>,
    config: wgpu::SurfaceConfiguration,
    is_configured: bool,
}

fn failure(reason: impl ToString) -> Error {
    let reason = reason.to_string();
    Error::Surface { reason }
}

/// Gives the window or canvas anew for each wgpu surface.
pub(super) trait Source:
    Fn() -> wgpu::SurfaceTarget<'static> + WasmNotSendSync + 'static
{
}

impl<F: Fn() -> wgpu::SurfaceTarget<'static> + WasmNotSendSync + 'static> Source for F {}

fn opener(instance: &wgpu::Instance, source: impl Source) -> Box<dyn Opener> {
    let instance = instance.clone();
    Box::new(move || instance.create_surface(source()).map_err(failure))
}

impl Gpu {
    /// As [`Gpu::new`], on an adapter that can draw to `window`, whose inside has `size` pixels.
    /// `window` is usually an `Arc<winit::window::Window>`.
    ///
    /// # Errors
    /// As for [`Gpu::new`] and [`Surface::new`].
    #[cfg(not(target_family = "wasm"))]
    pub fn with_window<W>(window: W, size: [u32; 2]) -> Result<(Self, Surface), Error>
    where
        W: wgpu::DisplayAndWindowHandle + Clone + fmt::Debug + Send + Sync + 'static,
    {
        pollster::block_on(Self::with_window_async(window, size))
    }

    /// [`Gpu::with_window`] for a program that cannot block.
    ///
    /// # Errors
    /// As for [`Gpu::with_window`].
    pub async fn with_window_async<W>(window: W, size: [u32; 2]) -> Result<(Self, Surface), Error>
    where
        W: wgpu::DisplayAndWindowHandle + Clone + fmt::Debug + Send + Sync + 'static,
    {
        let display = Box::new(window.clone());
        let descriptor = wgpu::InstanceDescriptor::new_with_display_handle_from_env(display);
        let kept = window.clone();
        let (gpu, surface) =
            Self::with_surface(descriptor, move || kept.clone().into(), size).await?;
        #[cfg(all(target_family = "wasm", not(target_os = "emscripten")))]
        gpu.watch_window(&window);
        Ok((gpu, surface))
    }

    pub(super) async fn with_surface(
        descriptor: wgpu::InstanceDescriptor,
        source: impl Source,
        size: [u32; 2],
    ) -> Result<(Self, Surface), Error> {
        // A browser may know of WebGPU and have no adapter for it, and WebGL is then the next best.
        let instance = wgpu::util::new_instance_with_webgpu_detection(descriptor).await;
        let open = opener(&instance, source);
        let surface = open()?;
        let gpu = Self::open(instance, Some(&surface)).await?;
        let surface = Surface::assemble(&gpu, open, surface, size)?;
        Ok((gpu, surface))
    }
}

impl Surface {
    /// A surface for another window of `gpu`, whose inside has `size` pixels.
    ///
    /// # Errors
    /// If the adapter cannot draw to it, or `gpu` came from [`Gpu::from_device`]. A program with its
    /// own device draws to its own surface through [`Target::from_raw`].
    pub fn new<W>(gpu: &Gpu, window: W, size: [u32; 2]) -> Result<Self, Error>
    where
        W: Into<wgpu::SurfaceTarget<'static>> + Clone + WasmNotSendSync + 'static,
    {
        Self::open(gpu, move || window.clone().into(), size)
    }

    pub(super) fn open(gpu: &Gpu, source: impl Source, size: [u32; 2]) -> Result<Self, Error> {
        let open = opener(&origin(gpu)?.0, source);
        let surface = open()?;
        Self::assemble(gpu, open, surface, size)
    }

    fn assemble(
        gpu: &Gpu,
        open: Box<dyn Opener>,
        surface: wgpu::Surface<'static>,
        [width, height]: [u32; 2],
    ) -> Result<Self, Error> {
        let offered = surface.get_capabilities(&origin(gpu)?.1).formats;
        let (format, view_formats) = srgb_format(&offered)?;
        // A canvas is sRGB only through a view, so samples reach it by a copy; see `Target::inner`.
        let usage = match gpu.shared.is_browser {
            true => TextureUsages::RENDER_ATTACHMENT | TextureUsages::COPY_DST,
            false => TextureUsages::RENDER_ATTACHMENT,
        };
        Ok(Self {
            gpu: gpu.clone(),
            open,
            surface: Some(surface),
            config: wgpu::SurfaceConfiguration {
                usage,
                format,
                color_space: wgpu::SurfaceColorSpace::Auto,
                width,
                height,
                present_mode: wgpu::PresentMode::AutoVsync,
                desired_maximum_frame_latency: 2,
                alpha_mode: wgpu::CompositeAlphaMode::Auto,
                view_formats,
            },
            is_configured: false,
        })
    }

    /// Tells it the new size of the window, in pixels. It may be zero, as when minimised.
    pub fn resize(&mut self, size: [u32; 2]) {
        self.is_configured &= size == self.size();
        [self.config.width, self.config.height] = size;
    }

    /// Whether a frame waits for the display's refresh. It does at first.
    pub fn set_vsync(&mut self, vsync: bool) {
        self.is_configured = false;
        self.config.present_mode = match vsync {
            true => wgpu::PresentMode::AutoVsync,
            false => wgpu::PresentMode::AutoNoVsync,
        };
    }

    /// The width and the height of its frames.
    pub fn size(&self) -> [u32; 2] {
        [self.config.width, self.config.height]
    }

    /// The format of its frames.
    pub fn format(&self) -> TextureFormat {
        self.config.format.add_srgb_suffix()
    }

    /// The next frame, or `None` if the window shows nothing for now; try again at the next redraw.
    /// A surface that was outdated or lost is made anew.
    ///
    /// # Errors
    /// If the window is gone or over a limit, or the device is lost.
    pub fn frame(&mut self) -> Result<Option<Frame<'_>>, Error> {
        if self.size().contains(&0) {
            return Ok(None);
        }
        let texture = match self.acquire()? {
            None if !self.is_configured => self.acquire()?,
            first => first,
        };
        let Some(texture) = texture else {
            return Ok(None);
        };
        let descriptor = wgpu::TextureViewDescriptor {
            label: Some("Frame"),
            format: Some(self.format()),
            ..Default::default()
        };
        let view = self
            .gpu
            .catch(|| Ok(texture.texture.create_view(&descriptor)))?;
        Ok(Some(Frame {
            target: Target::new(
                &self.gpu,
                view,
                self.format(),
                self.size(),
                Default::default(),
            ),
            gpu: &self.gpu,
            texture,
            surface: PhantomData,
        }))
    }

    fn acquire(&mut self) -> Result<Option<wgpu::SurfaceTexture>, Error> {
        let (gpu, config) = (&self.gpu, &self.config);
        let surface = match &mut self.surface {
            Some(surface) => surface,
            lost => lost.insert((self.open)()?),
        };
        let current = gpu.catch(|| {
            if !self.is_configured {
                let (side, allowed) = (
                    config.width.max(config.height),
                    gpu.limits().max_texture_dimension_2d,
                );
                Error::check_limit("max_texture_dimension_2d", side, allowed)?;
                surface.configure(gpu.device(), config);
            }
            Ok(())
        });
        let current = current.and_then(|()| gpu.catch(|| Ok(surface.get_current_texture())));
        let current = current.map_err(|error| match error {
            Error::Invalid { message } => failure(message),
            other => other,
        })?;
        self.is_configured = matches!(
            current,
            Current::Success(_) | Current::Timeout | Current::Occluded
        );
        match current {
            Current::Success(texture) | Current::Suboptimal(texture) => return Ok(Some(texture)),
            Current::Timeout | Current::Occluded | Current::Outdated => {}
            Current::Lost => self.surface = None,
            Current::Validation => return Err(failure("wgpu refused to give it a frame")),
        }
        Ok(None)
    }
}

fn origin(gpu: &Gpu) -> Result<&(wgpu::Instance, wgpu::Adapter), Error> {
    let reason =
        "this `Gpu` wraps your device, so make the surface yourself and use `Target::from_raw`";
    gpu.shared.origin.as_ref().ok_or_else(|| failure(reason))
}

/// The format to configure, and the view formats that make it sRGB where it is not, as in browsers.
fn srgb_format(offered: &[TextureFormat]) -> Result<(TextureFormat, Vec<TextureFormat>), Error> {
    if let Some(&format) = offered.iter().find(|format| format.has_srgb_suffix()) {
        return Ok((format, Vec::new()));
    }
    match offered
        .iter()
        .find(|format| format.add_srgb_suffix().has_srgb_suffix())
    {
        Some(&format) => Ok((format, vec![format.add_srgb_suffix()])),
        None if offered.is_empty() => Err(failure("the adapter cannot present to it")),
        None => Err(failure(format!(
            "none of its formats, {offered:?}, can be sRGB"
        ))),
    }
}

impl fmt::Debug for Surface {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Surface({:?}, {:?})", self.format(), self.size())
    }
}

/// The next picture of a [`Surface`]: a [`Target`] to draw to, and then to present.
#[derive(Debug)]
#[must_use = "draw to it, then call `present`"]
pub struct Frame<'a> {
    target: Target,
    gpu: &'a Gpu,
    texture: wgpu::SurfaceTexture,
    surface: PhantomData<&'a mut Surface>,
}

impl Frame<'_> {
    /// Shows what the submitted commands drew.
    ///
    /// # Errors
    /// If the device is lost.
    pub fn present(self) -> Result<(), Error> {
        self.gpu.catch(|| {
            self.gpu.queue().present(self.texture);
            Ok(())
        })
    }
}

impl Deref for Frame<'_> {
    type Target = Target;

    fn deref(&self) -> &Target {
        &self.target
    }
}

#[cfg(test)]
mod tests {
    use wgpu::TextureFormat::*;

    use super::srgb_format;

    #[test]
    fn frames_are_srgb_whatever_the_platform_prefers() {
        let desktop = srgb_format(&[Rgb10a2Unorm, Bgra8Unorm, Bgra8UnormSrgb]);
        assert_eq!(desktop, Ok((Bgra8UnormSrgb, vec![])));
        let browser = srgb_format(&[Rgba16Float, Rgba8Unorm, Bgra8Unorm]);
        assert_eq!(browser, Ok((Rgba8Unorm, vec![Rgba8UnormSrgb])));
        assert!(srgb_format(&[Rgba16Float]).is_err());
    }
}
