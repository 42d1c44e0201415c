//! Ferroshade in egui's frame, and egui in Ferroshade's.

mod overlay;
mod window;

use std::process::Command;

use eframe::egui::{self, Color32, Rect, pos2};
use eframe::egui_wgpu::{Renderer, RendererOptions};
use ferroshade::format::Rgba8UnormSrgb;
use ferroshade::{Error, Gpu, prelude::*, wgpu};

#[shader]
#[vertex]
fn upper_left(#[builtin(vertex_index)] i: usize) -> Vec4f {
    let (x, y) = [(-1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)][i];
    vec4(x, y, 0.0, 1.0)
}

#[shader]
#[fragment]
fn green() -> Vec4f {
    vec4(0.0, 1.0, 0.0, 1.0)
}

#[test]
fn an_overlay_is_drawn_over_our_draws_in_one_pass() -> Result<(), Error> {
    let gpu = Gpu::new()?;
    let pipeline = gpu
        .render_pipeline(upper_left::ENTRY, green::ENTRY)
        .build()?;
    let image = gpu.texture::<Rgba8UnormSrgb>([32, 32])?;
    let format = wgpu::TextureFormat::Rgba8UnormSrgb;
    let mut renderer = Renderer::new(gpu.device(), format, RendererOptions::PREDICTABLE);
    let context = egui::Context::default();
    let output = context.run_ui(egui::RawInput::default(), |ui| {
        let badge = Rect::from_min_max(pos2(0.0, 0.0), pos2(8.0, 8.0));
        ui.painter().rect_filled(badge, 0.0, Color32::RED);
    });
    overlay::draw_with_overlay(
        &gpu,
        image.target(),
        &mut renderer,
        &context,
        output,
        |pass| pass.draw(&pipeline, upper_left::Bindings, green::Bindings, 3),
    )?;
    let pixels = image.read()?;
    let seen = [[4, 4], [12, 4], [28, 28]].map(|[x, y]| pixels[32 * y + x]);
    assert_eq!(seen, [[255, 0, 0, 255], [0, 255, 0, 255], [0, 0, 0, 255]]);
    Ok(())
}

#[test]
fn the_manual_shows_that_overlay() {
    let (_, code) = include_str!("overlay.rs").split_once("\n\n").unwrap();
    assert!(include_str!("../../../../docs/egui.md").contains(code));
}

#[test]
fn only_one_wgpu_is_built() {
    let arguments = "tree --locked --prefix none --edges normal".split(' ');
    let tree = Command::new(env!("CARGO"))
        .args(arguments)
        .output()
        .unwrap();
    let tree = String::from_utf8(tree.stdout).unwrap();
    assert!(
        tree.contains("wgpu v30") && !tree.contains("wgpu v31"),
        "{tree}"
    );
}
