//! Filters a PNG or JPEG, and keeps its channels and its depth.

mod shaders;

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use ferroshade::{Gpu, format::Rgba16Uint};
use ferroshade_examples::{Args, open_gpu};
use image::{ColorType, DynamicImage, ImageBuffer, ImageDecoder, ImageFormat, ImageReader};
use shaders::effects::{Effect, apply};

const HELP: &str = "Blurs, sharpens or paints an image.

  --input FILE    A PNG or JPEG
  --output FILE   A PNG or JPEG, by its extension [default: filtered.png]
  --effect NAME   blur, sharpen or paint [default: paint]
  --radius N      How far the effect reaches, from 1 to 32 pixels [default: 5]";

/// With 8 bytes each, an image of this many pixels takes 1 GiB in every copy.
const MAX_PIXELS: u64 = 1 << 27;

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
    let image = load(&input, gpu.limits().max_texture_dimension_2d)
        .with_context(|| format!("cannot read {}", input.display()))?;
    let colour = match (format, image.color()) {
        (ImageFormat::Png, colour) => colour,
        (_, colour) if colour.has_alpha() => {
            bail!("a JPEG would lose the alpha channel; write a PNG")
        }
        (_, colour) if colour.has_color() => ColorType::Rgb8,
        _ => ColorType::L8,
    };
    let result = convert(filter(&gpu, image, &effect)?, colour);
    result
        .save_with_format(&output, format)
        .with_context(|| format!("cannot write {}", output.display()))?;
    println!("Wrote {}", output.display());
    Ok(())
}

fn filter(gpu: &Gpu, image: DynamicImage, effect: &Effect) -> Result<DynamicImage> {
    let size @ [width, height] = [image.width(), image.height()];
    let image = &gpu.texture_from::<Rgba16Uint>(size, image.into_rgba16().as_chunks().0)?;
    let result = &gpu.texture::<Rgba16Uint>(size)?;
    let effect = &gpu.uniform(effect)?;
    apply::pipeline(gpu)?.run(
        apply::Bindings {
            effect,
            image,
            result,
        },
        size,
    )?;
    let pixels = ImageBuffer::from_raw(width, height, result.read()?.into_flattened());
    Ok(DynamicImage::ImageRgba16(
        pixels.context("the result has the wrong size")?,
    ))
}

/// Reads an image the right way up. One that is too large is refused before it is decoded.
fn load(path: &Path, max_side: u32) -> Result<DynamicImage> {
    let mut decoder = ImageReader::open(path)?
        .with_guessed_format()?
        .into_decoder()?;
    let (width, height) = decoder.dimensions();
    ensure!(
        width.max(height) <= max_side && u64::from(width) * u64::from(height) <= MAX_PIXELS,
        "{width}x{height} is too large: the most is {max_side} pixels a side and {MAX_PIXELS} in all"
    );
    let orientation = decoder.orientation()?;
    let mut image = DynamicImage::from_decoder(decoder)?;
    image.apply_orientation(orientation);
    Ok(image)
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
