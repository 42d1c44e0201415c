use ferroshade::prelude::*;
use ferroshade::{Error, Gpu};

#[shader]
mod scene {
    use ferroshade::prelude::*;

    #[bind_group]
    pub struct Camera<'a> {
        #[uniform]
        pub value: &'a Vec4f,
    }

    #[bind_group]
    pub struct Material<'a> {
        #[uniform]
        pub value: &'a Vec4f,
    }

    #[vertex]
    pub fn vs(#[group(1)] camera: &Camera) -> Vec4f {
        *camera.value
    }

    #[fragment]
    pub fn fs(#[group(1)] material: &Material) -> Vec4f {
        *material.value
    }
}

fn main() -> Result<(), Error> {
    Gpu::new()?.render_pipeline(scene::vs::ENTRY, scene::fs::ENTRY).build()?;
    Ok(())
}
