use ferroshade::prelude::*;

#[shader]
pub async fn double(x: u32) -> u32 {
    x * 2
}

fn main() {}
