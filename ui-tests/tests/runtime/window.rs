//! Surfaces, on a window of an X server that the test starts.

use std::ffi::CString;
use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::ptr::NonNull;
use std::time::{Duration, Instant};

use ferroshade::format::Rgba8UnormSrgb;
use ferroshade::prelude::*;
use ferroshade::wgpu::rwh::{self, DisplayHandle, HandleError, WindowHandle};
use ferroshade::{Attachment, Error, Gpu, Surface, Target, wgpu};
use x11_dl::xlib::{self, Xlib};

use crate::support::{assert_fails, plain_gpu};

struct Server(Child);

impl Drop for Server {
    fn drop(&mut self) {
        // `Child::kill` would leave its socket and lock file behind.
        let _ = Command::new("kill").arg(self.0.id().to_string()).status();
        let _ = self.0.wait();
    }
}

/// The display is never closed, so it outlives every surface.
#[derive(Clone, Copy, Debug)]
struct Window {
    display: NonNull<xlib::Display>,
    id: xlib::Window,
}

// SAFETY: `XInitThreads` is called before the display is opened.
unsafe impl Send for Window {}
// SAFETY: as above.
unsafe impl Sync for Window {}

impl rwh::HasDisplayHandle for Window {
    fn display_handle(&self) -> Result<DisplayHandle<'_>, HandleError> {
        let raw = rwh::XlibDisplayHandle::new(Some(self.display.cast()), 0);
        // SAFETY: the display stays open.
        Ok(unsafe { DisplayHandle::borrow_raw(raw.into()) })
    }
}

impl rwh::HasWindowHandle for Window {
    fn window_handle(&self) -> Result<WindowHandle<'_>, HandleError> {
        // SAFETY: an X window is a number, which the server checks.
        Ok(unsafe { WindowHandle::borrow_raw(rwh::XlibWindowHandle::new(self.id).into()) })
    }
}

impl Window {
    fn open(x: &Xlib) -> (Server, Self) {
        let mut command = Command::new("Xvfb");
        command.args([
            "-displayfd",
            "1",
            "-nolisten",
            "tcp",
            "-screen",
            "0",
            "64x64x24",
        ]);
        let started = command.stdout(Stdio::piped()).spawn();
        let mut server = Server(started.expect("this test needs Xvfb; `scripts/test` installs it"));
        let number = BufReader::new(server.0.stdout.take().unwrap())
            .lines()
            .next();
        let name = CString::new(format!(":{}", number.unwrap().unwrap())).unwrap();
        // SAFETY: the name is a C string, and the display is checked before it is used.
        unsafe {
            (x.XInitThreads)();
            let display = NonNull::new((x.XOpenDisplay)(name.as_ptr())).unwrap();
            let root = (x.XDefaultRootWindow)(display.as_ptr());
            let id = (x.XCreateSimpleWindow)(display.as_ptr(), root, 0, 0, 16, 8, 0, 0, 0);
            (x.XMapWindow)(display.as_ptr(), id);
            (x.XSync)(display.as_ptr(), 0);
            (server, Self { display, id })
        }
    }

    fn resize(self, x: &Xlib, [width, height]: [u32; 2]) {
        // SAFETY: the display is open and the window exists.
        unsafe {
            (x.XResizeWindow)(self.display.as_ptr(), self.id, width, height);
            (x.XSync)(self.display.as_ptr(), 0);
        }
    }

    fn destroy(self, x: &Xlib) {
        // SAFETY: as in `resize`.
        unsafe {
            (x.XDestroyWindow)(self.display.as_ptr(), self.id);
            (x.XSync)(self.display.as_ptr(), 0);
        }
    }

    /// Asserts that the pixel comes to show `colour`: presenting does not wait for the server.
    #[track_caller]
    fn assert_shows(self, x: &Xlib, [column, row]: [i32; 2], colour: [u8; 4]) {
        // SAFETY: as in `resize`, and the image is read before it is destroyed.
        let read = || unsafe {
            let image = (x.XGetImage)(
                self.display.as_ptr(),
                self.id,
                column,
                row,
                1,
                1,
                !0,
                xlib::ZPixmap,
            );
            let [blue, green, red, ..] = (x.XGetPixel)(image, 0, 0).to_le_bytes();
            (x.XDestroyImage)(image);
            [red, green, blue, 255]
        };
        let start = Instant::now();
        while read() != colour && start.elapsed() < Duration::from_secs(30) {
            std::thread::sleep(Duration::from_millis(10));
        }
        assert_eq!(read(), colour);
    }
}

fn clear(gpu: &Gpu, target: &Target, colour: Vec4f) -> Result<(), Error> {
    let attachments = [
        target.cleared(colour).antialiased(4),
        Attachment::depth(1.0),
    ];
    gpu.submit(|commands| commands.render(&attachments).map(drop))
}

fn show(gpu: &Gpu, surface: &mut Surface, colour: Vec4f) -> Result<Option<[u32; 2]>, Error> {
    let Some(frame) = surface.frame()? else {
        return Ok(None);
    };
    let size = frame.size();
    clear(gpu, &frame, colour)?;
    frame.present().map(|()| Some(size))
}

