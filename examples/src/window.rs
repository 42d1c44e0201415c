//! A resizable winit window, which in a browser is a canvas.

use std::sync::Arc;

use anyhow::Result;
use ferroshade::{Gpu, Pending, Surface, Timing};
use web_time::Instant;
use winit::application::ApplicationHandler;
use winit::dpi::PhysicalSize;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoop, EventLoopProxy};
use winit::keyboard::NamedKey;
use winit::window::{Window, WindowId};

use crate::{Output, Painter, platform, print_adapter, timing};

/// One frame in this many has its times on the GPU printed, the second one first.
const TIMED_FRAMES: u32 = 600;

/// A page cannot wait for its device, so that arrives as an event.
type Opened = Result<(Arc<Window>, Gpu, Surface)>;

pub(crate) struct App<S, P> {
    output: Output,
    /// Taken when the window is made.
    opened: Option<EventLoopProxy<Opened>>,
    /// Taken when the device has arrived.
    start: Option<S>,
    open: Option<Open<P>>,
    /// winit's callbacks cannot fail, so an error waits here until the loop has ended.
    pub outcome: Result<()>,
}

struct Open<P> {
    window: Arc<Window>,
    gpu: Gpu,
    surface: Surface,
    timings: Option<Pending<Vec<Timing>>>,
    paint: P,
    first_frame: Option<Instant>,
    frames: u32,
}

impl<P: Painter> Open<P> {
    fn new(opened: Opened, start: impl FnOnce(Gpu) -> Result<P>) -> Result<Self> {
        let (window, gpu, mut surface) = opened?;
        print_adapter(&gpu);
        surface.resize(window.inner_size().into());
        window.request_redraw();
        Ok(Self {
            window,
            surface,
            timings: None,
            paint: start(gpu.clone())?,
            gpu,
            first_frame: None,
            frames: 0,
        })
    }

    fn redraw(&mut self) -> Result<()> {
        if let Some(frame) = self.surface.frame()? {
            let time = self.first_frame.get_or_insert_with(Instant::now).elapsed();
            let mut paint = || (self.paint)(&frame, time.as_secs_f32());
            match self.frames % TIMED_FRAMES {
                1 => self.timings = timing::timed(&self.gpu, paint)?,
                _ => paint()?,
            }
            frame.present()?;
            self.frames += 1;
        } else {
            platform::idle();
        }
        if let Some(timings) = self.timings.as_mut().and_then(Pending::try_take) {
            timing::print(&timings?);
        }
        self.window.request_redraw();
        Ok(())
    }
}

impl<S, P> App<S, P> {
    pub fn new(events: &EventLoop<Opened>, output: &Output, start: S) -> Self {
        Self {
            output: output.clone(),
            opened: Some(events.create_proxy()),
            start: Some(start),
            open: None,
            outcome: Ok(()),
        }
    }

    fn stop(&mut self, events: &ActiveEventLoop, outcome: Result<()>) {
        // The surface has to go while the connection to the display is still open.
        self.open = None;
        self.outcome = outcome.inspect_err(platform::report);
        events.exit();
    }
}

impl<S: FnOnce(Gpu) -> Result<P>, P: Painter> ApplicationHandler<Opened> for App<S, P> {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        let Some(opened) = self.opened.take() else {
            return;
        };
        let attributes = platform::window_attributes()
            .with_title(self.output.name)
            .with_inner_size(PhysicalSize::<u32>::from(self.output.size));
        let window = events.create_window(attributes);
        let open = async {
            let window = Arc::new(window?);
            let size = window.inner_size().into();
            let (gpu, surface) = Gpu::with_window_async(Arc::clone(&window), size).await?;
            Ok((window, gpu, surface))
        };
        platform::complete(async move { _ = opened.send_event(open.await) });
    }

    fn user_event(&mut self, events: &ActiveEventLoop, opened: Opened) {
        match self.start.take().map(|start| Open::new(opened, start)) {
            Some(Err(error)) => self.stop(events, Err(error)),
            open => self.open = open.and_then(Result::ok),
        }
    }

    fn window_event(&mut self, events: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Some(open) = &mut self.open else { return };
        match event {
            WindowEvent::Resized(size) => open.surface.resize(size.into()),
            WindowEvent::RedrawRequested => match open.redraw() {
                Ok(()) if Some(open.frames) == self.output.frames => {
                    platform::say(&format!("Stopped at frame {}.", open.frames));
                    self.stop(events, Ok(()));
                }
                Ok(()) => {}
                failure => self.stop(events, failure),
            },
            WindowEvent::KeyboardInput { event, .. } if event.logical_key == NamedKey::Escape => {
                self.stop(events, Ok(()))
            }
            WindowEvent::CursorMoved { position, .. } => {
                self.output
                    .mouse
                    .set([position.x as f32, position.y as f32].into());
            }
            WindowEvent::CloseRequested => self.stop(events, Ok(())),
            _ => {}
        }
    }
}
