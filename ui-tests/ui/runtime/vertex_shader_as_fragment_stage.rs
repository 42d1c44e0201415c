use ferroshade::prelude::*;
use ferroshade::{Error, Gpu};

#[shader]
struct Vertex {
    position: Vec4f,
}

#[shader]
#[vertex]
fn vs(#[vertex_buffer] v: Vertex) -> Vec4f {
    v.position
}

fn run(gpu: &Gpu) -> Result<(), Error> {
    gpu.render_pipeline(vs::ENTRY, vs::ENTRY).build()?;
    Ok(())
}

fn main() {}
