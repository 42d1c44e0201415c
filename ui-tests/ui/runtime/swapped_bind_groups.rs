use ferroshade::prelude::*;
use ferroshade::{Error, Gpu};

#[shader]
#[bind_group]
struct Camera<'a> {
    #[uniform]
    zoom: &'a f32,
}

#[shader]
#[bind_group]
struct Material<'a> {
    #[uniform]
    gloss: &'a f32,
}

#[shader]
#[compute(workgroup_size(1))]
fn shade(#[group(1)] camera: &Camera, #[group(2)] material: &Material, #[storage] out: &mut f32) {
    *out = camera.zoom * material.gloss;
}

fn run(gpu: &Gpu) -> Result<(), Error> {
    let (one, out) = (&gpu.uniform(&1.0)?, &mut gpu.storage(&0.0)?);
    let camera = &gpu.bind_group(CameraBindings { zoom: one })?;
    let material = &gpu.bind_group(MaterialBindings { gloss: one })?;
    shade::pipeline(gpu)?.run(shade::Bindings { camera: material, material: camera, out }, 1)
}

fn main() {}
