use ferroshade::prelude::*;

pub fn root(x: u32) -> u32 {
    sqrt(x)
}

pub fn root_of_double(x: f64) -> f64 {
    sqrt(x)
}

fn main() {}
