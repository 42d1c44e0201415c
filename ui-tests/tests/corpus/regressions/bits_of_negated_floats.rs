//! FXC crashes where an integer operation takes the bits of `-x` or `x.abs()`.

#[ferroshade_ui_tests::differential]
mod subject {
    pub fn in_the_library(x: f32, y: f32) -> [f32; 6] {
        // WGSL does not promise the sign of a zero.
        let (x, y) = (x + 0.001, y + 0.001);
        [
            (-y).atan2(x),
            (-x).atan(),
            x.abs().tanh(),
            x.abs() % 1.0,
            (-x) % 2.0,
            x.abs().copysign(y),
        ]
    }

    pub fn by_hand(x: f32, y: f32) -> [u32; 4] {
        let (x, y) = ((-(x + 0.125 / 64.0)).to_bits(), y.abs().to_bits());
        [
            x >> 23 & 0xff,
            x & 0xff | y << 8,
            x.wrapping_mul(3).wrapping_add(y),
            y.count_ones(),
        ]
    }
}
