use ferroshade::prelude::*;

#[shader]
mod bits {
    pub union Bits {
        pub float: f32,
        pub word: u32,
    }

    pub fn float_bits(float: f32) -> u32 {
        let _bits = Bits { float };
        0
    }
}

fn main() {}
