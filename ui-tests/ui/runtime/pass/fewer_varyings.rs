use ferroshade::prelude::*;
use ferroshade::{Error, Gpu};

#[shader]
struct Output(#[builtin(position)] Vec4f, f32, Vec2f);

#[shader]
#[vertex]
fn vs() -> Output {
    Output(Vec4f::W, 1.0, Vec2f::ONE)
}

#[shader]
#[fragment]
fn fs(#[location(1)] uv: Vec2f) -> Vec4f {
    uv.xyxy()
}

fn main() -> Result<(), Error> {
    Gpu::new()?.render_pipeline(vs::ENTRY, fs::ENTRY).build()?;
    Ok(())
}
