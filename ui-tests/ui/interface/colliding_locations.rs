use ferroshade::prelude::*;

#[shader]
mod paint {
    use ferroshade::prelude::*;

    pub struct Targets {
        #[location(1)]
        pub colour: Vec4f,
        #[location(1)]
        pub normal: Vec4f,
    }

    #[fragment]
    fn shade() -> Targets {
        Targets {
            colour: Vec4f::ONE,
            normal: Vec4f::ZERO,
        }
    }
}

fn main() {}
