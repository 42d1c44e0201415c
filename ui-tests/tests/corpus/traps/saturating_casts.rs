//! Float-to-integer casts saturate at the integer's limits, not at the nearest float inside them.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    pub fn case(a: u32, b: u32) -> u32 {
        let large = (a >> 8) as f32 * 1024.0;
        let signed = (b as i32 >> 8) as f32 * 1024.0;
        (large as u32) ^ ((signed as i32) as u32 >> 1) ^ (signed as u32 >> 2)
    }
}
