//! Filters a PNG or JPEG, and keeps its channels, its depth and its colour profile.

mod file;
mod profile;
mod shaders;

use anyhow::{Context, Result, bail, ensure};
use ferroshade::{Gpu, format::Rgba16Uint, prelude::Vec3f};
use ferroshade_examples::{Args, open_gpu};
use image::{ColorType, DynamicImage, ImageBuffer, ImageFormat, Rgba};
use shaders::effects::{Effect, apply};

const HELP: &str = "Blurs, sharpens or paints an image.

  --input FILE    A PNG or JPEG
  --output FILE   A PNG or JPEG, by its extension [default: filtered.png]
  --effect NAME   blur, sharpen or paint [default: paint]
  --radius N      How far the effect reaches, from 1 to 32 pixels [default: 5]";

fn main() -> Result<()> {
    let mut args = Args::new(HELP);
    let input = args
        .path("--input")?
        .context("name an image with --input; try --help")?;
    let output = args.path("--output")?.unwrap_or("filtered.png".into());
    let radius = args.number("--radius", 1..=32)?.unwrap_or(5);
    let effect = match args.value::<String>("--effect")?.as_deref() {
        Some("blur") => Effect::Blur { radius },
        Some("sharpen") => Effect::Sharpen {
            radius,
            amount: 1.0,
        },
        Some("paint") | None => Effect::Paint { radius },
        Some(other) => bail!("there is no effect {other:?}; choose blur, sharpen or paint"),
    };
    args.finish()?;
    let format = ImageFormat::from_path(&output)
        .ok()
        .filter(ImageFormat::writing_enabled);
    let format = format.context("the name of the output must end in .png or .jpg")?;

    let gpu = open_gpu()?;
    let unreadable = || format!("cannot read {}", input.display());
    let (image, profile) =
        file::load(&input, gpu.limits().max_texture_dimension_2d).with_context(unreadable)?;
    let levels = profile.levels().with_context(unreadable)?;
    let colour = match (format, image.color()) {
        (ImageFormat::Png, colour) => colour,
        (_, colour) if colour.has_color() => ColorType::Rgb8,
        _ => ColorType::L8,
    };
    let image = image.into_rgba16();
    ensure!(
        format == ImageFormat::Png || image.pixels().all(|pixel| pixel[3] == u16::MAX),
        "a JPEG would lose the alpha channel; write a PNG"
    );
    let result = convert(filter(&gpu, image, &levels, &effect)?, colour);
    let encoded = match format {
        ImageFormat::Png => file::to_png(&result, &profile),
        _ => file::to_jpeg(&result, &profile),
    };
    encoded
        .and_then(|bytes| Ok(std::fs::write(&output, bytes)?))
        .with_context(|| format!("cannot write {}", output.display()))?;
    println!("Wrote {}", output.display());
    Ok(())
}

fn filter(
    gpu: &Gpu,
    image: ImageBuffer<Rgba<u16>, Vec<u16>>,
    levels: &[Vec3f],
    effect: &Effect,
) -> Result<DynamicImage> {
    let size @ [width, height] = [image.width(), image.height()];
    let pixels = &gpu.texture_from::<Rgba16Uint>(size, image.as_chunks().0)?;
    let result = &gpu.texture::<Rgba16Uint>(size)?;
    let effect = &gpu.uniform(effect)?;
    let levels = &gpu.storage(levels)?;
    let (pipeline, bindings) = (
        apply::pipeline(gpu)?,
        apply::Bindings {
            effect,
            levels,
            pixels,
            result,
        },
    );
    ferroshade_examples::time(gpu, || pipeline.run(bindings, size))?;
    let pixels = ImageBuffer::from_raw(width, height, result.read()?.into_flattened());
    Ok(DynamicImage::ImageRgba16(
        pixels.context("the result has the wrong size")?,
    ))
}

fn convert(image: DynamicImage, colour: ColorType) -> DynamicImage {
    match colour {
        ColorType::L8 => image.into_luma8().into(),
        ColorType::La8 => image.into_luma_alpha8().into(),
        ColorType::Rgb8 => image.into_rgb8().into(),
        ColorType::Rgba8 => image.into_rgba8().into(),
        ColorType::L16 => image.into_luma16().into(),
        ColorType::La16 => image.into_luma_alpha16().into(),
        ColorType::Rgb16 => image.into_rgb16().into(),
        _ => image,
    }
}
