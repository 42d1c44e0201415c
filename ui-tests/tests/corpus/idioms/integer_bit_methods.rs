//! Bit counts, rotations by any amount, and bit and byte reversal.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    pub fn case(a: u32, b: u32) -> u32 {
        let counts = a.count_ones() + (a.leading_zeros() << 6) + (b.trailing_zeros() << 12);
        counts ^ a.rotate_left(b) ^ b.rotate_right(7) ^ a.reverse_bits() ^ b.swap_bytes()
    }
}
