//! Every compound assignment operator on a local.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    pub fn case(a: u32, b: u32) -> u32 {
        let mut n = a % 4096;
        n += b % 100;
        n *= 7;
        n -= n / 3;
        n <<= b % 8;
        n ^= a;
        n >>= 2;
        n |= 0x11;
        n &= 0x00ff_ffff;
        n /= 3;
        n %= 100_003;
        n
    }
}
