use ferroshade::prelude::*;

#[shader(compute)]
pub fn seed() -> u32 {
    7
}

fn main() {}
