//! What `run.js` provides, and what the cases share.

use ferroshade::{Gpu, Surface};
use wasm_bindgen::prelude::*;
use web_sys::HtmlCanvasElement;

pub type Outcome = Result<(), JsError>;

#[wasm_bindgen]
extern "C" {
    fn fail(message: &str);

    #[wasm_bindgen(js_name = newCanvas)]
    pub fn new_canvas(width: u32, height: u32) -> HtmlCanvasElement;

    #[wasm_bindgen(js_name = pixelsOf)]
    fn bytes_of(canvas: &JsValue) -> Vec<u8>;

    #[wasm_bindgen(js_name = loseContext)]
    pub fn lose_context(canvas: &HtmlCanvasElement);

    #[wasm_bindgen(js_name = newVideoFrame)]
    pub fn new_video_frame(pixels: &[u8]) -> JsValue;
}

#[wasm_bindgen(start)]
fn report_panics() {
    std::panic::set_hook(Box::new(|panic| fail(&panic.to_string())));
}

/// What the canvas shows, row by row.
pub fn pixels_of(canvas: &JsValue) -> Vec<[u8; 4]> {
    bytes_of(canvas).as_chunks().0.to_vec()
}

/// A device on either back end. WebGL has none without a canvas.
pub async fn open() -> Result<(Gpu, Surface), ferroshade::Error> {
    Gpu::with_canvas_async(&new_canvas(1, 1)).await
}

/// Drivers may round a conversion to sRGB either way.
#[track_caller]
pub fn assert_near(found: &[[u8; 4]], expected: &[[u8; 4]]) {
    let mut levels = found.as_flattened().iter().zip(expected.as_flattened());
    let is_near = found.len() == expected.len() && levels.all(|(a, b)| a.abs_diff(*b) <= 1);
    assert!(is_near, "{found:?} is not {expected:?}");
}
