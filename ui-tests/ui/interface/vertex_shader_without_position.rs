use ferroshade::prelude::*;

#[shader]
mod paint {
    use ferroshade::prelude::*;

    pub struct Varyings {
        pub clip: Vec4f,
        pub uv: Vec2f,
    }

    #[vertex]
    fn place() -> Varyings {
        Varyings {
            clip: Vec4f::ONE,
            uv: Vec2f::ZERO,
        }
    }
}

fn main() {}
