use ferroshade::prelude::*;
use ferroshade::{Error, Gpu};

#[shader]
mod scene {
    use ferroshade::prelude::*;

    pub struct Output {
        #[builtin(position)]
        clip: Vec4f,
        normal: Vec3f,
        colour: Vec3f,
    }

    #[vertex]
    pub fn vs() -> Output {
        Output { clip: Vec4f::W, normal: Vec3f::Z, colour: Vec3f::ONE }
    }

    #[fragment]
    pub fn other_type(#[location(0)] normal: Vec4f) -> Vec4f {
        normal
    }

    #[fragment]
    pub fn other_interpolation(#[location(0)] #[interpolate(flat)] normal: Vec3f) -> Vec4f {
        normal.extend(1.0)
    }

    #[fragment]
    pub fn not_passed(#[location(2)] fog: f32) -> Vec4f {
        Vec4f::splat(fog)
    }

    pub struct Swapped {
        colour: Vec3f,
        normal: Vec3f,
    }

    #[fragment]
    pub fn other_order(v: Swapped) -> Vec4f {
        (v.colour * v.normal.z).extend(1.0)
    }
}

fn main() -> Result<(), Error> {
    let gpu = Gpu::new()?;
    gpu.render_pipeline(scene::vs::ENTRY, scene::other_type::ENTRY).build()?;
    gpu.render_pipeline(scene::vs::ENTRY, scene::other_interpolation::ENTRY).build()?;
    gpu.render_pipeline(scene::vs::ENTRY, scene::not_passed::ENTRY).build()?;
    gpu.render_pipeline(scene::vs::ENTRY, scene::other_order::ENTRY).build()?;
    Ok(())
}
