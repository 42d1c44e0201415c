use ferroshade::prelude::*;

#[shader]
mod paint {
    use ferroshade::prelude::*;

    pub struct Targets {
        #[blend_src(0)]
        pub colour: Vec4f,
    }

    #[fragment]
    fn shade() -> Targets {
        Targets { colour: Vec4f::ONE }
    }
}

fn main() {}
