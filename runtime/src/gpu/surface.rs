//! Drawing to a window.

use std::fmt;

use wgpu::{
    CompositeAlphaMode, CurrentSurfaceTexture as Current, PresentMode, SurfaceColorSpace,
    TextureFormat, TextureUsages, WasmNotSendSync,
};

use super::texture::Image;
use super::version::is_srgb;
use crate::{Error, Frame, Gpu, GpuBuilder};

/// Makes the wgpu surface, which has to be done again when it is lost.
trait Opener: Fn() -> Result<wgpu::Surface<'static>, Error> + WasmNotSendSync {}

impl<F: Fn() -> Result<wgpu::Surface<'static>, Error> + WasmNotSendSync> Opener for F {}

/// A window or canvas to draw to.
///
/// Its frames have an sRGB format on every platform unless you choose another, so shaders write linear colours, and the picture
/// is the one that they draw to an `Rgba8UnormSrgb` texture.
pub struct Surface {
    gpu: Gpu,
    open: Box<dyn Opener>,
    /// `None` after it was lost.
    surface: Option<wgpu::Surface<'static>>,
    config: wgpu::SurfaceConfiguration,
    is_configured: bool,
    /// That of the view of the window's texture.
    view_format: TextureFormat,
    is_readable: bool,
    /// What readable frames are drawn to.
    picture: Option<Image>,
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
        Self::builder().build_with_window_async(window, size).await
    }
}

impl GpuBuilder {
    /// As [`Gpu::with_window`], with these choices.
    ///
    /// # Errors
    /// As for [`GpuBuilder::build`] and [`Surface::new`].
    #[cfg(not(target_family = "wasm"))]
    pub fn build_with_window<W>(self, window: W, size: [u32; 2]) -> Result<(Gpu, Surface), Error>
    where
        W: wgpu::DisplayAndWindowHandle + Clone + fmt::Debug + Send + Sync + 'static,
    {
        pollster::block_on(self.build_with_window_async(window, size))
    }

    /// [`GpuBuilder::build_with_window`] for a program that cannot block.
    ///
    /// # Errors
    /// As for [`GpuBuilder::build_with_window`].
    pub async fn build_with_window_async<W>(
        self,
        window: W,
        size: [u32; 2],
    ) -> Result<(Gpu, Surface), Error>
    where
        W: wgpu::DisplayAndWindowHandle + Clone + fmt::Debug + Send + Sync + 'static,
    {
        let display = Box::new(window.clone());
        let descriptor = wgpu::InstanceDescriptor::new_with_display_handle_from_env(display);
        let kept = window.clone();
        let (gpu, surface) = self
            .with_surface(descriptor, move || kept.clone().into(), size)
            .await?;
        #[cfg(all(target_family = "wasm", not(target_os = "emscripten")))]
        gpu.watch_window(&window);
        Ok((gpu, surface))
    }

    pub(super) async fn with_surface(
        self,
        descriptor: wgpu::InstanceDescriptor,
        source: impl Source,
        size: [u32; 2],
    ) -> Result<(Gpu, Surface), Error> {
        // A browser may know of WebGPU and have no adapter for it, and WebGL is then the next best.
        let instance =
            wgpu::util::new_instance_with_webgpu_detection(self.instance(descriptor)).await;
        let open = opener(&instance, source);
        let surface = open()?;
        let gpu = self.open(instance, Some(&surface)).await?;
        let surface = Surface::assemble(&gpu, open, surface, size)?;
        Ok((gpu, surface))
    }
}

impl Surface {
    /// A surface for another window of `gpu`, whose inside has `size` pixels.
    ///
    /// # Errors
    /// If the adapter cannot draw to it, or `gpu` came from [`Gpu::from_device`]. A program with its
    /// own device wraps it with [`Gpu::from_wgpu`].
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
            view_format: format.add_srgb_suffix(),
            is_readable: false,
            picture: None,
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

    /// The formats, present modes and alpha modes that the window offers.
    ///
    /// # Errors
    /// If the window is gone.
    pub fn capabilities(&mut self) -> Result<wgpu::SurfaceCapabilities, Error> {
        let surface = match &mut self.surface {
            Some(surface) => surface,
            lost => lost.insert((self.open)()?),
        };
        Ok(surface.get_capabilities(&origin(&self.gpu)?.1))
    }

    /// When a frame is shown. Every window takes `Fifo` and the two automatic modes.
    ///
    /// # Errors
    /// If the window does not offer `mode`. As after every such error, the setting stays as it was.
    pub fn set_present_mode(&mut self, mode: PresentMode) -> Result<(), Error> {
        if !matches!(mode, PresentMode::AutoVsync | PresentMode::AutoNoVsync) {
            check_offered("present mode", mode, &self.capabilities()?.present_modes)?;
        }
        (self.config.present_mode, self.is_configured) = (mode, false);
        Ok(())
    }

    /// How many frames may wait to be shown: 2 at first, 1 for the quickest response. The platform
    /// takes the nearest count that it has.
    pub fn set_frame_latency(&mut self, frames: u32) {
        (
            self.config.desired_maximum_frame_latency,
            self.is_configured,
        ) = (frames.max(1), false);
    }

