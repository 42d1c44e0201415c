use ferroshade::prelude::*;

#[shader]
mod paint {
    use ferroshade::prelude::*;

    pub struct Varyings {
        #[interpolate(linear)]
        pub material: u32,
    }

    #[fragment]
    fn shade(v: Varyings) -> Vec4f {
        Vec4f::splat(v.material as f32)
    }
}

fn main() {}
