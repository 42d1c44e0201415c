use ferroshade::{Gpu, prelude::*};
use wasm_bindgen::prelude::*;

#[shader]
#[vertex]
fn corner(#[builtin(vertex_index)] i: usize) -> Vec4f {
    let (x, y) = [(-0.8, -0.8), (0.8, -0.8), (0.0, 0.8)][i];
    vec4(x, y, 0.0, 1.0)
}

#[shader]
#[fragment]
fn orange() -> Vec4f {
    vec4(1.0, 0.214, 0.0, 1.0)
}

#[wasm_bindgen]
pub async fn draw(canvas: web_sys::HtmlCanvasElement) -> Result<(), JsError> {
    let (gpu, mut surface) = Gpu::with_canvas_async(&canvas).await?;
    let pipeline = gpu.render_pipeline(corner::ENTRY, orange::ENTRY).build()?;
    if let Some(frame) = surface.frame()? {
        gpu.submit(|commands| {
            let sky = frame.cleared(vec4(0.0, 0.0, 1.0, 1.0)).antialiased(4);
            let mut pass = commands.render(&[sky])?;
            pass.draw(&pipeline, corner::Bindings, orange::Bindings, 3)
        })?;
        frame.present()?;
    }
    Ok(())
}
