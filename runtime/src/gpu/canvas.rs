//! Drawing to a canvas, and learning from the browser that a device is lost.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use web_sys::js_sys::Promise;
use web_sys::wasm_bindgen::closure::Closure;
use web_sys::wasm_bindgen::{JsCast, JsValue};
use web_sys::{EventTarget, HtmlCanvasElement, OffscreenCanvas};
use wgpu::SurfaceTarget;
use wgpu::rwh::{HasWindowHandle, RawWindowHandle};

use crate::{Error, Gpu, GpuBuilder, Surface};

/// `web_sys::HtmlCanvasElement` or `web_sys::OffscreenCanvas`. It exists only on wasm.
pub trait Canvas: sealed::Canvas {}

impl Canvas for HtmlCanvasElement {}
impl Canvas for OffscreenCanvas {}

mod sealed {
    pub trait Canvas:
        AsRef<web_sys::EventTarget> + Clone + wgpu::WasmNotSendSync + 'static
    {
        fn surface_target(&self) -> wgpu::SurfaceTarget<'static>;
        fn pixels(&self) -> [u32; 2];
    }
}

impl sealed::Canvas for HtmlCanvasElement {
    fn surface_target(&self) -> SurfaceTarget<'static> {
        SurfaceTarget::Canvas(self.clone())
    }

    fn pixels(&self) -> [u32; 2] {
        [self.width(), self.height()]
    }
}

impl sealed::Canvas for OffscreenCanvas {
    fn surface_target(&self) -> SurfaceTarget<'static> {
        SurfaceTarget::OffscreenCanvas(self.clone())
    }

    fn pixels(&self) -> [u32; 2] {
        [self.width(), self.height()]
    }
}

impl Gpu {
    /// As [`Gpu::with_window_async`], for a canvas. The surface has the canvas's `width` and
    /// `height`. It exists only on wasm.
    ///
    /// # Errors
    /// If the browser has no adapter, or the canvas has a context of another kind already.
    pub async fn with_canvas_async(canvas: &impl Canvas) -> Result<(Self, Surface), Error> {
        Self::builder().build_with_canvas_async(canvas).await
    }

    /// wgpu does not notice when a canvas loses its WebGL context, after which no wait would end.
    fn watch_canvas(&self, canvas: &EventTarget) {
        if !self.shared.is_browser {
            let listener = self.on_loss().into_js_value();
            let _ = canvas
                .add_event_listener_with_callback("webglcontextlost", listener.unchecked_ref());
        }
    }

    pub(super) fn watch_window(&self, window: &impl HasWindowHandle) {
        let Ok(handle) = window.window_handle() else {
            return;
        };
        let canvas = match handle.as_raw() {
            RawWindowHandle::WebCanvas(handle) => handle.obj,
            RawWindowHandle::WebOffscreenCanvas(handle) => handle.obj,
            _ => return,
        };
        // SAFETY: Both kinds of handle point to a `JsValue`, which is valid while `handle` lives.
        let canvas = unsafe { canvas.cast::<JsValue>().as_ref() };
        self.watch_canvas(canvas.unchecked_ref());
    }

    /// Follows a WebGPU device's own promise, which leaves wgpu's callback to the user.
    pub(super) fn watch_device(&self) {
        if let Some(device) = self.device().as_webgpu() {
            let lost: Promise = device.lost().unchecked_into();
            let listener = self.on_loss();
            let _ = lost.then(&listener);
            listener.forget();
        }
    }

    fn on_loss(&self) -> Closure<dyn FnMut(JsValue)> {
        let lost = Arc::clone(&self.shared.lost);
        Closure::new(move |_| lost.store(true, Ordering::Relaxed))
    }
}

impl GpuBuilder {
    /// As [`Gpu::with_canvas_async`], with these choices. It exists only on wasm.
    ///
    /// # Errors
    /// As for [`Gpu::with_canvas_async`] and [`GpuBuilder::build_async`].
    pub async fn build_with_canvas_async(
        self,
        canvas: &impl Canvas,
    ) -> Result<(Gpu, Surface), Error> {
        let (kept, size) = (canvas.clone(), canvas.pixels());
        let descriptor = wgpu::InstanceDescriptor::new_without_display_handle_from_env();
        let (gpu, surface) = self
            .with_surface(descriptor, move || kept.surface_target(), size)
            .await?;
        gpu.watch_canvas(canvas.as_ref());
        Ok((gpu, surface))
    }
}

impl Surface {
    /// As [`Surface::new`], for a canvas. The surface has the canvas's `width` and `height`. It
    /// exists only on wasm.
    ///
    /// # Errors
    /// As for [`Surface::new`]. On WebGL a device draws only to the canvas that it was opened with.
    pub fn from_canvas(gpu: &Gpu, canvas: &impl Canvas) -> Result<Self, Error> {
        let (kept, size) = (canvas.clone(), canvas.pixels());
        Self::open(gpu, move || kept.surface_target(), size)
    }
}
