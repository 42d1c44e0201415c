//! A resizable winit window.

use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::Result;
use ferroshade::{Gpu, Surface};
use winit::application::ApplicationHandler;
use winit::dpi::PhysicalSize;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::keyboard::NamedKey;
use winit::window::{Window, WindowId};

use crate::{Output, Painter, print_adapter};

pub(crate) fn run<P: Painter>(
    events: EventLoop<()>,
    output: &Output,
    start: impl FnOnce(Gpu) -> Result<P>,
) -> Result<()> {
    let mut app = App {
        output,
        start: Some(start),
        open: None,
        outcome: Ok(()),
    };
    events.run_app(&mut app)?;
    app.outcome
}

struct App<'a, S, P> {
    output: &'a Output,
    start: Option<S>,
    open: Option<Open<P>>,
    /// winit's callbacks cannot fail, so an error waits here until the loop has ended.
    outcome: Result<()>,
}

struct Open<P> {
    window: Arc<Window>,
    surface: Surface,
    paint: P,
    began: Instant,
    frames: u32,
}

impl<P: Painter> Open<P> {
    fn new(
        events: &ActiveEventLoop,
        output: &Output,
        start: impl FnOnce(Gpu) -> Result<P>,
    ) -> Result<Self> {
        let size = PhysicalSize::<u32>::from(output.size);
        let attributes = Window::default_attributes()
            .with_title(output.name)
            .with_inner_size(size);
        let window = Arc::new(events.create_window(attributes)?);
        let (gpu, surface) = Gpu::with_window(Arc::clone(&window), window.inner_size().into())?;
        print_adapter(&gpu);
        Ok(Self {
            window,
            surface,
            paint: start(gpu)?,
            began: Instant::now(),
            frames: 0,
        })
    }

    fn redraw(&mut self) -> Result<()> {
        if let Some(frame) = self.surface.frame()? {
            (self.paint)(&frame, self.began.elapsed().as_secs_f32())?;
            frame.present()?;
            self.frames += 1;
        } else {
            // The window is minimised or hidden, so no display paces the loop.
            std::thread::sleep(Duration::from_millis(50));
        }
        self.window.request_redraw();
        Ok(())
    }
}

impl<S: FnOnce(Gpu) -> Result<P>, P: Painter> ApplicationHandler for App<'_, S, P> {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        if let Some(start) = self.start.take() {
            self.outcome = Open::new(events, self.output, start).map(|open| self.open = Some(open));
        }
    }

    fn window_event(&mut self, events: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Some(open) = &mut self.open else { return };
        match event {
            WindowEvent::Resized(size) => open.surface.resize(size.into()),
            WindowEvent::RedrawRequested if self.outcome.is_ok() => self.outcome = open.redraw(),
            WindowEvent::KeyboardInput { event, .. } if event.logical_key == NamedKey::Escape => {
                events.exit()
            }
            WindowEvent::CloseRequested => events.exit(),
            _ => {}
        }
    }

    fn about_to_wait(&mut self, events: &ActiveEventLoop) {
        let drawn = self.open.as_ref().map_or(0, |open| open.frames);
        if self.outcome.is_err() || self.output.frames.is_some_and(|frames| drawn >= frames) {
            events.exit();
        }
    }

    // The surface has to go while the connection to the display is still open.
    fn exiting(&mut self, _: &ActiveEventLoop) {
        self.open = None;
    }
}