    /// How the alpha of a frame blends it with what is behind the window. At first it does not.
    ///
    /// # Errors
    /// If the window does not offer `mode`.
    pub fn set_alpha_mode(&mut self, mode: CompositeAlphaMode) -> Result<(), Error> {
        // Every canvas has this mode, whether or not wgpu lists it.
        let is_known = self.gpu.shared.is_browser && mode == CompositeAlphaMode::PreMultiplied;
        if mode != CompositeAlphaMode::Auto && !is_known {
            check_offered("alpha mode", mode, &self.capabilities()?.alpha_modes)?;
        }
        (self.config.alpha_mode, self.is_configured) = (mode, false);
        Ok(())
    }

    /// Whether frames are `Rgba16Float` with a high dynamic range, or sRGB as at first. Shaders write
    /// linear colours either way, and with `hdr` those may be brighter than 1.
    ///
    /// # Errors
    /// If the window does not offer that. A browser offers only encoded colours, through
    /// [`Surface::set_format`] with `ExtendedSrgb`.
    pub fn set_hdr(&mut self, hdr: bool) -> Result<(), Error> {
        if hdr {
            return self.set_format(
                TextureFormat::Rgba16Float,
                SurfaceColorSpace::ExtendedSrgbLinear,
            );
        }
        let (format, _) = srgb_format(&self.capabilities()?.formats)?;
        self.set_format(format.add_srgb_suffix(), SurfaceColorSpace::Auto)
    }

    /// Gives frames any format and colour space that the window offers. Unless the format is sRGB or
    /// the space is linear, your shader has to encode its colours for that space.
    ///
    /// # Errors
    /// If the window does not offer the two together.
    pub fn set_format(
        &mut self,
        format: TextureFormat,
        space: SurfaceColorSpace,
    ) -> Result<(), Error> {
        let capabilities = self.capabilities()?;
        let offers = |format: &TextureFormat| match space.to_color_spaces() {
            Some(space) => capabilities.color_spaces(*format).contains(space),
            None => capabilities.formats.contains(format),
        };
        let Some(stored) = [format, format.remove_srgb_suffix()]
            .into_iter()
            .find(offers)
        else {
            let all = capabilities
                .format_capabilities
                .iter()
                .map(|offered| offered.format);
            return Err(not_offered(
                &format!("`{format:?}` frames in the colour space `{space:?}`"),
                all.filter(offers),
            ));
        };
        (self.config.format, self.config.color_space) = (stored, space);
        self.config.view_formats = Vec::from_iter((stored != format).then_some(format));
        (self.view_format, self.is_configured) = (format, false);
        Ok(())
    }

    /// Whether [`Frame::texture`] gives the frames, to read them back or to copy or sample them. They
    /// are then drawn to a texture first, which costs one copy, and sRGB frames are `Rgba8UnormSrgb`
    /// on every platform.
    pub fn set_readable(&mut self, readable: bool) {
        self.is_readable = readable;
    }

    /// The width and the height of its frames.
    pub fn size(&self) -> [u32; 2] {
        [self.config.width, self.config.height]
    }

    /// The format of its frames.
    pub fn format(&self) -> TextureFormat {
        match self.view_format {
            TextureFormat::Bgra8UnormSrgb if self.is_readable => TextureFormat::Rgba8UnormSrgb,
            format => format,
        }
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
        let (gpu, format, [width, height]) = (&self.gpu, self.format(), self.size());
        let (extent, flat) = ([width, height, 1], wgpu::TextureViewDimension::D2);
        self.picture.take_if(|Image { region, .. }| {
            !self.is_readable || (region.format(), region.extent()) != (format, extent)
        });
        if self.is_readable && self.picture.is_none() {
            let texture = gpu.allocate_texture(format, flat, extent, 1, 1)?;
            self.picture = Some(Image::whole(gpu, texture, flat)?);
        }
        Frame::new(gpu, texture, self.view_format, self.picture.as_ref()).map(Some)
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
    let reason = "`Gpu::from_device` knows no instance; use `Gpu::from_wgpu`, or make the surface \
        yourself and use `Target::from_raw`";
    gpu.shared.origin.as_ref().ok_or_else(|| failure(reason))
}

fn check_offered<T: PartialEq + fmt::Debug>(
    what: &str,
    wanted: T,
    offered: &[T],
) -> Result<(), Error> {
    match offered.contains(&wanted) {
        true => Ok(()),
        false => Err(not_offered(&format!("{what} `{wanted:?}`"), offered.iter())),
    }
}

fn not_offered(what: &str, offered: impl Iterator<Item: fmt::Debug>) -> Error {
    let names: Vec<_> = offered.map(|each| format!("`{each:?}`")).collect();
    let instead = match names[..] {
        [] => String::new(),
        _ => format!(", only {}", names.join(", ")),
    };
    Error::invalid(format!("this window has no {what}{instead}"))
}

/// The format to configure, and the view formats that make it sRGB where it is not, as in browsers.
fn srgb_format(offered: &[TextureFormat]) -> Result<(TextureFormat, Vec<TextureFormat>), Error> {
    if let Some(&format) = offered.iter().find(|&&format| is_srgb(format)) {
        return Ok((format, Vec::new()));
    }
    match offered
        .iter()
        .find(|format| is_srgb(format.add_srgb_suffix()))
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
