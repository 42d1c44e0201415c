use ferroshade::prelude::*;

pub struct Settings;

#[shader]
impl Settings {
    pub fn seed() -> u32 {
        7
    }
}

fn main() {}
