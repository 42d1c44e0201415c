use ferroshade::prelude::*;

pub fn direction(x: u32) -> u32 {
    sign(x)
}

fn main() {}
