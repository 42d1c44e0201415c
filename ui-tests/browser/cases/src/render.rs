//! Drawing to canvases.

use ferroshade::format::Rgba8UnormSrgb;
use ferroshade::{Attachment, Error, Gpu, Surface, prelude::*};
use wasm_bindgen::prelude::*;
use web_sys::OffscreenCanvas;

use crate::page::{Outcome, assert_near, new_canvas, open, pixels_of};
use stages::*;

#[shader]
mod stages {
    use ferroshade::prelude::*;

    /// A triangle that covers all that is left of `edge`.
    fn left_of(edge: f32, corner: usize) -> Vec4f {
        let (x, y) = [(edge, -9.0), (edge, 9.0), (-9.0, 0.0)][corner];
        vec4(x, y, 0.5, 1.0)
    }

    #[vertex]
    pub fn left_half(#[builtin(vertex_index)] corner: usize) -> Vec4f {
        left_of(0.0, corner)
    }

    #[fragment]
    pub fn orange() -> Vec4f {
        vec4(1.0, 0.214, 0.0, 1.0)
    }

    #[vertex]
    pub fn band(#[builtin(vertex_index)] corner: usize, #[immediate] band: &Vec4f) -> Vec4f {
        left_of(band.w, corner)
    }

    #[fragment]
    pub fn band_colour(#[immediate] band: &Vec4f) -> Vec4f {
        band.xyz().extend(1.0)
    }

    pub struct Numbered {
        #[builtin(position)]
        pub position: Vec4f,
        pub number: u32,
    }

    #[vertex]
    pub fn numbered(#[builtin(vertex_index)] corner: usize) -> Numbered {
        let (position, number) = (left_of(1.0, corner), 10 + corner as u32);
        Numbered { position, number }
    }

    #[fragment]
    pub fn pitfalls(input: Numbered, #[uniform] matrix: &Mat2x2f) -> Vec4u {
        let column = (*matrix * Vec2f::Y).as_uvec2();
        vec4(input.number, column.x, column.y, 7 / (input.number - 10))
    }
}

const SKY: Vec4f = vec4(0.0, 0.0, 1.0, 1.0);
const BLUE: [u8; 4] = [0, 0, 255, 255];
const ORANGE: [u8; 4] = [255, 127, 0, 255];
/// Half of each, mixed in linear light.
const EDGE: [u8; 4] = [188, 92, 188, 255];

fn draw(gpu: &Gpu, colour: Attachment<'_>) -> Result<(), Error> {
    let pipeline = gpu
        .render_pipeline(left_half::ENTRY, orange::ENTRY)
        .build()?;
    gpu.submit(|commands| {
        let mut pass = commands.render(&[colour, Attachment::depth(1.0)])?;
        pass.draw(&pipeline, left_half::Bindings, orange::Bindings, 3)
    })
}

fn show(gpu: &Gpu, surface: &mut Surface, samples: u32) -> Result<(), Error> {
    let frame = surface.frame()?.expect("a canvas always has a frame");
    draw(gpu, frame.cleared(SKY).antialiased(samples))?;
    frame.present()
}

#[wasm_bindgen]
pub async fn any_canvas_is_srgb_and_follows_a_resize() -> Outcome {
    let canvas = new_canvas(2, 1);
    let (gpu, mut surface) = Gpu::with_canvas_async(&canvas).await?;
    show(&gpu, &mut surface, 1)?;
    assert_near(&pixels_of(&canvas), &[ORANGE, BLUE]);
    surface.resize([0, 0]);
    assert!(surface.frame()?.is_none());
    surface.resize([4, 2]);
    show(&gpu, &mut surface, 1)?;
    assert_near(&pixels_of(&canvas), &[ORANGE, ORANGE, BLUE, BLUE].repeat(2));
    Ok(())
}

#[wasm_bindgen]
pub async fn any_antialiased_canvas_is_as_bright_as_a_texture() -> Outcome {
    let canvas = OffscreenCanvas::new(3, 1).unwrap();
    let (gpu, mut surface) = Gpu::with_canvas_async(&canvas).await?;
    show(&gpu, &mut surface, 4)?;
    assert_near(&pixels_of(&canvas), &[ORANGE, EDGE, BLUE]);
    let texture = gpu.texture::<Rgba8UnormSrgb>([3, 1])?;
    draw(&gpu, texture.cleared(SKY).antialiased(4))?;
    assert_near(&texture.read_async().await?, &[ORANGE, EDGE, BLUE]);
    Ok(())
}

#[wasm_bindgen]
pub async fn webgpu_device_draws_to_many_canvases() -> Outcome {
    let gpu = Gpu::new_async().await?;
    for canvas in [new_canvas(2, 1), new_canvas(2, 1)] {
        show(&gpu, &mut Surface::from_canvas(&gpu, &canvas)?, 1)?;
        assert_near(&pixels_of(&canvas), &[ORANGE, BLUE]);
    }
    Ok(())
}

#[wasm_bindgen]
pub async fn any_draw_has_its_own_immediate() -> Outcome {
    let (gpu, _) = open().await?;
    let texture = gpu.texture::<Rgba8UnormSrgb>([4, 1])?;
    let pipeline = gpu
        .render_pipeline(band::ENTRY, band_colour::ENTRY)
        .build()?;
    gpu.submit(|commands| {
        let mut pass = commands.render(&[texture.cleared(SKY)])?;
        let bands = [vec4(1.0, 0.214, 0.0, 0.5), vec4(0.0, 1.0, 0.0, -0.5)];
        bands.iter().try_for_each(|band| {
            let (vertex, fragment) = (band::Bindings { band }, band_colour::Bindings { band });
            pass.draw(&pipeline, vertex, fragment, 3)
        })
    })?;
    let green = [0, 255, 0, 255];
    assert_near(&texture.read_async().await?, &[green, ORANGE, ORANGE, BLUE]);
    Ok(())
}

/// OpenGL on its own gets each of these wrong.
#[wasm_bindgen]
pub async fn any_flat_varying_two_row_matrix_and_division_by_zero_is_wgsls() -> Outcome {
    let (gpu, _) = open().await?;
    let texture = gpu.texture::<Rgba8Uint>([1, 1])?;
    let matrix = &gpu.uniform(&Mat2x2f::from_cols(vec2(1.0, 2.0), vec2(3.0, 4.0)))?;
    let pipeline = gpu
        .render_pipeline(numbered::ENTRY, pitfalls::ENTRY)
        .build()?;
    gpu.submit(|commands| {
        let mut pass = commands.render(&[texture.cleared(Vec4u::ZERO)])?;
        pass.draw(
            &pipeline,
            numbered::Bindings,
            pitfalls::Bindings { matrix },
            3,
        )
    })?;
    assert_eq!(texture.read_async().await?, [[10, 3, 4, 7]]);
    Ok(())
}

#[wasm_bindgen]
pub async fn any_browser_runs_the_manuals_program() -> Outcome {
    let canvas = new_canvas(9, 9);
    crate::manual::draw(canvas.clone()).await?;
    let pixels = pixels_of(&canvas);
    assert_near(&[pixels[0], pixels[40]], &[BLUE, ORANGE]);
    Ok(())
}
