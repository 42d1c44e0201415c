use ferroshade::prelude::*;
use ferroshade::{Error, Gpu, RenderPass};

#[shader]
struct Vertex {
    position: Vec4f,
}

#[shader]
#[vertex]
fn vs(#[vertex_buffer] v: Vertex) -> Vec4f {
    v.position
}

fn run(gpu: &Gpu, pass: &mut RenderPass<'_>) -> Result<(), Error> {
    let pipeline = gpu.depth_pipeline(vs::ENTRY).build()?;
    pass.draw(&pipeline, vs::Bindings {}, (), 3)
}

fn main() {}
