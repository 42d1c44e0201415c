//! Building arrays with `array::from_fn` and `map`, once changing the element type.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    pub fn case(a: u32, b: u32) -> u32 {
        let bytes: [u32; 4] = std::array::from_fn(|i| (a >> (8 * i)) & 255);
        let shifted = bytes.map(|byte| byte + b % 16);
        let bright = shifted.map(|byte| byte > 100);
        shifted[(b % 4) as usize] * 4 + bright[0] as u32 + bright[3] as u32 * 2
    }
}
