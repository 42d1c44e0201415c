use ferroshade::prelude::*;
use ferroshade::{Error, Gpu};

#[shader]
mod scene {
    use ferroshade::prelude::*;

    #[vertex]
    pub fn vs(#[uniform] position: &Vec4f) -> Vec4f {
        *position
    }

    #[fragment]
    pub fn fs(#[uniform] colour: &Vec4f) -> Vec4f {
        *colour
    }
}

fn main() -> Result<(), Error> {
    Gpu::new()?.render_pipeline(scene::vs::ENTRY, scene::fs::ENTRY).build()?;
    Ok(())
}
