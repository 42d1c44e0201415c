//! A u8 table, an i8 shift count, and a u16 whose width shows in leading_zeros and wrapping.

#[ferroshade_ui_tests::differential]
mod subject {
    const HOPS: [u8; 8] = [3, 250, 17, 128, 9, 64, 201, 1];

    pub fn case(a: u32, b: u32) -> u32 {
        let count = (b & 7) as i8 - 3;
        let word = (a as u16).wrapping_mul(u16::from(HOPS[(b >> 3) as usize % 8]));
        let moved = if count > 0 {
            word << count
        } else {
            word >> -count
        };
        u32::from(moved) + (moved.leading_zeros() << 16)
    }
}
