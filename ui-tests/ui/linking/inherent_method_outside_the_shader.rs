use ferroshade::prelude::*;

#[shader]
#[derive(Default)]
pub struct Gain(f32);

impl Gain {
    fn default() -> Gain {
        Gain(1.0)
    }
}

#[shader]
fn amplify(x: f32) -> f32 {
    x * Gain::default().0
}

fn main() {}
