//! What the examples do in their own way in a browser, where `examples/page.html` starts them.

use std::ffi::OsString;

use anyhow::Result;
use ferroshade::Gpu;
use winit::event_loop::EventLoop;
use winit::platform::web::{EventLoopExtWebSys, WindowAttributesExtWebSys};
use winit::window::WindowAttributes;

use crate::window::App;
use crate::{Output, Painter};

pub(crate) use wasm_bindgen_futures::spawn_local as complete;

/// The address holds them: `?size=640x360&help` is `--size 640x360 --help`.
pub(crate) fn arguments() -> Vec<OsString> {
    let query = web_sys::window().and_then(|window| window.location().search().ok());
    let query = query.unwrap_or_default();
    let options = query.split(['?', '&']).filter(|option| !option.is_empty());
    let words = |option| -> Vec<_> { format!("--{option}").split('=').map(Into::into).collect() };
    options.flat_map(words).collect()
}

/// Adds a line to the text under the picture.
pub(crate) fn say(line: &str) {
    let document = web_sys::window().and_then(|window| window.document());
    if let Some(log) = document.and_then(|document| document.get_element_by_id("log")) {
        let _ = log.append_with_str_1(&format!("{line}\n"));
    }
}

/// Nobody sees what `main` returns.
pub(crate) fn report(error: &anyhow::Error) {
    say(&format!("Error: {error:#}"));
}

pub(crate) fn window_attributes() -> WindowAttributes {
    WindowAttributes::default().with_append(true)
}

/// The browser paces every redraw.
pub(crate) fn idle() {}

/// Returns at once, and leaves the browser to drive the loop.
pub(crate) fn show<P: Painter + 'static>(
    output: &Output,
    start: impl FnOnce(Gpu) -> Result<P> + 'static,
) -> Result<()> {
    std::panic::set_hook(Box::new(|panic| say(&format!("Error: {panic}"))));
    let events = EventLoop::with_user_event().build()?;
    let app = App::new(&events, output, start);
    events.spawn_app(app);
    Ok(())
}
