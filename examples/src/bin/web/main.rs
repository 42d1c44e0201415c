//! Exports two shaders to a static page, which draws them with the browser's WebGPU and no wasm.

mod shaders;

use std::fs::{create_dir_all, write};

use anyhow::{Context, Result};
use ferroshade::prelude::*;
use ferroshade_examples::{Args, Size, save_linear, srgb};
use shaders::dusk::{View, fs, vs};

const HELP: &str = "Writes a static page that draws a shader with the browser's WebGPU.

  --output FOLDER   Where the files go [default: target/web]
  --size WxH        The size of the still that other browsers show [default: 800x450]";

fn main() -> Result<()> {
    let mut args = Args::new(HELP);
    let folder = args.path("--output")?.unwrap_or("target/web".into());
    let size = args.value("--size")?.map_or([800, 450], |Size(size)| size);
    args.finish()?;

    let page = include_str!("page.html")
        .replace("{vertex}", vs::ENTRY.wgsl_web())
        .replace("{fragment}", fs::ENTRY.wgsl_web());
    let index = folder.join("index.html");
    create_dir_all(&folder)
        .and_then(|()| write(&index, page))
        .and_then(|()| write(folder.join("page.js"), include_str!("page.js")))
        .with_context(|| format!("cannot write to {}", folder.display()))?;

    // The same fragment shader, run on the CPU.
    let view = &View {
        size: Vec2u::from(size).as_vec2(),
        time: 0.0,
    };
    let still = fs::cpu(fs::CpuBindings { view }, size)?.over(Vec4f::W);
    save_linear(
        &folder.join("still.png"),
        size,
        still.iter().map(|pixel| srgb::decode(pixel.rgb())),
    )?;
    println!(
        "Open {} in a browser",
        std::path::absolute(index)?.display()
    );
    Ok(())
}
