//! A glTF viewer: physically based materials, normal maps, skinning, and culling on the GPU.

mod accessor;
mod animation;
mod demo;
mod file;
mod load;
mod material;
mod model;
mod renderer;
mod shaders;

use anyhow::Context;
use ferroshade::Target;
use ferroshade_examples::{Args, OUTPUT_OPTIONS, Output};
use glam::camera::rh::{proj::directx, view};
use glam::{EulerRot, Quat, Vec3};
use renderer::Renderer;
use shaders::Camera;

const ABOUT: &str =
    "Shows a .gltf or .glb file, or with none a model of its own, and plays its first animation.

  viewer [FILE]
  --yaw DEGREES   Where the camera starts on its way round [default: 25]
  --pitch DEGREES How far it looks down [default: 20]
  --zoom FACTOR   How much nearer it is than to see everything [default: 1]
  --time SECONDS  Where the animation starts [default: 0]
  --no-culling    Draw what is out of sight too";

const FIELD_OF_VIEW: f32 = 0.7;
const TURN_PER_SECOND: f32 = 0.2;

fn main() -> anyhow::Result<()> {
    let mut args = Args::new(&format!("{ABOUT}{OUTPUT_OPTIONS}"));
    let output = Output::take("viewer", &mut args)?;
    let yaw = args
        .number("--yaw", -360.0..=360.0f32)?
        .unwrap_or(25.0)
        .to_radians();
    let pitch = args
        .number("--pitch", -89.0..=89.0f32)?
        .unwrap_or(20.0)
        .to_radians();
    let zoom = args.number("--zoom", 0.01..=100.0f32)?.unwrap_or(1.0);
    let start = args.number("--time", 0.0..=1e6f32)?.unwrap_or(0.0);
    let culls = !args.flag("--no-culling");
    let model = match args.finish_with_file()? {
        Some(path) => {
            load::load(&path).with_context(|| format!("cannot show {}", path.display()))?
        }
        None => demo::model(),
    };
    let (centre, radius) = model.focus;

    output.show(move |gpu| {
        let mut renderer = Renderer::new(&gpu, model)?;
        let mut is_first = true;
        Ok(move |target: &Target, time: f32| {
            let [width, height] = target.size().map(|side| side as f32);
            let narrower = ((FIELD_OF_VIEW / 2.0).tan() * (width / height).min(1.0)).atan();
            let distance = radius / narrower.sin() / zoom;
            let turn = Quat::from_euler(EulerRot::YXZ, yaw + TURN_PER_SECOND * time, -pitch, 0.0);
            let eye = centre + turn * Vec3::Z * distance;
            let projection = directx::perspective_infinite_reverse(
                FIELD_OF_VIEW,
                width / height,
                distance / 100.0,
            );
            let camera = Camera {
                view_projection: projection * view::look_at_mat4(eye, centre, Vec3::Y),
                eye,
            };
            renderer.draw(target, &camera, start + time, culls)?;
            if std::mem::take(&mut is_first) {
                let (drawn, all) = renderer.count()?;
                println!("The first frame draws {drawn} of {all} objects.");
            }
            Ok(())
        })
    })
}
