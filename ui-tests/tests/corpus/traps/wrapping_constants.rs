//! Wrapping operations on constants, which overflow if WGSL evaluates them as const-expressions.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    const GOLDEN: u32 = 0x9e37_79b9;

    pub fn case(a: u32, b: u32) -> u32 {
        let square = GOLDEN.wrapping_mul(GOLDEN);
        let below_zero = 3u32.wrapping_sub(10);
        let past_max = i32::MAX.wrapping_add(5);
        a.wrapping_add(square) ^ b.wrapping_mul(below_zero) ^ past_max as u32
    }
}
