//! `to_bits` and `from_bits` on normal floats.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    pub fn case(a: u32, b: u32) -> u32 {
        let unit = f32::from_bits(0x3f80_0000 | (a >> 9)) - 1.0;
        let exponent = ((b % 5000 + 1) as f32).to_bits() >> 23;
        (unit * 4096.0) as u32 * 256 + exponent
    }
}
