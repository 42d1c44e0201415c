//! Textures, samplers and video frames.

use std::fmt::Debug;

use ferroshade::format::{Depth16Unorm, Rgba8UnormSrgb, TexelFormat};
use ferroshade::texture::SamplerOptions;
use ferroshade::{Error, Gpu, TextureView, prelude::*, wgpu};
use wasm_bindgen::prelude::*;

use crate::page::{Outcome, assert_near, new_video_frame, open};
use stages::*;

#[shader]
mod stages {
    use ferroshade::prelude::*;

    #[vertex]
    pub fn cover(#[builtin(vertex_index)] i: usize) -> Vec4f {
        let (x, y) = [(-1.0, -1.0), (3.0, -1.0), (-1.0, 3.0)][i];
        vec4(x, y, 0.0, 1.0)
    }

    #[fragment]
    pub fn middle(image: &Texture2d<f32>, sampler: &Sampler) -> Vec4f {
        image.sample(sampler, vec2(0.5, 0.5))
    }

    #[compute(workgroup_size(1))]
    pub fn grab(
        #[builtin(global_invocation_id)] id: Vec3u,
        video: &TextureExternal,
        still: &TextureStorage2d<Rgba8Unorm, WriteOnly>,
    ) {
        still.store(id.xy(), video.load(id.xy()));
    }
}

/// Writes, copies and reads rows that need padding. Only WebGL may refuse, and only `is_optional`.
async fn send_round<F: TexelFormat<Texel: PartialEq + Debug>>(
    gpu: &Gpu,
    is_optional: bool,
    texel: fn(u8) -> F::Texel,
) {
    let texels: Vec<_> = (0..15).map(|i| texel(i * 17)).collect();
    let round = async {
        let (first, mut second) = (
            gpu.texture_from::<F>([5, 3], &texels)?,
            gpu.texture::<F>([5, 3])?,
        );
        assert_eq!(first.read_async().await?, texels, "{:?}", F::FORMAT);
        gpu.submit(|commands| commands.copy_texture(&first, &mut second))?;
        second.read_async().await
    };
    let may_refuse = is_optional && gpu.info().backend == wgpu::Backend::Gl;
    match round.await {
        Err(Error::Unsupported { .. }) if may_refuse => {}
        copied => assert_eq!(copied, Ok(texels), "a copy of {:?}", F::FORMAT),
    }
}

#[wasm_bindgen]
pub async fn any_texture_is_written_copied_and_read() -> Outcome {
    let (gpu, _) = &open().await?;
    let colour = |i: u8| [i, !i, i / 3, i ^ 85];
    send_round::<Rgba8Unorm>(gpu, false, colour).await;
    send_round::<Rgba8UnormSrgb>(gpu, false, colour).await;
    send_round::<Bgra8Unorm>(gpu, false, colour).await;
    send_round::<Rgba8Uint>(gpu, false, colour).await;
    send_round::<Rgba32Sint>(gpu, false, |i| [-70_000 * i32::from(i), 1, 2, 3]).await;
    send_round::<Rgba32Float>(gpu, false, |i| [f32::from(i) - 0.1, 1e9, 2.0, -3.0]).await;
    send_round::<R8Unorm>(gpu, true, |i| i).await;
    send_round::<Rg8Unorm>(gpu, true, |i| [i, !i]).await;
    send_round::<R16Uint>(gpu, true, |i| u16::from(i) * 251).await;
    send_round::<R32Uint>(gpu, true, |i| u32::from(i) << 24 | 1).await;
    send_round::<R32Float>(gpu, true, |i| f32::from(i) - 0.1).await;
    send_round::<Rgba8Snorm>(gpu, true, |i| [(i / 2) as i8, -((i / 2) as i8), 0, 9]).await;
    send_round::<Rgba16Float>(gpu, true, |i| [f16::from_f32(f32::from(i) - 9.5); 4]).await;
    send_round::<Rgb10a2Unorm>(gpu, true, |i| u32::from(i) * 0x0101_0101).await;
    send_round::<Rg11b10Ufloat>(gpu, true, |i| 0x7800_03c0 + u32::from(i)).await;
    send_round::<Depth16Unorm>(gpu, true, |i| u16::from(i) * 251).await;
    Ok(())
}

#[wasm_bindgen]
pub async fn any_mip_is_the_mean_in_linear_light() -> Outcome {
    let (gpu, _) = open().await?;
    let texels = [[255, 0, 100, 255], [0, 0, 100, 255]].repeat(2);
    let texture = gpu.texture_with_mips::<Rgba8UnormSrgb>([2, 2], &texels)?;
    assert_near(&texture.mip(1)?.read_async().await?, &[[188, 0, 100, 255]]);
    Ok(())
}

#[wasm_bindgen]
pub async fn any_sampler_filters() -> Outcome {
    let (gpu, _) = open().await?;
    let image = &gpu.texture_from::<Rgba8Unorm>([2, 1], &[[200, 0, 40, 255], [0, 100, 40, 255]])?;
    let sampler = &gpu.sampler(SamplerOptions::LINEAR)?;
    let target = gpu.texture::<Rgba8Unorm>([1, 1])?;
    let pipeline = gpu.render_pipeline(cover::ENTRY, middle::ENTRY).build()?;
    gpu.submit(|commands| {
        let mut pass = commands.render(&[target.cleared(Vec4f::ZERO)])?;
        pass.draw(
            &pipeline,
            cover::Bindings,
            middle::Bindings { image, sampler },
            3,
        )
    })?;
    assert_near(&target.read_async().await?, &[[100, 50, 40, 255]]);
    Ok(())
}

#[wasm_bindgen]
pub async fn webgpu_reads_a_video_frame_or_a_texture_as_external() -> Outcome {
    let gpu = Gpu::new_async().await?;
    let (pipeline, still) = (grab::pipeline(&gpu)?, &gpu.texture::<Rgba8Unorm>([2, 1])?);

    let pixels = [[255, 128, 0, 255], [10, 20, 30, 255]];
    let frame = new_video_frame(pixels.as_flattened());
    let source = wgpu::webgpu::ExternalTextureSource::VideoFrame(frame.unchecked_into());
    let video = &TextureView::from_external(&gpu, gpu.device().import_external_texture(&source)?)?;
    pipeline.run(grab::Bindings { video, still }, [2, 1])?;
    assert_near(&still.read_async().await?, &pixels);

    let pixels = [[1, 2, 3, 255], [200, 100, 50, 255]];
    let texture = gpu.texture_from::<Rgba8Unorm>([2, 1], &pixels)?;
    let video = &TextureView::from_raw(&gpu, texture.raw_view().clone())?;
    pipeline.run(grab::Bindings { video, still }, [2, 1])?;
    assert_near(&still.read_async().await?, &pixels);
    Ok(())
}
