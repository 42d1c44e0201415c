//! The overlay of `docs/egui.md`.

use eframe::egui;
use eframe::egui_wgpu::{Renderer, ScreenDescriptor};
use ferroshade::{Error, Gpu, RenderPass, Target, prelude::*};

/// Draws `scene`, and over it the `output` of one frame of egui.
pub fn draw_with_overlay(
    gpu: &Gpu,
    target: &Target,
    renderer: &mut Renderer,
    context: &egui::Context,
    mut output: egui::FullOutput,
    scene: impl FnOnce(&mut RenderPass<'_>) -> Result<(), Error>,
) -> Result<(), Error> {
    let (device, queue) = (gpu.device(), gpu.queue());
    let jobs = context.tessellate(output.shapes, output.pixels_per_point);
    let screen = ScreenDescriptor {
        size_in_pixels: target.size(),
        pixels_per_point: output.pixels_per_point,
    };
    for (id, deltas) in output.textures_delta.set.drain() {
        for delta in &deltas {
            renderer.update_texture(device, queue, id, delta);
        }
    }
    let mut uploads = device.create_command_encoder(&Default::default());
    let callbacks = renderer.update_buffers(device, queue, &mut uploads, &jobs, &screen);
    queue.submit(callbacks.into_iter().chain([uploads.finish()]));

    let drawn = gpu.submit(|commands| {
        let mut pass = commands.render(&[target.cleared(Vec4f::W)])?;
        scene(&mut pass)?;
        renderer.render(pass.raw_static(), &jobs, &screen);
        Ok(())
    });
    for id in output.textures_delta.free.drain() {
        renderer.free_texture(&id);
    }
    drawn
}
