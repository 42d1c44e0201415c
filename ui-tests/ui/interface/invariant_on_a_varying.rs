use ferroshade::prelude::*;

#[shader]
mod paint {
    use ferroshade::prelude::*;

    pub struct Varyings {
        #[builtin(position)]
        pub clip: Vec4f,
        #[invariant]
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
