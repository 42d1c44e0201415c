//! OpenGL ES gives a count of bits only 16 bits of its own, and with it what is computed from it.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    pub fn scaled(a: u32, b: u32) -> [u32; 5] {
        [
            a.trailing_zeros() << 12,
            a.leading_zeros() * 10_000,
            b.count_ones() << 20,
            (count_one_bits(vec2(a, b)) * 70_000).y,
            (count_trailing_zeros(b as i32) * -5000) as u32,
        ]
    }

    pub fn positions(a: u32, b: u32) -> [u32; 5] {
        [
            first_leading_bit(a),
            first_trailing_bit(b),
            first_trailing_bit(vec2(a, b)).x >> 3,
            (first_leading_bit(b as i32) << 20) as u32,
            first_trailing_bit(a as i32) as u32,
        ]
    }
}