#[test]
fn a_window_through_its_life() -> Result<(), Error> {
    // Xlib ends the process when its server goes.
    if !crate::process::is_alone(&[]) {
        return Ok(());
    }
    let x = &Xlib::open().unwrap();
    let (_server, window) = Window::open(x);
    let (gpu, mut surface) = Gpu::with_window(window, [16, 8])?;
    assert_ne!(surface.format(), surface.format().remove_srgb_suffix());

    // It shows what a texture holds: 0.5 in linear light is about 188.
    let (colour, image) = (
        vec4(0.5, 0.0, 1.0, 1.0),
        gpu.texture::<Rgba8UnormSrgb>([1, 1])?,
    );
    clear(&gpu, image.target(), colour)?;
    let texel = image.read()?[0];
    assert!(matches!(texel, [187 | 188, 0, 255, 255]));
    assert_eq!(show(&gpu, &mut surface, colour)?, Some([16, 8]));
    window.assert_shows(x, [15, 7], texel);

    // The window changes before the program hears of it.
    window.resize(x, [40, 30]);
    for _ in 0..3 {
        show(&gpu, &mut surface, colour)?;
    }
    surface.resize([40, 30]);
    surface.set_vsync(false);
    assert_eq!(
        show(&gpu, &mut surface, vec4(0.0, 1.0, 0.0, 1.0))?,
        Some([40, 30])
    );
    window.assert_shows(x, [39, 29], [0, 255, 0, 255]);

    // Minimised, a frame that is never presented, and a size that no device has.
    surface.resize([0, 0]);
    assert_eq!(show(&gpu, &mut surface, colour)?, None);
    surface.resize([1 << 20, 30]);
    assert_fails(surface.frame(), "max_texture_dimension_2d");
    surface.resize([40, 30]);
    for _ in 0..8 {
        assert!(surface.frame()?.is_some());
    }
    assert_eq!(show(&gpu, &mut surface, colour)?, Some([40, 30]));
    window.assert_shows(x, [39, 29], texel);

    // Settings, and a frame that is read back before it is shown.
    let offered = surface.capabilities()?;
    surface.set_frame_latency(1);
    surface.set_present_mode(wgpu::PresentMode::Fifo)?;
    surface.set_alpha_mode(offered.alpha_modes[0])?;
    let lacking = wgpu::CompositeAlphaMode::PostMultiplied;
    assert_fails(
        surface.set_alpha_mode(lacking),
        "has no alpha mode `PostMultiplied`, only `",
    );
    assert_fails(surface.set_hdr(true), "has no `Rgba16Float` frames");
    assert_fails(
        surface.frame()?.unwrap().texture::<Rgba8UnormSrgb>(),
        "set_readable",
    );
    surface.set_readable(true);
    let frame = surface.frame()?.unwrap();
    clear(&gpu, &frame, colour.zyxw())?;
    assert_fails(
        frame.texture::<Rgba16Float>(),
        "is `Rgba8UnormSrgb`, and not `Rgba16Float`",
    );
    let (picture, swapped) = (frame.texture::<Rgba8UnormSrgb>()?, [255, 0, texel[0], 255]);
    assert_eq!(picture.read()?, [swapped; 40 * 30]);
    picture.write_region([0; 3], [1; 3], &[[0, 0, 255, 255]])?;
    frame.present()?;
    window.assert_shows(x, [0, 0], [0, 0, 255, 255]);
    window.assert_shows(x, [0, 29], swapped);
    surface.set_readable(false);

    // In a format that is not sRGB, the window shows the shader's values as they are.
    surface.set_format(
        surface.format().remove_srgb_suffix(),
        wgpu::SurfaceColorSpace::Auto,
    )?;
    show(&gpu, &mut surface, vec4(0.2, 0.0, 1.0, 1.0))?;
    window.assert_shows(x, [0, 0], [51, 0, 255, 255]);
    surface.set_hdr(false)?;
    assert_ne!(surface.format(), surface.format().remove_srgb_suffix());

    let wrapped = plain_gpu(wgpu::Limits::default());
    assert_fails(
        Surface::new(&wrapped, window, [40, 30]),
        "`Target::from_raw`",
    );
    drop(surface);
    let descriptor = wgpu::InstanceDescriptor::new_with_display_handle_from_env(Box::new(window));
    let instance = wgpu::Instance::new(descriptor);
    let adapter = pollster::block_on(instance.request_adapter(&Default::default())).unwrap();
    let (device, queue) = pollster::block_on(adapter.request_device(&Default::default())).unwrap();
    let own = Gpu::from_wgpu(instance, adapter, device, queue);
    show(
        &own,
        &mut Surface::new(&own, window, [40, 30])?,
        vec4(1.0, 1.0, 0.0, 1.0),
    )?;
    window.assert_shows(x, [0, 0], [255, 255, 0, 255]);

    let mut surface = Surface::new(&gpu, window, [40, 30])?;
    assert_eq!(show(&gpu, &mut surface, colour)?, Some([40, 30]));

    window.destroy(x);
    let error = (0..8).find_map(|_| show(&gpu, &mut surface, colour).err());
    // Mesa's EGL presents to a window that is gone as if it were there.
    let is_told = matches!(error, Some(Error::Surface { .. }));
    assert!(
        is_told || error.is_none() && crate::support::is_gl(),
        "{error:?}"
    );
    assert!(!gpu.is_lost());
    Ok(())
}
