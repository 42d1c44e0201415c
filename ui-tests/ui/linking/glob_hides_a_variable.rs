use ferroshade::prelude::*;

mod other {
    pub fn scale(x: u32) -> u32 {
        x
    }
}

#[shader]
fn twice(x: u32) -> u32 {
    let scale = |x: u32| x + 1;
    let once = scale(x);
    {
        use other::*;
        scale(once)
    }
}

fn main() {}
