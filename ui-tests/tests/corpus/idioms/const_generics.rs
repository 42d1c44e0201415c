//! Const generic lengths, inferred from arguments and given explicitly.

#![allow(clippy::needless_range_loop)]

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    fn weighted<const N: usize>(values: [u32; N]) -> u32 {
        let mut total = 0;
        for i in 0..N {
            total += values[i] * (N - i) as u32;
        }
        total
    }

    fn low_bits<const BITS: u32>(n: u32) -> u32 {
        n & ((1 << BITS) - 1)
    }

    pub fn case(a: u32, b: u32) -> u32 {
        weighted([low_bits::<4>(a), low_bits::<9>(b)]) + weighted([1, a % 7, 3, b % 5, 5])
    }
}
