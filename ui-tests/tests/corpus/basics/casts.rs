//! `as` between u32, i32, f32 and usize, all within range or wrapping by definition.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    pub fn case(a: u32, b: u32) -> u32 {
        let signed = a as i32;
        let scaled = (b % 1000) as f32 * 0.75;
        let truncated = (-scaled) as i32;
        let index = (b % 4) as usize;
        (signed / 4 + truncated) as u32 ^ (scaled as u32 + index as u32)
    }
}
