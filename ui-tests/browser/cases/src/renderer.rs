//! What a renderer needs beyond a plain draw.

use ferroshade::format::{R8Uint, Rgba8Unorm, Rgba8UnormSrgb, Rgba16Float};
use ferroshade::texture::{BorderColor, SamplerOptions};
use ferroshade::{Attachment, Error, Gpu, TargetFormats, prelude::*, wgpu};
use wasm_bindgen::prelude::*;

use crate::page::{Outcome, assert_near, new_canvas, open, pixels_of};
use stages::*;

#[shader]
mod stages {
    use ferroshade::prelude::*;

    #[vertex]
    pub fn placed(
        #[vertex_buffer] at: Vec2f,
        #[uniform] shift: &Vec4f,
        #[immediate] depth: &f32,
    ) -> Vec4f {
        (at + shift.xy()).extend(*depth).extend(1.0)
    }

    #[fragment]
    pub fn textured(image: &Texture2d<f32>, #[immediate] tint: &Vec4f) -> Vec4f {
        image.load(Vec2u::ZERO, 0) * tint
    }

    pub struct Cell {
        pub count: Atomic<u32>,
        pub corner: Vec4f,
    }

    #[vertex]
    pub fn counted(#[builtin(vertex_index)] i: usize, #[storage] cells: &[Cell]) -> Vec4f {
        cells[i].corner * atomic_load(&cells[i].count) as f32
    }
}

const COVER: [Vec2f; 3] = [vec2(-1.0, -1.0), vec2(3.0, -1.0), vec2(-1.0, 3.0)];

#[wasm_bindgen]
pub async fn any_bundle_has_stages_that_differ() -> Outcome {
    let (gpu, _surface) = open().await?;
    let pipeline = gpu
        .render_pipeline(placed::ENTRY, textured::ENTRY)
        .build()?;
    let (at, shift) = (&gpu.vertices(&COVER)?, &gpu.uniform(&Vec4f::ZERO)?);
    let image = &gpu.texture_from::<Rgba8Unorm>([1, 1], &[[255; 4]])?;
    let target = gpu.texture::<Rgba8Unorm>([2, 1])?;
    assert!(matches!(
        gpu.occlusion_queries(1),
        Err(Error::Unsupported { .. })
    ));
    let attachments = [target.cleared(Vec4f::ZERO), Attachment::depth(1.0)];
    let formats = TargetFormats::of(&attachments)?;
    pipeline.prepare(&formats).await?;
    let bundle = gpu.render_bundle(&formats, |bundle| {
        let fragment = textured::Bindings {
            image,
            tint: &vec4(0.2, 0.0, 1.0, 1.0),
        };
        bundle.draw(
            &pipeline,
            placed::Bindings {
                at,
                shift,
                depth: &0.5,
            },
            fragment,
            ..,
        )
    })?;
    // Later rounds take the staging memory of earlier ones.
    for right in [0.0, 1.0, 0.0, 1.0] {
        gpu.submit(|commands| {
            commands.write(shift, &(Vec4f::X * right))?;
            commands.render(&attachments)?.execute(&bundle)
        })?;
        let colour = [51, 0, 255, 255];
        assert_near(
            &target.read_async().await?,
            &[if right > 0.0 { [0; 4] } else { colour }, colour],
        );
    }
    Ok(())
}

#[wasm_bindgen]
pub async fn any_frame_is_read_back() -> Outcome {
    let canvas = new_canvas(2, 1);
    let (gpu, mut surface) = Gpu::builder().build_with_canvas_async(&canvas).await?;
    assert!(surface.set_hdr(true).is_err());
    surface.set_readable(true);
    let frame = surface.frame()?.expect("a canvas always has a frame");
    let colour = frame.cleared(vec4(1.0, 0.214, 0.0, 1.0));
    gpu.submit(|commands| commands.render(&[colour]).map(drop))?;
    let texels = frame.texture::<Rgba8UnormSrgb>()?.read_async();
    frame.present()?;
    assert_near(&pixels_of(&canvas), &[[255, 127, 0, 255]; 2]);
    assert_near(&texels.await?, &[[255, 127, 0, 255]; 2]);
    Ok(())
}

#[wasm_bindgen]
pub async fn webgpu_frames_may_be_brighter_than_white() -> Outcome {
    let canvas = new_canvas(1, 1);
    let (gpu, mut surface) = Gpu::with_canvas_async(&canvas).await?;
    surface.set_format(
        wgpu::TextureFormat::Rgba16Float,
        wgpu::SurfaceColorSpace::ExtendedSrgb,
    )?;
    surface.set_readable(true);
    let frame = surface.frame()?.expect("a canvas always has a frame");
    let colour = frame.cleared(vec4(2.5, 0.5, 0.0, 1.0));
    gpu.submit(|commands| commands.render(&[colour]).map(drop))?;
    let texels = frame.texture::<Rgba16Float>()?.read_async();
    frame.present()?;
    assert_near(&pixels_of(&canvas), &[[255, 128, 0, 255]]);
    assert_eq!(texels.await?, [[2.5, 0.5, 0.0, 1.0].map(f16::from_f32)]);
    Ok(())
}

#[wasm_bindgen]
pub async fn webgpu_views_and_copies() -> Outcome {
    let gpu = Gpu::new_async().await?;
    let words = gpu.storage(&[0u32, 0x0403_0201, 0x0807_0605, 0])?;
    let (mut image, mut back) = (
        gpu.texture::<R8Uint>([3, 2])?,
        gpu.storage_zeroed::<u32>(1)?,
    );
    gpu.submit(|commands| {
        commands.copy_buffer_to_texture(&words.slice(1..3)?, &mut image)?;
        commands.copy_region_to_buffer(&image, [1, 0, 0], [2, 2, 1], &mut back)
    })?;
    assert_eq!(back.read_async().await?, [0x0605_0302]);

    let linear = gpu.texture::<Rgba8Unorm>([1, 1])?;
    let (srgb, white) = (
        linear.as_srgb()?,
        &gpu.texture_from::<Rgba8Unorm>([1, 1], &[[255; 4]])?,
    );
    let cell = |at: Vec2f| Cell {
        count: Atomic::new(1),
        corner: at.extend(0.5).extend(1.0),
    };
    let cells = &gpu.storage(&COVER.map(cell))?;
    let pipeline = gpu
        .render_pipeline(counted::ENTRY, textured::ENTRY)
        .build()?;
    let draw = || {
        gpu.submit(|commands| {
            let fragment = textured::Bindings {
                image: white,
                tint: &Vec4f::splat(0.214),
            };
            commands.render(&[srgb.loaded()])?.draw(
                &pipeline,
                counted::Bindings { cells },
                fragment,
                3,
            )
        })
    };
    match gpu.features().contains(wgpu::Features::TIMESTAMP_QUERY) {
        true => assert_eq!(gpu.timed(draw)?.await?[0].name, "textured"),
        false => draw()?,
    }
    assert_near(&linear.read_async().await?, &[[127, 127, 127, 55]]);
    Ok(())
}

#[wasm_bindgen]
pub async fn webgpu_lacks_the_native_features() -> Outcome {
    let gpu = Gpu::new_async().await?;
    let border = gpu.sampler(SamplerOptions::LINEAR.with_border(BorderColor::OpaqueWhite));
    let array = gpu.texture_array::<Texture2d<f32>, 2>(&[&gpu.texture::<Rgba8Unorm>([1, 1])?]);
    for error in [border.err(), array.err()] {
        assert!(
            matches!(error, Some(Error::MissingFeature { .. })),
            "{error:?}"
        );
    }
    Ok(())
}
