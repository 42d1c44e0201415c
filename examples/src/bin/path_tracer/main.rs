//! A path tracer, with enums, traits, `Option`, iterators and a library from another crate.

mod geometry;
mod surface;
mod trace;

use std::io::{IsTerminal, stderr};
use std::time::{Duration, Instant};

use anyhow::Result;
use ferroshade::{Error, Gpu, Target, prelude::*};
use ferroshade_examples::{Args, Output, Painter, open_gpu, save_linear};
use geometry::Sphere;
use surface::Material;
use trace::tracer::{Ball, Exposure, cover, develop, display, expose};

const HELP: &str = "Renders a picture with a path tracer that is written in Rust.

  --output FILE   Where the PNG goes [default: path_tracer.png]
  --size WxH      The size in pixels [default: 800x450]
  --frames N      How many samples each pixel gets [default: 32]
  --cpu           Run the shader on the CPU, as happens when there is no adapter
  --window        Show the picture in a window while it clears
  --watch         The same, and start again whenever a file of the shader is saved";

fn main() -> Result<()> {
    let mut args = Args::new(HELP);
    let (cpu, watch) = (args.flag("--cpu"), args.flag("--watch"));
    let window = args.flag("--window") || watch;
    let output = Output::take("path_tracer", &mut args)?;
    args.finish()?;
    anyhow::ensure!(
        !(cpu && window),
        "a window needs an adapter, so give either --cpu or --window"
    );
    if window {
        return output.show(move |gpu| in_window(gpu, watch));
    }

    let size = Vec2u::from(output.size);
    let samples = output.frames.unwrap_or(32);
    let film = match (!cpu).then(open_gpu) {
        Some(Ok(gpu)) => on_gpu(&gpu, size, samples)?,
        failure => {
            if let Some(Err(error)) = failure {
                println!("Note: {error}.");
            }
            println!("Adapter: none, so the shader runs on the CPU");
            on_cpu(size, samples)?
        }
    };
    save_linear(&output.path(), output.size, film.into_iter().map(develop))
}

fn scene() -> Vec<Ball> {
    let metal = |colour, roughness| Material::Metal { colour, roughness };
    let (glass, lacquer) = (Material::Glass { index: 1.5 }, Material::Lacquer);
    let balls = [
        (0.0, 0.0, 1.0, glass),
        (-2.15, -0.7, 1.0, lacquer(vec3(0.5, 0.04, 0.02))),
        (2.15, -0.7, 1.0, metal(vec3(0.95, 0.7, 0.32), 0.03)),
        (-1.25, 1.9, 0.36, metal(vec3(0.9, 0.9, 0.92), 0.0)),
        (-2.35, 1.5, 0.26, lacquer(vec3(0.85, 0.55, 0.03))),
        (-0.3, 2.7, 0.2, lacquer(vec3(0.8, 0.78, 0.72))),
        (0.95, 2.1, 0.3, lacquer(vec3(0.01, 0.35, 0.36))),
        (1.85, 2.3, 0.26, glass),
        (2.85, 1.1, 0.32, lacquer(vec3(0.04, 0.1, 0.5))),
        (-5.1, -3.6, 0.6, metal(vec3(0.9, 0.5, 0.38), 0.25)),
        (5.3, -4.6, 0.6, lacquer(vec3(0.7, 0.22, 0.03))),
        (-1.9, -7.0, 0.6, lacquer(vec3(0.15, 0.45, 0.08))),
    ];
    let ball = |(x, z, radius, material)| Ball {
        sphere: Sphere {
            centre: vec3(x, radius, z),
            radius,
        },
        material,
    };
    balls.map(ball).into()
}

fn on_gpu(gpu: &Gpu, size: Vec2u, samples: u32) -> Result<Vec<Vec3f>, Error> {
    let pipeline = expose::pipeline(gpu)?;
    let balls = &gpu.storage(&scene())?;
    let film = &mut gpu.storage_zeroed(size.element_product() as usize)?;
    let take = |sample| {
        let exposure = &gpu.uniform(&Exposure { size, sample })?;
        pipeline.run(
            expose::Bindings {
                exposure,
                balls,
                film,
            },
            size.to_array(),
        )?;
        gpu.wait()
    };
    ferroshade_examples::time(gpu, || with_progress(samples, take))?;
    film.read()
}

fn on_cpu(size: Vec2u, samples: u32) -> Result<Vec<Vec3f>, Error> {
    let balls = &scene();
    let mut film = vec![Vec3f::ZERO; size.element_product() as usize];
    with_progress(samples, |sample| {
        let exposure = &Exposure { size, sample };
        expose::cpu(
            expose::CpuBindings {
                exposure,
                balls,
                film: &mut film,
            },
            size.to_array(),
        )
    })?;
    Ok(film)
}

fn in_window(gpu: Gpu, watch: bool) -> Result<impl Painter> {
    let watcher = watch.then(|| gpu.watch_shaders()).transpose()?;
    let tracer = expose::pipeline(&gpu)?;
    let screen = gpu.render_pipeline(cover::ENTRY, display::ENTRY).build()?;
    let (balls, mut film) = (gpu.storage(&scene())?, gpu.storage_zeroed(0)?);
    let mut next = Exposure {
        size: Vec2u::ZERO,
        sample: 0,
    };
    Ok(move |target: &Target, _| {
        let size = Vec2u::from(target.size());
        let outcome = watcher
            .as_ref()
            .and_then(|it| it.next_outcome(Duration::ZERO));
        let is_edited = outcome == Some(Ok(()));
        if size != next.size || is_edited {
            film = gpu.storage_zeroed(size.element_product() as usize)?;
            next = Exposure { size, sample: 0 };
        }
        let (exposure, balls, film) = (&gpu.uniform(&next)?, &balls, &mut film);
        next.sample += 1;
        gpu.submit(|commands| {
            commands.run(
                &tracer,
                expose::Bindings {
                    exposure,
                    balls,
                    film,
                },
                target.size(),
            )?;
            let mut pass = commands.render(&[target.cleared(Vec4f::W)])?;
            pass.draw(
                &screen,
                cover::Bindings,
                display::Bindings { exposure, film },
                3,
            )
        })?;
        if is_edited {
            gpu.wait()?;
            println!("The picture is up to date.");
        }
        Ok(())
    })
}

/// Takes the samples one after the other, with a progress bar if there is a terminal to show it.
fn with_progress(
    samples: u32,
    mut take: impl FnMut(u32) -> Result<(), Error>,
) -> Result<(), Error> {
    let (start, terminal) = (Instant::now(), stderr().is_terminal());
    for sample in 0..samples {
        take(sample)?;
        if terminal {
            let done = sample + 1;
            let bar = "#".repeat((40 * u64::from(done) / u64::from(samples)) as usize);
            eprint!(
                "\r[{bar:-<40}] {done}/{samples}{}",
                if done == samples { "\n" } else { "" }
            );
        }
    }
    println!(
        "Traced {samples} samples a pixel in {:.1?}",
        start.elapsed()
    );
    Ok(())
}
